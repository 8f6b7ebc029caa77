// SPDX-License-Identifier: GPL-3.0-or-later
// What the vector decoders share.
#pragma once

#include "core/simd_math.h"

/// What the x86 intrinsics take for any vector of integers.
typedef long long vinteger __attribute__((vector_size(4 * LANES)));

/// Exchanges rows and lanes.
INLINE void vf_transpose(vf rows[LANES])
{
    FOR_UNROLLED (int bit = 1; bit < LANES; bit *= 2) {
        const vi low = vi_lane() + (((vi_lane() & bit) != 0) & (LANES - bit));
        FOR_UNROLLED (int i = 0; i < LANES; i++) {
            if (i & bit)
                continue;
            const vf a = rows[i], b = rows[i + bit];
            rows[i] = vf_permute2(a, b, low);
            rows[i + bit] = vf_permute2(a, b, low + bit);
        }
    }
}

/// The power of two that brings a positive x into [1, 2).
INLINE vf vf_inverse_scale(vf x)
{
    return (vf)(0x7F000000 - ((vi)x & 0x7F800000));
}

enum { VF_MAX_TERMS = 16 };

/// Adds in pairs, for a short chain of dependent operations.
INLINE vf vf_total(const vf *terms, unsigned count)
{
    vf sums[VF_MAX_TERMS];
    FOR_UNROLLED (unsigned i = 0; i < count; i++)
        sums[i] = terms[i];
    FOR_UNROLLED (unsigned i = count - 1; i > 0; i--) {
        const unsigned partner = i - (1U << (31 - __builtin_clz(i)));
        sums[partner] += sums[i];
    }
    return sums[0];
}

/// Unlikely states underflow all the time, and x86 is slow on denormal numbers. Returns the mode
/// for restore_denormals.
INLINE unsigned flush_denormals(void)
{
#ifdef __x86_64__
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
    return mode;
#else
    return 0;
#endif
}

INLINE void restore_denormals(unsigned mode)
{
#ifdef __x86_64__
    _mm_setcsr(mode);
#endif
}
