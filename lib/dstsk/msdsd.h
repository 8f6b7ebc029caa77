// SPDX-License-Identifier: GPL-3.0-or-later
// The inside of the detector. A window has n + 1 blocks and n codewords, and shares its first block
// with the window before.
#pragma once

#include "core/dispatch.h"
#include "core/support.h"

#include <coop/dstsk/msdsd.h>

enum {
    COOP_MSDSD_MAX_DEPTH = COOP_DSTSK_MAX_WINDOW - 1,
    COOP_MSDSD_MAX_VALUES = 2 * COOP_DSTSK_MAX_ANTENNAS, ///< samples in one block
    COOP_MSDSD_BLOCK_VECTORS = 2 * COOP_MSDSD_MAX_VALUES,
    COOP_MSDSD_BELIEF_VECTORS = 2 * COOP_MSDSD_BLOCK_VECTORS + 3
};

#define COOP_MSDSD_MAX_PRIOR 30.0F

/// weight[j][i], for i < j, is the log-likelihood per unit of Re tr(R_j^H X_j ... X_(i+1) R_i).
typedef struct {
    float weight[COOP_DSTSK_MAX_WINDOW][COOP_DSTSK_MAX_WINDOW];
} coop_msdsd_pairs;

/// The fading as a damped oscillator that noise drives. Its state is a value and its slope, each
/// scaled to power 1.
typedef struct {
    float step[2][2]; ///< from one block to the next
    float drive[3];   ///< what a step adds to the covariance: of the value, of both, of the slope
    float noise;      ///< on each sample
} coop_msdsd_fading;

/// Vectors in the three tables whose sum is a sequence's log-likelihood. With x the codewords of a
/// window and "middle" all but its first and last:
typedef struct {
    size_t middles;
    size_t head; ///< [middle][x first]: the pairs of blocks without the last block
    size_t tail; ///< [middle][x last]: the pairs with the last block, but for one
    size_t span; ///< [their matrices][sum of their phases]: the first block with the last
} coop_msdsd_sizes;

typedef struct {
    size_t lanes; ///< windows in a group
    /// Follows a change of the samples. May be NULL.
    void (*prepare)(coop_msdsd *m);
    /// Bit k of the window in lane i of group g is at (g * bits per window + k) * lanes + i.
    /// `prior` is finite and limited.
    void (*detect)(coop_msdsd *m, const float *prior, float *extrinsic);
} coop_msdsd_kernels;

COOP_SIMD_DECLARE(coop_msdsd_kernels, coop_msdsd_exhaustive_kernels);
COOP_SIMD_DECLARE(coop_msdsd_kernels, coop_msdsd_four_block_kernels);
COOP_SIMD_DECLARE(coop_msdsd_kernels, coop_msdsd_sphere_kernels);
COOP_SIMD_DECLARE(coop_msdsd_kernels, coop_msdsd_tracking_kernels);

struct coop_msdsd {
    /// [2 e] and [2 e + 1] hold the parts of entry e of every codeword, by label.
    float by_entry[8][COOP_DSTSK_MAX_CODEWORDS];
    coop_complex codewords[COOP_DSTSK_MAX_CODEWORDS][4];
    coop_complex turn[COOP_DSTSK_MAX_CODEWORDS]; ///< the PSK symbols, in order of phase
    coop_dstsk_codebook book;
    const coop_msdsd_kernels *kernels;
    coop_pool pool;
    coop_msdsd_effort effort;
    int antennas, width, depth; ///< width: bits per codeword; depth: codewords per window
    int last_depth;             ///< of the last window, which may be shorter
    size_t blocks, windows, groups;
    size_t budget;
    float clip, scale;

    /// Block j is predicted as the sum of predictor[j][i] times block i, with this precision.
    float predictor[COOP_DSTSK_MAX_WINDOW][COOP_DSTSK_MAX_WINDOW];
    float precision[COOP_DSTSK_MAX_WINDOW];
    coop_msdsd_pairs pairs, last_pairs;
    coop_msdsd_fading fading; ///< which the tracking form has in place of those

    /// [slot][antenna] of each block, scaled to unit signal power; zeros after the frame.
    coop_complex *samples;
    /// In the kernel's order, for callers that have their own. A 0 follows `extrinsic`.
    float *prior, *extrinsic;

    coop_msdsd_sizes sizes;
    bool cached;
    /// fold[sequence] is its matrices' numbers above the sum of its phases. A sequence has one
    /// digit q * L + phase per codeword, the latest lowest.
    uint32_t *fold;
    float *tables, *spare_tables, *scratch;
};

/// Nodes that the sphere search keeps back, to finish a window whose budget runs out.
static inline size_t coop_msdsd_reserve(int depth, int width)
{
    return depth - 1 + width * depth * (depth - 1) / 2;
}

/// Vectors in the tables of one group of windows of four blocks.
static inline size_t coop_msdsd_four_block_terms(const coop_dstsk_codebook *book)
{
    const size_t q = book->dispersions;
    return (3 + (2 + q) * q) * q * (book->psk / 2);
}

/// LLRs in the kernel's order, padding included.
size_t coop_msdsd_places(const coop_msdsd *m);

/// Where a bit of the frame is in the kernel's order.
size_t coop_msdsd_place(const coop_msdsd *m, size_t bit);

/// Refuses a detector whose passes over one frame could take minutes.
coop_status coop_msdsd_check_time(const coop_msdsd *m, int passes, coop_error *error);
