// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of D-AF. A branch is one frame of samples: `bits` + 1, the reference first.
#pragma once

#include "core/dispatch.h"

#include <coop/daf.h>

/// The genie weight (18) is scale conj(g) / (floor + |h[k]|^2 + |h[k + 1]|^2 + coupling |g|^2),
/// where g = conj(h[k]) h[k + 1] and h is the relay-destination gain.
typedef struct {
    float scale, floor, coupling;
} coop_daf_genie;

/// weight[i][j], for i < j, is the log-likelihood of equal signs per unit of Re(conj(y_i) y_j).
typedef struct {
    float weight[COOP_DAF_MAX_WINDOW][COOP_DAF_MAX_WINDOW];
} coop_daf_pair_weights;

/// Floats of scratch space for `msdd`: a vector for each pattern of a window, and half as many
/// more.
enum { COOP_DAF_MSDD_SCRATCH = 3 * 16 << (COOP_DAF_MAX_WINDOW - 2) };

typedef struct {
    void (*modulate)(const uint8_t *data, float amplitude, coop_complex *out, size_t bits);
    /// llr += scale Re(conj(y[k]) y[k + 1])
    void (*add_branch)(const coop_complex *branch, float scale, float *llr, size_t bits);
    /// The same term replaces llr where its magnitude is larger.
    void (*select_branch)(const coop_complex *branch, float scale, float *llr, size_t bits);
    void (*add_genie_branch)(const coop_complex *branch, const coop_complex *gains,
                             const coop_daf_genie *genie, float *llr, size_t bits);
    /// Max-log LLRs over windows that share one sample. Branch 0 has weights[0], all others
    /// weights[1]; `window` is at most bits + 1. With `summed`, the small LLRs are exact.
    void (*msdd)(const coop_complex *const *branches, int count,
                 const coop_daf_pair_weights weights[2], int window, bool summed, float *scratch,
                 float *llr, size_t bits);
    /// Also makes each llr finite.
    void (*decide)(float *llr, uint8_t *decisions, size_t bits);
} coop_daf_kernels;

COOP_SIMD_DECLARE(coop_daf_kernels, coop_daf_kernels);
