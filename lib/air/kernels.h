// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of the air interface.
#pragma once

#include "core/dispatch.h"

enum { COOP_AIR_CHIRP = 64, COOP_AIR_PIECE = 64 };

typedef struct {
    /// out[k] = the sum of taps[j] in[offsets[j] + k]. `count` is a multiple of COOP_AIR_PIECE.
    void (*filter)(const coop_complex *in, const int *offsets, const float *taps, int tap_count,
                   coop_complex *out, size_t count);
    /// The share of the energy of in[k ...] that lies along a chirp. `count` is a multiple of 16.
    void (*match)(const coop_complex *in, const coop_complex *chirp, float *share, size_t count);
    /// out[k] = scale in[k] exp(j 2 pi (phase + k step)). `out` may be `in`.
    void (*rotate)(const coop_complex *in, double phase, double step, float scale,
                   coop_complex *out, size_t count);
    /// Copies, with 0 for what is not a number or is absurdly large, and returns the sum.
    coop_complex (*clean)(const coop_complex *in, coop_complex *out, size_t count);
    /// The sum of |x - centre|^2. `count` is a multiple of 16.
    float (*energy)(const coop_complex *x, coop_complex centre, size_t count);
    /// Scales down each sample whose magnitude is above 1.
    void (*limit)(coop_complex *x, size_t count);
} coop_air_kernels;

COOP_SIMD_DECLARE(coop_air_kernels, coop_air_kernels);
