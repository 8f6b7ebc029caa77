// SPDX-License-Identifier: GPL-3.0-or-later
// How unlikely each decision of the relay is, in logarithms that stay finite at any SNR.
#pragma once

#include "core/simd_math.h"
#include "nssc/kernels.h"

#define FOR_EACH_POINT(p) _Pragma("GCC unroll 4") for (int p = 0; (p) < COOP_NSSC_POINTS; (p)++)

/// [sent][decided]: -ln of the chance that the relay takes one point for another.
typedef vf relay_costs[COOP_NSSC_POINTS][COOP_NSSC_POINTS];

/// Q(x) = factor exp(-exponent), which cannot underflow.
typedef struct {
    vf factor, exponent;
} gaussian_tail;

/// For x >= 0. The polynomial is a fit with a relative error below 2e-6.
INLINE gaussian_tail tail_beyond(vf x)
{
    static const float c[] = {0.0997355781F, 0.0997320649F,  0.0936528995F, 0.0789586866F,
                              0.0763059848F, 0.00305390258F, 0.0886389805F, -0.0400787767F};
    const vf t = 4 / (4 + x);
    return (gaussian_tail){t * vf_polynomial(t, c, 8), 0.5F * x * x};
}

INLINE vf cost_beyond(gaussian_tail tail)
{
    return tail.exponent - vf_log(tail.factor);
}

/// Below this, a difference of tails is rounding error.
#define LEAST_CHANCE 5e-6F

INLINE vf cost_between(gaussian_tail near, gaussian_tail far)
{
    const vf factor = near.factor - far.factor * vf_exp(near.exponent - far.exponent);
    return near.exponent - vf_log(vf_max(factor, 2 * LEAST_CHANCE * near.factor));
}

INLINE vf chance_beyond(gaussian_tail tail)
{
    // Limited so that the product is not subnormal, which is slow.
    return tail.factor * vf_exp(vf_max(-tail.exponent, vf_all(-30)));
}

/// The constellation is symmetric, so the costs of points 0 and 1 give the rest.
INLINE void mirror(relay_costs costs)
{
    FOR_EACH_POINT (r) {
        costs[3][3 - r] = costs[0][r];
        costs[2][3 - r] = costs[1][r];
    }
}

/// The pairwise probabilities of (3). `outer` and `inner` are the source-relay amplitude over the
/// noise's standard deviation on one axis, when such a point is sent; `alike` if they are equal.
INLINE void pairwise_costs(const float alpha[2], vf outer, vf inner, bool alike, relay_costs costs)
{
    costs[0][0] = costs[1][1] = (vf){0};
    costs[0][1] = cost_beyond(tail_beyond(outer * alpha[1]));
    costs[0][2] = cost_beyond(tail_beyond(outer * alpha[0]));
    costs[0][3] = cost_beyond(tail_beyond(outer * (alpha[0] + alpha[1])));
    costs[1][0] = alike ? costs[0][1] : cost_beyond(tail_beyond(inner * alpha[1]));
    costs[1][2] = cost_beyond(tail_beyond(inner * (alpha[0] - alpha[1])));
    costs[1][3] = alike ? costs[0][2] : cost_beyond(tail_beyond(inner * alpha[0]));
    mirror(costs);
}

/// The true probabilities of a slicer with thresholds at 0 and +-alpha[0].
INLINE void exact_costs(const float alpha[2], vf amplitude, relay_costs costs)
{
    const gaussian_tail near_edge = tail_beyond(amplitude * alpha[1]);
    const gaussian_tail outer_to_zero = tail_beyond(amplitude * (alpha[0] + alpha[1]));
    const gaussian_tail outer_to_far_edge = tail_beyond(amplitude * (2 * alpha[0] + alpha[1]));
    const gaussian_tail inner_to_zero = tail_beyond(amplitude * (alpha[0] - alpha[1]));
    const gaussian_tail inner_to_far_edge = tail_beyond(amplitude * (2 * alpha[0] - alpha[1]));
    const vf within_edge = 1 - chance_beyond(near_edge);
    costs[0][0] = -vf_log(within_edge);
    costs[0][1] = cost_between(near_edge, outer_to_zero);
    costs[0][2] = cost_between(outer_to_zero, outer_to_far_edge);
    costs[0][3] = cost_beyond(outer_to_far_edge);
    costs[1][0] = cost_beyond(near_edge);
    costs[1][1] = -vf_log(vf_max(within_edge - chance_beyond(inner_to_zero), vf_all(LEAST_CHANCE)));
    costs[1][2] = cost_between(inner_to_zero, inner_to_far_edge);
    costs[1][3] = cost_beyond(inner_to_far_edge);
    mirror(costs);
}
