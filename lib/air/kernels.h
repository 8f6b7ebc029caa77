// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of the air interface.
#pragma once

#include "core/dispatch.h"

enum { COOP_AIR_CHIRP = 64, COOP_AIR_PIECE = 64, COOP_AIR_BAND = 16 };

/// The symbols of a payload: on each axis, plus or minus one of two levels. All 0 if unknown.
typedef struct {
    float real[2], imaginary[2];
} coop_air_alphabet;

typedef struct {
    /// out[k] = the sum of taps[j] in[offsets[j] + k]. `count` is a multiple of COOP_AIR_PIECE.
    void (*filter)(const coop_complex *in, const int *offsets, const float *taps, int tap_count,
                   coop_complex *out, size_t count);
    /// The same with complex taps.
    void (*convolve)(const coop_complex *in, const int *offsets, const coop_complex *taps,
                     int tap_count, coop_complex *out, size_t count);
    /// The sum of conj(a[k]) b[k].
    coop_complex (*correlate)(const coop_complex *a, const coop_complex *b, size_t count);
    /// out[k] = conj(a[k]) b[k]
    void (*mix)(const coop_complex *a, const coop_complex *b, coop_complex *out, size_t count);
    /// The power of each of `bands` x COOP_AIR_BAND bins, and each band's sum and greatest.
    void (*survey)(const coop_complex *bins, size_t bands, float *powers, float *sums,
                   float *peaks);
    /// out[k] = in[k] exp(-j radians[k]). `out` may be `in`.
    void (*unwind)(const coop_complex *in, const float *radians, coop_complex *out, size_t count);
    /// The mean of each symbol, given that in[k] is gains[k] times it, plus noise of power `noise`.
    /// Returns their mean variance.
    float (*soften)(const coop_complex *in, const coop_complex *gains, float noise,
                    const coop_air_alphabet *alphabet, coop_complex *means, size_t count);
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
