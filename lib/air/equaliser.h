// SPDX-License-Identifier: GPL-3.0-or-later
// A linear equaliser with two taps to a symbol, designed from the echoes that known symbols show.
#pragma once

#include "air/front_end.h"
#include "modem/fft.h"

enum {
    COOP_AIR_EQUALISER_BINS = 128, ///< to a symbol rate
    COOP_AIR_ECHO_REACH = 8,       ///< symbols on each side of the main path
    COOP_AIR_EQUALISER_REACH = 24  ///< and of the symbol that is equalised
};

/// All zero, it passes the matched filter's output on as it is.
typedef struct {
    int count;
    int offsets[4 * COOP_AIR_EQUALISER_REACH + 1];
    coop_complex taps[4 * COOP_AIR_EQUALISER_REACH + 1];
    double echo, spread, loss;               ///< as in coop_burst
    double snr;                              ///< that its output should have
    float spectrum[COOP_AIR_EQUALISER_BINS]; ///< the SNR at each frequency, with its alias
} coop_air_equaliser;

/// What training needs. Starts zeroed.
typedef struct {
    coop_fft fft;
} coop_air_trainer;

/// Release it after a failure too.
coop_status coop_air_trainer_init(coop_air_trainer *trainer, coop_error *error);
void coop_air_trainer_release(coop_air_trainer *trainer);

/// Trains on the `count` symbols, at most a head, that start a track. `wander` is the carrier's
/// phase at each, or NULL. The output has the power of all paths together.
void coop_air_equaliser_train(coop_air_equaliser *equaliser, coop_air_trainer *trainer,
                              const coop_air_front_end *front, const coop_air_track *track,
                              const coop_complex *known, int count, const float *wander);

void coop_air_equaliser_read(const coop_air_equaliser *equaliser, const coop_air_front_end *front,
                             const coop_air_track *track, coop_complex *symbols, size_t count);
