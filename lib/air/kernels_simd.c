// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/kernels.h"
#include "core/simd_math.h"

#include <complex.h>
#include <math.h>

static void filter(const coop_complex *in, const int *offsets, const float *taps, int tap_count,
                   coop_complex *out, size_t count)
{
    enum { SUMS = 8 };
    for (size_t i = 0; i < 2 * count; i += SUMS * LANES) {
        vf sums[SUMS] = {{0}};
        for (int j = 0; j < tap_count; j++) {
            const float *from = (const float *)(in + offsets[j]) + i;
#pragma GCC unroll 8
            for (int s = 0; s < SUMS; s++)
                sums[s] += taps[j] * vf_load(from + s * LANES);
        }
#pragma GCC unroll 8
        for (int s = 0; s < SUMS; s++)
            vf_store((float *)out + i + s * LANES, sums[s]);
    }
}

INLINE vc parted(vf low, vf high)
{
    return (vc){vf_permute2(low, high, 2 * vi_lane()), vf_permute2(low, high, 2 * vi_lane() + 1)};
}

static void convolve(const coop_complex *in, const int *offsets, const coop_complex *taps,
                     int tap_count, coop_complex *out, size_t count)
{
    enum { SUMS = 4 };
    const vf signs = vf_select((vi_lane() & 1) == 0, vf_all(-1), vf_all(1));
    for (size_t i = 0; i < 2 * count; i += SUMS * LANES) {
        vf by_real[SUMS] = {{0}}, by_imaginary[SUMS] = {{0}};
        for (int j = 0; j < tap_count; j++) {
            const float *from = (const float *)(in + offsets[j]) + i;
#pragma GCC unroll 4
            for (int s = 0; s < SUMS; s++) {
                const vf x = vf_load(from + s * LANES);
                by_real[s] += crealf(taps[j]) * x;
                by_imaginary[s] += cimagf(taps[j]) * x;
            }
        }
#pragma GCC unroll 4
        for (int s = 0; s < SUMS; s++)
            vf_store((float *)out + i + s * LANES,
                     by_real[s] + signs * vf_permute(by_imaginary[s], vi_lane() ^ 1));
    }
}

static coop_complex correlate(const coop_complex *a, const coop_complex *b, size_t count)
{
    vc sum = {{0}, {0}};
    for (size_t i = 0; i < count; i += LANES)
        sum = vc_add(sum,
                     vc_correlate(vc_load_some(a + i, count - i), vc_load_some(b + i, count - i)));
    return vf_sum(sum.re) + I * vf_sum(sum.im);
}

static void mix(const coop_complex *a, const coop_complex *b, coop_complex *out, size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        vc_store_some(out + i,
                      vc_correlate(vc_load_some(a + i, count - i), vc_load_some(b + i, count - i)),
                      count - i);
}

static void survey(const coop_complex *bins, size_t bands, float *powers, float *sums, float *peaks)
{
    for (size_t band = 0; band < bands; band++) {
        vf sum = {0}, peak = {0};
        for (size_t i = band * COOP_AIR_BAND; i < (band + 1) * COOP_AIR_BAND; i += LANES) {
            const vf power = vc_norm(vc_load_some(bins + i, LANES));
            vf_store(powers + i, power);
            sum += power;
            peak = vf_max(peak, power);
        }
#pragma GCC unroll 4
        for (int step = LANES / 2; step > 0; step /= 2)
            peak = vf_max(peak, vf_permute(peak, vi_lane() ^ step));
        sums[band] = vf_sum(sum);
        peaks[band] = peak[0];
    }
}

static void unwind(const coop_complex *in, const float *radians, coop_complex *out, size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        // In 1/65536 of a turn, of which the shift drops the whole turns.
        const vf steps =
            vf_clamp(vf_load_some(radians + i, count - i) * (float)(-0x1p15 / M_PI), 1e9F);
        const vc turn = vc_phasor((vu) __builtin_convertvector(steps, vi) << 16);
        vc_store_some(out + i, vc_multiply(vc_load_some(in + i, count - i), turn), count - i);
    }
}

