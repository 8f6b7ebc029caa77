// SPDX-License-Identifier: GPL-3.0-or-later
// Log-domain arithmetic for the turbo decoder, in 16 bits. The including file defines `either`.
#pragma once

#include "fec/lanes.h"
#include "fec/turbo.h"

typedef int16_t cell;
typedef cell vcell __attribute__((vector_size(4 * LANES)));
typedef cell vhalf __attribute__((vector_size(2 * LANES)));

// A branch adds at most 2 * 400 + 1000. State metrics lie within four branches of each other and
// drift by three more between normalisations, so alpha + gamma + beta stays under 15 * 1800.
enum { CELLS = 2 * LANES, NORMALISE_EVERY = 4, PER_NAT = 16, MAX_EXTRINSIC = 1000 };

#define NEUTRAL 0
#define IMPOSSIBLE (-2000)
#define MAX_CHANNEL_LLR 25.0F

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

INLINE void cells_from_llrs(cell *to, vf llrs)
{
    // Adding this leaves the nearest integer in the low bits.
    const vf rounded = vf_clamp(llrs, MAX_CHANNEL_LLR) * (float)PER_NAT + 0x1.8p23F;
    const vhalf cells = __builtin_convertvector((vi)rounded, vhalf);
    memcpy(to, &cells, sizeof cells);
}

/// Positive where the LLR is.
INLINE vf signs_from_cells(const cell *from)
{
    vhalf cells;
    memcpy(&cells, from, sizeof cells);
    return vf_from_vi(__builtin_convertvector(cells, vi));
}

INLINE vf llrs_from_cells(const cell *from)
{
    return signs_from_cells(from) * (1.0F / PER_NAT);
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
    return systematic + ((extrinsic * (cell)scale + 16) >> 5);
}

/// Not zero where the bit is in doubt.
INLINE vi doubt_of(vcell posterior)
{
    return (vi)(larger(posterior, -posterior) < (cell)(COOP_TURBO_SURE_LLR * PER_NAT));
}
