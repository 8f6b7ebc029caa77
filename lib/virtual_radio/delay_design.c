// SPDX-License-Identifier: GPL-3.0-or-later
#include "modem/interpolator.h"
#include "virtual_radio/kernels.h"

#include <pthread.h>

static float taps[COOP_DELAY_PHASES + 1][COOP_DELAY_TAPS];
static float pulse[COOP_DELAY_TAPS * COOP_DELAY_PHASES + 1];
static pthread_once_t once = PTHREAD_ONCE_INIT;

static void design(void)
{
    const double beta = 7.2; // flat to 0.4 of the sample rate
    for (int p = 0; p <= COOP_DELAY_PHASES; p++) {
        coop_interpolator_design((double)p / COOP_DELAY_PHASES, beta, taps[p], COOP_DELAY_TAPS);
        for (int t = 0; t < COOP_DELAY_TAPS; t++)
            pulse[(t + 1) * COOP_DELAY_PHASES - p] = taps[p][t];
    }
}

const float *coop_delay_taps(double fraction)
{
    pthread_once(&once, design);
    return taps[(int)(fraction * COOP_DELAY_PHASES + 0.5)];
}

const float *coop_delay_pulse(void)
{
    pthread_once(&once, design);
    return pulse;
}
