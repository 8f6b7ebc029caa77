// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "soapy/kernels.h"

#include <gsl/gsl_sf_bessel.h>
#include <pthread.h>

static float taps[COOP_DELAY_PHASES + 1][COOP_DELAY_TAPS];

/// A sinc under a Kaiser window, flat to 0.4 of the sample rate.
static void design(void)
{
    const double beta = 7.2, half = COOP_DELAY_TAPS / 2.0, peak = gsl_sf_bessel_I0(beta);
    for (int p = 0; p <= COOP_DELAY_PHASES; p++) {
        for (int t = 0; t < COOP_DELAY_TAPS; t++) {
            const double x = t - (half - 1) - (double)p / COOP_DELAY_PHASES;
            const double window = gsl_sf_bessel_I0(beta * sqrt(1 - x * x / (half * half))) / peak;
            taps[p][t] = (float)(x == 0 ? 1 : window * sin(M_PI * x) / (M_PI * x));
        }
    }
}

const float *coop_delay_taps(double fraction)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, design);
    return taps[(int)(fraction * COOP_DELAY_PHASES + 0.5)];
}
