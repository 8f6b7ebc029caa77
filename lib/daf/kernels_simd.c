// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd_math.h"
#include "core/support.h"
#include "daf/kernels.h"

#include <float.h>

/// A symbol's sign is the XOR of all bits up to it, found as a prefix sum within each vector.
static void modulate(const uint8_t *data, float amplitude, coop_complex *out, size_t bits)
{
    out[0] = amplitude;
    vu before = {0};
    for (size_t i = 0; i < bits; i += LANES) {
        vu sign = (vu)vi_load_bits(data + i, bits - i) << 31;
#pragma GCC unroll 4
        for (int lag = 1; lag < LANES; lag *= 2)
            sign ^= (vu)vf_permute2((vf){0}, (vf)sign, vi_lane() + (LANES - lag));
        sign ^= before;
        before = (vu)vf_permute((vf)sign, (vi){0} + (LANES - 1));
        vc_store_some(out + 1 + i, (vc){vf_flip(vf_all(amplitude), sign), {0}}, bits - i);
    }
}

INLINE vc neighbour_product(const coop_complex *at, size_t left)
{
    return vc_correlate(vc_load_some(at, left), vc_load_some(at + 1, left));
}

static void add_branch(const coop_complex *branch, float scale, float *llr, size_t bits)
{
    for (size_t i = 0; i < bits; i += LANES) {
        const size_t left = bits - i;
        const vf term = scale * neighbour_product(branch + i, left).re;
        vf_store_some(llr + i, vf_load_some(llr + i, left) + term, left);
    }
}

static void select_branch(const coop_complex *branch, float scale, float *llr, size_t bits)
{
    for (size_t i = 0; i < bits; i += LANES) {
        const size_t left = bits - i;
        const vf term = scale * neighbour_product(branch + i, left).re;
        const vf kept = vf_load_some(llr + i, left);
        vf_store_some(llr + i, vf_select(vf_abs(term) > vf_abs(kept), term, kept), left);
    }
}

/// The relayed term of (16) with the weight (18), which needs the true relay-destination gain.
static void add_genie_branch(const coop_complex *branch, const coop_complex *gains,
                             const coop_daf_genie *genie, float *llr, size_t bits)
{
    for (size_t i = 0; i < bits; i += LANES) {
        const size_t left = bits - i;
        const vc before = vc_load_some(gains + i, left), now = vc_load_some(gains + i + 1, left);
        const vc turn = vc_correlate(before, now);
        const vf spread =
            genie->floor + vc_norm(before) + vc_norm(now) + genie->coupling * vc_norm(turn);
        const vf term =
            -4 * genie->scale / spread * vc_dot(turn, neighbour_product(branch + i, left));
        vf_store_some(llr + i, vf_load_some(llr + i, left) + term, left);
    }
}

enum { TAIL_BITS = 3, TAILS = 1 << TAIL_BITS };

typedef vf pair_terms[COOP_DAF_MAX_WINDOW][COOP_DAF_MAX_WINDOW];

/// Adds one branch to the terms of LANES windows, which start at `starts`.
static void add_pair_terms(const coop_complex *branch, const coop_daf_pair_weights *weights,
                           const size_t *starts, int window, pair_terms terms)
{
    coop_complex across[COOP_DAF_MAX_WINDOW][LANES];
    for (int lane = 0; lane < LANES; lane++)
        for (int j = 0; j < window; j++)
            across[j][lane] = branch[starts[lane] + j];
    vc samples[COOP_DAF_MAX_WINDOW];
    for (int j = 0; j < window; j++) {
        samples[j] = vc_load_some(across[j], LANES);
        for (int i = 0; i < j; i++)
            terms[i][j] += weights->weight[i][j] * vc_dot(samples[i], samples[j]);
    }
}

/// pull[p] becomes how far the samples up to `last` draw sample j towards the sign of `last`, given
/// their bits p. Bit k lies between samples k and k + 1.
INLINE void pull_on(pair_terms terms, int last, int j, vf *pull)
{
    pull[0] = terms[0][j];
    for (int i = 1, half = 1; i <= last; i++, half *= 2) {
        const vf term = terms[i][j];
        for (int p = 0; p < half; p++) {
            const vf earlier = pull[p];
            pull[p] = term + earlier;
            pull[p + half] = term - earlier;
        }
    }
}

/// metrics[p] becomes the log-likelihood of the bits p, from the samples up to `last`.
static void score_head(pair_terms terms, int last, vf *metrics, vf *pull)
{
    metrics[0] = (vf){0};
    for (int newest = 1; newest <= last; newest++) {
        pull_on(terms, newest - 1, newest, pull);
        for (int p = 0, half = 1 << (newest - 1); p < half; p++) {
            const vf earlier = metrics[p];
            metrics[p] = earlier + pull[p];
            metrics[p + half] = earlier - pull[p];
        }
    }
}

INLINE vf signed_by(int bits, vf x)
{
    return __builtin_parity(bits) ? -x : x;
}

