// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/periodogram.h"

static const double cosines[][4] = {
    [COOP_WINDOW_HANN] = {0.5, -0.5},
    [COOP_WINDOW_BLACKMAN_HARRIS] = {0.35875, -0.48829, 0.14128, -0.01168}};

coop_status coop_periodogram_init(coop_periodogram *periodogram, size_t size, coop_window window,
                                  coop_pool *pool, coop_error *error)
{
    coop_periodogram *p = periodogram;
    coop_simd simd;
    p->size = size;
    p->window = coop_pool_take(pool, 2 * size, sizeof *p->window);
    p->powers = coop_pool_take(pool, size, sizeof *p->powers);
    if (coop_simd_choose(&simd, error) != COOP_OK || coop_pool_status(pool, error) != COOP_OK)
        return COOP_FAILED;
    p->kernels = COOP_SIMD_SELECT(coop_cleanup_kernels, simd);
    const double *a = cosines[window];
    const double energy =
        (double)size * (a[0] * a[0] + (a[1] * a[1] + a[2] * a[2] + a[3] * a[3]) / 2);
    for (size_t n = 0; n < size; n++) {
        double value = 0;
        for (size_t k = 0; k < COOP_COUNT(cosines[0]); k++)
            value += a[k] * cos(2 * M_PI * (double)(k * n) / (double)size);
        // Negating every other sample puts 0 Hz in the middle of the bins.
        p->window[2 * n] = p->window[2 * n + 1] = (float)((n % 2 ? -value : value) / sqrt(energy));
    }
    return coop_fft_init(&p->fft, size, COOP_FFT_FORWARD, error);
}

void coop_periodogram_release(coop_periodogram *periodogram)
{
    coop_fft_release(&periodogram->fft);
}

void coop_periodogram_run(coop_periodogram *periodogram, const coop_complex *samples)
{
    coop_periodogram *p = periodogram;
    p->kernels->taper(samples, p->window, p->fft.in, p->size);
    coop_fft_run(&p->fft);
    p->kernels->powers(p->fft.out, p->powers, p->size);
}

double coop_periodogram_peak(const float *powers, size_t size, size_t bin)
{
    // Under both windows a peak is close to a Gaussian, whose logarithm is a parabola.
    const double below = log(powers[bin - 1] + 1e-37), above = log(powers[bin + 1] + 1e-37);
    const double bend = 2 * log(powers[bin] + 1e-37) - below - above;
    return ((double)bin + (bend > 0 ? (above - below) / (2 * bend) : 0)) / (double)size - 0.5;
}
