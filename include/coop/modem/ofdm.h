// SPDX-License-Identifier: GPL-3.0-or-later
// OFDM blocks with a cyclic prefix, on FFTW. The transforms are unitary.
//
// A block is the inverse DFT of its carriers, after a copy of its own end. A channel whose delays
// fit in that prefix then acts as one gain on each carrier.
#pragma once

#include <coop/core.h>

COOP_BEGIN_DECLS

enum { COOP_OFDM_MIN_SUBCARRIERS = 16, COOP_OFDM_MAX_SUBCARRIERS = 4096 };

typedef struct {
    int subcarriers; ///< the length of the transform
    int prefix;      ///< samples, at most `subcarriers`
    int guard;       ///< empty subcarriers at each edge of the band
    bool null_dc;    ///< the subcarrier at 0 Hz is empty too
} coop_ofdm_format;

/// Refuses sizes that are out of range or do not go together.
coop_status coop_ofdm_check(const coop_ofdm_format *format, coop_error *error);

/// How many subcarriers are in use. Arrays of carriers hold these, by rising frequency.
size_t coop_ofdm_carriers(const coop_ofdm_format *format);

/// The frequency of one of them, in subcarrier spacings from the centre.
int coop_ofdm_frequency(const coop_ofdm_format *format, size_t carrier);

typedef struct coop_ofdm coop_ofdm;

coop_ofdm *coop_ofdm_create(const coop_ofdm_format *format, coop_error *error);
void coop_ofdm_destroy(coop_ofdm *ofdm);

/// One block of prefix + subcarriers samples. No array needs alignment.
void coop_ofdm_modulate(coop_ofdm *ofdm, const coop_complex *carriers, float amplitude,
                        coop_complex *samples);
/// Drops the prefix of one block, and gives its carriers.
void coop_ofdm_demodulate(coop_ofdm *ofdm, const coop_complex *samples, coop_complex *carriers);

/// FFTW has one planner per process, and it is not thread-safe. libcoop plans under a lock of its
/// own, and also between these two calls; NULL removes them. libgnuradio-coop installs gr-fft's
/// lock when it is loaded. Any other program that plans in other threads must install its own.
void coop_fft_share_planner(void (*lock)(void), void (*unlock)(void));

COOP_END_DECLS
