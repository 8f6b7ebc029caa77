// SPDX-License-Identifier: GPL-3.0-or-later
// Elementary functions on vectors, good to about 2e-7. The polynomials are Chebyshev fits.
#pragma once

#include "core/simd.h"

/// c[0] + c[1] x + ... + c[count - 1] x^(count - 1)
INLINE vf vf_polynomial(vf x, const float *c, int count)
{
    vf sum = vf_all(c[count - 1]);
#pragma GCC unroll 16
    for (int i = count - 2; i >= 0; i--)
        sum = sum * x + c[i];
    return sum;
}

/// For positive, normal x.
INLINE vf vf_log(vf x)
{
    static const float c[] = {-0.499999971F, 0.333336706F, -0.250011477F, 0.199720497F,
                              -0.165884885F, 0.148347868F, -0.14159647F,  0.0878726553F};
    const uint32_t root_half = 0x3F3504F3;
    const vu shifted = (vu)x - root_half;
    const vf exponent = vf_from_vi((vi)shifted >> 23);
    const vf f = (vf)((shifted & 0x7FFFFF) + root_half) - 1.0F;
    return f * f * vf_polynomial(f, c, 8) + (exponent * 0.693147181F + f);
}

/// x is first limited to +-87, so the result is normal and finite; NaN counts as -87.
INLINE vf vf_exp(vf x)
{
    static const float c[] = {1.0F,           0.693147188F,   0.240226508F,  0.0555035711F,
                              0.00961808256F, 0.00133908634F, 0.00015453163F};
    const float rounder = 0x1.8p23F;
    const vf power = vf_min(vf_max(x, vf_all(-87)), vf_all(87)) * 1.44269504F;
    const vf rounded = power + rounder;
    return (vf)((vu)vf_polynomial(power - (rounded - rounder), c, 7) + ((vu)rounded << 23));
}

/// exp(j pi x), for |x| <= 1/2.
INLINE vc vc_half_turn(vf x)
{
    static const float sine[] = {3.14159264F, -5.16771008F, 2.55007739F, -0.598290411F,
                                 0.0776559123F};
    static const float cosine[] = {0.999999953F, -4.9347928F, 4.05841079F, -1.33187297F,
                                   0.219682424F};
    return (vc){vf_polynomial(x * x, cosine, 5), x * vf_polynomial(x * x, sine, 5)};
}

/// exp(j 2 pi phase / 2^32)
INLINE vc vc_phasor(vu phase)
{
    const vu far_side = phase + 0x40000000U;
    const vc near = vc_half_turn(vf_from_vi((vi)(phase << 1)) * 0x1p-32F);
    return (vc){vf_flip(near.re, far_side), vf_flip(near.im, far_side)};
}
