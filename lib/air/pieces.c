// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h" // insists on little-endian words
#include "core/support.h"

#include <coop/air/pieces.h>
#include <coop/fec.h>

enum { HEAD = 2, MARK = 0xB7, FIRST = 1, LAST = 2, VERSION_SHIFT = 4, CHECK = 4 };

struct coop_joiner {
    bool is_open;
    uint16_t session;
    uint32_t next_sequence;
    size_t length;
    uint8_t bytes[COOP_PDU_MAX_BYTES + CHECK];
};

size_t coop_pieces_count(size_t length, size_t room)
{
    return coop_round_up(length + CHECK, room - HEAD) / (room - HEAD);
}

size_t coop_pieces_cut(const uint8_t *pdu, size_t length, size_t room, size_t index, uint8_t *piece)
{
    const size_t from = index * (room - HEAD),
                 to = coop_min_size(from + room - HEAD, length + CHECK);
    const uint32_t check = to > length ? coop_crc32(0, pdu, length) : 0;
    piece[0] = MARK;
    piece[1] = COOP_PIECES_VERSION << VERSION_SHIFT | (from == 0 ? FIRST : 0) |
               (to == length + CHECK ? LAST : 0);
    for (size_t i = from; i < to; i++)
        piece[HEAD + i - from] = i < length ? pdu[i] : (uint8_t)(check >> 8 * (i - length));
    return HEAD + to - from;
}

coop_joiner *coop_joiner_create(coop_error *error)
{
    return coop_alloc(1, sizeof(coop_joiner), error);
}

void coop_joiner_destroy(coop_joiner *joiner)
{
    coop_free(joiner);
}

/// Frame numbers show a loss, but not a sender that started again with the same session.
static bool check_holds(const coop_joiner *joiner)
{
    if (joiner->length < CHECK)
        return false;
    uint32_t check;
    memcpy(&check, joiner->bytes + joiner->length - CHECK, CHECK);
    return check == coop_crc32(0, joiner->bytes, joiner->length - CHECK);
}

coop_join_outcome coop_joiner_add(coop_joiner *joiner, const coop_frame *frame, const uint8_t **pdu,
                                  size_t *length)
{
    const bool follows = joiner->is_open && frame->session == joiner->session &&
                         frame->sequence == joiner->next_sequence;
    joiner->is_open = false;
    if (frame->length <= HEAD || frame->bytes[0] != MARK)
        return COOP_JOIN_FOREIGN;
    const unsigned flags = frame->bytes[1];
    if (flags >> VERSION_SHIFT != COOP_PIECES_VERSION)
        return COOP_JOIN_OTHER_VERSION;
    if (flags & FIRST)
        joiner->length = 0;
    const size_t count = frame->length - HEAD;
    if (!(follows || flags & FIRST) || count > sizeof joiner->bytes - joiner->length)
        return COOP_JOIN_NOTHING;
    memcpy(joiner->bytes + joiner->length, frame->bytes + HEAD, count);
    joiner->length += count;
    joiner->session = frame->session;
    joiner->next_sequence = frame->sequence + 1;
    joiner->is_open = !(flags & LAST);
    if (joiner->is_open || !check_holds(joiner))
        return COOP_JOIN_NOTHING;
    *pdu = joiner->bytes;
    *length = joiner->length - CHECK;
    return COOP_JOIN_WHOLE;
}
