// SPDX-License-Identifier: GPL-3.0-or-later
// Log-domain arithmetic for the turbo decoder, in 16 bits. The including file defines `either`.
#pragma once

#include "core/simd_lanes.h"
#include "fec/branches.h"
#include "fec/turbo.h"

typedef int16_t cell;
typedef cell vcell __attribute__((vector_size(4 * LANES)));
typedef vcell vmask;

// A branch adds at most 2 * 400 + 1000. State metrics lie within four branches of each other, and
// alpha + gamma + beta has eight more between normalisations, so it stays under 16 * 1800 + 2000.
enum { CELLS = 2 * LANES, NORMALISE_EVERY = 8, PER_NAT = 16, MAX_EXTRINSIC = 1000 };

#define IMPOSSIBLE (-2000)
#define MAX_CHANNEL_LLR 25.0F

#include "fec/turbo_integers.h"

INLINE vcell larger(vcell a, vcell b)
{
#if defined(X86)
    return (vcell)X86(max_epi16)((vinteger)a, (vinteger)b);
#elif defined(__aarch64__)
    return vmaxq_s16(a, b);
#else
    return b ^ ((a ^ b) & (a > b));
#endif
}

INLINE vcell smaller(vcell a, vcell b)
{
#if defined(X86)
    return (vcell)X86(min_epi16)((vinteger)a, (vinteger)b);
#elif defined(__aarch64__)
    return vminq_s16(a, b);
#else
    return b ^ ((a ^ b) & (a < b));
#endif
}

enum { LLRS_AT_ONCE = 2 * LANES };

INLINE void cells_from_llrs(cell *to, const float *llrs)
{
    const vi lane = vi_lane();
    const vi in_order = (lane & 1) + (lane % (LANES / 2) & ~1) * 2 + lane / (LANES / 2) * 2;
    const vf cells = vf_permute((vf)words_from_llrs(llrs), in_order);
    memcpy(to, &cells, sizeof cells);
}

INLINE vcell both(vcell a, vcell b)
{
    return a + b;
}

INLINE vcell without(vcell a, vcell b)
{
    return a - b;
}

INLINE void normalise(vcell *metrics, unsigned states)
{
    const vcell first = metrics[0];
    FOR_UNROLLED (unsigned s = 0; s < states; s++)
        metrics[s] -= first;
}

/// `scale` is in units of 1/32.
INLINE vcell output_of(vcell zero, vcell one, vcell input, vcell systematic, int scale)
{
    const vcell limit = (vcell){0} + MAX_EXTRINSIC;
    const vcell extrinsic = smaller(larger(one - zero - input, -limit), limit);
#if LANES >= 8
    // One short of 2^15 still rounds each of these values to itself.
    const short factor = (short)(scale < 32 ? 1024 * scale : INT16_MAX);
    return systematic + (vcell)X86(mulhrs_epi16)((vinteger)extrinsic, X86(set1_epi16)(factor));
#else
    return systematic + ((extrinsic * (cell)scale + 16) >> 5);
#endif
}

#include "fec/turbo_whole_windows.h"
