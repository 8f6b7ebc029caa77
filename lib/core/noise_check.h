// SPDX-License-Identifier: GPL-3.0-or-later
// Compares a stage's `snr_db` with the noise in its input, for the `inspect` of a stage class.
// Both functions fail only where the samples leave no doubt, and pass silence and NaN.
#pragma once

#include <coop/core/base.h>

/// For `received` = `gains` x one of at most 64 equally likely `points` + noise. `gain_error` is
/// the share of the received power that the gains may fail to explain.
coop_status coop_check_coherent_snr(double snr_db, const coop_complex *received,
                                    const coop_complex *gains, size_t count,
                                    const coop_complex *points, int point_count, double gain_error,
                                    coop_error *finding);

/// For `count` samples in blocks of `slots` that were all sent with one energy, as in PSK and in
/// unitary codes. `doppler` is in cycles per block, or NaN if the stage is not told it.
coop_status coop_check_differential_snr(double snr_db, const coop_complex *received, size_t count,
                                        size_t slots, double doppler, coop_error *finding);