/// Tries the three bits after sample `last` in registers, so that only an eighth of the patterns is
/// ever stored. Each of `heads` gets its best tail, and each of `tails` its best head.
static void score_tails(pair_terms terms, int last, vf *heads, vf *pulls, vf tails[TAILS])
{
    const int count = 1 << last;
    for (int k = 0; k < TAIL_BITS; k++)
        pull_on(terms, last, last + 1 + k, pulls + k * count);
    vf among[TAILS / 2], best[TAILS];
    FOR_UNROLLED (int t = 0; t < TAILS; t++) {
        among[t / 2] = signed_by(t & 2, terms[last + 1][last + 2]) +
                       signed_by(t & 4, terms[last + 2][last + 3]) +
                       signed_by(t & 6, terms[last + 1][last + 3]);
        best[t] = vf_all(-FLT_MAX);
    }
    for (int p = 0; p < count; p++) {
        vf sums[TAILS], top = {0};
        FOR_UNROLLED (int t = 0; t < TAILS; t++) {
            sums[t] = heads[p] + signed_by(t & 1, pulls[p]) + signed_by(t & 3, pulls[p + count]) +
                      signed_by(t, pulls[p + 2 * count]);
            best[t] = vf_max(best[t], sums[t]);
        }
        FOR_UNROLLED (int t = 0; t < TAILS; t += 2) {
            const vf pair = vf_max(sums[t], sums[t + 1]) + among[t / 2];
            top = t ? vf_max(top, pair) : pair;
        }
        heads[p] = top;
    }
    FOR_UNROLLED (int t = 0; t < TAILS; t++)
        tails[t] = best[t] + among[t / 2];
}

/// The LLR of the top bit of 2 * half metrics, which it then maximises out.
INLINE vf fold_top_bit(vf *metrics, int half)
{
    vf zero = metrics[0], one = metrics[half];
    for (int p = 0; p < half; p++) {
        zero = vf_max(zero, metrics[p]);
        one = vf_max(one, metrics[p + half]);
        metrics[p] = vf_max(metrics[p], metrics[p + half]);
    }
    return one - zero;
}

/// Max-log is off by at most the logarithm of half the patterns, so beyond this its sign is right.
#define SURE_LLR 8.0F

/// Replaces each max-log LLR in doubt by the one that sums the likelihoods of all patterns.
static void sum_patterns(pair_terms terms, int bits, vf *metrics, float soft[][LANES])
{
    vi doubt = {0};
    for (int k = 0; k < bits; k++)
        doubt |= vf_abs(vf_load(soft[k])) < SURE_LLR;
    if (vf_sum(vf_from_vi(doubt)) == 0)
        return;
    const int count = 1 << bits;
    score_head(terms, bits, metrics, metrics + count);
    vf top = metrics[0];
    for (int p = 0; p < count; p += 2)
        top = vf_max(top, vf_max(metrics[p], metrics[p + 1]));
    for (int p = 0; p < count; p++)
        metrics[p] = vf_exp(metrics[p] - top);
    for (int k = bits - 1, half = count / 2; half > 0; k--, half /= 2) {
        vf zero = {0}, one = {0};
        for (int p = 0; p < half; p++) {
            zero += metrics[p];
            one += metrics[p + half];
            metrics[p] += metrics[p + half];
        }
        const vf rough = vf_load(soft[k]);
        vf_store(soft[k], vf_select(vf_abs(rough) < SURE_LLR, vf_log(one) - vf_log(zero), rough));
    }
}

/// Scores every sign pattern of a window, with one window in each lane. A pattern's Gaussian
/// log-likelihood is a signed sum over the pairs of samples, so patterns share partial sums.
static void msdd(const coop_complex *const *branches, int count,
                 const coop_daf_pair_weights weights[2], int window, bool summed, float *scratch,
                 float *llr, size_t bits)
{
    const size_t stride = window - 1;
    // A window too short for a tail is filled up with samples that count for nothing.
    const int head_bits = window > TAIL_BITS ? window - 1 - TAIL_BITS : 0;
    vf *heads = (vf *)scratch, *pulls = heads + (1 << head_bits);
    for (size_t first = 0; first < bits; first += LANES * stride) {
        // The last window slides back to end with the frame.
        size_t starts[LANES];
        for (int lane = 0; lane < LANES; lane++)
            starts[lane] = coop_min_size(first + lane * stride, bits - stride);
        pair_terms terms;
        for (int j = 1; j <= head_bits + TAIL_BITS; j++)
            for (int i = 0; i < j; i++)
                terms[i][j] = (vf){0};
        for (int b = 0; b < count; b++)
            add_pair_terms(branches[b], &weights[b > 0], starts, window, terms);
        vf tails[TAILS];
        float soft[COOP_DAF_MAX_WINDOW][LANES];
        score_head(terms, head_bits, heads, pulls);
        score_tails(terms, head_bits, heads, pulls, tails);
        for (int k = TAIL_BITS - 1; k >= 0; k--)
            vf_store(soft[head_bits + k], fold_top_bit(tails, 1 << k));
        for (int k = head_bits - 1; k >= 0; k--)
            vf_store(soft[k], fold_top_bit(heads, 1 << k));
        if (summed)
            sum_patterns(terms, window - 1, heads, soft);
        for (size_t lane = 0, next = first; lane < LANES && next < bits; lane++, next += stride)
            for (size_t k = next - starts[lane]; k < stride; k++)
                llr[starts[lane] + k] = soft[k][lane];
    }
}

static void decide(float *llr, uint8_t *decisions, size_t bits)
{
    for (size_t i = 0; i < bits; i += LANES) {
        const vf soft = vf_clamp(vf_load_some(llr + i, bits - i), 1e30F);
        vf_store_some(llr + i, soft, bits - i);
        vi_store_bits(decisions + i, soft > 0, bits - i);
    }
}

const coop_daf_kernels COOP_SIMD_EXPORT(coop_daf_kernels) = {
    modulate, add_branch, select_branch, add_genie_branch, msdd, decide};
