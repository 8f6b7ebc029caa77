// SPDX-License-Identifier: GPL-3.0-or-later
#include "ttchm/state.h"

#include <string.h>

coop_status coop_ttchm_state_init(coop_ttchm_state *stage, const coop_ttchm_config *c, int roles,
                                  coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    stage->hm.kernels = COOP_SIMD_SELECT(coop_hm_kernels, simd);
    if (!roles)
        return COOP_OK;
    const coop_turbo_code code = coop_ttchm_turbo_code(c);
    stage->bits = c->frame_bits;
    stage->symbols = coop_turbo_pairs(&code);
    stage->crc = c->crc;
    stage->block = coop_pool_take(&stage->pool, code.bits, 1);
    coop_error cause = {COOP_OK, ""};
    if (roles & COOP_TTCHM_ENCODES) {
        stage->encoder = coop_turbo_encoder_create(&code, &cause);
        for (int layer = 0; layer < 2; layer++)
            stage->coded[layer] = coop_pool_take(&stage->pool, 2 * stage->symbols, 1);
    }
    if (roles & COOP_TTCHM_DECODES) {
        const coop_turbo_options options = {c->algorithm, c->iterations, c->early_stop,
                                            c->extrinsic_scale};
        stage->decoder = coop_turbo_decoder_create(&code, &options, &cause);
        stage->llrs = coop_pool_take(&stage->pool, 2 * stage->symbols, sizeof(float));
        if (c->soft)
            stage->block_llrs = coop_pool_take(&stage->pool, code.bits, sizeof(float));
    }
    return cause.status ? coop_fail(error, cause.status, "%s", cause.message)
                        : coop_pool_status(&stage->pool, error);
}

void coop_ttchm_state_retune(void *state, const void *config)
{
    coop_hm *hm = &((coop_ttchm_state *)state)->hm;
    const coop_ttchm_config *c = config;
    const coop_ttchm_levels levels = coop_ttchm_levels_of(c->ratio);
    hm->a = (float)levels.a;
    hm->b = (float)levels.b;
    hm->snr = (float)coop_from_db(c->snr_db);
    hm->mirrored = c->labels == COOP_TTCHM_MIRRORED;
    hm->exact = c->l1_metric == COOP_TTCHM_EXACT;
}

void coop_ttchm_state_release(void *state)
{
    coop_ttchm_state *stage = state;
    coop_turbo_encoder_destroy(stage->encoder);
    coop_turbo_decoder_destroy(stage->decoder);
    coop_pool_release(&stage->pool);
}

void coop_ttchm_encode(coop_ttchm_state *stage, const uint8_t *bits, uint8_t *coded)
{
    memcpy(stage->block, bits, stage->bits);
    if (stage->crc)
        coop_crc32_append(stage->block, stage->bits);
    coop_turbo_encode(stage->encoder, stage->block, coded);
}

bool coop_ttchm_decode(coop_ttchm_state *stage, const float *llrs)
{
    const bool sure = coop_turbo_decode(stage->decoder, llrs, stage->block, stage->block_llrs).sure;
    return stage->crc ? coop_crc32_matches(stage->block, stage->bits) : sure;
}

bool coop_ttchm_decode_l1(coop_ttchm_state *stage, const coop_complex *received,
                          const coop_complex *gains)
{
    stage->hm.kernels->demap(&stage->hm, COOP_TTCHM_L1, received, gains, NULL, stage->llrs,
                             stage->symbols);
    return coop_ttchm_decode(stage, stage->llrs);
}

/// Cancelling encodes the decoded L1 again, which tells the demapper each symbol's quadrant.
void coop_ttchm_demap_l2(coop_ttchm_state *stage, const coop_complex *received,
                         const coop_complex *gains, bool cancel, float *llrs)
{
    if (cancel)
        coop_turbo_encode(stage->encoder, stage->block, stage->coded[0]);
    stage->hm.kernels->demap(&stage->hm, cancel ? COOP_TTCHM_L2_GIVEN_L1 : COOP_TTCHM_L2, received,
                             gains, stage->coded[0], llrs, stage->symbols);
}
