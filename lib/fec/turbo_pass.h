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
    return __builtin_constant_p(label) && label == 0 ? metric : both(metric, gamma[label]);
}

INLINE void branch_metrics(const cell *input, const cell *parity, vcell gamma[4])
{
    gamma[0] = (vcell){0} + NEUTRAL;
    gamma[1] = cells_load(parity);
    gamma[2] = cells_load(input);
    gamma[3] = both(gamma[1], gamma[2]);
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
    branch_metrics(input + row * ROW, parity + row * ROW, gamma);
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
    branch_metrics(input + row * ROW, parity + row * ROW, gamma);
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

/// Decodes the CELLS windows from `window` on. `first` and `last` start their outer recursions.
INLINE void pass_windows(const coop_turbo_decoder *d, const coop_turbo_side *side,
                         coop_branches code, size_t window, const cell *first, const cell *last,
                         int scale)
{
    const cell *input = (cell *)side->input + window, *parity = (cell *)side->parity + window;
    const cell *systematic = (cell *)side->systematic + window;
    cell *output = (cell *)side->output + window, *betas = (cell *)side->betas + window;
    cell *next_first = (cell *)side->alpha + window;
    const ptrdiff_t rows = d->rows, blocks = d->blocks, overlap = d->overlap;
    vcell *const forward = d->forward;
    vcell metrics[COOP_MAX_STATES];
    cell carried[COOP_MAX_STATES * ROW];

    recall(code, first + window, metrics);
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
            keep(code, next_first, alpha - overlap * code.states);

        recall(code, end == rows ? last + window : betas + code.states * ROW, metrics);
        for (ptrdiff_t row = end + overlap - 1; row >= end; row--)
            step_backward(code, input, parity, row, metrics, NULL, NULL);
        for (ptrdiff_t row = end - 1; row >= start; row--) {
            if (__builtin_expect(row + 1 == start + overlap, 0))
                keep(code, betas, metrics);
            vcell paths[2] = {{0}};
            alpha -= code.states;
            step_backward(code, input, parity, row, metrics, alpha, paths);
            cells_store(output + row * ROW,
                        output_of(paths[0], paths[1], cells_load(input + row * ROW),
                                  cells_load(systematic + row * ROW), scale));
        }
    }
}

static void pass(const coop_turbo_decoder *d, const coop_turbo_side *side, int scale)
{
    const coop_branches code = d->code;
    cell first[COOP_MAX_STATES * ROW], last[COOP_MAX_STATES * ROW];
    for (size_t s = 0; s < code.states; s++) {
        copy_row(first + s * ROW, (cell *)side->alpha + s * ROW - 1);
        copy_row(last + s * ROW, (cell *)side->betas + s * ROW + 1);
        first[s * ROW] = s ? IMPOSSIBLE : NEUTRAL;
        last[s * ROW + ROW - 1] = s && d->tail ? IMPOSSIBLE : NEUTRAL;
    }
    for (size_t window = 0; window < ROW; window += CELLS) {
        if (code.feedback == 013 && code.feedforward == 015)
            pass_windows(d, side, (coop_branches){8, 013, 015}, window, first, last, scale);
        else if (code.feedback == 023 && code.feedforward == 035)
            pass_windows(d, side, (coop_branches){16, 023, 035}, window, first, last, scale);
        else if (code.states == 8)
            pass_windows(d, side, (coop_branches){8, code.feedback, code.feedforward}, window,
                         first, last, scale);
        else
            pass_windows(d, side, (coop_branches){16, code.feedback, code.feedforward}, window,
                         first, last, scale);
    }
}
