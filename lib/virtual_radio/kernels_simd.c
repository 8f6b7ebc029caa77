// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_radio/kernels.h"

#include "core/simd_math.h"

#include <complex.h>

static void add_path(const coop_complex *in, const float *taps, const coop_path_gain *gain,
                     coop_complex *out)
{
    enum { VECTORS = 8, PAIRS = LANES / 2 };
    coop_complex delayed[COOP_DELAY_SEGMENT];
    for (int i = 0; i < COOP_DELAY_SEGMENT; i += VECTORS * PAIRS) {
        vf sums[VECTORS] = {0};
        for (int t = 0; t < COOP_DELAY_TAPS; t++) {
#pragma GCC unroll 8
            for (int v = 0; v < VECTORS; v++)
                sums[v] += taps[t] * vf_load((const float *)(in + i + t + v * PAIRS));
        }
        memcpy(delayed + i, sums, sizeof sums);
    }
    for (int i = 0; i < COOP_DELAY_SEGMENT; i += LANES) {
        const vi at = vi_lane() + i;
        const vc fading = {crealf(gain->gain) + crealf(gain->slope) * vf_from_vi(at),
                           cimagf(gain->gain) + cimagf(gain->slope) * vf_from_vi(at)};
        const vc h = vc_multiply(fading, vc_phasor(gain->phase + gain->step * (vu)at));
        const vc path = vc_multiply(h, vc_load_some(delayed + i, LANES));
        vc_store_some(out + i, vc_add(vc_load_some(out + i, LANES), path), LANES);
    }
}

static void digitise(coop_complex *samples, size_t count, float scale, float levels)
{
    const float rounder = 0x1.8p23F;
    float *floats = (float *)samples;
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const vf x = vf_load_some(floats + i, 2 * count - i) * (scale * levels);
        const vf code = (vf_min(vf_clamp(x, levels), vf_all(levels - 1)) + rounder) - rounder;
        vf_store_some(floats + i, code * (1 / levels), 2 * count - i);
    }
}

static size_t clip(const coop_complex *in, coop_complex *out, size_t count, bool *loud)
{
    vi beyond = {0};
    vf level = {0};
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const vf x = vf_load_some((const float *)in + i, 2 * count - i);
        const vf limited = vf_clamp(x, 1);
        const vi changed = limited != x;
        beyond -= changed | (vi)vf_permute((vf)changed, vi_lane() ^ 1);
        level = vf_max(level, vf_abs(limited));
        vf_store_some((float *)out + i, limited, 2 * count - i);
    }
    if (vf_sum(level) > 0)
        *loud = true;
    return (size_t)vf_sum(vf_from_vi(beyond)) / 2;
}

static void map_iq(coop_complex *samples, size_t count, const coop_iq_map *map)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vc x = vc_load_some(samples + i, count - i);
        const vc y = {map->ii * x.re + map->iq * x.im + map->offset,
                      map->qi * x.re + map->qq * x.im};
        vc_store_some(samples + i, y, count - i);
    }
}

static void rotate(coop_complex *samples, size_t count, const uint32_t *phases)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vc turn = vc_phasor((vu)vf_load_some((const float *)(phases + i), count - i));
        vc_store_some(samples + i, vc_multiply(turn, vc_load_some(samples + i, count - i)),
                      count - i);
    }
}

static void add_tone(coop_complex *samples, size_t count, float amplitude, uint32_t phase,
                     uint32_t step)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vc x = vc_load_some(samples + i, count - i);
        const vc tone = vc_phasor(phase + step * ((vu)vi_lane() + (uint32_t)i));
        vc_store_some(samples + i, (vc){x.re + amplitude * tone.re, x.im + amplitude * tone.im},
                      count - i);
    }
}

static void compress(coop_complex *samples, size_t count, float saturation, float smoothness)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vc x = vc_load_some(samples + i, count - i);
        const vf drive = smoothness * vf_log((x.re * x.re + x.im * x.im) / saturation + 1e-30F);
        // log(1 + exp(drive)), in a form that neither overflows nor meets denormal numbers.
        const vf knee = vf_log(1 + vf_exp(-vf_min(vf_abs(drive), vf_all(20))));
        const vf gain = vf_exp((vf_max(drive, vf_all(0)) + knee) * (-0.5F / smoothness));
        vc_store_some(samples + i, (vc){gain * x.re, gain * x.im}, count - i);
    }
}

const coop_medium_kernels COOP_SIMD_EXPORT(coop_medium_kernels) = {
    add_path, digitise, clip, map_iq, rotate, add_tone, compress};
