// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/pilots.h"

#include <string.h>

enum { SPACING = COOP_AIR_PILOT_SPACING };

void coop_air_payload_init(coop_air_payload *payload, const coop_air_format *format,
                           size_t max_symbols, coop_pool *pool)
{
    payload->format = format;
    payload->gains = coop_pool_take(pool, max_symbols, sizeof *payload->gains);
    payload->sums =
        coop_pool_take(pool, coop_air_pilot_count(max_symbols) + 1, sizeof *payload->sums);
    for (int i = 0; i < 2; i++)
        payload->spare[i] = coop_pool_take(pool, max_symbols, sizeof(coop_complex));
    for (size_t i = 0; i < COOP_COUNT(payload->reals); i++)
        payload->reals[i] = coop_pool_take(pool, max_symbols, sizeof(float));
}

/// The mean of the pilots within `side` of pilot i, with or without that one.
static coop_complex mean_around(const double _Complex *sums, size_t pilots, size_t i, size_t side,
                                bool with_own)
{
    const size_t from = i > side ? i - side : 0, to = coop_min_size(i + side + 1, pilots);
    const double _Complex sum = sums[to] - sums[from] - (with_own ? 0 : sums[i + 1] - sums[i]);
    return sum / (double)(to - from - !with_own);
}

/// The window that best predicts each pilot from the others: long in noise, short in fast fading.
static size_t best_side(const double _Complex *sums, size_t pilots)
{
    size_t best = 1;
    double least = INFINITY;
    for (size_t side = 1; side < pilots && side <= 128; side *= 2) {
        double miss = 0;
        for (size_t i = 0; i < pilots; i++)
            miss +=
                coop_air_power(sums[i + 1] - sums[i] - mean_around(sums, pilots, i, side, false));
        if (miss < least) {
            least = miss;
            best = side;
        }
    }
    return best;
}

void coop_air_follow_pilots(coop_air_payload *payload)
{
    coop_air_payload *p = payload;
    p->sums[0] = 0;
    for (size_t i = 0; i < p->pilots; i++)
        p->sums[i + 1] = p->sums[i] + p->symbols[coop_air_pilot_place(p, i)] * coop_air_pilot(p, i);
    p->side = best_side(p->sums, p->pilots);
    coop_complex before = mean_around(p->sums, p->pilots, 0, p->side, true);
    double power = coop_air_power(before);
    for (size_t i = 1; i < p->pilots; i++) {
        const size_t first = (i - 1) * SPACING;
        const int count = (int)(coop_air_pilot_place(p, i) - first);
        const coop_complex after = mean_around(p->sums, p->pilots, i, p->side, true);
        const coop_complex slope = (after - before) / (float)count;
        for (int k = 0; k < count; k++)
            p->gains[first + k] = before + slope * (float)k;
        power += coop_air_power(after);
        before = after;
    }
    p->gains[p->count - 1] = before;
    p->power = power / (double)p->pilots;
}

float coop_air_soften(const coop_air_payload *payload, const coop_complex *symbols,
                      const coop_complex *gains, double noise, coop_complex *means)
{
    const float doubt = payload->format->kernels->soften(symbols, gains, (float)noise,
                                                         payload->alphabet, means, payload->count);
    for (size_t i = 0; i < payload->pilots; i++)
        means[coop_air_pilot_place(payload, i)] = coop_air_pilot(payload, i);
    return doubt;
}

void coop_air_scale(coop_air_payload *payload, double noise)
{
    payload->format->kernels->rotate(payload->symbols, 0, 0, (float)(1 / sqrt(noise)),
                                     payload->symbols, payload->count);
    if (payload->pilots)
        coop_air_follow_pilots(payload);
}

void coop_air_drop_pilots(coop_air_payload *payload)
{
    for (size_t i = 1; i < payload->pilots; i++) {
        const size_t from = (i - 1) * SPACING + 1;
        const size_t size = (coop_air_pilot_place(payload, i) - from) * sizeof(coop_complex);
        memmove(payload->symbols + from - i, payload->symbols + from, size);
        memmove(payload->gains + from - i, payload->gains + from, size);
    }
}
