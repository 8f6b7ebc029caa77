// SPDX-License-Identifier: GPL-3.0-or-later
// The stage before the burst receiver: it removes steady tones and blanks pulses. It works on
// whole steps, as the receiver does, and so adds no delay. Samples with neither stay as they are.
#pragma once

#include "air/blanker.h"
#include "air/periodogram.h"
#include "air/tone.h"

enum { COOP_CLEANUP_MAX_TONES = 16 };

/// Starts zeroed.
typedef struct {
    coop_tone_step step; ///< fill its samples, and then run
    coop_blanker blanker;
    coop_periodogram spectrum;
    coop_tone tones[COOP_CLEANUP_MAX_TONES];
    int tone_count;
    float quiet; ///< the least energy of a step lately
    int credit;  ///< for searches, which are the dearest part
} coop_cleanup;

/// Release it after a failure too.
coop_status coop_cleanup_init(coop_cleanup *cleanup, int samples_per_symbol, coop_pool *pool,
                              coop_error *error);
void coop_cleanup_release(coop_cleanup *cleanup);
void coop_cleanup_run(coop_cleanup *cleanup);
