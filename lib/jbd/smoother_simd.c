// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/algebra.h"
#include "jbd/smoother.h"

#include <complex.h>

/// A cost on each tap's power. Without it, floats cannot tell many close taps apart.
#define RIDGE 2e-5F
/// Noise alone leaves a weighted misfit of about 1 per carrier; more than this is the model's.
#define NOISE_MISFIT 1.5F

/// Transforms the carriers in `line`, and leaves in `line` the result at the `count` lags around 0.
static void to_lags(const coop_jbd_smoother *s, size_t count)
{
    const coop_fft *fft = &s->to_delay;
    memcpy(fft->in + s->size - s->below, s->line, s->below * sizeof *s->line);
    memcpy(fft->in + s->first_above, s->line + s->below,
           (s->carriers - s->below) * sizeof *s->line);
    coop_fft_run(fft);
    size_t from = (s->size - count / 2 % s->size) % s->size;
    for (size_t done = 0, run; done < count; done += run, from = 0) {
        run = coop_min_size(count - done, s->size - from);
        memcpy(s->line + done, fft->out + from, run * sizeof *s->line);
    }
}

static void weigh(coop_jbd_smoother *s, const float *weights, float scale)
{
    vf sum = {0};
    for (size_t k = 0; k < s->carriers; k += LANES)
        sum += vf_load_some(weights + k, s->carriers - k);
    const float total = vf_sum(sum);
    s->total_weight = total * scale;
    for (size_t k = 0; k < s->carriers; k += LANES) {
        const vf share = vf_load_some(weights + k, s->carriers - k) * (1 / total);
        vf_store(s->shares + k, share);
        vc_store_some(s->line + k, (vc){share, {0}}, LANES);
    }
    to_lags(s, 2 * s->lags);
    for (size_t l = 0; l < 2 * s->lags; l += LANES) {
        const vc overlap = vc_load_some(s->line + l, LANES);
        vf_store(s->overlap_re + l, overlap.re);
        vf_store(s->overlap_im + l, overlap.im);
    }
}

static coop_complex value_at(coop_jbd_grid grid, size_t index, size_t row)
{
    const float *cell = coop_jbd_cell(grid, index, row);
    return cell[0] + I * cell[COOP_JBD_TILE];
}

INLINE vc vc_all(coop_complex x)
{
    return (vc){vf_all(crealf(x)), vf_all(cimagf(x))};
}

/// A score's lowest bits give way to its candidate's number, so that one maximum finds both.
enum { LAG_MASK = 4 * COOP_OFDM_MAX_SUBCARRIERS - 1 };

INLINE vf keep_best(vf best, vf explained, size_t first)
{
    const vi tagged = ((vi)explained & ~LAG_MASK) | (vi_lane() + (int)first);
    return vf_max((vf)tagged, best);
}

INLINE vf best_of_lanes(vf best)
{
    FOR_UNROLLED (int step = LANES / 2; step > 0; step /= 2)
        best = vf_max(best, vf_permute(best, vi_lane() ^ step));
    return best;
}

/// Makes the candidate `lag` tap number `tap`, and returns the scores of the others.
INLINE vf take_tap(const coop_jbd_smoother *shared, int tap, size_t lag, float scale,
                   coop_complex amount)
{
    const coop_jbd_smoother s = *shared;
    coop_complex earlier[COOP_JBD_MAX_TAPS];
    for (int i = 0; i < tap; i++)
        earlier[i] = value_at(s.basis, lag, i);
    vf best = {0};
    for (size_t l = 0; l < s.lags; l += LANES) {
        const size_t apart = s.lags + l - lag;
        vc match = {vf_load(s.overlap_re + apart), vf_load(s.overlap_im + apart)};
        for (int i = 0; i < tap; i++)
            match = vc_subtract(match, vc_correlate(vc_all(earlier[i]), cell_load(s.basis, l, i)));
        match = vc_scale(match, vf_all(scale));
        const vc left =
            vc_subtract(cell_load(s.unexplained, l, 0), vc_multiply(match, vc_all(amount)));
        const vf novelty = vf_load(s.novelty + l) - vc_norm(match);
        cell_store(s.basis, l, tap, match);
        cell_store(s.unexplained, l, 0, left);
        vf_store(s.novelty + l, novelty);
        best = keep_best(best, (vf)((vi)(vc_norm(left) / novelty) & (novelty > RIDGE / 2)), l);
    }
    return best;
}

