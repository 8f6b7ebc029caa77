// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h"

#include <coop/fec.h>

#define SHIFT(x) ((x) >> 1 ^ ((x) % 2 ? 0xEDB88320U : 0))
#define SHIFT_4(x) SHIFT(SHIFT(SHIFT(SHIFT(x))))
#define FOUR(x) SHIFT_4(x), SHIFT_4((x) + 1), SHIFT_4((x) + 2), SHIFT_4((x) + 3)

static uint32_t add_byte(uint32_t remainder, unsigned byte)
{
    static const uint32_t nibble[16] = {FOUR(0U), FOUR(4U), FOUR(8U), FOUR(12U)};
    remainder ^= byte;
    remainder = remainder >> 4 ^ nibble[remainder & 15];
    return remainder >> 4 ^ nibble[remainder & 15];
}

uint32_t coop_crc32(uint32_t crc, const uint8_t *bytes, size_t count)
{
    uint32_t remainder = ~crc;
    for (size_t i = 0; i < count; i++)
        remainder = add_byte(remainder, bytes[i]);
    return ~remainder;
}

uint32_t coop_crc32_bits(uint32_t crc, const uint8_t *bits, size_t count)
{
    uint32_t remainder = ~crc;
    size_t i = 0;
    for (; i + 8 <= count; i += 8)
        remainder = add_byte(remainder, coop_pack_byte(bits + i));
    for (; i < count; i++)
        remainder = SHIFT(remainder ^ (bits[i] & 1U));
    return ~remainder;
}

void coop_crc32_append(uint8_t *bits, size_t count)
{
    coop_unpack_word(coop_crc32_bits(0, bits, count), bits + count);
}

bool coop_crc32_matches(const uint8_t *bits, size_t count)
{
    return coop_pack_word(bits + count) == coop_crc32_bits(0, bits, count);
}
