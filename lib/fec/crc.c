// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h"

#include <coop/fec.h>

#include <zlib.h>

uint32_t coop_crc32(uint32_t crc, const uint8_t *bytes, size_t count)
{
    // zlib takes a null pointer for a request to start afresh.
    return count > 0 ? (uint32_t)crc32_z(crc, bytes, count) : crc;
}

/// One step of the long division by the reflected generator, for bits that fill no byte.
static uint32_t add_bit(uint32_t crc, unsigned bit)
{
    const uint32_t remainder = ~crc ^ (bit & 1U);
    return ~(remainder >> 1 ^ (remainder % 2 ? 0xEDB88320U : 0));
}

uint32_t coop_crc32_bits(uint32_t crc, const uint8_t *bits, size_t count)
{
    uint8_t packed[2048];
    while (count >= 8) {
        size_t filled = 0;
        for (; count >= 8 && filled < sizeof packed; bits += 8, count -= 8)
            packed[filled++] = (uint8_t)coop_pack_byte(bits);
        crc = coop_crc32(crc, packed, filled);
    }
    for (size_t i = 0; i < count; i++)
        crc = add_bit(crc, bits[i]);
    return crc;
}

void coop_crc32_append(uint8_t *bits, size_t count)
{
    coop_unpack_word(coop_crc32_bits(0, bits, count), bits + count);
}

bool coop_crc32_matches(const uint8_t *bits, size_t count)
{
    return coop_pack_word(bits + count) == coop_crc32_bits(0, bits, count);
}
