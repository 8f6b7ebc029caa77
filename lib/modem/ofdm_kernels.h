// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loop of OFDM.
#pragma once

#include "core/dispatch.h"

typedef struct {
    /// out = factor in
    void (*scale)(const coop_complex *in, float factor, coop_complex *out, size_t count);
} coop_ofdm_kernels;

COOP_SIMD_DECLARE(coop_ofdm_kernels, coop_ofdm_kernels);
