// SPDX-License-Identifier: GPL-3.0-or-later
// The decoders, with one codeword in each lane. A cost is a negative log-likelihood.
#include "nssc/relay_errors.h"

#include <float.h>

/// One axis of one copy: that part of conj(h) y, and |h|^2.
typedef struct {
    vf matched, power;
} branch;

/// For each layer, a number whose sign is the decision, and the LLR.
typedef struct {
    vf lean[2], llr[2];
} verdict;

typedef vf point_costs[COOP_NSSC_POINTS];

INLINE vf with_sign_of(vf sign, vf x)
{
    return vf_flip(x, (vu)sign);
}

/// The weight (23) makes both hops look like one link of the lesser power.
INLINE branch discounted(const coop_nssc_receiver *receiver, branch relayed, vf first_hop)
{
    const vf power = vf_min(receiver->delta * first_hop, relayed.power);
    return (branch){relayed.matched * (power / vf_max(relayed.power, vf_all(FLT_MIN))), power};
}

/// Combines both copies for one layer, decides it, and cancels it from the other's sum (15). The
/// strong layer goes first (14), unless the relay switches and its copy is the stronger (16).
INLINE verdict lcsic(const coop_nssc_receiver *receiver, branch direct, branch relayed)
{
    const float *alpha = receiver->points.alpha, *beta = receiver->points.beta;
    const vf strong = alpha[0] * direct.matched + beta[0] * relayed.matched;
    const vf weak = alpha[1] * direct.matched + beta[1] * relayed.matched;
    const vf leak = alpha[0] * alpha[1] * direct.power + beta[0] * beta[1] * relayed.power;
    const vi case_two = (receiver->switched ? relayed.power : (vf){0}) > direct.power;
    const vf first = vf_select(case_two, weak, strong);
    const vf second = vf_select(case_two, strong, weak) - with_sign_of(first, leak);

    // Max-log on the first sum, where the other layer interferes. The second decision rests on
    // the first, so it is no surer.
    const vf wanted =
        vf_select(case_two, alpha[1] * alpha[1] * direct.power + beta[1] * beta[1] * relayed.power,
                  alpha[0] * alpha[0] * direct.power + beta[0] * beta[0] * relayed.power);
    const vf reach = vf_min(vf_abs(first) / vf_max(wanted, vf_all(FLT_MIN)), vf_all(1));
    const vf margin = vf_max(vf_abs(first) - vf_abs(leak) * reach, (vf){0});
    const vf first_llr = with_sign_of(first, 4 * receiver->snr * margin);
    const vf second_llr = with_sign_of(second, 4 * receiver->snr * vf_min(margin, vf_abs(second)));
    return (verdict){
        {vf_select(case_two, second, first), vf_select(case_two, first, second)},
        {vf_select(case_two, second_llr, first_llr), vf_select(case_two, first_llr, second_llr)}};
}

INLINE vf least(const point_costs costs)
{
    return vf_min(vf_min(costs[0], costs[1]), vf_min(costs[2], costs[3]));
}

/// Keeps a strong copy from rounding away what the other links add to its best point.
INLINE void subtract_least(point_costs costs)
{
    const vf base = least(costs);
    FOR_EACH_POINT (p)
        costs[p] -= base;
}

/// The squared distances of (3) over the noise power, less what all points share.
INLINE void distance_costs(branch copy, const float *points, float snr, point_costs costs)
{
    FOR_EACH_POINT (p)
        costs[p] = snr * points[p] * points[p] * copy.power - 2 * snr * points[p] * copy.matched;
    subtract_least(costs);
}

/// Each point has a noise power of its own. A missing copy must favour none of them.
INLINE void robust_costs(const coop_nssc_receiver *receiver, int link, branch copy,
                         const float *points, point_costs costs)
{
    const vi present = copy.power >= FLT_MIN;
    const vf amplitude = vf_sqrt(copy.power), along = copy.matched / amplitude;
    FOR_EACH_POINT (p) {
        const vf miss = along - points[p] * amplitude;
        costs[p] = vf_select(
            present, receiver->precision[link][p] * miss * miss + receiver->log_spread[link][p],
            (vf){0});
    }
    subtract_least(costs);
}

/// Each layer's LLR from the cheapest point on either side.
INLINE verdict max_log(const point_costs c)
{
    const vf strong = vf_min(c[0], c[1]) - vf_min(c[2], c[3]);
    const vf weak = vf_min(c[0], c[2]) - vf_min(c[1], c[3]);
    return (verdict){{strong, weak}, {strong, weak}};
}

