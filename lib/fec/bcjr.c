// SPDX-License-Identifier: GPL-3.0-or-later
#include "fec/bcjr.h"
#include "fec/bcjr_ratios.h"

coop_bcjr *coop_bcjr_create(const coop_trellis *trellis, size_t steps, bool terminated,
                            coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error))
        return NULL;
    if (steps < 1 || steps > COOP_FEC_MAX_LENGTH) {
        coop_fail(error, COOP_BAD_PARAMETER, "steps=%zu is not allowed: it must be from 1 to %d",
                  steps, COOP_FEC_MAX_LENGTH);
        return NULL;
    }
    coop_bcjr *bcjr = coop_alloc(1, sizeof *bcjr, error);
    if (!bcjr)
        return NULL;
    const coop_bcjr_kernels *kernels = COOP_SIMD_SELECT(coop_bcjr_kernels, simd);
    const size_t lanes = kernels->lanes, cells = coop_round_up(steps, lanes * lanes);
    *bcjr = (coop_bcjr){kernels, coop_branches_of(trellis), steps, cells / lanes, terminated};
    for (int i = 0; i < 2; i++)
        bcjr->ratios[i] = coop_pool_take(&bcjr->pool, cells, sizeof(float));
    bcjr->forward = coop_pool_take(&bcjr->pool, cells * bcjr->code.states, sizeof(float));
    if (coop_pool_status(&bcjr->pool, error)) {
        coop_bcjr_destroy(bcjr);
        return NULL;
    }
    return bcjr;
}

void coop_bcjr_destroy(coop_bcjr *bcjr)
{
    if (bcjr)
        coop_pool_release(&bcjr->pool);
    coop_free(bcjr);
}

void coop_bcjr_decode(coop_bcjr *bcjr, const float *input, const float *parity,
                      float *input_extrinsic, float *parity_extrinsic)
{
    bcjr->kernels->decode(bcjr, (const float *const[]){input, parity},
                          (float *const[]){input_extrinsic, parity_extrinsic});
}

size_t coop_bcjr_places(const coop_bcjr *bcjr)
{
    return bcjr->rows * bcjr->kernels->lanes;
}

size_t coop_bcjr_place(const coop_bcjr *bcjr, size_t step)
{
    return step % bcjr->rows * bcjr->kernels->lanes + step / bcjr->rows;
}

void coop_bcjr_decode_ratios(coop_bcjr *bcjr, const float *input, const float *parity,
                             float *input_extrinsic, float *parity_extrinsic)
{
    bcjr->kernels->decode_ratios(bcjr, (const float *const[]){input, parity},
                                 (float *const[]){input_extrinsic, parity_extrinsic});
}

void coop_bcjr_to_ratios(const coop_bcjr *bcjr, float *llrs)
{
    bcjr->kernels->to_ratios(bcjr, llrs);
}

void coop_bcjr_to_llrs(const coop_bcjr *bcjr, float *ratios)
{
    bcjr->kernels->to_llrs(bcjr, ratios);
}
