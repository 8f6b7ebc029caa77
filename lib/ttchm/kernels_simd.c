// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd_math.h"
#include "ttchm/kernels.h"

#define MAX_LLR 1e4F
#define AMPLITUDE_4QAM 0.707106781F

/// ln p(y | x) = x matched - x^2 energy + constant, for the axis in each lane.
typedef struct {
    vf matched, energy;
} axes;

INLINE axes axes_at(const coop_hm *hm, const coop_complex *received, const coop_complex *gains,
                    size_t at, size_t count)
{
    const vf y = vf_load_some((const float *)received + at, count - at);
    const vf h = vf_load_some((const float *)gains + at, count - at);
    const vf re = vf_permute(h, vi_lane() & ~1), im = vf_permute(h, vi_lane() | 1);
    const vf turned = vf_flip(vf_permute(y, vi_lane() ^ 1), (vu)vi_lane() << 31);
    return (axes){(re * y + im * turned) * (2 * hm->snr), (re * re + im * im) * hm->snr};
}

/// The top bit is set where the bit is 0, which is sent as -1.
INLINE vu signs_at(const uint8_t *bits, size_t at, size_t count)
{
    return (vu)~vi_load_bits(bits + at, count - at) << 31;
}

static void map(const coop_hm *hm, const uint8_t *l1, const uint8_t *l2, coop_complex *out,
                size_t symbols)
{
    const size_t count = 2 * symbols;
    const vf a = vf_all(l2 ? hm->a : AMPLITUDE_4QAM), b = vf_all(hm->b);
    const uint32_t mirror = hm->mirrored ? UINT32_MAX : 0;
    for (size_t i = 0; i < count; i += LANES) {
        const vu first = signs_at(l1, i, count);
        vf x = vf_flip(a, first);
        if (l2)
            x += vf_flip(b, signs_at(l2, i, count) ^ (first & mirror));
        vf_store_some((float *)out + i, x, count - i);
    }
}

/// 1 + exp(-|x|). The limit keeps products clear of denormal numbers.
INLINE vf one_plus_decay(vf x)
{
    return 1 + vf_exp(vf_max(-vf_abs(x), vf_all(-30)));
}

/// ln (e^p + e^q) / (e^r + e^s)
INLINE vf log_ratio(vf p, vf q, vf r, vf s)
{
    return vf_max(p, q) - vf_max(r, s) + vf_log(one_plus_decay(p - q) / one_plus_decay(r - s));
}

/// The likelihoods (15), which split by axis. An LLR of L2 sums them over L1, as in (17). One of L1
/// sums them over L2 if `exact`, and otherwise takes each quadrant as its centre (13).
static void demap(const coop_hm *constellation, coop_ttchm_layer layer,
                  const coop_complex *received, const coop_complex *gains, const uint8_t *l1,
                  float *llrs, size_t symbols)
{
    const coop_hm hm = *constellation;
    const size_t count = 2 * symbols;
    for (size_t i = 0; i < count; i += LANES) {
        const axes axis = axes_at(&hm, received, gains, i, count);
        const vf coarse = axis.matched * hm.a, fine = axis.matched * hm.b;
        const vf cross = axis.energy * (2 * hm.a * hm.b);
        // The metrics of the four points, from the most negative to the most positive.
        const vf m0 = -coarse - fine - cross, m1 = fine - coarse + cross;
        const vf m2 = coarse - fine + cross, m3 = coarse + fine - cross;
        vf llr;
        if (layer == COOP_TTCHM_4QAM) {
            llr = axis.matched * (2 * AMPLITUDE_4QAM);
        } else if (layer == COOP_TTCHM_L1) {
            llr = hm.exact ? log_ratio(m2, m3, m0, m1) : 2 * coarse;
        } else if (layer == COOP_TTCHM_L2) {
            llr = hm.mirrored ? log_ratio(m0, m3, m1, m2) : log_ratio(m1, m3, m0, m2);
        } else {
            const vu first = signs_at(l1, i, count);
            llr = 2 * (hm.mirrored ? vf_flip(fine, first) - cross : fine - vf_flip(cross, first));
        }
        vf_store_some(llrs + i, vf_clamp(llr, MAX_LLR), count - i);
    }
}

static void decide(const float *llrs, uint8_t *bits, size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        vi_store_bits(bits + i, vf_load_some(llrs + i, count - i) > 0, count - i);
}

/// A likelihood-ratio test. With its sign unknown, an axis gives ln cosh of half its LLR, less the
/// energy that it should have had.
static float presence(const coop_hm *hm, const coop_complex *received, const coop_complex *gains,
                      size_t symbols)
{
    const size_t count = 2 * symbols;
    vf sum = {0};
    for (size_t i = 0; i < count; i += LANES) {
        const axes axis = axes_at(hm, received, gains, i, count);
        const vf half_llr = vf_abs(axis.matched * AMPLITUDE_4QAM);
        const vf log_cosh = half_llr + vf_log(one_plus_decay(2 * half_llr) / 2);
        // The limit stops a few wild samples from outvoting the frame.
        sum += vf_clamp(log_cosh - axis.energy / 2, 20);
    }
    return vf_sum(sum);
}

static void add(float *llrs, const float *more, size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vf term = vf_clamp(vf_load_some(more + i, count - i), MAX_LLR);
        vf_store_some(llrs + i, vf_load_some(llrs + i, count - i) + term, count - i);
    }
}

const coop_hm_kernels COOP_SIMD_EXPORT(coop_hm_kernels) = {map, demap, decide, presence, add};
