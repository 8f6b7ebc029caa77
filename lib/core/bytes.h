// SPDX-License-Identifier: GPL-3.0-or-later
// Eight bits as one byte and 32 as one word, the first lowest.
#pragma once

#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "bits are packed by multiplication");

static inline unsigned coop_pack_byte(const uint8_t *bits)
{
    uint64_t word;
    memcpy(&word, bits, sizeof word);
    return (unsigned)((word & 0x0101010101010101U) * 0x0102040810204080U >> 56);
}

static inline void coop_unpack_byte(unsigned byte, uint8_t *bits)
{
    const uint64_t spread = (byte & 0xFF) * 0x0101010101010101U & 0x8040201008040201U;
    const uint64_t word = (spread + 0x7F7F7F7F7F7F7F7FU) >> 7 & 0x0101010101010101U;
    memcpy(bits, &word, sizeof word);
}

/// The first position from `from` on at which two runs of bits differ, or `count`.
static inline size_t coop_next_difference(const uint8_t *a, const uint8_t *b, size_t from,
                                          size_t count)
{
    for (uint64_t x, y; from + 8 <= count; from += 8) {
        memcpy(&x, a + from, sizeof x);
        memcpy(&y, b + from, sizeof y);
        const uint64_t differences = (x ^ y) & 0x0101010101010101U;
        if (differences)
            return from + __builtin_ctzll(differences) / 8;
    }
    while (from < count && !((a[from] ^ b[from]) & 1))
        from++;
    return from;
}

static inline uint32_t coop_pack_word(const uint8_t *bits)
{
    uint32_t word = 0;
    for (int shift = 0; shift < 32; shift += 8)
        word |= coop_pack_byte(bits + shift) << shift;
    return word;
}

static inline void coop_unpack_word(uint32_t word, uint8_t *bits)
{
    for (int shift = 0; shift < 32; shift += 8)
        coop_unpack_byte(word >> shift, bits + shift);
}
