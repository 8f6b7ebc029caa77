// SPDX-License-Identifier: GPL-3.0-or-later
// The state of every TTCHM stage: the constellation, and the halves of the code that it needs.
#pragma once

#include "core/support.h"
#include "ttchm/kernels.h"

#define CODE_PARAMETERS                                                                            \
    "frame_bits states feedback feedforward mapping interleaver interleaver_seed terminate crc"
#define DECODER_PARAMETERS "algorithm iterations extrinsic_scale early_stop " CODE_PARAMETERS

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
} coop_ttchm_node;

enum { COOP_TTCHM_ENCODES = 1, COOP_TTCHM_DECODES = 2 };

/// The levels of an axis are +-a +-b.
typedef struct {
    double a, b;
} coop_ttchm_levels;

coop_ttchm_levels coop_ttchm_levels_of(double ratio);

/// Per frame, for a resolved configuration.
size_t coop_ttchm_symbols(const coop_ttchm_config *c);

coop_status coop_ttchm_node_init(coop_ttchm_node *node, const coop_ttchm_config *c, int roles,
                                 coop_error *error);
void coop_ttchm_node_retune(void *state, const void *config);
void coop_ttchm_node_release(void *state);

void coop_ttchm_encode(coop_ttchm_node *node, const uint8_t *bits, uint8_t *coded);

/// Decodes into `block`, and returns whether the frame is valid. `block_llrs` is filled if it
/// exists.
bool coop_ttchm_decode(coop_ttchm_node *node, const float *llrs);

/// Demaps L1 into the node's `llrs`, and decodes it.
bool coop_ttchm_decode_l1(coop_ttchm_node *node, const coop_complex *received,
                          const coop_complex *gains);

/// With `cancel`, `block` must hold L1.
void coop_ttchm_demap_l2(coop_ttchm_node *node, const coop_complex *received,
                         const coop_complex *gains, bool cancel, float *llrs);

#define COOP_TTCHM_STAGE                                                                           \
    .group = "TTCHM", .table = &coop_ttchm_table, .state_size = sizeof(coop_ttchm_node),           \
    .retune = coop_ttchm_node_retune, .release = coop_ttchm_node_release

#define COOP_TTCHM_GAIN_PORT                                                                       \
    {                                                                                              \
        "gain", COOP_ITEM_COMPLEX, "The gain output of that channel; 0 erases a symbol."           \
    }

#define COOP_TTCHM_VALID_PORT                                                                      \
    {                                                                                              \
        "valid", COOP_ITEM_BIT,                                                                    \
            "One per frame: 1 if the CRC matches or, without a CRC, if every LLR is beyond 12."    \
    }
