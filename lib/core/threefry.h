// SPDX-License-Identifier: GPL-3.0-or-later
// Threefry-4x32-20 (Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3").
// Define `threefry_word` first: uint32_t, or a vector of them for one block per lane.
#pragma once

#include <coop/core/random.h>

static inline threefry_word rotate_left(threefry_word x, int bits)
{
    return (x << bits) | (x >> (32 - bits));
}

/// Turns a counter into four random words, in place.
static inline void threefry(coop_key key, threefry_word x[4])
{
    static const int rotations[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                        {6, 20},  {17, 11}, {25, 10}, {18, 20}};
    uint32_t k[5] = {(uint32_t)key.seed, (uint32_t)(key.seed >> 32), key.stream, key.purpose};
    k[4] = 0x1BD11BDA ^ k[0] ^ k[1] ^ k[2] ^ k[3];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        x[i] += k[i];
#pragma GCC unroll 20
    for (int round = 0; round < 20; round++) {
        const int first = round % 2 ? 3 : 1, second = 4 - first;
        x[0] += x[first];
        x[first] = rotate_left(x[first], rotations[round % 8][0]) ^ x[0];
        x[2] += x[second];
        x[second] = rotate_left(x[second], rotations[round % 8][1]) ^ x[2];
        if (round % 4 == 3) {
            const uint32_t injection = round / 4 + 1;
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++)
                x[i] += k[(injection + i) % 5];
            x[3] += injection;
        }
    }
}
