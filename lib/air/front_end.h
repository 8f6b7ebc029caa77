// SPDX-License-Identifier: GPL-3.0-or-later
// From samples to the matched filter's output, which is kept at two points per symbol and can be
// read between them.
#pragma once

#include "air/format.h"
#include "core/support.h"

enum {
    COOP_AIR_READ_TAPS = 10,
    COOP_AIR_READ_PHASES = 128,
    COOP_AIR_FILTER_TAPS = 2 * COOP_BURST_PULSE_SPAN * COOP_BURST_MAX_OVERSAMPLING + 1
};

/// A run of symbols, all in units of a nominal symbol.
typedef struct {
    double time, carrier, phase, clock;
} coop_air_track;

typedef struct {
    const coop_air_kernels *kernels;
    int oversampling;
    coop_complex *raw;    ///< one step
    coop_complex *phases; ///< a row of the step, after its history, for each sample of a symbol
    size_t filled;        ///< of `raw`
    double _Complex dc_sum;
    double dc_weight;
    struct {
        int count, offsets[COOP_AIR_FILTER_TAPS];
        float taps[COOP_AIR_FILTER_TAPS];
    } filters[2];
    /// Two rows of `capacity`: the output at whole symbols from `first`, and half a symbol later.
    coop_complex *kept;
    size_t capacity, history;
    int64_t first, end;
    float interpolators[COOP_AIR_READ_PHASES + 1][COOP_AIR_READ_TAPS];
} coop_air_front_end;

/// It keeps at least `history` symbols, of zeros at first. Check the pool afterwards.
void coop_air_front_end_init(coop_air_front_end *front, const coop_air_kernels *kernels,
                             int samples_per_symbol, size_t history, coop_pool *pool);

/// Takes samples up to the end of the step, and then moves `end` on by COOP_BURST_STEP.
size_t coop_air_front_end_push(coop_air_front_end *front, const coop_complex *samples,
                               size_t count);

static inline const coop_complex *coop_air_front_end_at(const coop_air_front_end *front,
                                                        int64_t symbol, int half)
{
    return front->kept + half * front->capacity + (symbol - front->first);
}

/// Whether `count` symbols of a track are among those kept.
bool coop_air_front_end_holds(const coop_air_front_end *front, const coop_air_track *track,
                              size_t count);

/// Gives zeros for symbols that it does not hold.
void coop_air_front_end_read(const coop_air_front_end *front, const coop_air_track *track,
                             coop_complex *symbols, size_t count);
