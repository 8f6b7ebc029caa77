// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_radio/rate_change.h"

#include "core/support.h"
#include "virtual_radio/kernels.h"

#include <complex.h>

enum { HALF = COOP_DELAY_TAPS / 2 };

double coop_rate_change_reach(double ratio)
{
    return HALF * fmax(ratio, 1);
}

void coop_rate_change(const coop_complex *in, double place, double ratio, coop_complex *out,
                      size_t count)
{
    const float *pulse = coop_delay_pulse();
    const double stretch = fmax(ratio, 1), reach = coop_rate_change_reach(ratio);
    // Places in the pulse have 32 bits of fraction.
    const double scale = 0x1p32 * COOP_DELAY_PHASES / stretch;
    const uint64_t step = (uint64_t)scale;
    for (size_t j = 0; j < count; j++) {
        const double centre = place + (double)j * ratio;
        const size_t from = (size_t)(centre - reach + 1), last = (size_t)(centre + reach);
        uint64_t at = (uint64_t)(((double)from - centre + reach) * scale + 0x1p31);
        coop_complex sum = 0;
        for (size_t k = from; k <= last; k++, at += step)
            sum += pulse[at >> 32] * in[k];
        out[j] = sum / (float)stretch;
    }
}

void coop_rate_change_shift(coop_complex *samples, size_t count, double phase, double step)
{
    double complex turn = cexp(2 * M_PI * I * (phase - floor(phase)));
    const double complex advance = cexp(2 * M_PI * I * step);
    for (size_t k = 0; k < count; k++, turn *= advance)
        samples[k] *= (coop_complex)turn;
}
