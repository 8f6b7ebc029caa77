// SPDX-License-Identifier: GPL-3.0-or-later
// What the turbo decoder's two kinds of integer share: the way from LLRs and back. The including
// file defines the cell, PER_NAT and MAX_CHANNEL_LLR.
#pragma once

#define NEUTRAL 0

/// Rounds to the nearest. Below -MAX_CHANNEL_LLR the result is only known to be as low.
INLINE vi steps_from_llrs(const float *llrs)
{
#ifdef X86
    const vf x = vf_load(llrs);
    const vf bounded = vf_min(x, vf_all(MAX_CHANNEL_LLR)) * (float)PER_NAT;
    return (vi)X86(cvtps_epi32)(bounded) & (x >= -INFINITY);
#else
    // Adding this leaves the nearest integer in the low bits.
    const vf rounder = vf_all(0x1.8p23F);
    return (vi)(vf_clamp(vf_load(llrs), MAX_CHANNEL_LLR) * (float)PER_NAT + rounder) - (vi)rounder;
#endif
}

typedef int16_t vwords __attribute__((vector_size(4 * LANES)));

/// 2 LANES of them, limited to +-MAX_CHANNEL_LLR. On x86, each 16 bytes hold four of the first half
/// and then four of the second.
INLINE vwords words_from_llrs(const float *llrs)
{
    const vi low = steps_from_llrs(llrs), high = steps_from_llrs(llrs + LANES);
#ifdef X86
    return (vwords)X86(max_epi16)(X86(packs_epi32)((vinteger)low, (vinteger)high),
                                  X86(set1_epi16)((short)(-MAX_CHANNEL_LLR * PER_NAT)));
#else
    return (vwords){low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]};
#endif
}

static void llrs_from_cells(float *restrict to, const cell *restrict from, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = (float)from[i] * (1.0F / PER_NAT);
}

/// Not zero where the bit is in doubt.
INLINE vmask doubt_of(vcell posterior)
{
    const cell sure = (cell)(COOP_TURBO_SURE_LLR * PER_NAT);
    return ((vmask)posterior < sure) & ((vmask)posterior > (cell)-sure);
}
