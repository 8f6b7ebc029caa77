// SPDX-License-Identifier: GPL-3.0-or-later
// The air interface: bursts, and the nodes that exchange them. docs/air.md is the manual.
#pragma once

#include <coop/air/burst.h>
#include <coop/air/node.h>
#include <coop/air/pieces.h>
#include <coop/compat.h>

COOP_BEGIN_DECLS

/// The share of frames that a source, a relay and a destination would lose in Gaussian noise if
/// they were told the timing, carrier, gains and noise. `settings` are those of any of the three,
/// and the SNRs are Es/N0 in dB. NaN, with an error, for a scheme with other roles.
double coop_air_ideal_loss(const char *scheme, const coop_setting *settings, size_t count,
                           double sd_db, double sr_db, double rd_db, size_t frames, uint64_t seed,
                           coop_error *error);

COOP_END_DECLS
