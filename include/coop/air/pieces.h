// SPDX-License-Identifier: GPL-3.0-or-later
// A PDU of any length, cut into pieces that fit frames and joined again. The PDU is in the
// serialized form of GNU Radio's PMTs. docs/packets.md gives the format.
#pragma once

#include <coop/air/node.h>

COOP_BEGIN_DECLS

enum {
    COOP_PIECES_VERSION = 1,
    COOP_PDU_MAX_BYTES = 1 << 20, ///< serialized, with its metadata
    COOP_PDU_MAX_VALUES = 2048,   ///< every pair, key, number and vector counts as one
    COOP_PDU_MAX_STRING = 1024
};

/// The frames of `room` bytes, at least 16, that a PDU of `length` bytes takes.
size_t coop_pieces_count(size_t length, size_t room);

/// Writes piece `index` of those, and returns its length.
size_t coop_pieces_cut(const uint8_t *pdu, size_t length, size_t room, size_t index,
                       uint8_t *piece);

/// Joins the pieces from one sender.
typedef struct coop_joiner coop_joiner;

coop_joiner *coop_joiner_create(coop_error *error);
void coop_joiner_destroy(coop_joiner *joiner);

typedef enum {
    COOP_JOIN_NOTHING, ///< more must come, or the PDU has lost a piece
    COOP_JOIN_WHOLE,
    COOP_JOIN_FOREIGN,      ///< the frame is no piece
    COOP_JOIN_OTHER_VERSION ///< it is marked as one, but of another format
} coop_join_outcome;

/// With COOP_JOIN_WHOLE, `*pdu` belongs to the joiner until the next call.
coop_join_outcome coop_joiner_add(coop_joiner *joiner, const coop_frame *frame, const uint8_t **pdu,
                                  size_t *length);

/// Is told of a string in a PDU, which does not end in a zero.
typedef void coop_pdu_string(void *context, const char *text, size_t length);

/// Whether the bytes are exactly one pair of metadata and a uniform vector, within the limits
/// above. GNU Radio believes every length that it reads, so give it no others. `each_string` may be
/// NULL.
coop_status coop_pdu_check(const uint8_t *pdu, size_t length, coop_pdu_string *each_string,
                           void *context, coop_error *error);

COOP_END_DECLS
