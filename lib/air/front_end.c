// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/front_end.h"
#include "modem/interpolator.h"

#include <string.h>

enum {
    SPAN = COOP_BURST_PULSE_SPAN,
    STEP = COOP_BURST_STEP,
    PIECE = COOP_AIR_PIECE,
    LAG = SPAN + 1, ///< of the filter's output behind its input, in symbols
    ROW_HISTORY = 16,
    ROW = ROW_HISTORY + STEP,
    REACH = COOP_AIR_READ_TAPS / 4 + 2, ///< of the interpolator, in symbols
    /// A whole piece is filtered even where the end of it is not wanted.
    SLACK = PIECE + 2 * REACH
};

static void design_matched_filters(coop_air_front_end *front)
{
    const int sps = front->oversampling;
    for (int half = 0; half < 2; half++) {
        int count = 0;
        for (int symbol = -SPAN; symbol <= SPAN; symbol++) {
            for (int p = 0; p < sps; p++) {
                const double time = symbol + (double)p / sps - 0.5 * half;
                if (fabs(time) > SPAN)
                    continue;
                front->filters[half].offsets[count] = p * ROW + ROW_HISTORY - LAG + symbol;
                front->filters[half].taps[count++] = (float)(coop_air_pulse(time) / sps);
            }
        }
        front->filters[half].count = count;
    }
}

static void design_interpolators(coop_air_front_end *front)
{
    const double beta = 5;
    for (int p = 0; p <= COOP_AIR_READ_PHASES; p++)
        coop_interpolator_design((double)p / COOP_AIR_READ_PHASES, beta, front->interpolators[p],
                                 COOP_AIR_READ_TAPS);
}

void coop_air_front_end_init(coop_air_front_end *front, const coop_air_kernels *kernels,
                             int samples_per_symbol, size_t history, coop_pool *pool)
{
    front->kernels = kernels;
    front->oversampling = samples_per_symbol;
    front->history = coop_round_up(history, STEP);
    front->capacity = 3 * front->history + STEP + coop_round_up(SLACK, 16);
    front->end = -LAG;
    front->first = front->end - (int64_t)front->history;
    front->raw = coop_pool_take(pool, STEP * samples_per_symbol, sizeof(coop_complex));
    front->phases = coop_pool_take(pool, ROW * samples_per_symbol, sizeof(coop_complex));
    front->kept = coop_pool_take(pool, 2 * front->capacity, sizeof(coop_complex));
    design_matched_filters(front);
    design_interpolators(front);
}

/// The receiver's own DC offset. Each step counts by the inverse of its power, so that a strong
/// burst does not leak into the weak one after it.
static coop_complex track_dc(coop_air_front_end *front, coop_complex mean, double power)
{
    const bool has_jumped = front->dc_weight == 0 ||
                            coop_air_power(mean - front->dc_sum / front->dc_weight) > power / 8;
    const double memory = has_jumped ? 0 : 1 - 1.0 / 64, weight = STEP / (power + 1e-30);
    front->dc_sum = memory * front->dc_sum + weight * mean;
    front->dc_weight = memory * front->dc_weight + weight;
    const coop_complex dc = front->dc_sum / front->dc_weight;
    // An estimate within three standard errors of 0 would add more than it removes.
    return coop_air_power(dc) * front->dc_weight > 9 ? dc : 0;
}

static void make_room(coop_air_front_end *front)
{
    if ((size_t)(front->end - front->first) + STEP + SLACK <= front->capacity)
        return;
    const int64_t first = front->end - (int64_t)front->history;
    for (int half = 0; half < 2; half++)
        memmove(front->kept + half * front->capacity, coop_air_front_end_at(front, first, half),
                front->history * sizeof(coop_complex));
    front->first = first;
}

static void filter_step(coop_air_front_end *front)
{
    const int sps = front->oversampling;
    const float count = (float)(STEP * sps);
    const coop_complex mean = front->kernels->clean(front->raw, front->raw, STEP * sps) / count;
    const coop_complex dc =
        track_dc(front, mean, front->kernels->energy(front->raw, mean, STEP * sps) / count);
    for (int p = 0; p < sps; p++) {
        coop_complex *row = front->phases + p * ROW;
        memcpy(row, row + STEP, ROW_HISTORY * sizeof *row);
        for (int k = 0; k < STEP; k++)
            row[ROW_HISTORY + k] = front->raw[k * sps + p] - dc;
    }
    make_room(front);
    for (int half = 0; half < 2; half++)
        front->kernels->filter(front->phases, front->filters[half].offsets,
                               front->filters[half].taps, front->filters[half].count,
                               front->kept + half * front->capacity + (front->end - front->first),
                               STEP);
    front->end += STEP;
}

size_t coop_air_front_end_push(coop_air_front_end *front, const coop_complex *samples, size_t count)
{
    const size_t step = (size_t)STEP * front->oversampling;
    count = coop_min_size(count, step - front->filled);
    memcpy(front->raw + front->filled, samples, count * sizeof *samples);
    front->filled += count;
    if (front->filled == step) {
        filter_step(front);
        front->filled = 0;
    }
    return count;
}

bool coop_air_front_end_holds(const coop_air_front_end *front, const coop_air_track *track,
                              size_t count)
{
    return track->time - REACH >= (double)(front->end - (int64_t)front->history) &&
           track->time + (double)count * (1 + track->clock) + REACH <= (double)front->end;
}

void coop_air_front_end_read(const coop_air_front_end *front, const coop_air_track *track,
                             coop_complex *symbols, size_t count)
{
    const double turn = -track->carrier * (1 + track->clock);
    for (size_t i = 0; i < count; i += PIECE) {
        const size_t wanted = coop_min_size(PIECE, count - i);
        const double middle = (double)i + (double)(wanted - 1) / 2;
        const coop_air_track part = {.time = track->time + (double)i + middle * track->clock};
        coop_complex piece[PIECE];
        if (!coop_air_front_end_holds(front, &part, wanted)) {
            memset(symbols + i, 0, wanted * sizeof *symbols);
            continue;
        }
        const double point = 2 * (part.time - (double)front->first), whole = floor(point);
        int offsets[COOP_AIR_READ_TAPS];
        for (int j = 0; j < COOP_AIR_READ_TAPS; j++) {
            const int at = (int)whole + j - (COOP_AIR_READ_TAPS / 2 - 1);
            offsets[j] = at % 2 * (int)front->capacity + at / 2;
        }
        front->kernels->filter(front->kept, offsets,
                               front->interpolators[lrint((point - whole) * COOP_AIR_READ_PHASES)],
                               COOP_AIR_READ_TAPS, piece, PIECE);
        front->kernels->rotate(piece, turn * (double)i - track->phase, turn, 1, symbols + i,
                               wanted);
    }
}
