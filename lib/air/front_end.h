// SPDX-License-Identifier: GPL-3.0-or-later
// Keeps the latest samples, and reads the matched filter's output from them at any time and on
// any carrier.
#pragma once

#include "air/format.h"
#include "core/support.h"

enum {
    COOP_AIR_FILTER_TAPS = 2 * COOP_BURST_PULSE_SPAN * COOP_BURST_MAX_OVERSAMPLING,
    COOP_AIR_READ_REACH = COOP_BURST_PULSE_SPAN + 1 ///< symbols on each side of one that is read
};

/// A run of symbols, all in units of a nominal symbol.
typedef struct {
    double time, carrier, phase, clock;
    bool inverted;         ///< the rest describes the samples' conjugate
    double _Complex image; ///< this share of the opposite spectrum is taken out
} coop_air_track;

/// The same run, from `symbols` later.
static inline coop_air_track coop_air_track_after(const coop_air_track *track, double symbols)
{
    coop_air_track later = *track;
    later.time += symbols * (1 + track->clock);
    later.phase += symbols * (1 + track->clock) * track->carrier;
    return later;
}

typedef struct {
    const coop_air_kernels *kernels;
    int oversampling;
    coop_complex *raw; ///< one step; once `end` has moved, the step as it was kept
    size_t filled;     ///< of `raw`
    double _Complex dc_sum;
    double dc_weight;
    /// A ring of `history` symbols for each sample of a symbol, `row` apart. So every filter runs
    /// at the symbol rate with unit stride.
    coop_complex *rows;
    size_t row, history;
    int64_t end;
    coop_complex *pulses; ///< the matched filter, at `phases` + 1 delays from 0 to 1 sample
    int phases;
    int offsets[COOP_AIR_FILTER_TAPS + COOP_BURST_MAX_OVERSAMPLING]; ///< of successive samples
} coop_air_front_end;

/// It keeps at least `history` symbols, of zeros at first. Check the pool afterwards.
void coop_air_front_end_init(coop_air_front_end *front, const coop_air_kernels *kernels,
                             int samples_per_symbol, size_t history, coop_pool *pool);

/// Takes samples up to the end of the step, and then moves `end` on by COOP_BURST_STEP.
size_t coop_air_front_end_push(coop_air_front_end *front, const coop_complex *samples,
                               size_t count);

/// Whether `count` symbols of a track are among those kept.
bool coop_air_front_end_holds(const coop_air_front_end *front, const coop_air_track *track,
                              size_t count);

/// Gives zeros for symbols that it does not hold.
void coop_air_front_end_read(const coop_air_front_end *front, const coop_air_track *track,
                             coop_complex *symbols, size_t count);
