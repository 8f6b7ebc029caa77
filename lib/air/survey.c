// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/survey.h"

#include <gsl/gsl_statistics_float.h>
#include <string.h>

enum {
    BINS_PER_SYMBOL_RATE = 128,
    CYCLE = 5, ///< blocks, of which it looks at one once it has enough
    LEAST_BLOCKS = 4,
    PEAK_REACH = 4, ///< bins of the window's main lobe on each side
    MEDIAN_REACH = 10,
    ENOUGH_BLOCKS = 256
};

coop_status coop_survey_init(coop_survey *survey, double samples_per_symbol, coop_pool *pool,
                             coop_error *error)
{
    size_t size = 512;
    while ((double)size < BINS_PER_SYMBOL_RATE * samples_per_symbol)
        size *= 2;
    survey->symbol_rate = 1 / samples_per_symbol;
    survey->block = coop_pool_take(pool, size, sizeof *survey->block);
    survey->sums = coop_pool_take(pool, size, sizeof(float));
    survey->smooth = coop_pool_take(pool, size, sizeof(float));
    survey->sorted = coop_pool_take(pool, size, sizeof(float));
    return coop_periodogram_init(&survey->spectrum, size, COOP_WINDOW_BLACKMAN_HARRIS, pool, error);
}

void coop_survey_release(coop_survey *survey)
{
    coop_periodogram_release(&survey->spectrum);
}

void coop_survey_reset(coop_survey *survey)
{
    if (survey->blocks > 0)
        memset(survey->sums, 0, survey->spectrum.size * sizeof *survey->sums);
    survey->blocks = survey->clipped = 0;
    survey->position = 0;
}

/// Floats have no full scale of their own, so it looks for values that pile up on two rails.
static bool is_clipped(const float *parts, size_t count)
{
    int loud = 0, high = 0, low = 0;
    for (size_t i = 0; i < count; i++)
        loud += fabsf(parts[i]) > 0.45F;
    if ((size_t)loud < count / 8)
        return false;
    float peak = 0;
    for (size_t i = 0; i < count; i++)
        peak = fabsf(parts[i]) > peak ? fabsf(parts[i]) : peak;
    for (size_t i = 0; i < count; i++) {
        high += parts[i] > 0.99F * peak;
        low += parts[i] < -0.99F * peak;
    }
    return (size_t)(high < low ? high : low) > count / 14; // a sine has 1 in 22 there
}

static void look(coop_survey *s)
{
    const size_t size = s->spectrum.size;
    s->spectrum.kernels->sanitise(s->block, size);
    s->clipped += is_clipped((const float *)s->block, 2 * size);
    coop_periodogram_run(&s->spectrum, s->block);
    for (size_t i = 0; i < size; i++)
        s->sums[i] += s->spectrum.powers[i];
    s->blocks++;
}

void coop_survey_push(coop_survey *survey, const coop_complex *samples, size_t count)
{
    const size_t size = survey->spectrum.size;
    while (count > 0) {
        const bool is_wanted = survey->position < size;
        const size_t run = coop_min_size(count, (is_wanted ? 1 : CYCLE) * size - survey->position);
        if (is_wanted)
            memcpy(survey->block + survey->position, samples, run * sizeof *samples);
        survey->position = (survey->position + run) % (CYCLE * size);
        if (survey->position == size) {
            look(survey);
            survey->position = survey->blocks < ENOUGH_BLOCKS ? 0 : size;
        }
        samples += run;
        count -= run;
    }
}

/// A running median, which takes out the tones and keeps the edges of a band.
static void smooth(coop_survey *s)
{
    const size_t size = s->spectrum.size;
    for (size_t bin = 0; bin < size; bin++) {
        float around[2 * MEDIAN_REACH + 1];
        for (size_t i = 0; i < COOP_COUNT(around); i++)
            around[i] = s->sums[(bin + size + i - MEDIAN_REACH) & (size - 1)];
        s->smooth[bin] = (float)gsl_stats_float_median(around, 1, COOP_COUNT(around));
    }
}

