// SPDX-License-Identifier: GPL-3.0-or-later
// BCJR on probabilities, one window of the frame in each lane. A first pass finds each window's
// matrix from first state to last state; chained, these give the exact metrics at every border.
#include "core/simd_lanes.h"
#include "fec/bcjr.h"
#include "fec/branches.h"

_Static_assert((int)COOP_MAX_STATES <= (int)VF_MAX_TERMS, "vf_total adds up the states");

/// Stands in for a probability that has underflowed.
#define TINY 1e-37F

typedef struct {
    vf to[COOP_MAX_STATES][COOP_MAX_STATES]; ///< [from][to], times 2^-exponent[from]
    vi exponent[COOP_MAX_STATES];
} transfer;

INLINE vf ratio_of(vf llr)
{
    return vf_exp(vf_clamp(llr, COOP_BCJR_MAX_LLR));
}

INLINE vf bounded(vf ratio)
{
    const float limit = expf(COOP_BCJR_MAX_LLR);
    return vf_min(vf_max(ratio, vf_all(1 / limit)), vf_all(limit));
}

static void load(const coop_bcjr *b, const float *llr, bool zero_after_end, vf *ratios)
{
    for (size_t row = 0; row < b->rows; row += LANES) {
        vf tile[LANES];
        for (size_t lane = 0; lane < LANES; lane++) {
            const size_t at = lane * b->rows + row;
            const size_t left = at < b->steps ? b->steps - at : 0;
            tile[lane] = llr && left ? ratio_of(vf_load_some(llr + at, left)) : vf_all(1);
            if (zero_after_end && left < LANES)
                tile[lane] = vf_select(vi_lane() < (int)left, tile[lane], vf_all(0));
        }
        vf_transpose(tile);
        memcpy(ratios + row, tile, sizeof tile);
    }
}

static void store(const coop_bcjr *b, const vf *ratios, float *llr)
{
    for (size_t row = 0; row < b->rows; row += LANES) {
        vf tile[LANES];
        for (size_t i = 0; i < LANES; i++)
            tile[i] = vf_log(ratios[row + i]);
        vf_transpose(tile);
        for (size_t lane = 0, at = row; lane < LANES && at < b->steps; lane++, at += b->rows)
            vf_store_some(llr + at, tile[lane], b->steps - at);
    }
}

/// Scales `next` into `metrics`, and returns the exponent taken out.
INLINE vi normalise(coop_branches code, const vf *next, vf *metrics)
{
    const vf total = vf_total(next, code.states), scale = vf_inverse_scale(total);
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
        metrics[s] = next[s] * scale;
    return ((vi)total >> 23) - 127;
}

INLINE vi step_forward(coop_branches code, vf input, vf parity, vf *alpha)
{
    const vf gamma[4] = {vf_all(1), parity, input, input * parity};
    vf next[COOP_MAX_STATES];
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++) {
        const unsigned other = s + code.states;
        next[s] = alpha[s / 2] * gamma[coop_branch_label(code, s)] +
                  alpha[other / 2] * gamma[coop_branch_label(code, other)];
    }
    return normalise(code, next, alpha);
}

/// Also writes the extrinsic ratios of the input `u` and the parity `p`, where they are wanted.
INLINE void step_backward(coop_branches code, vf u, vf p, const vf *alpha, vf *beta, vf *input,
                          vf *parity)
{
    const vf gamma[4] = {vf_all(1), p, u, u * p};
    vf next[COOP_MAX_STATES], sum[4] = {vf_all(TINY), vf_all(TINY), vf_all(TINY), vf_all(TINY)};
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++) {
        const unsigned a = coop_branch_label(code, 2 * s), b = coop_branch_label(code, 2 * s + 1);
        const unsigned to = 2 * s % code.states;
        sum[a] += alpha[s] * beta[to];
        sum[b] += alpha[s] * beta[to + 1];
        next[s] = beta[to] * gamma[a] + beta[to + 1] * gamma[b];
    }
    normalise(code, next, beta);
    if (input)
        *input = bounded((sum[2] + sum[3] * p) / (sum[0] + sum[1] * p));
    if (parity)
        *parity = bounded((sum[1] + sum[3] * u) / (sum[0] + sum[2] * u));
}

