// SPDX-License-Identifier: GPL-3.0-or-later
// Follows a phase that wanders too fast for the pilots alone.
#pragma once

#include "air/pilots.h"

/// If that is so and the alphabet is known, takes the wander out of the symbols. `radial_noise` is
/// the share of the noise that the wander did not cause. Returns the power of the noise that is
/// then left, and by which the payload has been scaled; or 1, having changed nothing.
double coop_air_follow_phase(coop_air_payload *payload, double radial_noise);
