// SPDX-License-Identifier: GPL-3.0-or-later
#include "slots/parcel.h"

#include <string.h>

enum { IDENTITY = 8, END = 0xFFFF, EMPTY = 0xFFFE };

size_t coop_parcel_bits(size_t frame_bytes)
{
    return coop_frame_bits(IDENTITY + frame_bytes);
}

static coop_frame wrapper(coop_parcel *parcel, int user, uint32_t round)
{
    return (coop_frame){.user = user,
                        .sequence = round * COOP_NODE_MAX_USERS + user,
                        .bytes = parcel->bytes,
                        .length = IDENTITY + parcel->frame_bytes};
}

void coop_parcel_seal(coop_parcel *parcel, const coop_frame *frame, int user, uint32_t round,
                      uint8_t *bits)
{
    const coop_frame whole = wrapper(parcel, user, round);
    uint64_t identity = (uint64_t)EMPTY << 48;
    memset(parcel->bytes, 0, whole.length);
    if (frame) {
        identity = frame->session | (uint64_t)frame->sequence << 16 |
                   (uint64_t)(frame->end ? END : coop_frame_length_field(frame)) << 48;
        memcpy(parcel->bytes + IDENTITY, frame->bytes, frame->length);
    }
    for (int i = 0; i < IDENTITY; i++)
        parcel->bytes[i] = (uint8_t)(identity >> 8 * i);
    coop_frame_seal(&whole, whole.length, bits);
}

coop_parcel_content coop_parcel_open(coop_parcel *parcel, uint8_t *bits, int user, uint32_t round,
                                     coop_frame *frame)
{
    coop_frame whole = wrapper(parcel, user, round);
    if (!coop_frame_open(&whole, whole.length, bits, parcel->bytes))
        return COOP_PARCEL_BAD;
    uint64_t identity = 0;
    for (int i = 0; i < IDENTITY; i++)
        identity |= (uint64_t)parcel->bytes[i] << 8 * i;
    const uint16_t length = identity >> 48;
    if (length != END && !coop_frame_is_extra(length) && length > parcel->frame_bytes)
        return length == EMPTY ? COOP_PARCEL_EMPTY : COOP_PARCEL_BAD;
    *frame = (coop_frame){.user = user,
                          .end = length == END,
                          .session = (uint16_t)identity,
                          .sequence = (uint32_t)(identity >> 16),
                          .bytes = parcel->bytes + IDENTITY,
                          .relayed = true};
    coop_frame_set_length(frame, length == END ? 0 : length, parcel->frame_bytes);
    return COOP_PARCEL_FRAME;
}
