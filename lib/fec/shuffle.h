// SPDX-License-Identifier: GPL-3.0-or-later
// A permutation prepared for many runs, in both directions. Where vectors beat a load and a store
// for each item, it is a Benes network: a permutation inside each vector, stages in which pairs of
// vectors swap some of their lanes, and another permutation inside each.
#pragma once

#include "core/dispatch.h"
#include "core/support.h"

COOP_BEGIN_C

typedef struct coop_shuffle coop_shuffle;

/// Forwards is out[i] = in[order[i]]. Items have 1, 2 or 4 bytes.
coop_shuffle *coop_shuffle_create(const uint32_t *order, size_t count, size_t item_size,
                                  coop_error *error);
void coop_shuffle_destroy(coop_shuffle *shuffle);

/// How many items `in` and `out` need room for. Those after the first `count` may be copied.
size_t coop_shuffle_room(size_t count, size_t item_size);

/// Whether `in` may be `out`. They must not overlap otherwise.
bool coop_shuffle_runs_in_place(const coop_shuffle *shuffle);
void coop_shuffle_run(const coop_shuffle *shuffle, bool backwards, const void *in, void *out);

/// A pass takes this many vectors through four stages in registers, and the middle one up to 24.
enum { COOP_NETWORK_GROUP_STAGES = 4, COOP_NETWORK_GROUP = 16, COOP_NETWORK_MAX_MIDDLE = 24 };

/// One direction of a network of 2^k or 3 * 2^k vectors. Stage t of the first half pairs vectors
/// 2^t apart, until two or three are left to sort, and the second half mirrors the first.
typedef struct {
    size_t vectors;
    /// 16-bit items, for AVX-512. Two vectors share their indices, a byte each, which also do the
    /// outermost stage. Otherwise a vector takes two indices, each for the inside of every 16
    /// bytes, with an exchange of quarters or halves between.
    bool words;
    const uint8_t *first_indices, *last_indices;
    const uint8_t *masks; ///< of the first stage: for each pair, a bit for each lane that swaps
    ptrdiff_t to_next_stage;
} coop_network;

typedef struct {
    size_t vector_size;
    size_t max_item_size; ///< larger ones fill so many vectors that the network gains nothing
    void (*run)(const coop_network *network, const void *in, void *out);
} coop_network_kernels;

COOP_SIMD_DECLARE(coop_network_kernels, coop_network_kernels);

/// Finds the forward and the backward network. `order` has an entry for every item of the vectors,
/// and is used up.
coop_status coop_network_route(coop_network networks[2], uint16_t *order, size_t vectors,
                               size_t vector_size, size_t item_size, coop_pool *pool,
                               coop_error *error);

COOP_END_C
