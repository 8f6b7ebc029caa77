// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of the clean-up stage. Counts and lengths are multiples of 16, but in
// `energies`.
#pragma once

#include "core/dispatch.h"

typedef struct {
    /// Sets to 0 what is not a number or is absurdly large.
    void (*sanitise)(coop_complex *x, size_t count);
    /// The sum of |x|^2 over each of `pieces` runs of `length` samples.
    void (*energies)(const coop_complex *x, size_t length, size_t pieces, float *sums);
    /// out[k] = exp(j 2 pi k step / 2^32)
    void (*phasors)(uint32_t step, coop_complex *out, size_t count);
    /// The sum of conj(shape[k]) x[k] over each piece.
    void (*project)(const coop_complex *x, const coop_complex *shape, size_t length, size_t pieces,
                    coop_complex *sums);
    /// Takes `shape` times its weight from each piece.
    void (*subtract)(coop_complex *x, const coop_complex *shape, size_t length, size_t pieces,
                     const coop_complex *weights);
    /// `window` has each of its values twice, for both parts of a sample.
    void (*taper)(const coop_complex *in, const float *window, coop_complex *out, size_t count);
    /// out[k] = |in[k]|^2
    void (*powers)(const coop_complex *in, float *out, size_t count);
} coop_cleanup_kernels;

COOP_SIMD_DECLARE(coop_cleanup_kernels, coop_cleanup_kernels);
