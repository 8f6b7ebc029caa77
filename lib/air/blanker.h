// SPDX-License-Identifier: GPL-3.0-or-later
// Sets pulses of interference to zero. A pulse is far above what comes before it and after it,
// and far shorter than any burst, which is how a strong sender is spared.
#pragma once

#include "air/cleanup_kernels.h"

/// Starts zeroed. Levels are the energies of pieces of four symbols.
typedef struct {
    float level;     ///< lately, without pulses
    float loudest;   ///< of `level`, which it forgets slowly
    int risen;       ///< pieces for which the last step had been loud at its end
    float peak, sum; ///< of those
    int wary;        ///< steps for which it still expects pulses
    uint64_t pulses;
} coop_blanker;

/// Works in place on one step. Returns the energy that the step had.
float coop_blanker_run(coop_blanker *blanker, const coop_cleanup_kernels *kernels,
                       coop_complex *samples, size_t count);
