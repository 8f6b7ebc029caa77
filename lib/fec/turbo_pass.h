// SPDX-License-Identifier: GPL-3.0-or-later
// One BCJR pass of the turbo decoder, with a window in each lane. It follows the header that
// defines the arithmetic.
//
// A recursion starts `overlap` rows early, from the metrics that the last iteration had there.
#pragma once

#include "fec/turbo_rows.h"

INLINE vcell along_branch(coop_branches code, unsigned branch, vcell metric, const vcell gamma[4])
{
    const unsigned label = coop_branch_label(code, branch);
    return FIRST_BRANCH_IS_NEUTRAL && __builtin_constant_p(label) && label == 0
               ? metric
               : both(metric, gamma[label]);
}

/// Forward and backward metrics are normalised at the same borders between rows, so that only one
/// of them is ever far from it.
INLINE void advance(coop_branches code, vcell *metrics, const vcell *next, ptrdiff_t border)
{
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
        metrics[s] = next[s];
    if (border % NORMALISE_EVERY == 0)
        normalise(metrics, code.states);
}

INLINE void step_forward(coop_branches code, const cell *input, const cell *parity, ptrdiff_t row,
                         vcell *alpha)
{
    vcell gamma[4], next[COOP_MAX_STATES];
    branch_metrics(cells_load(input + row * ROW), cells_load(parity + row * ROW), gamma);
    FOR_UNROLLED (unsigned i = 0; i < code.states; i++) {
        const unsigned other = i + code.states;
        next[i] = either(along_branch(code, i, alpha[i / 2], gamma),
                         along_branch(code, other, alpha[other / 2], gamma));
    }
    advance(code, alpha, next, row + 1);
}

/// With `alpha`, also sums the paths by their input bit into `paths`.
INLINE void step_backward(coop_branches code, const cell *input, const cell *parity, ptrdiff_t row,
                          vcell *beta, const vcell *alpha, vcell paths[2])
{
    vcell gamma[4], next[COOP_MAX_STATES];
    branch_metrics(cells_load(input + row * ROW), cells_load(parity + row * ROW), gamma);
    FOR_UNROLLED (unsigned i = 0; i < code.states; i++) {
        // States that share their successors come together, which frees registers early.
        const unsigned s = i / 2 + i % 2 * code.states / 2;
        const unsigned to = 2 * s % code.states, flip = coop_branch_input(code, 2 * s);
        const vcell a = along_branch(code, 2 * s, beta[to], gamma);
        const vcell b = along_branch(code, 2 * s + 1, beta[to + 1], gamma);
        next[s] = either(a, b);
        if (!paths)
            continue;
        const vcell zero = both(alpha[s], flip ? b : a), one = both(alpha[s], flip ? a : b);
        paths[0] = i ? either(paths[0], zero) : zero;
        paths[1] = i ? either(paths[1], one) : one;
    }
    advance(code, beta, next, row);
}

INLINE void recall(coop_branches code, const cell *from, vcell *metrics)
{
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
        metrics[s] = cells_load(from + s * ROW);
    normalise(metrics, code.states);
}

INLINE void keep(coop_branches code, cell *to, const vcell *metrics)
{
    FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
        cells_store(to + s * ROW, metrics[s]);
}

INLINE void put_output(cell *input, const cell *systematic, ptrdiff_t row, const vcell paths[2],
                       int scale)
{
    cells_store(input + row * ROW, output_of(paths[0], paths[1], cells_load(input + row * ROW),
                                             cells_load(systematic + row * ROW), scale));
}

