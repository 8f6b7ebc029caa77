// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/core/random.h>

typedef uint32_t threefry_word;
#include "core/threefry.h"

coop_random coop_random_start(coop_key key)
{
    return (coop_random){.key = key};
}

uint32_t coop_random_word(coop_random *random)
{
    if (random->position % 4 == 0) {
        const uint64_t block = random->position / 4;
        uint32_t words[4] = {(uint32_t)block, (uint32_t)(block >> 32), 0, 0};
        threefry(random->key, words);
        for (int i = 0; i < 4; i++)
            random->words[i] = words[i];
    }
    return random->words[random->position++ % 4];
}

/// The high half of word times bound (Lemire's method). Rejecting the 2^32 mod bound smallest low
/// halves makes every result equally likely.
uint32_t coop_random_below(coop_random *random, uint32_t bound)
{
    for (;;) {
        const uint64_t scaled = (uint64_t)coop_random_word(random) * bound;
        if ((uint32_t)scaled >= bound || (uint32_t)scaled >= -bound % bound)
            return (uint32_t)(scaled >> 32);
    }
}

/// The middle of one of 2^52 equal cells, so never 0 or 1.
double coop_random_uniform(coop_random *random)
{
    const uint64_t high = coop_random_word(random);
    return ((double)(high << 20 | coop_random_word(random) >> 12) + 0.5) * 0x1p-52;
}

uint64_t coop_batch_seed(uint64_t seed, uint64_t batch)
{
    uint32_t words[4] = {(uint32_t)batch, (uint32_t)(batch >> 32), 0, 0};
    threefry((coop_key){seed, 0, COOP_RANDOM_BATCH}, words);
    return (uint64_t)words[1] << 32 | words[0];
}
