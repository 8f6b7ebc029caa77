// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/role.h"
#include "core/bytes.h"

#include <coop/fec.h>

#include <string.h>

size_t coop_frame_bits(size_t frame_bytes)
{
    return 8 * frame_bytes + COOP_CRC_BITS;
}

/// A header that was misread then cannot put good bytes in the wrong place.
static uint32_t checksum(const coop_frame *frame)
{
    const uint64_t fields = frame->session | (uint64_t)frame->sequence << 16 |
                            (uint64_t)coop_frame_length_field(frame) << 48;
    uint8_t identity[9] = {(uint8_t)frame->user};
    for (int i = 0; i < 8; i++)
        identity[1 + i] = (uint8_t)(fields >> 8 * i);
    return coop_crc32(coop_crc32(0, identity, sizeof identity), frame->bytes, frame->length);
}

void coop_frame_seal(const coop_frame *frame, size_t frame_bytes, uint8_t *bits)
{
    for (size_t i = 0; i < frame->length; i++)
        coop_unpack_byte(frame->bytes[i], bits + 8 * i);
    memset(bits + 8 * frame->length, 0, 8 * (frame_bytes - frame->length));
    coop_unpack_word(checksum(frame), bits + 8 * frame_bytes);
    coop_burst_scramble(bits, coop_frame_bits(frame_bytes), frame->sequence + 1);
}

bool coop_frame_open(coop_frame *frame, size_t frame_bytes, uint8_t *bits, uint8_t *bytes)
{
    if (frame->length > frame_bytes)
        return false;
    coop_burst_scramble(bits, coop_frame_bits(frame_bytes), frame->sequence + 1);
    for (size_t i = 0; i < frame->length; i++)
        bytes[i] = (uint8_t)coop_pack_byte(bits + 8 * i);
    frame->bytes = bytes;
    return coop_pack_word(bits + 8 * frame_bytes) == checksum(frame);
}
