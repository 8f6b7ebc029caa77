// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleanup.h"

#include <gsl/gsl_statistics_float.h>

enum {
    BAND = 16,  ///< bins, of which a symbol rate has COOP_BURST_STEP
    AROUND = 5, ///< bands that give the noise at the middle one
    MAX_BANDS = COOP_BURST_STEP * COOP_BURST_MAX_OVERSAMPLING / BAND,
    SEARCH_COST = 6, ///< steps to a search, on average
    MOST_CREDIT = 4 * SEARCH_COST
};

/// A peak this far over the noise is put on trial. About one search in six finds one in noise.
static const float suspicious = 12;
/// In bins: the nearest to a tone that another is sought, and at which two become one.
static const double resolved = 0.7, merged = 0.2;

coop_status coop_cleanup_init(coop_cleanup *cleanup, int samples_per_symbol, coop_pool *pool,
                              coop_error *error)
{
    const size_t count = (size_t)COOP_BURST_STEP * samples_per_symbol;
    coop_complex *samples = coop_pool_take(pool, count, sizeof *samples);
    const coop_status status =
        coop_periodogram_init(&cleanup->spectrum, count, COOP_WINDOW_HANN, pool, error);
    cleanup->step = (coop_tone_step){cleanup->spectrum.kernels, samples, count};
    cleanup->quiet = INFINITY;
    cleanup->credit = MOST_CREDIT;
    return status;
}

void coop_cleanup_release(coop_cleanup *cleanup)
{
    coop_periodogram_release(&cleanup->spectrum);
}

static bool has_tone_near(const coop_cleanup *c, int among, double frequency, double bins)
{
    for (int i = 0; i < among; i++)
        if (fabs(c->tones[i].frequency - frequency) < bins)
            return true;
    return false;
}

/// A free place, or else that of the weakest tone if this one is clearly stronger.
static coop_tone *place_for(coop_cleanup *c, double power)
{
    if (c->tone_count < COOP_CLEANUP_MAX_TONES)
        return &c->tones[c->tone_count++];
    coop_tone *weakest = c->tones;
    for (int i = 1; i < c->tone_count; i++)
        if (coop_tone_power(&c->tones[i]) < coop_tone_power(weakest))
            weakest = &c->tones[i];
    return power > 2 * coop_tone_power(weakest) ? weakest : NULL;
}

static void try_peaks(coop_cleanup *c, size_t band, float threshold)
{
    const float *powers = c->spectrum.powers;
    const size_t size = c->spectrum.size, end = coop_min_size((band + 1) * BAND, size - 1);
    for (size_t bin = coop_max_size(band * BAND, 1); bin < end; bin++) {
        if (powers[bin] <= threshold || powers[bin] < powers[bin - 1] ||
            powers[bin] <= powers[bin + 1])
            continue;
        const double frequency = coop_periodogram_peak(powers, size, bin) * (double)size;
        if (has_tone_near(c, c->tone_count, frequency, resolved))
            continue;
        coop_tone *tone = place_for(c, powers[bin] / (double)size);
        if (tone)
            coop_tone_start(tone, frequency, &c->step);
    }
}

static void search(coop_cleanup *c)
{
    const size_t bands = c->spectrum.size / BAND;
    float sums[MAX_BANDS + AROUND] = {0}, *middle = sums + AROUND / 2;
    coop_periodogram_run(&c->spectrum, c->step.samples);
    c->step.kernels->energies(c->spectrum.fft.out, BAND, bands, middle);
    for (size_t i = 0; i < AROUND / 2; i++) {
        sums[i] = sums[bands + i];
        middle[bands + i] = middle[i];
    }
    for (size_t band = 0; band < bands; band++) {
        float around[AROUND], least = INFINITY;
        for (size_t i = 0; i < AROUND; i++) {
            around[i] = sums[band + i];
            least = around[i] < least ? around[i] : least;
        }
        // Such a peak at least doubles its band, and most bands need no median.
        if (middle[band] > 2 * least)
            try_peaks(c, band,
                      suspicious / BAND * (float)gsl_stats_float_median(around, 1, AROUND));
    }
}

/// Quiet steps show the weakest tones, so it saves its searches for them.
static bool is_time_to_search(coop_cleanup *c, float energy)
{
    c->quiet = fminf(energy, c->quiet * 1.02F + 1e-30F);
    c->credit += c->credit < MOST_CREDIT;
    if (energy == 0 || c->credit < (energy < 1.5F * c->quiet ? SEARCH_COST : MOST_CREDIT))
        return false;
    c->credit -= SEARCH_COST;
    return true;
}

void coop_cleanup_run(coop_cleanup *cleanup)
{
    coop_cleanup *c = cleanup;
    const coop_tone_step *step = &c->step;
    step->kernels->sanitise(step->samples, step->count);
    for (int i = 0; i < c->tone_count; i++)
        coop_tone_predict(&c->tones[i], step);
    const float energy = coop_blanker_run(&c->blanker, step->kernels, step->samples, step->count);
    int kept = 0;
    for (int i = 0; i < c->tone_count; i++) {
        coop_tone *tone = &c->tones[i];
        if (!coop_tone_correct(tone, step) || has_tone_near(c, kept, tone->frequency, merged))
            continue;
        if (kept++ < i)
            c->tones[kept - 1] = *tone;
    }
    c->tone_count = kept;
    if (is_time_to_search(c, energy))
        search(c);
}
