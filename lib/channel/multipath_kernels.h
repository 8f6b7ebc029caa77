// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of the multipath channel.
#pragma once

#include "core/dispatch.h"

typedef struct {
    /// out[n] = in[n] exp(j 2 pi (phase + n step) / 2^32)
    void (*rotate)(const coop_complex *in, uint32_t phase, uint32_t step, coop_complex *out,
                   size_t count);
    /// out[n] += the sum over l of taps[l] in[n - l]
    void (*convolve)(const coop_complex *taps, size_t tap_count, const coop_complex *in,
                     coop_complex *out, size_t count);
} coop_multipath_kernels;

COOP_SIMD_DECLARE(coop_multipath_kernels, coop_multipath_kernels);
