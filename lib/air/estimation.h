// SPDX-License-Identifier: GPL-3.0-or-later
// What the receiver learns from a burst once it has found the preamble.
#pragma once

#include "air/front_end.h"

typedef struct {
    coop_burst_header header;
    coop_air_track track;
    double signal_power, noise_power, doppler;
} coop_air_arrival;

/// Reads the header on a rough `arrival->track`. If it is sound, measures the rest of `arrival`
/// on the whole head, whose symbols are then known.
bool coop_air_acquire(const coop_air_format *format, const coop_air_front_end *front,
                      coop_bcjr *decoder, coop_air_arrival *arrival);

/// Sets the clock of `arrival->track` from the symbols of the whole burst, without knowing them.
void coop_air_follow_clock(const coop_air_front_end *front, coop_air_arrival *arrival);

/// Removes the pilots from among `symbols`, leaving `payload` of them, and writes the channel's
/// gain at each. `sums` has room for one more than the pilots. Returns the mean power gain.
double coop_air_use_pilots(const coop_air_format *format, coop_complex *symbols, size_t payload,
                           coop_complex *gains, double _Complex *sums);