static void find_tone(const coop_survey *s, double floor, coop_findings *found)
{
    const size_t size = s->spectrum.size;
    const double noise = floor * s->symbol_rate * (double)size, clear = 2 + 12 / sqrt(s->blocks);
    for (size_t bin = PEAK_REACH; bin < size - PEAK_REACH; bin++) {
        const float *at = s->sums + bin;
        if (at[0] < clear * s->smooth[bin] || at[0] <= at[-1] || at[0] < at[1] || bin == size / 2)
            continue;
        double power = 0;
        for (int i = -PEAK_REACH; i <= PEAK_REACH; i++)
            power += at[i] - s->smooth[bin];
        if (power / noise > fmax(found->tone, 1)) {
            found->tone = power / noise;
            found->tone_frequency = coop_periodogram_peak(s->sums, size, bin);
        }
    }
}

/// Of bins `low` to `high`, which may lie past the ends: their sum above the floor, and its centre.
static double area_of(const coop_survey *s, double floor, long low, long high, double *centre)
{
    double sum = 0, moment = 0;
    for (long bin = low; bin <= high; bin++) {
        const double power = s->smooth[(size_t)bin & (s->spectrum.size - 1)] - floor;
        sum += power;
        moment += power * (double)bin;
    }
    *centre = moment / sum;
    return sum;
}

/// At half of its plateau, a Nyquist pulse's spectrum is one symbol rate wide.
static void find_band(const coop_survey *s, double floor, coop_findings *found)
{
    const long size = (long)s->spectrum.size;
    const long top = (long)gsl_stats_float_max_index(s->smooth, 1, size);
    if (s->smooth[top] < floor * (1.3 + 3 / sqrt(s->blocks)))
        return;
    const double edge = floor + (s->smooth[top] - floor) / 5;
    long low = top, high = top;
    while (high - low < size && s->smooth[(size_t)(low - 1) & (size - 1)] > edge)
        low--;
    while (high - low < size && s->smooth[(size_t)(high + 1) & (size - 1)] > edge)
        high++;
    const long bins = high - low + 1, quarter = bins / 4;
    // Narrower, it is a tone that wavers. Wider, it is noise within the radio's own filter.
    if (bins < 2 * MEDIAN_REACH || bins > size * 3 / 4)
        return;
    double centre;
    const double plateau =
        area_of(s, floor, low + quarter, high - quarter, &centre) / (double)(bins - 2 * quarter);
    for (long bin = low; bin <= high; bin++)
        found->width += (s->smooth[(size_t)bin & (size - 1)] - floor > plateau / 2) / (double)size;
    area_of(s, floor, low, high, &centre);
    found->centre = remainder(centre / (double)size - 0.5, 1);
    found->signal = plateau / floor;
}

coop_findings coop_survey_conclude(coop_survey *survey)
{
    coop_survey *s = survey;
    const size_t size = s->spectrum.size;
    if (s->blocks < LEAST_BLOCKS)
        return (coop_findings){0};
    const double most = gsl_stats_float_max(s->sums, 1, size);
    coop_findings found = {true, most == 0, s->clipped > s->blocks / 10};
    if (!found.is_silent) {
        smooth(s);
        memcpy(s->sorted, s->smooth, size * sizeof *s->sorted);
        const double floor =
            fmax(gsl_stats_float_select(s->sorted, 1, size, size / 5), 1e-8 * most);
        found.noise = floor / s->blocks;
        find_tone(s, floor, &found);
        find_band(s, floor, &found);
    }
    if (s->blocks > ENOUGH_BLOCKS) {
        const float kept = (float)(ENOUGH_BLOCKS / s->blocks);
        for (size_t i = 0; i < size; i++)
            s->sums[i] = s->sums[i] > 1e-30F ? kept * s->sums[i] : 0;
        s->blocks *= kept;
        s->clipped *= kept;
    }
    return found;
}
