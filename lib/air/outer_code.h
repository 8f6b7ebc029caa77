// SPDX-License-Identifier: GPL-3.0-or-later
// A turbo code of rate 1/2 around the frames of a scheme that has no code of its own.
#pragma once

#include "core/support.h"

#include <coop/fec.h>

/// Starts zeroed.
typedef struct {
    coop_turbo_encoder *encoder;
    coop_turbo_decoder *decoder;
    coop_interleaver *interleaver;
    size_t bits, padded_bits;
    uint8_t *padded, *codeword;
    float *ordered;
    uint8_t *sent; ///< the coded bits, in the order of the air
    float *heard;  ///< their LLRs, for the caller to fill in
} coop_outer_code;

/// How many coded bits carry `bits`: a multiple of 4.
size_t coop_outer_code_length(size_t bits);

/// Check the pool afterwards.
coop_status coop_outer_code_init(coop_outer_code *code, size_t bits, coop_pool *pool,
                                 coop_error *error);
void coop_outer_code_release(coop_outer_code *code);

/// Fills in and returns `sent`.
const uint8_t *coop_outer_encode(coop_outer_code *code, const uint8_t *bits);

/// From `heard`.
void coop_outer_decode(coop_outer_code *code, uint8_t *bits);
