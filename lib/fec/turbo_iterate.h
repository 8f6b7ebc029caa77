// SPDX-License-Identifier: GPL-3.0-or-later
// The turbo decoder's iterations. It follows the header that defines the arithmetic.
#pragma once

#include "fec/turbo_pass.h"

/// What a side sees after the frame's last bit.
typedef struct {
    cell parity[COOP_MIN_WINDOW_STEPS], input[COOP_MIN_WINDOW_STEPS];
} ending;

/// A tail, followed by zeros for certain; without one, nothing.
static ending ending_of(const coop_turbo_decoder *d, const float *tail)
{
    ending end;
    for (size_t i = 0; i < COOP_MIN_WINDOW_STEPS; i += LANES) {
        const vf rest = vf_all(d->tail ? -MAX_CHANNEL_LLR : 0);
        vc pairs = {rest, rest};
        for (size_t step = 0; i == 0 && step < d->tail; step++) {
            pairs.re[step] = tail[2 * step];
            pairs.im[step] = tail[2 * step + 1];
        }
        cells_from_llrs(end.parity + i, pairs.re);
        cells_from_llrs(end.input + i, pairs.im);
    }
    return end;
}

static void forget(cell *metrics, size_t rows)
{
    for (size_t i = 0; i < rows * ROW; i += CELLS)
        cells_store(metrics + i, (vcell){0} + NEUTRAL);
}

/// Returns whether every bit is beyond doubt.
static bool find_posterior(const coop_turbo_decoder *d, cell *posterior)
{
    const cell *systematic = d->sides[0].systematic;
    const cell *input = d->sides[0].input, *output = d->sides[0].output;
    const size_t cells = d->rows * ROW;
    vi doubt = {0};
    for (size_t i = 0; i < cells; i += CELLS) {
        const vcell sum = without(both(cells_load(input + i), cells_load(output + i)),
                                  cells_load(systematic + i));
        cells_store(posterior + i, sum);
        doubt |= doubt_of(sum);
    }
    return vf_sum(vf_from_vi(doubt != 0)) == 0;
}

static coop_turbo_outcome decode(const coop_turbo_decoder *d, const float *codeword, uint8_t *bits,
                                 float *llrs)
{
    const unsigned mode = flush_denormals();
    const coop_turbo_side *sides = d->sides;
    const coop_turbo_options *options = &d->options;
    cell zero[LANES];
    cells_from_llrs(zero, vf_all(-MAX_CHANNEL_LLR));
    load_frame(d, codeword, sides[0].systematic, sides[0].parity, sides[0].output);
    interleave(d, &sides[1], sides[0].systematic, sides[1].systematic);
    interleave(d, &sides[1], sides[0].output, sides[1].parity);
    memcpy(sides[0].input, sides[0].systematic, d->rows * ROW * sizeof(cell));
    ending endings[2];
    for (size_t i = 0; i < 2; i++) {
        endings[i] = ending_of(d, codeword + 2 * (d->bits + i * d->tail));
        fill_margins(d, sides[i].parity, zero[0], endings[i].parity);
        forget(sides[i].alpha, d->code.states);
        forget(sides[i].betas, d->blocks * d->code.states);
    }

    const int scale =
        options->algorithm == COOP_TURBO_MAX_LOG ? (int)lround(32 * options->extrinsic_scale) : 32;
    cell *posterior = sides[1].output;
    coop_turbo_outcome outcome = {0, false};
    while (outcome.iterations < options->iterations && !outcome.sure) {
        const bool last = ++outcome.iterations == options->iterations;
        for (int i = 0; i < 2; i++) {
            fill_margins(d, sides[i].input, zero[0], endings[i].input);
            pass(d, &sides[i], last && i == 1 ? 32 : scale);
            interleave(d, &sides[1 - i], sides[i].output, sides[1 - i].input);
        }
        if (last || options->early_stop)
            outcome.sure = find_posterior(d, posterior);
    }
    store_frame(d, posterior, bits, NULL);
    if (llrs)
        store_frame(d, posterior, NULL, llrs);
    restore_denormals(mode);
    return outcome;
}
