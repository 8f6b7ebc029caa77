// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/front_end.h"

#include <string.h>

enum {
    SPAN = COOP_BURST_PULSE_SPAN,
    STEP = COOP_BURST_STEP,
    PIECE = COOP_AIR_PIECE,
    REACH = COOP_AIR_READ_REACH,
    /// The start of each row is repeated after its end, so that no piece has to wrap.
    OVERLAP = PIECE + 16,
    PHASES_PER_SYMBOL = 256
};

static void design_matched_filters(coop_air_front_end *front)
{
    const int sps = front->oversampling, taps = 2 * SPAN * sps;
    for (int m = 0; m < taps + sps; m++)
        front->offsets[m] = m % sps * (int)front->row + m / sps;
    for (int p = 0; p <= front->phases; p++) {
        for (int j = 0; j < taps; j++) {
            const double time = (j + 1 - (double)p / front->phases) / sps - SPAN;
            front->pulses[p * taps + j] = (float)(coop_air_pulse(time) / sps);
        }
    }
}

void coop_air_front_end_init(coop_air_front_end *front, const coop_air_kernels *kernels,
                             int samples_per_symbol, size_t history, coop_pool *pool)
{
    const size_t sps = samples_per_symbol;
    front->kernels = kernels;
    front->oversampling = samples_per_symbol;
    front->history = coop_round_up(history, STEP);
    front->row = front->history + OVERLAP;
    front->phases = PHASES_PER_SYMBOL / samples_per_symbol;
    front->raw = coop_pool_take(pool, STEP * sps, sizeof(coop_complex));
    front->rows = coop_pool_take(pool, front->row * sps, sizeof(coop_complex));
    front->pulses =
        coop_pool_take(pool, (front->phases + 1) * sps, 2 * SPAN * sizeof(coop_complex));
    if (front->pulses)
        design_matched_filters(front);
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

static void remove_dc(coop_air_front_end *front)
{
    const int count = STEP * front->oversampling;
    const coop_complex mean = front->kernels->clean(front->raw, front->raw, count) / (float)count;
    const coop_complex dc =
        track_dc(front, mean, front->kernels->energy(front->raw, mean, count) / (float)count);
    for (int i = 0; dc != 0 && i < count; i++)
        front->raw[i] -= dc;
}

static void keep_step(coop_air_front_end *front)
{
    const int sps = front->oversampling;
    const size_t column = (size_t)front->end % front->history;
    for (int p = 0; p < sps; p++) {
        coop_complex *row = front->rows + p * front->row;
        for (int k = 0; k < STEP; k++)
            row[column + k] = front->raw[k * sps + p];
        if (column == 0)
            memcpy(row + front->history, row, OVERLAP * sizeof *row);
    }
    front->end += STEP;
}

size_t coop_air_front_end_push(coop_air_front_end *front, const coop_complex *samples, size_t count)
{
    const size_t step = (size_t)STEP * front->oversampling;
    count = coop_min_size(count, step - front->filled);
    memcpy(front->raw + front->filled, samples, count * sizeof *samples);
    front->filled += count;
    if (front->filled == step) {
        remove_dc(front);
        keep_step(front);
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

static void filter(const coop_air_front_end *front, const coop_air_track *track,
                   coop_complex *symbols, size_t count)
{
    const int sps = front->oversampling, tap_count = 2 * SPAN * sps;
    const int64_t ring = (int64_t)front->history * sps;
    // An inverted signal is read on the opposite carrier, and then conjugated.
    const double sign = track->inverted ? -1 : 1, carrier = sign * track->carrier;
    coop_complex taps[COOP_AIR_FILTER_TAPS], piece[PIECE];
    long tuned = -1;
    for (size_t i = 0; i < count; i += PIECE) {
        const size_t wanted = coop_min_size(PIECE, count - i);
        const double middle = (double)i + (double)(wanted - 1) / 2;
        const coop_air_track part = {.time = track->time + (double)i + middle * track->clock};
        if (!coop_air_front_end_holds(front, &part, wanted)) {
            memset(symbols + i, 0, wanted * sizeof *symbols);
            continue;
        }
        const double whole = floor(part.time * sps), first = whole + 1 - SPAN * sps;
        const long phase = lrint((part.time * sps - whole) * front->phases);
        if (phase != tuned)
            front->kernels->rotate(front->pulses + phase * tap_count, 0, -carrier / sps, 1, taps,
                                   tap_count);
        tuned = phase;
        const int64_t at = ((int64_t)first + ring) % ring;
        front->kernels->convolve(front->rows + at / sps, front->offsets + at % sps, taps, tap_count,
                                 piece, PIECE);
        front->kernels->rotate(piece, -carrier * (first / sps - track->time) - sign * track->phase,
                               -carrier, 1, symbols + i, wanted);
    }
    for (size_t i = 0; track->inverted && i < count; i++)
        symbols[i] = conjf(symbols[i]);
}

void coop_air_front_end_read(const coop_air_front_end *front, const coop_air_track *track,
                             coop_complex *symbols, size_t count)
{
    filter(front, track, symbols, count);
    for (size_t i = 0; track->image != 0 && i < count; i += PIECE) {
        const size_t wanted = coop_min_size(PIECE, count - i);
        coop_air_track opposite = coop_air_track_after(track, (double)i);
        opposite.inverted = !opposite.inverted;
        coop_complex mirror[PIECE];
        filter(front, &opposite, mirror, wanted);
        for (size_t k = 0; k < wanted; k++)
            symbols[i + k] -= (coop_complex)track->image * mirror[k];
    }
}
