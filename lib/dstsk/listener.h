// SPDX-License-Identifier: GPL-3.0-or-later
// Decodes one spread DPSK or DSTSK signal, with no knowledge of its noise or its Doppler.
#pragma once

#include "core/support.h"

#include <coop/dstsk.h>

COOP_BEGIN_C

/// Starts zeroed.
typedef struct {
    coop_dstsk_config config; ///< its gain, snr_db and doppler are the estimates
    coop_dstsk_codebook book;
    coop_dstsk_decoder *decoder;
    coop_dstsk_encoder *encoder;
    coop_stage *despreader;
    coop_pool pool;
    size_t blocks, slots, periods_per_slot;
    double noise_power; ///< of a chip; the caller sets it where nothing is spread
    coop_complex *heard, *known, *gains;
    uint8_t *bits;
} coop_listener;

/// Each slot of a block lasts `periods_per_slot` periods of the code.
coop_status coop_listener_init(coop_listener *listener, const coop_dstsk_codebook *book,
                               const coop_dstsk_config *config, size_t coded_bits,
                               const coop_spreading_config *code, size_t periods_per_slot,
                               coop_error *error);
void coop_listener_release(coop_listener *listener);

static inline size_t coop_listener_chips(const coop_listener *listener)
{
    return listener->slots * listener->periods_per_slot * listener->config.chips;
}

/// Decodes a frame into `bits`, and returns what `accept` says of them. If it refuses, there is a
/// second try for faster fading.
bool coop_listener_hear(coop_listener *listener, const coop_complex *chips,
                        bool (*accept)(void *context, const uint8_t *bits), void *context);

COOP_END_C
