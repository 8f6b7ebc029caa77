// SPDX-License-Identifier: GPL-3.0-or-later
#include "ttchm/node.h"

#include <string.h>

coop_ttchm_levels coop_ttchm_levels_of(double ratio)
{
    const double b = 1 / sqrt(2 * (1 + (1 + ratio) * (1 + ratio)));
    return (coop_ttchm_levels){(1 + ratio) * b, b};
}

static unsigned from_octal(int digits)
{
    return digits / 10 * 8 + digits % 10;
}

/// On 4QAM, TTCM is a punctured binary turbo code. Natural mapping sends data + parity, which is
/// the parity of the code whose feedforward polynomial is the sum of both.
static coop_turbo_code code_of(const coop_ttchm_config *c)
{
    coop_turbo_code code = {.bits = c->frame_bits + (c->crc ? COOP_CRC_BITS : 0),
                            .terminated = c->terminate,
                            .interleaver = c->interleaver,
                            .interleaver_seed = c->interleaver_seed};
    const unsigned feedback = from_octal(c->feedback), feedforward = from_octal(c->feedforward);
    coop_trellis_init(&code.trellis, feedback,
                      c->mapping == COOP_TTCHM_GRAY ? feedforward : feedforward ^ feedback, NULL);
    return code;
}

size_t coop_ttchm_symbols(const coop_ttchm_config *c)
{
    const coop_turbo_code code = code_of(c);
    return coop_turbo_pairs(&code);
}

coop_status coop_ttchm_node_init(coop_ttchm_node *node, const coop_ttchm_config *c, int roles,
                                 coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    node->hm.kernels = COOP_SIMD_SELECT(coop_hm_kernels, simd);
    if (!roles)
        return COOP_OK;
    const coop_turbo_code code = code_of(c);
    node->bits = c->frame_bits;
    node->symbols = coop_turbo_pairs(&code);
    node->crc = c->crc;
    node->block = coop_pool_take(&node->pool, code.bits, 1);
    coop_error cause = {COOP_OK, ""};
    if (roles & COOP_TTCHM_ENCODES) {
        node->encoder = coop_turbo_encoder_create(&code, &cause);
        for (int layer = 0; layer < 2; layer++)
            node->coded[layer] = coop_pool_take(&node->pool, 2 * node->symbols, 1);
    }
    if (roles & COOP_TTCHM_DECODES) {
        const coop_turbo_options options = {c->algorithm, c->iterations, c->early_stop,
                                            c->extrinsic_scale};
        node->decoder = coop_turbo_decoder_create(&code, &options, &cause);
        node->llrs = coop_pool_take(&node->pool, 2 * node->symbols, sizeof(float));
        if (c->soft)
            node->block_llrs = coop_pool_take(&node->pool, code.bits, sizeof(float));
    }
    return cause.status ? coop_fail(error, cause.status, "%s", cause.message)
                        : coop_pool_status(&node->pool, error);
}

void coop_ttchm_node_retune(void *state, const void *config)
{
    coop_hm *hm = &((coop_ttchm_node *)state)->hm;
    const coop_ttchm_config *c = config;
    const coop_ttchm_levels levels = coop_ttchm_levels_of(c->ratio);
    hm->a = (float)levels.a;
    hm->b = (float)levels.b;
    hm->snr = (float)coop_from_db(c->snr_db);
    hm->mirrored = c->labels == COOP_TTCHM_MIRRORED;
    hm->exact = c->l1_metric == COOP_TTCHM_EXACT;
}

void coop_ttchm_node_release(void *state)
{
    coop_ttchm_node *node = state;
    coop_turbo_encoder_destroy(node->encoder);
    coop_turbo_decoder_destroy(node->decoder);
    coop_pool_release(&node->pool);
}

void coop_ttchm_encode(coop_ttchm_node *node, const uint8_t *bits, uint8_t *coded)
{
    memcpy(node->block, bits, node->bits);
    if (node->crc)
        coop_crc32_append(node->block, node->bits);
    coop_turbo_encode(node->encoder, node->block, coded);
}

bool coop_ttchm_decode(coop_ttchm_node *node, const float *llrs)
{
    const bool sure = coop_turbo_decode(node->decoder, llrs, node->block, node->block_llrs).sure;
    return node->crc ? coop_crc32_matches(node->block, node->bits) : sure;
}

bool coop_ttchm_decode_l1(coop_ttchm_node *node, const coop_complex *received,
                          const coop_complex *gains)
{
    node->hm.kernels->demap(&node->hm, COOP_TTCHM_L1, received, gains, NULL, node->llrs,
                            node->symbols);
    return coop_ttchm_decode(node, node->llrs);
}

void coop_ttchm_demap_l2(coop_ttchm_node *node, const coop_complex *received,
                         const coop_complex *gains, bool cancel, float *llrs)
{
    if (cancel)
        coop_turbo_encode(node->encoder, node->block, node->coded[0]);
    node->hm.kernels->demap(&node->hm, cancel ? COOP_TTCHM_L2_GIVEN_L1 : COOP_TTCHM_L2, received,
                            gains, node->coded[0], llrs, node->symbols);
}
