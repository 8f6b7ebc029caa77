// SPDX-License-Identifier: GPL-3.0-or-later
// What makes a file arrive whole over a link that loses frames: its description, and an erasure
// code. Both travel in a node's extra frames. docs/transfers.md gives the format.
#pragma once

#include <coop/air/node.h>

COOP_BEGIN_DECLS

enum {
    COOP_TRANSFER_VERSION = 1,
    COOP_EXTRA_DESCRIPTION = COOP_FRAME_EXTRA,     ///< plus the number of the part
    COOP_EXTRA_REPAIR = COOP_FRAME_EXTRA + 0x4000, ///< plus the row
    COOP_REPAIR_ROWS = 0x2000,
    COOP_REPAIR_GROUP = 256, ///< the most data frames that one repair frame covers
    COOP_DIGEST_BYTES = 32,
    COOP_DESCRIPTION_MAX_NAME = 100,
    COOP_DESCRIPTION_MAX_BYTES = 160
};

/// Frames that are repaired together. Frame i of a stripe is in group i mod `groups`.
typedef struct {
    uint32_t first, frames, groups;
} coop_stripe;

coop_stripe coop_stripe_make(uint32_t first, uint32_t frames);

/// The most frames in a stripe.
uint32_t coop_stripe_limit(size_t frame_bytes);

/// The stripe of a file that holds frame `sequence`. It has no frames if the file has no such one.
coop_stripe coop_stripe_of_file(uint64_t length, size_t frame_bytes, uint32_t sequence);

/// Writes `rows` repair frames for each group of a stripe, from `first_row` on and row by row.
/// `data` is the stripe, with zeros up to a whole frame. It allocates for the call.
coop_status coop_repair_encode(const uint8_t *data, size_t frames, size_t frame_bytes,
                               uint16_t session, size_t first_row, size_t rows, uint8_t *repair,
                               coop_error *error);

/// Fills in the frames of one group whose byte in `present` is 0, from `count` repair frames. Each
/// has a key: its session times 65536, plus its row. False, with `data` unchanged, if they are not
/// enough; that is no error. It allocates for the call.
bool coop_repair_mend(uint8_t *data, const uint8_t *present, size_t frames, size_t frame_bytes,
                      const uint8_t *repair, const uint32_t *keys, size_t count, coop_error *error);

typedef enum {
    COOP_DESCRIBES_FILE,
    COOP_DESCRIBES_STRIPE,     ///< of a pipe, whose digest is not known yet
    COOP_DESCRIBES_LAST_STRIPE ///< of a pipe
} coop_description_kind;

typedef struct {
    int kind;              ///< a coop_description_kind
    uint32_t first;        ///< the first frame of a pipe's stripe
    uint32_t stripe_bytes; ///< 0 while that stripe is still growing
    uint64_t length;       ///< of the file, or of the pipe up to the end of `stripe_bytes`
    uint8_t digest[COOP_DIGEST_BYTES]; ///< SHA-256
    size_t name_length;
    uint8_t name[COOP_DESCRIPTION_MAX_NAME]; ///< any bytes: never use them as a path unchecked
} coop_description;

/// Writes at most COOP_DESCRIPTION_MAX_BYTES, and returns how many.
size_t coop_description_pack(const coop_description *description, uint8_t *bytes);

/// Bytes after the description are ignored. False, with `description` untouched, for too few
/// bytes, a wrong checksum, another version, or sizes that frames of `frame_bytes` cannot have.
bool coop_description_parse(const uint8_t *bytes, size_t count, size_t frame_bytes,
                            coop_description *description);

COOP_END_DECLS
