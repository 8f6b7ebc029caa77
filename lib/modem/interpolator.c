// SPDX-License-Identifier: GPL-3.0-or-later
#include "modem/interpolator.h"

#include <gsl/gsl_sf_bessel.h>
#include <math.h>

void coop_interpolator_design(double fraction, double beta, float *taps, int count)
{
    const double half = count / 2.0, peak = gsl_sf_bessel_I0(beta);
    for (int t = 0; t < count; t++) {
        const double x = t - (half - 1) - fraction;
        const double window = gsl_sf_bessel_I0(beta * sqrt(1 - x * x / (half * half))) / peak;
        taps[t] = (float)(x == 0 ? 1 : window * sin(M_PI * x) / (M_PI * x));
    }
}
