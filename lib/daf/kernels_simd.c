// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd.h"
#include "core/support.h"
#include "daf/kernels.h"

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

/// metrics[p] becomes the log-likelihood of the bits p; bit k lies between samples k and k + 1.
static void score_patterns(pair_terms terms, int window, vf *metrics, vf *pull)
{
    metrics[0] = (vf){0};
    for (int newest = 1; newest < window; newest++) {
        // pull[p] is how far the earlier samples draw the newest towards the sign of the last.
        pull[0] = terms[0][newest];
        for (int i = 1, half = 1; i < newest; i++, half *= 2) {
            const vf term = terms[i][newest];
            for (int p = 0; p < half; p++) {
                const vf earlier = pull[p];
                pull[p] = term + earlier;
                pull[p + half] = term - earlier;
            }
        }
        for (int p = 0, half = 1 << (newest - 1); p < half; p++) {
            const vf earlier = metrics[p];
            metrics[p] = earlier + pull[p];
            metrics[p + half] = earlier - pull[p];
        }
    }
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

static void msdd(const coop_complex *const *branches, int count,
                 const coop_daf_pair_weights weights[2], int window, float *scratch, float *llr,
                 size_t bits)
{
    const size_t stride = window - 1;
    vf *metrics = (vf *)scratch, *pull = metrics + (1 << stride);
    for (size_t first = 0; first < bits; first += LANES * stride) {
        // The last window slides back to end with the frame.
        size_t starts[LANES];
        for (int lane = 0; lane < LANES; lane++)
            starts[lane] = coop_min_size(first + lane * stride, bits - stride);
        pair_terms terms;
        for (int j = 1; j < window; j++)
            for (int i = 0; i < j; i++)
                terms[i][j] = (vf){0};
        for (int b = 0; b < count; b++)
            add_pair_terms(branches[b], &weights[b > 0], starts, window, terms);
        score_patterns(terms, window, metrics, pull);
        for (int k = window - 2; k >= 0; k--) {
            const vf soft = fold_top_bit(metrics, 1 << k);
            for (int lane = 0; lane < LANES; lane++)
                if (starts[lane] + k >= first + lane * stride)
                    llr[starts[lane] + k] = soft[lane];
        }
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