/// Cooperative MRC: the nearest codeword to both copies, with the relay taken as right and its copy
/// discounted. For the conventional mapping that is (13) with the weights (22), if delta is 1.
INLINE verdict cmrc(const coop_nssc_receiver *receiver, branch direct, branch relayed)
{
    point_costs costs, forwarded;
    distance_costs(direct, receiver->points.source, receiver->snr, costs);
    distance_costs(relayed, receiver->points.relay, receiver->snr, forwarded);
    FOR_EACH_POINT (s)
        costs[s] += forwarded[s];
    return max_log(costs);
}

/// Near-ML (3): each codeword is charged for its likeliest way through the relay, wrong decisions
/// included. `costs` starts as those of the direct copy.
INLINE verdict best_path(point_costs costs, const point_costs forwarded, transitions errors)
{
    FOR_EACH_POINT (s) {
        vf path = forwarded[s];
        FOR_EACH_POINT (r)
            if (r != s)
                path = vf_min(path, forwarded[r] + errors[s][r].exponent);
        costs[s] += path;
    }
    return max_log(costs);
}

INLINE chance either(chance a, chance b)
{
    const vf lesser = decay(vf_abs(a.exponent - b.exponent));
    return (chance){vf_select(a.exponent < b.exponent, a.factor + lesser * b.factor,
                              b.factor + lesser * a.factor),
                    vf_min(a.exponent, b.exponent)};
}

INLINE vf log_ratio(chance a, chance b)
{
    return b.exponent - a.exponent + vf_log(a.factor / b.factor);
}

/// Exact ML: the same with sums in place of the minima.
INLINE verdict all_paths(const point_costs costs, const point_costs forwarded, transitions errors)
{
    chance total[COOP_NSSC_POINTS];
    FOR_EACH_POINT (s) {
        chance via[COOP_NSSC_POINTS];
        FOR_EACH_POINT (r)
            via[r] = (chance){errors[s][r].factor, errors[s][r].exponent + forwarded[r]};
        total[s] = either(either(via[0], via[1]), either(via[2], via[3]));
        total[s].exponent += costs[s];
    }
    const vf strong = log_ratio(either(total[2], total[3]), either(total[0], total[1]));
    const vf weak = log_ratio(either(total[1], total[3]), either(total[0], total[2]));
    return (verdict){{strong, weak}, {strong, weak}};
}

INLINE bool allows_for_estimation(coop_nssc_decoder decoder)
{
    return decoder == COOP_NSSC_ROBUST || decoder == COOP_NSSC_MAP;
}

INLINE bool sums_paths(coop_nssc_decoder decoder)
{
    return decoder == COOP_NSSC_ML || decoder == COOP_NSSC_MAP;
}

INLINE void weigh_first_hop(coop_nssc_decoder decoder, const coop_nssc_receiver *receiver,
                            vf first_hop, transitions errors)
{
    const float *alpha = receiver->points.alpha, *precision = receiver->precision[COOP_NSSC_SR];
    if (decoder == COOP_NSSC_LCSIC || decoder == COOP_NSSC_CMRC)
        return;
    const bool alike = !allows_for_estimation(decoder);
    const vf outer = vf_sqrt(2 * (alike ? receiver->snr : precision[0]) * first_hop);
    const vf inner = alike ? outer : vf_sqrt(2 * precision[1] * first_hop);
    if (sums_paths(decoder))
        exact_transitions(alpha, outer, inner, alike, errors);
    else
        pairwise_transitions(alpha, outer, inner, alike, errors);
}

INLINE verdict judge(coop_nssc_decoder decoder, const coop_nssc_receiver *receiver, branch direct,
                     branch relayed, vf first_hop, transitions errors)
{
    if (decoder == COOP_NSSC_LCSIC)
        return lcsic(receiver, direct, discounted(receiver, relayed, first_hop));
    if (decoder == COOP_NSSC_CMRC)
        return cmrc(receiver, direct, discounted(receiver, relayed, first_hop));
    point_costs costs, forwarded;
    if (allows_for_estimation(decoder)) {
        robust_costs(receiver, COOP_NSSC_SD, direct, receiver->points.source, costs);
        robust_costs(receiver, COOP_NSSC_RD, relayed, receiver->points.relay, forwarded);
    } else {
        distance_costs(direct, receiver->points.source, receiver->snr, costs);
        distance_costs(relayed, receiver->points.relay, receiver->snr, forwarded);
    }
    return sums_paths(decoder) ? all_paths(costs, forwarded, errors)
                               : best_path(costs, forwarded, errors);
}

INLINE vf bounded(vf llr)
{
    return vf_clamp(llr, 1e30F);
}

