// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a sender's samples at a receiver's rate. It keeps no state, since a receiver skips silence
// and either node may change its rate.
#pragma once

#include <coop/core.h>

/// How many input samples the filter needs on each side. `ratio` is inputs per output.
double coop_rate_change_reach(double ratio);

/// Output j is the input at `place` + j `ratio`, within the narrower of the two bands.
void coop_rate_change(const coop_complex *in, double place, double ratio, coop_complex *out,
                      size_t count);

/// Turns sample k by `phase` + k `step` turns.
void coop_rate_change_shift(coop_complex *samples, size_t count, double phase, double step);
