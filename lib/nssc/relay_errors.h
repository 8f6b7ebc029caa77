// SPDX-License-Identifier: GPL-3.0-or-later
// How likely each decision of the relay is, in a form that stays finite at any SNR.
#pragma once

#include "core/simd_math.h"
#include "nssc/kernels.h"

#define FOR_EACH_POINT(p) FOR_UNROLLED (int p = 0; (p) < COOP_NSSC_POINTS; (p)++)

/// The probability factor exp(-exponent), which cannot underflow.
typedef struct {
    vf factor, exponent;
} chance;

/// [sent][decided]
typedef chance transitions[COOP_NSSC_POINTS][COOP_NSSC_POINTS];

/// Below this, a difference of tails is rounding error.
#define LEAST_DIFFERENCE 5e-6F

/// exp(-x), but never so small that a product with a factor is subnormal, which is slow.
INLINE vf decay(vf x)
{
    return vf_exp(vf_max(-x, vf_all(-40)));
}

/// Q(x) for x >= 0. The polynomial is a fit with a relative error below 2e-6.
INLINE chance tail_beyond(vf x)
{
    static const float c[] = {0.0997355781F, 0.0997320649F,  0.0936528995F, 0.0789586866F,
                              0.0763059848F, 0.00305390258F, 0.0886389805F, -0.0400787767F};
    const vf t = 4 / (4 + x), t2 = t * t;
    // Two short chains of dependent operations run faster than one long one.
    const vf low = c[0] + c[1] * t + t2 * (c[2] + c[3] * t);
    const vf high = c[4] + c[5] * t + t2 * (c[6] + c[7] * t);
    return (chance){t * (low + t2 * t2 * high), 0.5F * x * x};
}

/// The same with a factor of 1, so that exponents can be compared.
INLINE chance log_tail_beyond(vf x)
{
    const chance tail = tail_beyond(x);
    return (chance){vf_all(1), tail.exponent - vf_log(tail.factor)};
}

INLINE chance between(chance near, chance far)
{
    const vf factor = near.factor - far.factor * decay(far.exponent - near.exponent);
    return (chance){vf_max(factor, 2 * LEAST_DIFFERENCE * near.factor), near.exponent};
}

INLINE vf value_of(chance x)
{
    return x.factor * decay(x.exponent);
}

/// The constellation is symmetric, so points 0 and 1 give the rest.
INLINE void mirror(transitions p)
{
    FOR_EACH_POINT (r) {
        p[3][3 - r] = p[0][r];
        p[2][3 - r] = p[1][r];
    }
}

/// The pairwise probabilities of (3). `outer` and `inner` are the source-relay amplitude over the
/// noise's standard deviation on one axis, when such a point is sent; `alike` if they are equal.
INLINE void pairwise_transitions(const float alpha[2], vf outer, vf inner, bool alike,
                                 transitions p)
{
    const bool evenly_spaced = alpha[0] == 2 * alpha[1];
    p[0][0] = p[1][1] = (chance){vf_all(1), {0}};
    p[0][1] = log_tail_beyond(outer * alpha[1]);
    p[0][2] = log_tail_beyond(outer * alpha[0]);
    p[0][3] = log_tail_beyond(outer * (alpha[0] + alpha[1]));
    p[1][0] = alike ? p[0][1] : log_tail_beyond(inner * alpha[1]);
    p[1][2] = evenly_spaced ? p[1][0] : log_tail_beyond(inner * (alpha[0] - alpha[1]));
    p[1][3] = alike ? p[0][2] : log_tail_beyond(inner * alpha[0]);
    mirror(p);
}

/// The true probabilities of a slicer with thresholds at 0 and +-alpha[0], from the same arguments.
INLINE void exact_transitions(const float alpha[2], vf outer, vf inner, bool alike, transitions p)
{
    const chance near_edge = tail_beyond(outer * alpha[1]);
    const chance inner_to_edge = alike ? near_edge : tail_beyond(inner * alpha[1]);
    const chance outer_to_zero = tail_beyond(outer * (alpha[0] + alpha[1]));
    const chance outer_to_far_edge = tail_beyond(outer * (2 * alpha[0] + alpha[1]));
    const chance inner_to_zero = tail_beyond(inner * (alpha[0] - alpha[1]));
    const chance inner_to_far_edge = tail_beyond(inner * (2 * alpha[0] - alpha[1]));
    const vf within_edge = 1 - value_of(inner_to_edge);
    p[0][0] = (chance){1 - value_of(near_edge), {0}};
    p[0][1] = between(near_edge, outer_to_zero);
    p[0][2] = between(outer_to_zero, outer_to_far_edge);
    p[0][3] = outer_to_far_edge;
    p[1][0] = inner_to_edge;
    p[1][1] =
        (chance){vf_max(within_edge - value_of(inner_to_zero), vf_all(LEAST_DIFFERENCE)), {0}};
    p[1][2] = between(inner_to_zero, inner_to_far_edge);
    p[1][3] = inner_to_far_edge;
    mirror(p);
}
