// SPDX-License-Identifier: GPL-3.0-or-later
#include "nssc/state.h"

coop_status coop_nssc_state_init(void *state, const void *config, coop_error *error)
{
    coop_nssc_state *stage = state;
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    stage->kernels = COOP_SIMD_SELECT(coop_nssc_kernels, simd);
    stage->decoders = COOP_SIMD_SELECT(coop_nssc_decoders, simd);
    return COOP_OK;
}

void coop_nssc_state_retune(void *state, const void *config)
{
    coop_nssc_state *stage = state;
    const coop_nssc_model m = coop_nssc_model_of(config);
    const int strong = m.strong, weak = 1 - strong;
    stage->strong = strong;
    stage->points = (coop_nssc_points){.axes = m.axes,
                                       .alpha = {(float)m.alpha[strong], (float)m.alpha[weak]},
                                       .beta = {(float)m.beta[strong], (float)m.beta[weak]}};
    for (int p = 0; p < COOP_NSSC_POINTS; p++) {
        const int strong_sign = p & 2 ? 1 : -1, weak_sign = p & 1 ? 1 : -1;
        stage->points.source[p] =
            (float)(strong_sign * m.alpha[strong] + weak_sign * m.alpha[weak]);
        stage->points.relay[p] = (float)(strong_sign * m.beta[strong] + weak_sign * m.beta[weak]);
    }
}
