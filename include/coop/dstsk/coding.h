// SPDX-License-Identifier: GPL-3.0-or-later
// The three-stage code: RSC (1, 5/7) or (1, 1/3), an interleaver, the accumulator 1/(1 + D),
// another interleaver, and a differential modulator. Neither trellis is terminated.
//
// The decoder iterates in two loops (Section II-B of the paper in coop/dstsk.h): the detector with
// the accumulator's decoder, and that pair with the RSC's.
#pragma once

#include <coop/dstsk/codebook.h>

COOP_BEGIN_DECLS

/// The RSC-URC encoder, from coded_bits / 2 bits to `coded_bits`.
typedef struct coop_dstsk_encoder coop_dstsk_encoder;

/// `coded_bits` is even. The decoder needs the same seed.
coop_dstsk_encoder *coop_dstsk_encoder_create(size_t coded_bits, uint64_t interleaver_seed,
                                              coop_error *error);

/// The same for either RSC. It reads outer_code and interleaver_seed.
coop_dstsk_encoder *coop_dstsk_encoder_create_with(const coop_dstsk_config *config,
                                                   size_t coded_bits, coop_error *error);
void coop_dstsk_encoder_destroy(coop_dstsk_encoder *encoder);

/// Returns the coded bits, which last until the next call.
const uint8_t *coop_dstsk_encode(coop_dstsk_encoder *encoder, const uint8_t *bits);

/// The MSDSD-URC-RSC decoder.
typedef struct coop_dstsk_decoder coop_dstsk_decoder;

/// `coded_bits` is even, and fills whole codewords. It reads what coop_msdsd_create does, and
/// inner_iterations, outer_iterations, early_stop, outer_code and interleaver_seed.
coop_dstsk_decoder *coop_dstsk_decoder_create(const coop_dstsk_codebook *book,
                                              const coop_dstsk_config *config, size_t coded_bits,
                                              coop_error *error);
void coop_dstsk_decoder_destroy(coop_dstsk_decoder *decoder);

/// As coop_msdsd_retune.
coop_status coop_dstsk_decoder_retune(coop_dstsk_decoder *decoder, const coop_dstsk_config *config,
                                      coop_error *error);

/// Writes coded_bits / 2 decisions, and returns how many outer iterations it took.
int coop_dstsk_decode(coop_dstsk_decoder *decoder, const coop_complex *const *antennas,
                      uint8_t *bits);

COOP_END_DECLS
