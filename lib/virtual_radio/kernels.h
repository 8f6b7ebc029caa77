// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of the virtual radio.
#pragma once

#include "core/dispatch.h"

#include <math.h>
#include <string.h>

enum {
    COOP_DELAY_TAPS = 24,
    COOP_DELAY_PHASES = 1024,
    COOP_DELAY_SEGMENT = 64 ///< samples that share one delay
};

/// Taps that interpolate at COOP_DELAY_TAPS / 2 - 1 + fraction, for a fraction in [0, 1].
const float *coop_delay_taps(double fraction);
/// The same filter from end to end, with COOP_DELAY_PHASES values a sample.
const float *coop_delay_pulse(void);

/// A gain that moves linearly, times a carrier. Phases count turns in units of 2^-32.
typedef struct {
    coop_complex gain, slope;
    uint32_t phase, step;
} coop_path_gain;

static inline uint32_t coop_as_phase(double turns)
{
    return (uint32_t)(uint64_t)((turns - floor(turns)) * 0x1p32 + 0.5);
}

/// I becomes ii I + iq Q + offset, and Q becomes qi I + qq Q.
typedef struct {
    float ii, iq, qi, qq, offset;
} coop_iq_map;

typedef struct {
    /// out += gain (in * taps), over one segment.
    void (*add_path)(const coop_complex *in, const float *taps, const coop_path_gain *gain,
                     coop_complex *out);
    /// Scales, clips and rounds to `levels` steps per unit, in place.
    void (*digitise)(coop_complex *samples, size_t count, float scale, float levels);
    /// Copies within full scale, and counts the samples that were beyond it. Sets `loud` unless
    /// all are zero.
    size_t (*clip)(const coop_complex *in, coop_complex *out, size_t count, bool *loud);
    // The rest work in place.
    void (*map_iq)(coop_complex *samples, size_t count, const coop_iq_map *map);
    void (*rotate)(coop_complex *samples, size_t count, const uint32_t *phases);
    void (*add_tone)(coop_complex *samples, size_t count, float amplitude, uint32_t phase,
                     uint32_t step);
    /// Rapp's amplifier, whose output power tends to `saturation`.
    void (*compress)(coop_complex *samples, size_t count, float saturation, float smoothness);
} coop_medium_kernels;

COOP_SIMD_DECLARE(coop_medium_kernels, coop_medium_kernels);
