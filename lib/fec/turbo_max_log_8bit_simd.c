// SPDX-License-Identifier: GPL-3.0-or-later
// The turbo decoder as max-log-MAP in 8 bits. LLRs are signed, but a metric is an unsigned cost:
// what a path pays for each bit in which it contradicts the sign of an LLR. The best path then
// stays near 0, so only hopeless ones saturate, and the metrics seldom need normalising.
#include "core/simd_lanes.h"
#include "fec/branches.h"
#include "fec/turbo.h"

typedef int8_t cell;
/// Unsigned, so that sums may wrap.
typedef uint8_t vcell __attribute__((vector_size(4 * LANES)));
typedef cell vsigned __attribute__((vector_size(4 * LANES)));
typedef vsigned vmask;

// The windows fill only half of an AVX-512 vector, so each is decoded as two parts.
enum { CELLS = 4 * LANES, PARTS = 2, FIRST_BRANCH_IS_NEUTRAL = false };
enum { NORMALISE_EVERY = 16, PER_NAT = 4, LLRS_AT_ONCE = 4 * LANES };

#define IMPOSSIBLE ((cell)UINT8_MAX)
#define MAX_CHANNEL_LLR 12.0F

#include "fec/turbo_integers.h"

#if defined(X86)
#define ON_BYTES(x86, neon, a, b) X86(x86)((vinteger)(a), (vinteger)(b))
#elif defined(__aarch64__)
#define ON_BYTES(x86, neon, a, b) neon(a, b)
#endif

INLINE vcell both(vcell a, vcell b)
{
#ifdef ON_BYTES
    return (vcell)ON_BYTES(adds_epu8, vqaddq_u8, a, b);
#else
    return (a + b) | (vcell)(a + b < a);
#endif
}

INLINE vcell either(vcell a, vcell b)
{
#ifdef ON_BYTES
    return (vcell)ON_BYTES(min_epu8, vminq_u8, a, b);
#else
    return b ^ ((a ^ b) & (vcell)(a < b));
#endif
}

/// Of two LLRs, and it saturates.
INLINE vcell signed_sum(vcell a, vcell b)
{
#ifdef ON_BYTES
    return (vcell)ON_BYTES(adds_epi8, vqaddq_s8, (vsigned)a, (vsigned)b);
#else
    const vcell overflow = (vcell)((vsigned)(~(a ^ b) & (a ^ (a + b))) < 0);
    return (overflow & ((a >> 7) + INT8_MAX)) | (~overflow & (a + b));
#endif
}

INLINE vcell signed_difference(vcell a, vcell b)
{
#ifdef ON_BYTES
    return (vcell)ON_BYTES(subs_epi8, vqsubq_s8, (vsigned)a, (vsigned)b);
#else
    const vcell overflow = (vcell)((vsigned)((a ^ b) & (a ^ (a - b))) < 0);
    return (overflow & ((a >> 7) + INT8_MAX)) | (~overflow & (a - b));
#endif
}

/// What a 0 pays against this LLR. A 1 pays that less the LLR.
INLINE vcell cost_of_zero(vcell llr)
{
#if LANES >= 8 || defined(__aarch64__)
    return (vcell)ON_BYTES(max_epi8, vmaxq_s8, (vsigned)llr, (vsigned){0});
#else
    return llr & (vcell)((vsigned)llr > 0);
#endif
}

INLINE void cells_from_llrs(cell *to, const float *llrs)
{
    const vwords low = words_from_llrs(llrs), high = words_from_llrs(llrs + 2 * LANES);
#ifdef X86
    const vi in_order = vi_lane() % (LANES / 4) * 4 + vi_lane() / (LANES / 4);
    const vf cells = vf_permute((vf)X86(packs_epi16)((vinteger)low, (vinteger)high), in_order);
    memcpy(to, &cells, sizeof cells);
#else
    for (int i = 0; i < 2 * LANES; i++) {
        to[i] = (cell)low[i];
        to[i + 2 * LANES] = (cell)high[i];
    }
#endif
}

INLINE void branch_metrics(vcell input, vcell parity, vcell gamma[4])
{
    gamma[0] = cost_of_zero(input) + cost_of_zero(parity);
    gamma[1] = gamma[0] - parity;
    gamma[2] = gamma[0] - input;
    gamma[3] = gamma[1] - input;
}

INLINE void normalise(vcell *metrics, unsigned states)
{
    vcell least[COOP_MAX_STATES];
    FOR_UNROLLED (unsigned s = 0; s < states; s++)
        least[s] = metrics[s];
    FOR_UNROLLED (unsigned s = states - 1; s > 0; s--)
        least[(s - 1) / 2] = either(least[(s - 1) / 2], least[s]);
    FOR_UNROLLED (unsigned s = 0; s < states; s++)
        metrics[s] -= least[0];
}

/// llrs * scale / 32, rounded. Bytes have no product, so it goes through words.
INLINE vcell scaled(vcell llrs, int scale)
{
#if LANES >= 8
    const vinteger zero = {0}, factor = X86(set1_epi16)((short)(4 * scale));
    const vinteger low = X86(unpacklo_epi8)(zero, (vinteger)llrs);
    const vinteger high = X86(unpackhi_epi8)(zero, (vinteger)llrs);
    return (vcell)X86(packs_epi16)(X86(mulhrs_epi16)(low, factor), X86(mulhrs_epi16)(high, factor));
#else
    typedef uint16_t vpairs __attribute__((vector_size(4 * LANES)));
    const vwords even = (vwords)((vpairs)llrs << 8) >> 8, odd = (vwords)llrs >> 8;
    const int16_t factor = (int16_t)(8 * scale);
    return (vcell)((vpairs)(even * factor + 128) >> 8 | ((vpairs)(odd * factor + 128) & 0xFF00));
#endif
}

INLINE vcell output_of(vcell zero, vcell one, vcell input, vcell systematic, int scale)
{
    // Each cost without the input's own share, and less 128, which makes it a signed byte.
    const vcell share = cost_of_zero(input) ^ 0x80;
    const vcell extrinsic = signed_difference(zero - share, one - (share - input));
    return signed_sum(systematic, scaled(extrinsic, scale));
}

INLINE vcell posterior_of(vcell input, vcell output, vcell systematic)
{
    return signed_sum(input, output - systematic);
}

#include "fec/turbo_iterate.h"

const coop_turbo_kernels COOP_SIMD_EXPORT(coop_turbo_max_log_8bit) = {
    .cell_size = sizeof(cell), .parts = PARTS, .overlap = 12, .block_rows = 60, .decode = decode};
