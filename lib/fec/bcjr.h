// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dispatch.h"
#include "core/support.h"
#include "fec/branches.h"

typedef struct {
    size_t lanes;
    void (*decode)(const coop_bcjr *bcjr, const float *const in[2], float *const out[2]);
    void (*decode_ratios)(const coop_bcjr *bcjr, const float *const in[2], float *const out[2]);
    void (*to_ratios)(const coop_bcjr *bcjr, float *llrs);
    void (*to_llrs)(const coop_bcjr *bcjr, float *ratios);
} coop_bcjr_kernels;

COOP_SIMD_DECLARE(coop_bcjr_kernels, coop_bcjr_kernels);

/// Window w holds the steps from w * rows on, in lane w. Steps past the frame say nothing, or, if
/// it is terminated, that the input stays 0.
struct coop_bcjr {
    const coop_bcjr_kernels *kernels;
    coop_branches code;
    size_t steps, rows;
    bool terminated;
    void *ratios[2]; ///< one vector per row: P(1)/P(0) of the input, and of the parity
    void *forward;   ///< one vector per row and state
    coop_pool pool;
};
