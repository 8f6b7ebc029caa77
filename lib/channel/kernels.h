// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of noise and fading. Generators work in fixed tiles, so that no sample depends
// on how the caller cuts the stream.
#pragma once

#include "core/dispatch.h"

#include <coop/channel.h>

COOP_BEGIN_C

enum {
    COOP_NOISE_TILE = 512,
    COOP_FADING_TILE = 256,
    COOP_NAKAGAMI_TRIALS = 288, ///< at least 95% succeed, so they nearly always fill a tile
    // Jakes fading is made at a base rate, where the Doppler is COOP_JAKES_DOPPLER, from white
    // noise at half that rate. A polynomial per base interval then resamples it.
    COOP_JAKES_TAPS = 176,   ///< of each of the Doppler filter's two phases
    COOP_JAKES_SPAN = 14,    ///< base samples behind each polynomial
    COOP_JAKES_TERMS = 6,    ///< of each polynomial
    COOP_JAKES_SEGMENT = 64, ///< base intervals made at a time
};

#define COOP_JAKES_DOPPLER 0.23

typedef struct {
    float doppler[2][COOP_JAKES_TAPS];
    float resampler[COOP_JAKES_TERMS][COOP_JAKES_SPAN];
} coop_jakes_filters;

/// The same for every Doppler, and designed on first use.
const coop_jakes_filters *coop_jakes_design(void);

typedef struct {
    /// Tile number `tile` of the stream `key`.
    void (*gaussian_tile)(coop_key key, uint64_t tile, float amplitude, coop_complex *out);
    /// Two unit Gaussians from each pair of uniform words; `count` is a multiple of 16.
    void (*box_muller)(const uint32_t *radius, const uint32_t *angle, float *cosine, float *sine,
                       size_t count);
    /// h = (1 - leak) h_before + sample, in place over one fading tile.
    void (*ar1_tile)(double leak, coop_complex before, coop_complex *samples);
    /// One segment of base samples from COOP_JAKES_SEGMENT / 2 + COOP_JAKES_TAPS white ones.
    void (*jakes_filter)(const coop_jakes_filters *filters, const coop_complex *white,
                         coop_complex *base);
    /// One segment of polynomials; term t of interval i goes to terms[t * stride + i].
    void (*jakes_fit)(const coop_jakes_filters *filters, const coop_complex *base,
                      coop_complex *terms, size_t stride);
    /// One fading tile. `phase` and `step` count base intervals in units of 2^-32.
    void (*jakes_tile)(const coop_complex *terms, size_t stride, uint64_t phase, uint64_t step,
                       coop_complex *out);
    /// out = scale in + offset; may be in place.
    void (*affine)(const coop_complex *in, float scale, float offset, coop_complex *out,
                   size_t count);
    /// out += gain in
    void (*multiply_add)(const coop_complex *gain, const coop_complex *in, coop_complex *out,
                         size_t count);
    /// out += scale in
    void (*scale_add)(float scale, const coop_complex *in, coop_complex *out, size_t count);
    /// One round of trials from three times as many unit Gaussians. Gives unit-power Nakagami gains
    /// in the place of the first third, and 0 for each trial that failed.
    void (*nakagami_trials)(float m, coop_complex *gaussians);
} coop_channel_kernels;

COOP_SIMD_DECLARE(coop_channel_kernels, coop_channel_kernels);

/// NULL, with an error, when COOP_SIMD is wrong.
const coop_channel_kernels *coop_channel_choose_kernels(coop_error *error);

COOP_END_C
