// SPDX-License-Identifier: GPL-3.0-or-later
// The code around a JBD frame on the air. Relays of equal strength cancel on some subcarriers, and
// a file must cross those too, so parcels get a turbo code that is spread over the whole frame.
#pragma once

#include "core/support.h"

#include <coop/fec.h>
#include <coop/jbd.h>

/// Starts zeroed.
typedef struct {
    coop_pool pool;
    size_t coded_bits, frame_bits, carriers;
    size_t planes, rows; ///< a row of bits is one plane of one block
    coop_turbo_encoder *encoder;
    coop_turbo_decoder *decoder;
    coop_interleaver *interleaver;
    uint8_t *codeword;
    float *llrs, *ordered;
    float *trust, *means, *variances; ///< of each row, and of each carrier
} coop_jbd_coding;

/// The blocks that a frame needs for this many data bits.
int coop_jbd_coding_blocks(const coop_jbd_config *config, size_t data_bits);

coop_status coop_jbd_coding_init(coop_jbd_coding *coding, const coop_jbd_config *config,
                                 size_t data_bits, coop_error *error);
void coop_jbd_coding_release(coop_jbd_coding *coding);

void coop_jbd_coding_encode(coop_jbd_coding *coding, const uint8_t *data, uint8_t *frame);

/// From the two outputs of a JBD receiver.
void coop_jbd_coding_decode(coop_jbd_coding *coding, const uint8_t *decided,
                            const coop_complex *symbols, uint8_t *data);
