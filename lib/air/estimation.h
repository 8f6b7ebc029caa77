// SPDX-License-Identifier: GPL-3.0-or-later
// What the receiver learns from a burst once it has found the preamble.
#pragma once

#include "air/equaliser.h"

#define COOP_AIR_MAX_CLOCK 4e-4

/// What all bursts share.
typedef struct {
    coop_air_format format;
    coop_air_front_end front;
    coop_air_trainer trainer;
    coop_bcjr *decoder;
} coop_air_listener;

typedef struct {
    double signal, noise; ///< powers; the noise includes all that is not the symbol
    double radial_noise;  ///< the same without what the phase's wander adds
    double doppler;
} coop_air_quality;

typedef struct {
    coop_burst_header header;
    coop_air_track track;
    coop_air_equaliser equaliser;
    coop_air_quality quality;
    coop_complex image; ///< the receiver's own IQ image, as in a track
} coop_air_arrival;

/// Reads the header on a rough `arrival->track`, trying harder after a clear preamble. If it is
/// sound, measures the rest of `arrival` on the whole head, whose symbols are then known.
bool coop_air_acquire(coop_air_listener *listener, bool is_clear, coop_air_arrival *arrival);

/// Measures the head again, and trains on it, without the image that has since been found.
void coop_air_reacquire(coop_air_listener *listener, coop_air_arrival *arrival);

/// From the gain of each block of a head, what that leaves, and how fast it moves.
coop_air_quality coop_air_measure(const coop_air_format *format, const coop_complex *known,
                                  const coop_complex *heard);

/// Equalised symbols, from `first` symbols into the burst.
void coop_air_arrival_read(const coop_air_listener *listener, const coop_air_arrival *arrival,
                           double first, coop_complex *symbols, size_t count);

/// Sets the clock of `arrival->track` from the symbols of the whole burst, without knowing them.
void coop_air_follow_clock(const coop_air_listener *listener, coop_air_arrival *arrival);