/// On one axis, level l has the log-likelihood l (2 matched - l snr).
INLINE vf soften_axis(vf matched, vf snr, const float *levels, vf *variance)
{
    const vf size = vf_abs(matched);
    const vf first = levels[0] * (2 * size - levels[0] * snr),
             second = levels[1] * (2 * size - levels[1] * snr), most = vf_max(first, second);
    const vf weights[] = {vf_exp(vf_max(first - most, vf_all(-30))),
                          vf_exp(vf_max(second - most, vf_all(-30)))};
    vf sum = {0}, squares = {0}, total = {0};
    for (int l = 0; l < 2; l++) {
        const vf opposite = vf_exp(vf_max(-4 * levels[l] * size, vf_all(-30)));
        sum += weights[l] * levels[l] * (1 - opposite);
        squares += weights[l] * levels[l] * levels[l] * (1 + opposite);
        total += weights[l] * (1 + opposite);
    }
    *variance += vf_max(squares / total - sum * sum / (total * total), (vf){0});
    return vf_flip(sum / total, (vu)matched);
}

static float soften(const coop_complex *in, const coop_complex *gains, float noise,
                    const coop_air_alphabet *alphabet, coop_complex *means, size_t count)
{
    vf doubt = {0};
    for (size_t i = 0; i < count; i += LANES) {
        vf variance = {0};
        const vc gain = vc_load_some(gains + i, count - i);
        const vc matched =
            vc_scale(vc_correlate(gain, vc_load_some(in + i, count - i)), vf_all(1 / noise));
        const vf snr = vc_norm(gain) / noise;
        vc_store_some(means + i,
                      (vc){soften_axis(matched.re, snr, alphabet->real, &variance),
                           soften_axis(matched.im, snr, alphabet->imaginary, &variance)},
                      count - i);
        doubt += vf_select(vi_lane() < (int)(count - i), variance, (vf){0});
    }
    return vf_sum(doubt) / (float)count;
}

static uint32_t as_turns(double cycles)
{
    return (uint32_t)(uint64_t)((cycles - floor(cycles)) * 0x1p32);
}

static void rotate(const coop_complex *in, double phase, double step, float scale,
                   coop_complex *out, size_t count)
{
    const uint32_t turns = as_turns(step);
    vu phases = as_turns(phase) + (vu)vi_lane() * turns;
    for (size_t i = 0; i < count; i += LANES, phases += LANES * turns) {
        const vc turned = vc_multiply(vc_load_some(in + i, count - i), vc_phasor(phases));
        vc_store_some(out + i, vc_scale(turned, vf_all(scale)), count - i);
    }
}

static coop_complex clean(const coop_complex *in, coop_complex *out, size_t count)
{
    vf sum = {0};
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const vf x = vf_load_some((const float *)in + i, 2 * count - i);
        const vf kept = vf_select(vf_abs(x) < 1e9F, x, (vf){0});
        vf_store_some((float *)out + i, kept, 2 * count - i);
        sum += kept;
    }
    const vc parts = parted(sum, (vf){0});
    return vf_sum(parts.re) + I * vf_sum(parts.im);
}

static float energy(const coop_complex *x, coop_complex centre, size_t count)
{
    const vf mean = vf_select((vi_lane() & 1) == 0, vf_all(crealf(centre)), vf_all(cimagf(centre)));
    vf sum = {0};
    for (size_t i = 0; i < 2 * count; i += 2 * LANES) {
        const vf a = vf_load((const float *)x + i) - mean;
        const vf b = vf_load((const float *)x + i + LANES) - mean;
        sum += a * a + b * b;
    }
    return vf_sum(sum);
}

static void limit(coop_complex *x, size_t count)
{
    // A little under 1, so that rounding cannot carry a sample over.
    const float ceiling = 0.99999F;
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const vf parts = vf_clamp(vf_load_some((float *)x + i, 2 * count - i), 1e9F);
        const vf power = parts * parts + vf_permute(parts * parts, vi_lane() ^ 1);
        const vf excess = vf_sqrt(vf_max(power / (ceiling * ceiling), vf_all(1)));
        vf_store_some((float *)x + i, parts / excess, 2 * count - i);
    }
}

const coop_air_kernels COOP_SIMD_EXPORT(coop_air_kernels) = {
    filter, convolve, correlate, mix, survey, unwind, soften, rotate, clean, energy, limit};
