// SPDX-License-Identifier: GPL-3.0-or-later
// coop_bcjr on its own terms, for a loop of decoders: likelihood ratios P(1)/P(0) in place of LLRs,
// in the order of its lanes. An interleaver between two decoders can make that order at no cost.
// Every array is aligned as coop_alloc does it, and has coop_bcjr_places values.
#pragma once

#include <coop/fec.h>

/// The steps, and the padding after them.
size_t coop_bcjr_places(const coop_bcjr *bcjr);

size_t coop_bcjr_place(const coop_bcjr *bcjr, size_t step);

/// As coop_bcjr_decode, for a code that is not terminated, but both inputs are needed. They are 1
/// in the padding, and within the limits of COOP_BCJR_MAX_LLR, as the outputs are.
void coop_bcjr_decode_ratios(coop_bcjr *bcjr, const float *input, const float *parity,
                             float *input_extrinsic, float *parity_extrinsic);

/// Both convert in place.
void coop_bcjr_to_ratios(const coop_bcjr *bcjr, float *llrs);
void coop_bcjr_to_llrs(const coop_bcjr *bcjr, float *ratios);
