// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops. They work with received energies, which are SNRs times the noise power, so
// that products of two stay within a float at any SNR.
#pragma once

#include "core/dispatch.h"

#include <coop/textbook.h>

COOP_BEGIN_C

typedef struct {
    int protocol; ///< a coop_textbook_protocol
    int relays;
    bool best;
    int symbol_bits;
    float step;
    float source_amplitude, relay_amplitude;
    float noise;
    float mean_heard; ///< a relay's mean received energy, noise included
    float needed;     ///< the least energy that supports the rate
} coop_textbook_constants;

/// The samples and gains that one receiver has.
typedef struct {
    const coop_complex *direct, *direct_gain;
    const coop_complex *relayed[COOP_TEXTBOOK_MAX_RELAYS];
    const coop_complex *first_gain[COOP_TEXTBOOK_MAX_RELAYS];
    const coop_complex *second_gain[COOP_TEXTBOOK_MAX_RELAYS];
} coop_textbook_branches;

typedef struct {
    int32_t outages, direct_outages;
} coop_textbook_outages;

typedef struct {
    void (*modulate)(const coop_textbook_constants *k, const uint8_t *bits, float amplitude,
                     coop_complex *out, size_t symbols);
    void (*amplify)(const coop_textbook_constants *k, const coop_complex *heard,
                    const coop_complex *gain, coop_complex *out, size_t symbols);
    /// Combines the direct branch and k->relays others, and decides.
    void (*detect)(const coop_textbook_constants *k, const coop_textbook_branches *branches,
                   uint8_t *bits, size_t symbols);
    /// Reads only the gains, from the symbol `first` on.
    coop_textbook_outages (*count_outages)(const coop_textbook_constants *k,
                                           const coop_textbook_branches *branches, size_t first,
                                           size_t symbols);
} coop_textbook_kernels;

COOP_SIMD_DECLARE(coop_textbook_kernels, coop_textbook_kernels);

COOP_END_C
