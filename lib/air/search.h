// SPDX-License-Identifier: GPL-3.0-or-later
// Finds preambles at any carrier, and either way up.
#pragma once

#include "air/front_end.h"
#include "modem/fft.h"

enum { COOP_AIR_MAX_CANDIDATES = 16 };

/// What may be a preamble.
typedef struct {
    coop_air_track track;
    float power;   ///< of its two peaks; only to compare candidates by
    bool is_clear; ///< noise and data do not look this much like one
} coop_air_candidate;

typedef struct {
    const coop_air_kernels *kernels;
    int oversampling;
    int bands, searched; ///< of the spectrum, and on each side of its middle
    coop_fft fft;
    coop_complex *chirps[2]; ///< rising and falling, at the sample rate
    coop_complex *samples;   ///< the last step, and some symbols before
    int64_t end;
    float *powers[2];
    double last_energy; ///< of a window
    /// A burst is known to last until then, and a chirp's length of it has this energy.
    double busy_until, busy_energy;
    double skip_from, skip_until;                           ///< no window starts between these
    coop_air_candidate candidates[COOP_AIR_MAX_CANDIDATES]; ///< oldest first
    int count;
} coop_air_search;

/// Starts zeroed. Check the pool afterwards, and release it after a failure too.
coop_status coop_air_search_init(coop_air_search *search, const coop_air_kernels *kernels,
                                 int samples_per_symbol, coop_pool *pool, coop_error *error);
void coop_air_search_release(coop_air_search *search);

/// Takes the samples of the next COOP_BURST_STEP symbols.
void coop_air_search_step(coop_air_search *search, const coop_complex *samples);

/// Removes the oldest candidate, if it starts before `time`.
bool coop_air_search_take(coop_air_search *search, double time, coop_air_candidate *candidate);

/// A burst lasts until `time`. The search rests for as long as the level stays as it is now,
/// since another burst that could be read would change it.
void coop_air_search_rest(coop_air_search *search, double time);
