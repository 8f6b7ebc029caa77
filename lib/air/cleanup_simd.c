// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleanup_kernels.h"
#include "core/simd_math.h"

#include <complex.h>

INLINE vf swapped(vf x)
{
    return vf_permute(x, vi_lane() ^ 1);
}

/// -1 for each real part, and 1 for each imaginary one.
INLINE vf signs(void)
{
    return vf_select((vi_lane() & 1) == 0, vf_all(-1), vf_all(1));
}

static void sanitise(coop_complex *x, size_t count)
{
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const vf parts = vf_load((float *)x + i);
        vf_store((float *)x + i, vf_select(vf_abs(parts) < 1e9F, parts, (vf){0}));
    }
}

static void energies(const coop_complex *x, size_t length, size_t pieces, float *sums)
{
    for (size_t piece = 0; piece < pieces; piece++, x += length) {
        vf sum = {0};
        for (size_t i = 0; i < 2 * length; i += LANES) {
            const vf parts = vf_load_some((const float *)x + i, 2 * length - i);
            sum += parts * parts;
        }
        sums[piece] = vf_sum(sum);
    }
}

static void phasors(uint32_t step, coop_complex *out, size_t count)
{
    vu phases = (vu)vi_lane() * step;
    for (size_t i = 0; i < count; i += LANES, phases += LANES * step)
        vc_store_some(out + i, vc_phasor(phases), count - i);
}

static void project(const coop_complex *x, const coop_complex *shape, size_t length, size_t pieces,
                    coop_complex *sums)
{
    for (size_t piece = 0; piece < pieces; piece++, x += length) {
        vf along = {0}, across = {0};
        for (size_t i = 0; i < 2 * length; i += LANES) {
            const vf parts = vf_load((const float *)x + i), by = vf_load((const float *)shape + i);
            along += parts * by;
            across += parts * swapped(by);
        }
        sums[piece] = vf_sum(along) + I * vf_sum(across * signs());
    }
}

static void subtract(coop_complex *x, const coop_complex *shape, size_t length, size_t pieces,
                     const coop_complex *weights)
{
    for (size_t piece = 0; piece < pieces; piece++, x += length) {
        const vf real = vf_all(crealf(weights[piece])),
                 imaginary = signs() * cimagf(weights[piece]);
        for (size_t i = 0; i < 2 * length; i += LANES) {
            const vf by = vf_load((const float *)shape + i);
            vf_store((float *)x + i, vf_load((float *)x + i) - real * by - imaginary * swapped(by));
        }
    }
}

static void taper(const coop_complex *in, const float *window, coop_complex *out, size_t count)
{
    for (size_t i = 0; i < 2 * count; i += LANES)
        vf_store((float *)out + i, vf_load((const float *)in + i) * vf_load(window + i));
}

static void powers(const coop_complex *in, float *out, size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        vf_store_some(out + i, vc_norm(vc_load_some(in + i, count - i)), count - i);
}

const coop_cleanup_kernels COOP_SIMD_EXPORT(coop_cleanup_kernels) = {
    sanitise, energies, phasors, project, subtract, taper, powers};
