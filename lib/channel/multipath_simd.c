// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/multipath_kernels.h"
#include "core/simd_math.h"

static void rotate(const coop_complex *in, uint32_t phase, uint32_t step, coop_complex *out,
                   size_t count)
{
    for (size_t n = 0; n < count; n += LANES) {
        const vc turn = vc_phasor(phase + ((vu)vi_lane() + (uint32_t)n) * step);
        vc_store_some(out + n, vc_multiply(vc_load_some(in + n, count - n), turn), count - n);
    }
}

/// Up to `vectors` vectors of interleaved samples, of which `floats` are left.
INLINE void convolve_run(const float *taps, size_t tap_count, const float *in, float *out,
                         int vectors, size_t floats)
{
    vf straight[4], crossed[4];
    for (int v = 0; v < vectors; v++) {
        straight[v] = vf_load_some(out + v * LANES, floats);
        crossed[v] = (vf){0};
    }
    for (size_t l = 0; l < tap_count; l++)
        for (int v = 0; v < vectors; v++) {
            const vf x = vf_load_some(in + v * LANES - 2 * l, floats);
            straight[v] += x * taps[2 * l];
            crossed[v] += x * taps[2 * l + 1];
        }
    for (int v = 0; v < vectors; v++) {
        const vf turned = vf_flip(vf_permute(crossed[v], vi_lane() ^ 1), ~(vu)vi_lane() << 31);
        vf_store_some(out + v * LANES, straight[v] + turned, floats);
    }
}

static void convolve(const coop_complex *taps, size_t tap_count, const coop_complex *in,
                     coop_complex *out, size_t count)
{
    const float *weights = (const float *)taps, *from = (const float *)in;
    size_t i = 0;
    for (; i + 4 * LANES <= 2 * count; i += 4 * LANES)
        convolve_run(weights, tap_count, from + i, (float *)out + i, 4, LANES);
    for (; i < 2 * count; i += LANES)
        convolve_run(weights, tap_count, from + i, (float *)out + i, 1, 2 * count - i);
}

const coop_multipath_kernels COOP_SIMD_EXPORT(coop_multipath_kernels) = {rotate, convolve};
