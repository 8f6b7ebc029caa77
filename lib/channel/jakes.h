// SPDX-License-Identifier: GPL-3.0-or-later
// Unit-power Gaussian fading with the Jakes spectrum, one tile at a time.
#pragma once

#include "channel/kernels.h"

enum {
    COOP_JAKES_WHITE = COOP_JAKES_TAPS + 16 * COOP_JAKES_SEGMENT,
    COOP_JAKES_BASE_HISTORY = 16,
    // A tile at the highest Doppler spans 390 intervals. The rest makes moving them down rare.
    COOP_JAKES_INTERVALS = 10 * COOP_JAKES_SEGMENT,
    COOP_JAKES_STRIDE = COOP_JAKES_INTERVALS + 24 ///< vector loads run past the last interval
};

typedef struct {
    coop_complex white[COOP_JAKES_WHITE];
    coop_complex base[COOP_JAKES_BASE_HISTORY + COOP_JAKES_SEGMENT];
    coop_complex terms[COOP_JAKES_TERMS * COOP_JAKES_STRIDE];
    size_t white_start, white_end, intervals;
    uint64_t phase; ///< of the next sample within `terms`, in units of 2^-32 intervals
} coop_jakes;

void coop_jakes_start(coop_jakes *jakes, const coop_channel_kernels *kernels, coop_noise *noise);

void coop_jakes_tile(coop_jakes *jakes, const coop_channel_kernels *kernels, coop_noise *noise,
                     double doppler, coop_complex *out);
