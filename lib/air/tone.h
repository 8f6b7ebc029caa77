// SPDX-License-Identifier: GPL-3.0-or-later
// Follows one tone from step to step, and takes it out of the samples.
#pragma once

#include "air/cleanup_kernels.h"

#include <coop/air/burst.h>

enum { COOP_TONE_PIECES = 16 };

/// The samples of one step.
typedef struct {
    const coop_cleanup_kernels *kernels;
    coop_complex *samples;
    size_t count;
} coop_tone_step;

typedef struct {
    double frequency;                 ///< in cycles per step
    double _Complex amplitude, slope; ///< in the middle of the step, and its change over one
    double amplitude_variance, slope_variance, covariance;
    double wander;   ///< the variance that a step adds to the amplitude, over the tone's power
    double level;    ///< its power when it last stood out
    double evidence; ///< the log-likelihood of a tone against none
    int age;         ///< in steps, while it is on trial
    bool is_proven;  ///< until then it is followed, and left in the samples
    coop_complex carrier[COOP_TONE_PIECES]; ///< at the start of each piece of this step
    coop_complex shape[COOP_BURST_STEP / COOP_TONE_PIECES * COOP_BURST_MAX_OVERSAMPLING];
} coop_tone;

/// Puts a tone on trial that this step seems to have.
void coop_tone_start(coop_tone *tone, double frequency, const coop_tone_step *step);

/// Moves on to a new step, and subtracts what it expects there.
void coop_tone_predict(coop_tone *tone, const coop_tone_step *step);

/// Once all tones have predicted, learns from what is left and subtracts that too. False if there
/// is no such tone, or no longer.
bool coop_tone_correct(coop_tone *tone, const coop_tone_step *step);

double coop_tone_power(const coop_tone *tone);