/// 2^exponent for exponent <= 0; it stops short of underflow.
static double power_of_two(int exponent)
{
    const uint64_t bits = (uint64_t)(1023 + (exponent < -500 ? -500 : exponent)) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/// Carries `metrics` through the window in `lane`, in either direction.
static void cross_window(const transfer *t, unsigned states, int lane, bool backward,
                         double *metrics)
{
    double next[COOP_MAX_STATES] = {0}, total = 0;
    int largest = INT_MIN;
    for (unsigned s = 0; s < states; s++)
        largest = t->exponent[s][lane] > largest ? t->exponent[s][lane] : largest;
    for (unsigned from = 0; from < states; from++) {
        const double scale = power_of_two(t->exponent[from][lane] - largest);
        for (unsigned to = 0; to < states; to++) {
            const double term =
                scale * (t->to[from][to][lane] + TINY) * metrics[backward ? to : from];
            next[backward ? from : to] += term;
            total += term;
        }
    }
    for (unsigned s = 0; s < states; s++)
        metrics[s] = next[s] / total;
}

static void find_borders(const coop_bcjr *b, const transfer *t, vf *alpha, vf *beta)
{
    const unsigned states = b->code.states;
    double first[COOP_MAX_STATES] = {1}, last[COOP_MAX_STATES] = {1};
    for (unsigned s = 1; s < states; s++)
        last[s] = !b->terminated;
    for (int lane = 0; lane < LANES; lane++) {
        for (unsigned s = 0; s < states; s++) {
            alpha[s][lane] = (float)first[s];
            beta[s][LANES - 1 - lane] = (float)last[s];
        }
        cross_window(t, states, lane, false, first);
        cross_window(t, states, LANES - 1 - lane, true, last);
    }
}

INLINE void run(const coop_bcjr *b, coop_branches code, const float *const in[2],
                float *const out[2])
{
    const vf *input = (const vf *)in[0], *parity = (const vf *)in[1];
    vf *forward = b->forward, *new_input = (vf *)out[0], *new_parity = (vf *)out[1];
    const size_t rows = b->rows;
    transfer t;
    // Two first states at a time hide each other's latency.
    for (unsigned from = 0; from < code.states; from += 2) {
        vf even[COOP_MAX_STATES], odd[COOP_MAX_STATES];
        vi even_exponent = {0}, odd_exponent = {0};
        FOR_UNROLLED (unsigned s = 0; s < code.states; s++) {
            even[s] = vf_all((float)(s == from));
            odd[s] = vf_all((float)(s == from + 1));
        }
        for (size_t row = 0; row < rows; row++) {
            even_exponent += step_forward(code, input[row], parity[row], even);
            odd_exponent += step_forward(code, input[row], parity[row], odd);
        }
        FOR_UNROLLED (unsigned s = 0; s < code.states; s++) {
            t.to[from][s] = even[s];
            t.to[from + 1][s] = odd[s];
        }
        t.exponent[from] = even_exponent;
        t.exponent[from + 1] = odd_exponent;
    }
    vf first[COOP_MAX_STATES] = {0}, last[COOP_MAX_STATES] = {0}, metrics[COOP_MAX_STATES];
    find_borders(b, &t, first, last);
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
        metrics[s] = first[s];
    for (size_t row = 0; row < rows; row++) {
        FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
            forward[row * code.states + s] = metrics[s];
        step_forward(code, input[row], parity[row], metrics);
    }
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
        metrics[s] = last[s];
    for (size_t row = rows; row-- > 0;)
        step_backward(code, input[row], parity[row], forward + row * code.states, metrics,
                      new_input ? new_input + row : NULL, new_parity ? new_parity + row : NULL);
}

static void decode_ratios(const coop_bcjr *b, const float *const in[2], float *const out[2])
{
    const unsigned mode = flush_denormals();
    const unsigned feedback = b->code.feedback, feedforward = b->code.feedforward;
    if (feedback == 03 && feedforward == 01)
        run(b, (coop_branches){2, 03, 01}, in, out);
    else if (feedback == 07 && feedforward == 05)
        run(b, (coop_branches){4, 07, 05}, in, out);
    else if (b->code.states == 2)
        run(b, (coop_branches){2, feedback, feedforward}, in, out);
    else if (b->code.states == 4)
        run(b, (coop_branches){4, feedback, feedforward}, in, out);
    else if (b->code.states == 8)
        run(b, (coop_branches){8, feedback, feedforward}, in, out);
    else
        run(b, (coop_branches){16, feedback, feedforward}, in, out);
    restore_denormals(mode);
}

static void decode(const coop_bcjr *b, const float *const in[2], float *const out[2])
{
    const unsigned mode = flush_denormals();
    load(b, in[0], b->terminated, b->ratios[0]);
    load(b, in[1], false, b->ratios[1]);
    decode_ratios(b, (const float *const[]){b->ratios[0], b->ratios[1]},
                  (float *const[]){b->ratios[0], b->ratios[1]});
    for (int i = 0; i < 2; i++)
        if (out[i])
            store(b, b->ratios[i], out[i]);
    restore_denormals(mode);
}

static void to_ratios(const coop_bcjr *b, float *llrs)
{
    for (vf *x = (vf *)llrs, *end = x + b->rows; x < end; x++)
        *x = ratio_of(*x);
}

static void to_llrs(const coop_bcjr *b, float *ratios)
{
    for (vf *x = (vf *)ratios, *end = x + b->rows; x < end; x++)
        *x = vf_log(*x);
}

const coop_bcjr_kernels COOP_SIMD_EXPORT(coop_bcjr_kernels) = {LANES, decode, decode_ratios,
                                                               to_ratios, to_llrs};
