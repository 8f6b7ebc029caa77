// SPDX-License-Identifier: GPL-3.0-or-later
// The state of every TTCHM stage: the constellation, and the halves of the code that it needs.
#pragma once

#include "ttchm/kernels.h"
#include "ttchm/model.h"

#define COOP_TTCHM_CODE_NAMES                                                                      \
    "frame_bits states feedback feedforward mapping interleaver interleaver_seed terminate crc"
#define COOP_TTCHM_SOURCE_NAMES "ratio labels " COOP_TTCHM_CODE_NAMES
#define COOP_TTCHM_DECODER_NAMES                                                                   \
    "algorithm iterations extrinsic_scale early_stop " COOP_TTCHM_CODE_NAMES

typedef struct {
    coop_hm hm;
    coop_turbo_encoder *encoder;
    coop_turbo_decoder *decoder;
    size_t bits, symbols;
    bool crc;
    uint8_t *block; ///< the frame last encoded or decoded, with its CRC
    uint8_t *coded[2];
    float *llrs, *block_llrs;
    coop_pool pool;
} coop_ttchm_state;

enum { COOP_TTCHM_ENCODES = 1, COOP_TTCHM_DECODES = 2 };

coop_status coop_ttchm_state_init(coop_ttchm_state *stage, const coop_ttchm_config *c, int roles,
                                  coop_error *error);
void coop_ttchm_state_retune(void *state, const void *config);
void coop_ttchm_state_release(void *state);

void coop_ttchm_encode(coop_ttchm_state *stage, const uint8_t *bits, uint8_t *coded);

/// Decodes into `block`, and returns whether the frame is valid. `block_llrs` is filled if it
/// exists.
bool coop_ttchm_decode(coop_ttchm_state *stage, const float *llrs);

/// Demaps L1 into the stage's `llrs`, and decodes it.
bool coop_ttchm_decode_l1(coop_ttchm_state *stage, const coop_complex *received,
                          const coop_complex *gains);

/// With `cancel`, `block` must hold L1.
void coop_ttchm_demap_l2(coop_ttchm_state *stage, const coop_complex *received,
                         const coop_complex *gains, bool cancel, float *llrs);

/// The `review` of a stage that has the code.
coop_status coop_ttchm_review(const void *config, coop_error *finding);

/// Checks the SNR against the 16QAM or 4QAM symbols of in[0], whose gains are in[1].
coop_status coop_ttchm_check_snr(const coop_ttchm_config *c, bool layered, const void *const *in,
                                 size_t symbols, coop_error *finding);

/// The `inspect` of a stage that hears the source's frames.
coop_status coop_ttchm_inspect_source(const void *state, const void *config, size_t frames,
                                      const void *const *in, coop_error *finding);

#define COOP_TTCHM_STAGE                                                                           \
    .group = "TTCHM", .table = &coop_ttchm_table, .state_size = sizeof(coop_ttchm_state),          \
    .review = coop_ttchm_review, .retune = coop_ttchm_state_retune,                                \
    .release = coop_ttchm_state_release

#define COOP_TTCHM_GAIN_PORT                                                                       \
    {                                                                                              \
        "gain", COOP_ITEM_COMPLEX, "The gain output of that channel; 0 erases a symbol."           \
    }

#define COOP_TTCHM_VALID_PORT                                                                      \
    {                                                                                              \
        "valid", COOP_ITEM_BIT,                                                                    \
            "One per frame: 1 if the CRC matches or, without a CRC, if every LLR is beyond 12."    \
    }
