// SPDX-License-Identifier: GPL-3.0-or-later
// Jakes fading in two steps. A fixed filter shapes white noise at a base rate, and piecewise
// polynomials resample the result. The Doppler sets only the resampler's step, so it can change
// without a jump.
#include "channel/jakes.h"

#include <string.h>

static void next_base_segment(coop_jakes *jakes, const coop_channel_kernels *kernels,
                              coop_noise *noise)
{
    enum { ADVANCE = COOP_JAKES_SEGMENT / 2, NEEDED = ADVANCE + COOP_JAKES_TAPS };
    if (jakes->white_start + NEEDED > COOP_JAKES_WHITE) {
        jakes->white_end -= jakes->white_start;
        memmove(jakes->white, jakes->white + jakes->white_start,
                jakes->white_end * sizeof(coop_complex));
        jakes->white_start = 0;
    }
    const size_t missing = jakes->white_start + NEEDED - jakes->white_end;
    coop_noise_generate(noise, 1, jakes->white + jakes->white_end, missing);
    jakes->white_end += missing;
    memcpy(jakes->base, jakes->base + COOP_JAKES_SEGMENT,
           COOP_JAKES_BASE_HISTORY * sizeof(coop_complex));
    kernels->jakes_filter(coop_jakes_design(), jakes->white + jakes->white_start,
                          jakes->base + COOP_JAKES_BASE_HISTORY);
    jakes->white_start += ADVANCE;
}

void coop_jakes_start(coop_jakes *jakes, const coop_channel_kernels *kernels, coop_noise *noise)
{
    jakes->white_start = jakes->white_end = jakes->intervals = 0;
    jakes->phase = 0;
    // Both filters start full, so the first sample is as faded as any other.
    next_base_segment(jakes, kernels, noise);
}

static void drop_past_intervals(coop_jakes *jakes)
{
    const size_t past = jakes->phase >> 32;
    jakes->intervals -= past;
    jakes->phase = (uint32_t)jakes->phase;
    for (int t = 0; t < COOP_JAKES_TERMS; t++) {
        coop_complex *row = jakes->terms + t * COOP_JAKES_STRIDE;
        memmove(row, row + past, jakes->intervals * sizeof *row);
    }
}

void coop_jakes_tile(coop_jakes *jakes, const coop_channel_kernels *kernels, coop_noise *noise,
                     double doppler, coop_complex *out)
{
    const uint64_t step = (uint64_t)(doppler / COOP_JAKES_DOPPLER * 0x1p32 + 0.5);
    while (jakes->intervals <= (jakes->phase + COOP_FADING_TILE * step) >> 32) {
        if (jakes->intervals + COOP_JAKES_SEGMENT > COOP_JAKES_INTERVALS)
            drop_past_intervals(jakes);
        next_base_segment(jakes, kernels, noise);
        kernels->jakes_fit(coop_jakes_design(), jakes->base, jakes->terms + jakes->intervals,
                           COOP_JAKES_STRIDE);
        jakes->intervals += COOP_JAKES_SEGMENT;
    }
    kernels->jakes_tile(jakes->terms, COOP_JAKES_STRIDE, jakes->phase, step, out);
    jakes->phase += COOP_FADING_TILE * step;
}
