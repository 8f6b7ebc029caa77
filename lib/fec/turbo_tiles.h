// SPDX-License-Identifier: GPL-3.0-or-later
// Square tiles of cells, one in each 16 bytes of a set of vectors, which every instruction set
// transposes cheaply. It follows the header that defines the arithmetic.
#pragma once

enum { TILE = 16 / sizeof(cell) };

/// Takes cells of a and b in turn, from the lower or upper half of each 16 bytes.
INLINE vcell zip(vcell a, vcell b, int half)
{
    vcell zipped = a;
#ifdef __clang__
    for (int i = 0; i < CELLS; i++)
        zipped[i] = (i % 2 ? b : a)[i / TILE * TILE + (half * TILE + i % TILE) / 2];
#else
    vmask index = {0};
    FOR_UNROLLED (int i = 0; i < CELLS; i++)
        index[i] = i % 2 * CELLS + i / TILE * TILE + (half * TILE + i % TILE) / 2;
    zipped = __builtin_shuffle(a, b, index);
#endif
    return zipped;
}

INLINE void transpose_tiles(vcell tiles[TILE])
{
    FOR_UNROLLED (int done = 1; done < TILE; done *= 2) {
        vcell next[TILE];
        FOR_UNROLLED (int i = 0; i < TILE; i++)
            next[i] = zip(tiles[i / 2], tiles[i / 2 + TILE / 2], i % 2);
        FOR_UNROLLED (int i = 0; i < TILE; i++)
            tiles[i] = next[i];
    }
}

/// Takes the tiles' shares of a vector from `from` plus each of their `offsets`.
INLINE vcell tiles_load(const cell *from, const size_t *offsets)
{
#if LANES == 16
    __m512i x = _mm512_castsi128_si512(_mm_loadu_si128((const void *)(from + offsets[0])));
    x = _mm512_inserti32x4(x, _mm_loadu_si128((const void *)(from + offsets[1])), 1);
    x = _mm512_inserti32x4(x, _mm_loadu_si128((const void *)(from + offsets[2])), 2);
    return (vcell)_mm512_inserti32x4(x, _mm_loadu_si128((const void *)(from + offsets[3])), 3);
#elif LANES == 8
    return (vcell)_mm256_loadu2_m128i((const void *)(from + offsets[1]),
                                      (const void *)(from + offsets[0]));
#else
    vcell x;
    memcpy(&x, from + offsets[0], sizeof x);
    return x;
#endif
}

INLINE void tiles_store(cell *to, const size_t *offsets, vcell x)
{
#if LANES == 16
    _mm_storeu_si128((void *)(to + offsets[0]), _mm512_castsi512_si128((__m512i)x));
    _mm_storeu_si128((void *)(to + offsets[1]), _mm512_extracti32x4_epi32((__m512i)x, 1));
    _mm_storeu_si128((void *)(to + offsets[2]), _mm512_extracti32x4_epi32((__m512i)x, 2));
    _mm_storeu_si128((void *)(to + offsets[3]), _mm512_extracti32x4_epi32((__m512i)x, 3));
#elif LANES == 8
    _mm256_storeu2_m128i((void *)(to + offsets[1]), (void *)(to + offsets[0]), (__m256i)x);
#else
    memcpy(to + offsets[0], &x, sizeof x);
#endif
}
