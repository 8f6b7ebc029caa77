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

/// Takes soft values from one decoder's order to the next one's, through an interleaver.
typedef struct {
    uint32_t *from; ///< for each place; the padding reads a value past the end, which says nothing
    size_t places;
} coop_dstsk_route;

/// Soft values stay in the order of the decoder that has them. They are likelihood ratios, but for
/// those that come from the detector or go to it.
struct coop_dstsk_decoder {
    coop_dstsk_encoder *code;
    coop_msdsd *detector;
    coop_bcjr *rsc, *urc;
    coop_pool pool;
    int inner_iterations, outer_iterations;
    bool early_stop;
    bool inner_has_run, outer_has_run; ///< on this frame
    coop_dstsk_route urc_to_detector, detector_to_urc, urc_to_rsc, rsc_to_urc;
    uint32_t *rsc_place; ///< of each bit of the RSC's word
    float *urc_input, *urc_output, *urc_extrinsic;
    float *to_rsc, *from_rsc; ///< extrinsic
};

/// As coop_dstsk_decode, but what stops it early is that `accept` takes the decisions. Returns what
/// `accept` says of the last ones.
bool coop_dstsk_decode_until(coop_dstsk_decoder *d, const coop_complex *const *antennas,
                             uint8_t *bits, bool (*accept)(void *context, const uint8_t *bits),
                             void *context);

// The steps of coop_dstsk_decode, which an EXIT chart takes one by one.

void coop_dstsk_decoder_load(coop_dstsk_decoder *d, const coop_complex *const *antennas);

/// From `from_rsc` to `to_rsc`.
void coop_dstsk_decoder_run_inner(coop_dstsk_decoder *d);

/// From `to_rsc` to `from_rsc`.
void coop_dstsk_decoder_run_outer(coop_dstsk_decoder *d);