/// Decodes the CELLS lanes from `lane` on. `first` and `last` start their outer recursions.
INLINE void pass_lanes(const coop_turbo_decoder *d, const coop_turbo_side *side, coop_branches code,
                       size_t lane, cell *input, const cell *first, const cell *last, int scale)
{
    const cell *parity = (cell *)side->parity + lane, *systematic = (cell *)side->systematic + lane;
    cell *betas = (cell *)side->betas + lane;
    const ptrdiff_t rows = d->rows, blocks = d->blocks, overlap = d->overlap;
    // Two parts of an odd window share a row, so each hands the other its metrics a row further in.
    const ptrdiff_t shared = shared_rows(d);
    vcell *const forward = d->scratch;
    vcell metrics[COOP_MAX_STATES];
    cell carried[COOP_MAX_STATES * ROW];

    recall(code, first + lane, metrics);
    for (ptrdiff_t row = -overlap; row < 0; row++)
        step_forward(code, input, parity, row, metrics);
    keep(code, carried, metrics);
    for (ptrdiff_t block = 0; block < blocks; block++, betas += code.states * ROW) {
        const ptrdiff_t start = rows * block / blocks, end = rows * (block + 1) / blocks;
        vcell *alpha = forward;
        recall(code, carried, metrics);
        for (ptrdiff_t row = start; row < end; row++, alpha += code.states) {
            FOR_UNROLLED (unsigned s = 0; s < code.states; s++)
                alpha[s] = metrics[s];
            step_forward(code, input, parity, row, metrics);
        }
        keep(code, carried, metrics);
        if (end == rows)
            keep(code, (cell *)side->alpha + lane, alpha - overlap * code.states);
        if (end == rows && PARTS > 1)
            keep(code, (cell *)side->inner_alpha + lane, alpha - (overlap + shared) * code.states);

        recall(code, end == rows ? last + lane : betas + code.states * ROW, metrics);
        for (ptrdiff_t row = end + overlap - 1; row >= end; row--)
            step_backward(code, input, parity, row, metrics, NULL, NULL);
        vcell paths[2] = {{0}};
        for (ptrdiff_t row = end - 1; row >= start; row--) {
            if (__builtin_expect(row + 1 == start + overlap, 0))
                keep(code, betas, metrics);
            if (__builtin_expect(PARTS > 1 && row + 1 == overlap + shared, 0))
                keep(code, (cell *)side->inner_beta + lane, metrics);
            const vcell earlier[2] = {paths[0], paths[1]};
            alpha -= code.states;
            step_backward(code, input, parity, row, metrics, alpha, paths);
            // A row late, so that its long chain of operations does not hold up the next step.
            if (row + 1 < end)
                put_output(input, systematic, row + 1, earlier, scale);
        }
        put_output(input, systematic, start, paths, scale);
    }
}

static void pass(const coop_turbo_decoder *d, const coop_turbo_side *side, cell *input, int scale)
{
    const coop_branches code = d->code;
    cell first[COOP_MAX_STATES * ROW], last[COOP_MAX_STATES * ROW];
    for (size_t s = 0; s < code.states; s++) {
        const size_t first_part = s * ROW, last_part = first_part + ROW - LINE;
        copy_line(first + first_part, (cell *)side->alpha + last_part - 1);
        copy_line(last + last_part, (cell *)side->betas + first_part + 1);
        first[first_part] = s ? IMPOSSIBLE : NEUTRAL;
        last[last_part + LINE - 1] = s && d->tail ? IMPOSSIBLE : NEUTRAL;
        if (PARTS > 1) {
            copy_line(first + last_part, (cell *)side->inner_alpha + first_part);
            copy_line(last + first_part, (cell *)side->inner_beta + last_part);
        }
    }
    for (size_t lane = 0; lane < ROW; lane += CELLS) {
        if (code.feedback == 013 && code.feedforward == 015)
            pass_lanes(d, side, (coop_branches){8, 013, 015}, lane, input + lane, first, last,
                       scale);
        else if (code.feedback == 023 && code.feedforward == 035)
            pass_lanes(d, side, (coop_branches){16, 023, 035}, lane, input + lane, first, last,
                       scale);
        else if (code.states == 8)
            pass_lanes(d, side, (coop_branches){8, code.feedback, code.feedforward}, lane,
                       input + lane, first, last, scale);
        else
            pass_lanes(d, side, (coop_branches){16, code.feedback, code.feedforward}, lane,
                       input + lane, first, last, scale);
    }
}
