// SPDX-License-Identifier: GPL-3.0-or-later
// Filters that read a signal between its samples.
#pragma once

/// A sinc under a Kaiser window of shape `beta`. It reads `fraction`, in [0, 1], of a sample after
/// tap count / 2 - 1; `count` is even.
void coop_interpolator_design(double fraction, double beta, float *taps, int count);
