// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of the hierarchical 16QAM. Each axis is on its own: x = s1 a + s2 b with shifted
// labels and s1 (a + s2 b) with mirrored ones, where s = 2 bit - 1.
#pragma once

#include "core/dispatch.h"

#include <coop/ttchm.h>

typedef struct coop_hm_kernels coop_hm_kernels;

typedef struct {
    const coop_hm_kernels *kernels;
    float a, b;
    float snr; ///< 1/N0
    bool mirrored, exact;
} coop_hm;

struct coop_hm_kernels {
    /// Without `l2`, plain 4QAM.
    void (*map)(const coop_hm *hm, const uint8_t *l1, const uint8_t *l2, coop_complex *out,
                size_t symbols);
    /// Only COOP_TTCHM_L2_GIVEN_L1 reads `l1`.
    void (*demap)(const coop_hm *hm, coop_ttchm_layer layer, const coop_complex *received,
                  const coop_complex *gains, const uint8_t *l1, float *llrs, size_t symbols);
    void (*decide)(const float *llrs, uint8_t *bits, size_t count);
    /// ln p(4QAM was sent) / p(nothing was), over all the symbols.
    float (*presence)(const coop_hm *hm, const coop_complex *received, const coop_complex *gains,
                      size_t symbols);
    /// llrs += more, where NaN counts as 0.
    void (*add)(float *llrs, const float *more, size_t count);
};

COOP_SIMD_DECLARE(coop_hm_kernels, coop_hm_kernels);
