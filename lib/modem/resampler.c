// SPDX-License-Identifier: GPL-3.0-or-later
// A sinc under a Kaiser window, cut off at half the lower rate, and read between its stored phases.
#include "core/support.h"
#include "modem/resampler_kernels.h"

#include <coop/modem/resampler.h>

#include <gsl/gsl_sf_bessel.h>
#include <string.h>

enum {
    PHASES = 256,  ///< to a sample of the lower rate
    RATE_BITS = 48 ///< of the higher rate, as a whole number
};

static const double attenuation_db = 84, widest_band = 0.95;

struct coop_resampler {
    const coop_resampler_kernels *kernels;
    coop_pool pool;
    coop_resampler_bank bank;
    coop_complex *kept; ///< taps - 1 older samples, and then `filled`
    size_t filled;
    coop_resampler_time next; ///< of the next output, from the first of those
};

static coop_status check(double from_rate, double to_rate, double bandwidth, coop_error *error)
{
    const double lower = fmin(from_rate, to_rate);
    if (!(from_rate > 0 && to_rate > 0 && isfinite(from_rate + to_rate)) ||
        fmax(from_rate, to_rate) > COOP_RESAMPLER_MAX_RATIO * lower)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "from_rate=%g and to_rate=%g are not allowed: they must be above 0, and "
                         "within a factor of %d",
                         from_rate, to_rate, COOP_RESAMPLER_MAX_RATIO);
    if (!(bandwidth > 0 && bandwidth <= widest_band * lower))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "bandwidth=%g is not allowed: it must be in (0, %g]", bandwidth,
                         widest_band * lower);
    return COOP_OK;
}

static void set_step(coop_resampler_bank *bank, double from_rate, double to_rate)
{
    const int shift = RATE_BITS - 1 - ilogb(fmax(from_rate, to_rate));
    const uint64_t from = llround(ldexp(from_rate, shift));
    bank->parts = llround(ldexp(to_rate, shift));
    bank->step = (coop_resampler_time){from / bank->parts, from % bank->parts};
}

/// `lower` is the lower rate over the input's.
static void design(coop_resampler_bank *bank, double lower)
{
    const double beta = 0.1102 * (attenuation_db - 8.7), peak = gsl_sf_bessel_I0(beta);
    const double half = (double)bank->taps / 2;
    float *tap = bank->rows;
    for (size_t p = 0; p <= bank->phases; p++) {
        for (size_t t = 0; t < bank->taps; t++, tap += 2) {
            const double x = (double)t - (half - 1) - (double)p / (double)bank->phases;
            const double window = gsl_sf_bessel_I0(beta * sqrt(fmax(0, 1 - x * x / (half * half))));
            const double sinc = x == 0 ? lower : sin(M_PI * lower * x) / (M_PI * x);
            tap[0] = tap[1] = (float)(sinc * window / peak);
        }
    }
}

coop_resampler *coop_resampler_create(double from_rate, double to_rate, double bandwidth,
                                      coop_error *error)
{
    coop_simd simd;
    if (check(from_rate, to_rate, bandwidth, error) != COOP_OK ||
        coop_simd_choose(&simd, error) != COOP_OK)
        return NULL;
    coop_resampler *r = coop_alloc(1, sizeof *r, error);
    if (!r)
        return NULL;
    r->kernels = COOP_SIMD_SELECT(coop_resampler_kernels, simd);
    coop_resampler_bank *bank = &r->bank;
    const double lower = fmin(1, to_rate / from_rate), transition = lower - bandwidth / from_rate;
    // Kaiser's formula falls short for filters of few lobes, which the last term makes up for.
    const double taps = (attenuation_db - 8) / (2.285 * 2 * M_PI * transition) + 2 / lower;
    bank->taps = coop_round_up((size_t)ceil(taps), COOP_RESAMPLER_TAP_MULTIPLE);
    bank->phases = (size_t)ceil(PHASES * lower);
    set_step(bank, from_rate, to_rate);
    // A phase may round up to the last row, which is then read with the one after it.
    bank->rows = coop_pool_take(&r->pool, (bank->phases + 2) * bank->taps, 2 * sizeof(float));
    r->kept = coop_pool_take(&r->pool, bank->taps + 2 * COOP_RESAMPLER_BLOCK, sizeof *r->kept);
    if (coop_pool_status(&r->pool, error) != COOP_OK) {
        coop_resampler_destroy(r);
        return NULL;
    }
    design(bank, lower);
    return r;
}

void coop_resampler_destroy(coop_resampler *resampler)
{
    if (resampler)
        coop_pool_release(&resampler->pool);
    coop_free(resampler);
}

void coop_resampler_reset(coop_resampler *resampler)
{
    memset(resampler->kept, 0, resampler->bank.taps * sizeof *resampler->kept);
    resampler->filled = 0;
    resampler->next = (coop_resampler_time){0};
}

double coop_resampler_delay(const coop_resampler *resampler)
{
    return (double)resampler->bank.taps / 2;
}

size_t coop_resampler_push(coop_resampler *resampler, const coop_complex *samples, size_t count)
{
    coop_resampler *r = resampler;
    const size_t history = r->bank.taps - 1, capacity = 2 * COOP_RESAMPLER_BLOCK;
    if (count > capacity - r->filled) {
        const size_t spent = coop_min_size(r->next.whole, r->filled);
        r->filled -= spent;
        r->next.whole -= spent;
        memmove(r->kept, r->kept + spent, (history + r->filled) * sizeof *r->kept);
    }
    count = coop_min_size(count, capacity - r->filled);
    if (samples)
        memcpy(r->kept + history + r->filled, samples, count * sizeof *samples);
    else
        memset(r->kept + history + r->filled, 0, count * sizeof *samples);
    r->filled += count;
    return count;
}

size_t coop_resampler_pull(coop_resampler *resampler, coop_complex *samples, size_t room)
{
    return resampler->kernels->run(&resampler->bank, &resampler->next, resampler->kept,
                                   resampler->filled, samples, room);
}

size_t coop_resampler_needs(const coop_resampler *resampler, size_t count)
{
    if (count == 0)
        return 0;
    const coop_resampler_bank *bank = &resampler->bank;
    coop_resampler_time last = resampler->next;
    // In runs short enough for the parts to stay within 64 bits.
    for (size_t left = count - 1; left > 0;) {
        const size_t run = coop_min_size(left, (size_t)1 << (63 - RATE_BITS));
        last.part += run * bank->step.part;
        last.whole += run * bank->step.whole + last.part / bank->parts;
        last.part %= bank->parts;
        left -= run;
    }
    return last.whole < resampler->filled ? 0 : last.whole + 1 - resampler->filled;
}
