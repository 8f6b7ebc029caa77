// SPDX-License-Identifier: GPL-3.0-or-later
// What is in a radio's samples, found without decoding anything. Frequencies are in cycles per
// sample, and levels are ratios to the noise in one symbol rate.
#pragma once

#include "air/periodogram.h"

/// Starts zeroed.
typedef struct {
    coop_periodogram spectrum;
    double symbol_rate;
    coop_complex *block;
    size_t position; ///< in a cycle of blocks, of which it looks at the first
    float *sums, *smooth, *sorted;
    double blocks, clipped; ///< that `sums` holds, and how many of them were
} coop_survey;

typedef struct {
    bool is_ready; ///< it has seen enough to say the rest
    bool is_silent, is_clipped;
    double noise;                 ///< its power per sample
    double signal, centre, width; ///< of the strongest band, all 0 without one
    double tone, tone_frequency;  ///< of the strongest but DC, both 0 without one
} coop_findings;

/// Release it after a failure too.
coop_status coop_survey_init(coop_survey *survey, double samples_per_symbol, coop_pool *pool,
                             coop_error *error);
void coop_survey_release(coop_survey *survey);
void coop_survey_reset(coop_survey *survey);
void coop_survey_push(coop_survey *survey, const coop_complex *samples, size_t count);

/// What it has seen so far counts for less from then on.
coop_findings coop_survey_conclude(coop_survey *survey);
