// SPDX-License-Identifier: GPL-3.0-or-later
// Spreading multiplies the code by each symbol. Despreading is the matched filter: the inner
// product of the code with one symbol's chips.
#include "core/simd.h"
#include "modem/spreading_kernels.h"

static void spread(const float *code, size_t chips, const coop_complex *symbols, coop_complex *out,
                   size_t count)
{
    const size_t floats = 2 * chips;
    for (size_t s = 0; s < count; s++) {
        const float *parts = (const float *)(symbols + s);
        const vf symbol = vf_select((vi_lane() & 1) != 0, vf_all(parts[1]), vf_all(parts[0]));
        float *to = (float *)(out + s * chips);
        for (size_t i = 0; i < floats; i += LANES)
            vf_store_some(to + i, symbol * vf_load_some(code + i, floats - i), floats - i);
    }
}

static void despread(const float *code, size_t chips, const coop_complex *in, coop_complex *symbols,
                     size_t count)
{
    const size_t floats = 2 * chips;
    for (size_t s = 0; s < count; s++) {
        const float *from = (const float *)(in + s * chips);
        vf sum = {0};
        for (size_t i = 0; i < floats; i += LANES)
            sum += vf_load_some(from + i, floats - i) * vf_load_some(code + i, floats - i);
#pragma GCC unroll 4
        for (int step = LANES / 2; step > 1; step /= 2)
            sum += vf_permute(sum, vi_lane() ^ step);
        memcpy(symbols + s, &sum, sizeof *symbols);
    }
}

const coop_spreading_kernels COOP_SIMD_EXPORT(coop_spreading_kernels) = {spread, despread};
