// SPDX-License-Identifier: GPL-3.0-or-later
// Wins back what a linear equaliser loses to deep echoes, where the alphabet is known.
#pragma once

#include "air/equaliser.h"
#include "air/pilots.h"

/// It lowers the equaliser's `loss`. Returns the power of the noise that is then left, and by which
/// the payload has been scaled; or 1, having changed nothing.
double coop_air_cancel_echoes(coop_air_equaliser *equaliser, coop_air_trainer *trainer,
                              coop_air_payload *payload);
