// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/view.h"

#include <complex.h>

static float power_of(coop_complex z)
{
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

static void normalise(const coop_complex *in, coop_complex *out, size_t count)
{
    double energy = 0;
    for (size_t i = 0; i < count; i++)
        energy += power_of(in[i]);
    const float scale = energy > 0 ? (float)sqrt((double)count / energy) : 0;
    for (size_t i = 0; i < count; i++)
        out[i] = scale * in[i];
}

size_t coop_view_equalised(const coop_view *view, const coop_complex *symbols,
                           const coop_complex *gains, size_t count)
{
    count = coop_min_size(count, view->room);
    if (!gains)
        normalise(symbols, view->symbols, count);
    for (size_t i = 0; gains && i < count; i++)
        view->symbols[i] = symbols[i] * conjf(gains[i]) / fmaxf(power_of(gains[i]), 1e-12F);
    return count;
}

size_t coop_view_steps(const coop_view *view, const coop_complex *symbols, size_t count)
{
    count = coop_min_size(count - 1, view->room);
    for (size_t i = 0; i < count; i++)
        view->symbols[i] = symbols[i + 1] * conjf(symbols[i]);
    normalise(view->symbols, view->symbols, count);
    return count;
}