/// Fits the lags in `line`. Returns the number of taps, and leaves any response in `line`.
static int fit(const coop_jbd_smoother *s, float least_score)
{
    vf best = {0};
    for (size_t l = 0; l < s->lags; l += LANES) {
        const vc match = vc_load_some(s->line + l, LANES);
        cell_store(s->unexplained, l, 0, match);
        vf_store(s->novelty + l, vf_all(1 + RIDGE));
        best = keep_best(best, vc_norm(match), l);
    }
    size_t lags[COOP_JBD_MAX_TAPS];
    float scales[COOP_JBD_MAX_TAPS];
    coop_complex amounts[COOP_JBD_MAX_TAPS];
    int taps = 0;
    for (; taps < s->max_taps; taps++) {
        best = best_of_lanes(best);
        if (!(best[0] > least_score))
            break;
        lags[taps] = ((vi)best)[0] & LAG_MASK;
        scales[taps] = 1 / sqrtf(s->novelty[lags[taps]]);
        amounts[taps] = value_at(s->unexplained, lags[taps], 0) * scales[taps];
        best = take_tap(s, taps, lags[taps], scales[taps], amounts[taps]);
    }
    if (taps == 0)
        return 0;
    const coop_fft *fft = &s->to_frequency;
    memset(fft->in, 0, s->size * sizeof *fft->in);
    for (int i = taps - 1; i >= 0; i--) {
        amounts[i] *= scales[i];
        for (int j = 0; j < i; j++)
            amounts[j] -= conjf(value_at(s->basis, lags[i], j)) * amounts[i];
        const size_t bin = lags[i] + s->size - s->lags / 2;
        fft->in[bin < s->size ? bin : bin - s->size] += amounts[i];
    }
    coop_fft_run(fft);
    memcpy(s->line, fft->out + s->size - s->below, s->below * sizeof *s->line);
    memcpy(s->line + s->below, fft->out + s->first_above,
           (s->carriers - s->below) * sizeof *s->line);
    return taps;
}

/// Returns the number of taps, and leaves their response in `line`.
static int fit_row(const coop_jbd_smoother *s, float threshold, coop_jbd_grid gains, size_t row)
{
    const size_t carriers = s->carriers;
    for (size_t k = 0; k < carriers; k += LANES)
        vc_store_some(s->line + k, vc_scale(cell_load(gains, k, row), vf_load(s->shares + k)),
                      LANES);
    to_lags(s, s->lags);
    const int taps = fit(s, threshold / s->total_weight);
    if (taps == 0)
        memset(s->line, 0, carriers * sizeof *s->line);
    return taps;
}

static void fit_taps(const coop_jbd_smoother *s, float threshold, coop_jbd_grid gains)
{
    const size_t carriers = s->carriers;
    const int taps = fit_row(s, threshold, gains, 0);
    vf imaginary = {0};
    for (size_t k = 0; k < carriers; k += LANES) {
        const vf fitted = vc_load_some(s->line + k, carriers - k).im;
        imaginary += vf_load(s->shares + k) * fitted * fitted;
    }
    // Noise explains half a unit for each tap, and more for taps that were chosen for it.
    const float chance = (2 * (float)taps + 4) / (s->total_weight * vf_sum(imaginary));
    const float kept = fmaxf(1 - chance * chance, 0);
    for (size_t k = 0; k < carriers; k += LANES) {
        const vc fitted = vc_load_some(s->line + k, carriers - k);
        cell_store(gains, k, 0, (vc){fitted.re, fitted.im * kept});
    }
}

static void smooth(const coop_jbd_smoother *s, float threshold, coop_jbd_grid gains, size_t row)
{
    const size_t carriers = s->carriers;
    fit_row(s, threshold, gains, row);
    vf misfit = {0};
    for (size_t k = 0; k < carriers; k += LANES) {
        const vc fitted = vc_load_some(s->line + k, carriers - k);
        misfit += vf_load(s->shares + k) * vc_norm(vc_subtract(cell_load(gains, k, row), fitted));
    }
    // Where a few taps cannot describe the channel, each carrier keeps a part of its own estimate.
    const float excess = vf_sum(misfit) * s->total_weight - NOISE_MISFIT * (float)carriers;
    for (size_t k = 0; k < carriers; k += LANES) {
        vc result = vc_load_some(s->line + k, carriers - k);
        if (excess > 0) {
            const vf odds = vf_load(s->shares + k) * excess;
            const vc own = vc_subtract(cell_load(gains, k, row), result);
            result = vc_add(result, vc_scale(own, odds / (1 + odds)));
        }
        cell_store(gains, k, row, result);
    }
}

const coop_jbd_smoother_kernels COOP_SIMD_EXPORT(coop_jbd_smoother_kernels) = {weigh, smooth,
                                                                               fit_taps};
