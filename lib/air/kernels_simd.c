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

static void match(const coop_complex *in, const coop_complex *chirp, float *share, size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        vf by_real[2] = {{0}}, by_imaginary[2] = {{0}}, squares[2] = {{0}};
        // A chirp reads the same from both ends.
        for (int j = 0; j < COOP_AIR_CHIRP / 2; j++) {
#pragma GCC unroll 2
            for (int h = 0; h < 2; h++) {
                const vf early = vf_load((const float *)(in + i + j) + h * LANES);
                const vf late =
                    vf_load((const float *)(in + i + COOP_AIR_CHIRP - 1 - j) + h * LANES);
                by_real[h] += crealf(chirp[j]) * (early + late);
                by_imaginary[h] += cimagf(chirp[j]) * (early + late);
                squares[h] += early * early + late * late;
            }
        }
        const vc a = parted(by_real[0], by_real[1]), b = parted(by_imaginary[0], by_imaginary[1]);
        const vc power = parted(squares[0], squares[1]);
        vf_store(share + i, vc_norm((vc){a.re + b.im, a.im - b.re}) /
                                ((float)COOP_AIR_CHIRP * (power.re + power.im) + 1e-30F));
    }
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

const coop_air_kernels COOP_SIMD_EXPORT(coop_air_kernels) = {filter, match,  rotate,
                                                             clean,  energy, limit};