/// Codewords take the lanes in the order that needs no shuffle across 128 bits, which is slow.
INLINE vc load_codewords(const coop_complex *from)
{
    const vi lane = vi_lane();
    const vi codeword = (lane & 1) + ((lane >> 1) & 1) * (LANES / 2) + (lane >> 2) * 2;
    const vf low = vf_load((const float *)from), high = vf_load((const float *)from + LANES);
    return (vc){vf_permute2(low, high, 2 * codeword), vf_permute2(low, high, 2 * codeword + 1)};
}

INLINE vi lane_of(vi codeword)
{
    return (codeword & 1) + codeword / (LANES / 2) * 2 + codeword % (LANES / 2) / 2 * 4;
}

INLINE void store_layer(const coop_nssc_ports *ports, int layer, size_t at, int axes, bool soft,
                        const verdict *real, const verdict *imaginary)
{
#pragma GCC unroll 2
    for (int part = 0; part < axes; part++) {
        const vi bit = vi_lane() + part * LANES;
        const vi order = lane_of(bit / axes) + bit % axes * LANES;
        const size_t to = axes * at + (size_t)part * LANES;
        vi_store_bits(ports->bits[layer] + to,
                      vf_permute2(real->lean[layer], imaginary->lean[layer], order) > 0, LANES);
        if (soft)
            vf_store(ports->llr[layer] + to,
                     bounded(vf_permute2(real->llr[layer], imaginary->llr[layer], order)));
    }
}

INLINE void decode_with(coop_nssc_decoder decoder, int axes, bool soft,
                        const coop_nssc_receiver *shared, const coop_nssc_ports *shared_ports,
                        size_t count)
{
    // Copies, which the compiler knows that no output overwrites.
    const coop_nssc_receiver receiver = *shared;
    const coop_nssc_ports ports = *shared_ports;
    for (size_t i = 0; i < count; i += LANES) {
        const vf first_hop = vc_norm(load_codewords(ports.gain[COOP_NSSC_SR] + i));
        transitions errors;
        weigh_first_hop(decoder, &receiver, first_hop, errors);
        const vc sd = load_codewords(ports.gain[COOP_NSSC_SD] + i);
        const vc rd = load_codewords(ports.gain[COOP_NSSC_RD] + i);
        const vc direct = vc_correlate(sd, load_codewords(ports.direct + i));
        const vc relayed = vc_correlate(rd, load_codewords(ports.relayed + i));
        const verdict real = judge(decoder, &receiver, (branch){direct.re, vc_norm(sd)},
                                   (branch){relayed.re, vc_norm(rd)}, first_hop, errors);
        const verdict imaginary = axes == 1
                                      ? real
                                      : judge(decoder, &receiver, (branch){direct.im, vc_norm(sd)},
                                              (branch){relayed.im, vc_norm(rd)}, first_hop, errors);
        store_layer(&ports, 0, i, axes, soft, &real, &imaginary);
        store_layer(&ports, 1, i, axes, soft, &real, &imaginary);
    }
}

/// Only LCSIC saves enough without LLRs to deserve loops of its own for that.
INLINE void decode(coop_nssc_decoder decoder, const coop_nssc_receiver *receiver,
                   const coop_nssc_ports *ports, size_t count)
{
    const bool soft = ports->llr[0] != NULL, bare = decoder == COOP_NSSC_LCSIC && !soft;
    if (receiver->points.axes == 1 && bare)
        decode_with(decoder, 1, false, receiver, ports, count);
    else if (receiver->points.axes == 1)
        decode_with(decoder, 1, soft, receiver, ports, count);
    else if (bare)
        decode_with(decoder, 2, false, receiver, ports, count);
    else
        decode_with(decoder, 2, soft, receiver, ports, count);
}

#define DECODER(name, decoder)                                                                     \
    static void name(const coop_nssc_receiver *receiver, const coop_nssc_ports *ports,             \
                     size_t count)                                                                 \
    {                                                                                              \
        decode(decoder, receiver, ports, count);                                                   \
    }

DECODER(decode_lcsic, COOP_NSSC_LCSIC)
DECODER(decode_near_ml, COOP_NSSC_NEAR_ML)
DECODER(decode_cmrc, COOP_NSSC_CMRC)
DECODER(decode_ml, COOP_NSSC_ML)
DECODER(decode_robust, COOP_NSSC_ROBUST)
DECODER(decode_map, COOP_NSSC_MAP)

const coop_nssc_decoders COOP_SIMD_EXPORT(coop_nssc_decoders) = {
    {decode_lcsic, decode_near_ml, decode_cmrc, decode_ml, decode_robust, decode_map}};
