// SPDX-License-Identifier: GPL-3.0-or-later
// Random streams: every value is a function of (seed, stream, position).
//
// The generator is the counter-based Threefry-4x32-20, with the stream as its key and the position
// as its counter. So batches give the same values in any order, on any number of workers.
#pragma once

#include <coop/core/base.h>

COOP_BEGIN_DECLS

/// Keeps apart the users of one seed and stream. The numbers decide results: never change one.
typedef enum {
    COOP_RANDOM_GENERAL = 0,
    COOP_RANDOM_BATCH = 1,
    COOP_RANDOM_BITS = 2,
    COOP_RANDOM_NOISE = 3,
    COOP_RANDOM_FADING = 4,
    COOP_RANDOM_ESTIMATE = 5,
    COOP_RANDOM_INTERLEAVER = 6,
    COOP_RANDOM_PHASE = 7
} coop_random_purpose;

typedef struct {
    uint64_t seed;
    uint32_t stream;
    uint32_t purpose;
} coop_key;

/// A position in a stream. It owns nothing, so it can live on the stack and be copied.
typedef struct {
    coop_key key;
    uint64_t position; ///< in 32-bit words
    uint32_t words[4];
} coop_random;

/// Position 0 of a stream.
coop_random coop_random_start(coop_key key);

/// The next 32 random bits.
uint32_t coop_random_word(coop_random *random);

/// Uniform on 0 ... bound - 1, without bias. `bound` is at least 1.
uint32_t coop_random_below(coop_random *random, uint32_t bound);

/// Uniform on (0, 1).
double coop_random_uniform(coop_random *random);

/// The seed of one batch of a simulation.
uint64_t coop_batch_seed(uint64_t seed, uint64_t batch);

COOP_END_DECLS
