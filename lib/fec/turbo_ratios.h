// SPDX-License-Identifier: GPL-3.0-or-later
// Exact MAP arithmetic for the turbo decoder. A bit's cell is P(1)/P(0) and a state's is its
// probability, so the iterations need neither exp nor log.
#pragma once

#include "core/simd_lanes.h"
#include "fec/branches.h"
#include "fec/turbo.h"

typedef float cell;
typedef vf vcell;
typedef vi vmask;
enum { CELLS = LANES, NORMALISE_EVERY = 2, LLRS_AT_ONCE = LANES };

#define NEUTRAL 1.0F
#define IMPOSSIBLE 0.0F

// Two steps at these limits grow a metric by 2^110, which a float holds.
#define MAX_CHANNEL_LLR 16.0F
#define MAX_INPUT_RATIO 3.6e9F

INLINE void cells_from_llrs(cell *to, const float *llrs)
{
    vf_store(to, vf_exp(vf_clamp(vf_load(llrs), MAX_CHANNEL_LLR)));
}

static void llrs_from_cells(float *to, const cell *from, size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        vf_store_some(to + i, vf_log(vf_load_some(from + i, count - i)), count - i);
}

INLINE vcell both(vcell a, vcell b)
{
    return a * b;
}

INLINE vcell either(vcell a, vcell b)
{
    return a + b;
}

INLINE vcell without(vcell a, vcell b)
{
    return a / b;
}

INLINE void normalise(vcell *metrics, unsigned states)
{
    const vf scale = vf_inverse_scale(vf_total(metrics, states));
    FOR_UNROLLED (unsigned s = 0; s < states; s++)
        metrics[s] *= scale;
}

INLINE vcell output_of(vcell zero, vcell one, vcell input, vcell systematic, int scale)
{
    const float tiny = 1e-37F;
    const vf ratio = (one + tiny) / ((zero + tiny) * input) * systematic;
    return vf_min(vf_max(ratio, vf_all(1 / MAX_INPUT_RATIO)), vf_all(MAX_INPUT_RATIO));
}

/// Not zero where the bit is in doubt.
INLINE vi doubt_of(vcell posterior)
{
    return (posterior < expf(COOP_TURBO_SURE_LLR)) & (posterior > expf(-COOP_TURBO_SURE_LLR));
}

#include "fec/turbo_whole_windows.h"
