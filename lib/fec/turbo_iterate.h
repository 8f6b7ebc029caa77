// SPDX-License-Identifier: GPL-3.0-or-later
// The turbo decoder's iterations. It follows the header that defines the arithmetic.
#pragma once

#include "fec/turbo_pass.h"

/// What a side sees after the frame's last bit.
typedef struct {
    cell pairs[2 * COOP_MIN_WINDOW_STEPS]; ///< parity, input
} ending;

/// A tail, followed by zeros for certain; without one, nothing.
static ending ending_of(const coop_turbo_decoder *d, const float *tail)
{
    float llrs[COOP_MIN_WINDOW_STEPS][2];
    for (size_t step = 0; step < COOP_MIN_WINDOW_STEPS; step++)
        llrs[step][0] = llrs[step][1] = d->tail ? -MAX_CHANNEL_LLR : 0;
    memcpy(llrs, tail, d->tail * sizeof *llrs);
    ending end;
    convert_llrs(end.pairs, (const float *)llrs, COOP_COUNT(end.pairs));
    return end;
}

static void forget(cell *metrics, size_t rows)
{
    for (size_t i = 0; i < rows * ROW; i += CELLS)
        cells_store(metrics + i, (vcell){0} + NEUTRAL);
}

/// From the first side's output and its next input. Returns whether every bit is beyond doubt.
static bool find_posterior(const coop_turbo_decoder *d, cell *output, cell *input, cell *posterior)
{
    repeat_shared_row(d, output);
    repeat_shared_row(d, input);
    const cell *systematic = d->sides[0].systematic;
    const size_t cells = d->rows * ROW;
    vmask doubt = {0};
    for (size_t i = 0; i < cells; i += CELLS) {
        const vcell sum =
            posterior_of(cells_load(input + i), cells_load(output + i), cells_load(systematic + i));
        cells_store(posterior + i, sum);
        doubt |= doubt_of(sum);
    }
    return memcmp(&doubt, &(vmask){0}, sizeof doubt) == 0;
}

/// In each iteration both sides run one BCJR pass, and each hands the other its systematic and
/// extrinsic values through the interleaver.
static coop_turbo_outcome decode(const coop_turbo_decoder *d, const float *codeword, uint8_t *bits,
                                 float *llrs)
{
    const unsigned mode = flush_denormals();
    const coop_turbo_side *sides = d->sides;
    const coop_turbo_options *options = &d->options;
    cell zero;
    convert_llrs(&zero, &(float){-MAX_CHANNEL_LLR}, 1);
    const bool in_place = d->shuffle && coop_shuffle_runs_in_place(d->shuffle);
    cell *const odd_parity = in_place ? sides[1].parity : d->spare;
    load_frame(d, codeword, zero, sides[0].systematic, sides[0].parity, odd_parity);
    interleave(d, 1, sides[0].systematic, sides[1].systematic);
    interleave(d, 1, odd_parity, sides[1].parity);
    memcpy(sides[0].input, sides[0].systematic, d->rows * ROW * sizeof(cell));
    ending endings[2];
    for (size_t i = 0; i < 2; i++) {
        endings[i] = ending_of(d, codeword + 2 * (d->bits + i * d->tail));
        fill_margins(d, sides[i].parity, zero, endings[i].pairs);
        forget(sides[i].alpha, d->code.states);
        forget(sides[i].inner_alpha, d->code.states);
        forget(sides[i].inner_beta, d->code.states);
        forget(sides[i].betas, d->blocks * d->code.states);
    }

    const int scale =
        options->algorithm >= COOP_TURBO_MAX_LOG ? (int)lround(32 * options->extrinsic_scale) : 32;
    cell *plain = sides[0].input, *mixed = sides[1].input, *spare = d->spare;
    coop_turbo_outcome outcome = {0, false};
    while (outcome.iterations < options->iterations && !outcome.sure) {
        const bool last = ++outcome.iterations == options->iterations;
        // The posterior needs the first side's output, which interleaving in place would lose.
        const bool judged = last || options->early_stop;
        mixed = in_place && !judged ? plain : sides[1].input;
        fill_margins(d, plain, zero, endings[0].pairs + 1);
        pass(d, &sides[0], plain, scale);
        interleave(d, 1, plain, mixed);
        fill_margins(d, mixed, zero, endings[1].pairs + 1);
        pass(d, &sides[1], mixed, last ? 32 : scale);
        if (!judged) {
            interleave(d, 0, mixed, plain);
            continue;
        }
        cell *const output = plain;
        plain = spare;
        spare = output;
        interleave(d, 0, mixed, plain);
        outcome.sure = find_posterior(d, output, plain, mixed);
    }
    store_frame(d, mixed, bits, llrs);
    restore_denormals(mode);
    return outcome;
}
