// SPDX-License-Identifier: GPL-3.0-or-later
#include "nssc/node.h"

coop_status coop_nssc_node_init(void *state, const void *config, coop_error *error)
{
    coop_nssc_node *node = state;
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    node->kernels = COOP_SIMD_SELECT(coop_nssc_kernels, simd);
    node->decoders = COOP_SIMD_SELECT(coop_nssc_decoders, simd);
    return COOP_OK;
}

void coop_nssc_node_retune(void *state, const void *config)
{
    coop_nssc_node *node = state;
    const coop_nssc_model m = coop_nssc_model_of(config);
    const int strong = m.strong, weak = 1 - strong;
    node->strong = strong;
    node->points = (coop_nssc_points){.axes = m.axes,
                                      .alpha = {(float)m.alpha[strong], (float)m.alpha[weak]},
                                      .beta = {(float)m.beta[strong], (float)m.beta[weak]}};
    for (int p = 0; p < COOP_NSSC_POINTS; p++) {
        const int strong_sign = p & 2 ? 1 : -1, weak_sign = p & 1 ? 1 : -1;
        node->points.source[p] = (float)(strong_sign * m.alpha[strong] + weak_sign * m.alpha[weak]);
        node->points.relay[p] = (float)(strong_sign * m.beta[strong] + weak_sign * m.beta[weak]);
    }
}
