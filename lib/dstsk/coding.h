// SPDX-License-Identifier: GPL-3.0-or-later
// The inside of the three-stage code. The RSC's word is its data bits, then its parity bits.
#pragma once

#include "dstsk/msdsd.h"

#include <coop/dstsk/coding.h>
#include <coop/fec.h>

struct coop_dstsk_encoder {
    size_t coded_bits;
    coop_trellis rsc, urc;
    coop_interleaver *outer, *inner; ///< before and after the URC
    coop_pool pool;
    uint8_t *rsc_word, *urc_word, *sent;
};

struct coop_dstsk_decoder {
    coop_dstsk_encoder *code;
    coop_msdsd *detector;
    coop_bcjr *rsc, *urc;
    coop_pool pool;
    int inner_iterations, outer_iterations;
    bool early_stop;
    /// The inner interleaver, joined with the detector's order of bits.
    uint32_t *to_detector, *from_detector;
    float *urc_input, *urc_output, *urc_extrinsic;
    float *to_rsc, *from_rsc; ///< extrinsic LLRs of the RSC's word
};

// The steps of coop_dstsk_decode, which an EXIT chart takes one by one.

void coop_dstsk_decoder_load(coop_dstsk_decoder *d, const coop_complex *const *antennas);

/// From `from_rsc` to `to_rsc`.
void coop_dstsk_decoder_run_inner(coop_dstsk_decoder *d);

/// From `to_rsc` to `from_rsc`.
void coop_dstsk_decoder_run_outer(coop_dstsk_decoder *d);
