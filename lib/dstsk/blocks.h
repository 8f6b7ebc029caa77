// SPDX-License-Identifier: GPL-3.0-or-later
// What the detectors share that have one window in each lane: the received blocks, and the terms of
// the metric (9) for each pair of them.
#pragma once

#include "core/simd_lanes.h"
#include "dstsk/msdsd.h"

#include <complex.h>

/// [slot][antenna]
typedef struct {
    vc at[COOP_MSDSD_MAX_VALUES];
} block;

INLINE vc vc_all(coop_complex z)
{
    return (vc){vf_all(crealf(z)), vf_all(cimagf(z))};
}

/// a + b, where `one` is 1. Many processors have separate units for multiply-adds, so a sum in
/// that form leaves their adders free for the maxima.
INLINE vf vf_add_fused(vf a, vf b, float one)
{
#if LANES > 4
    return X86(fmadd_ps)(a, vf_all(one), b);
#else
    return a + b;
#endif
}

/// Writes the blocks of a group's windows, which have `values` samples each.
INLINE void load_blocks(const coop_msdsd *m, size_t group, int depth, int values, block *blocks)
{
    const int stride = depth * values, count = stride + values;
    const coop_complex *from = m->samples + group * LANES * stride;
    for (int first = 0; first < count; first += LANES / 2) {
        vf tile[LANES];
        FOR_UNROLLED (int lane = 0; lane < LANES; lane++)
            tile[lane] = vf_load((const float *)(from + lane * stride + first));
        vf_transpose(tile);
        for (int i = 0, at = first; i < LANES / 2 && at < count; i++, at++)
            blocks[at / values].at[at % values] = (vc){tile[2 * i], tile[2 * i + 1]};
    }
}

/// Which lane has the frame's last window, if any.
INLINE vi is_last_window(const coop_msdsd *m, size_t group)
{
    return vi_lane() + (int)(group * LANES) == (int)m->windows - 1;
}

/// The weight of the term of blocks i < j.
INLINE vf pair_weight(const coop_msdsd *m, size_t group, int i, int j)
{
    return vf_select(is_last_window(m, group), vf_all(m->last_pairs.weight[j][i]),
                     vf_all(m->pairs.weight[j][i]));
}

/// D b, or D^H b, for blocks of two slots.
INLINE void disperse(const coop_complex *d, bool adjoint, int antennas, const block *b, block *out)
{
    for (int t = 0; t < 2; t++) {
        const vc left = vc_all(adjoint ? conjf(d[t]) : d[2 * t]);
        const vc right = vc_all(adjoint ? conjf(d[2 + t]) : d[2 * t + 1]);
        for (int a = 0; a < antennas; a++)
            out->at[t * antennas + a] =
                vc_add(vc_multiply(left, b->at[a]), vc_multiply(right, b->at[antennas + a]));
    }
}

/// a^H b
INLINE vc inner_product(int values, const block *a, const block *b)
{
    vc product = vc_correlate(a->at[0], b->at[0]);
    for (int v = 1; v < values; v++)
        product = vc_add(product, vc_correlate(a->at[v], b->at[v]));
    return product;
}
