// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd.h"
#include "modem/ofdm_kernels.h"

static void scale(const coop_complex *in, float factor, coop_complex *out, size_t count)
{
    for (size_t i = 0; i < 2 * count; i += LANES)
        vf_store_some((float *)out + i, vf_load_some((const float *)in + i, 2 * count - i) * factor,
                      2 * count - i);
}

const coop_ofdm_kernels COOP_SIMD_EXPORT(coop_ofdm_kernels) = {scale};
