// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/receiver.h"

enum { PILOT_ROUNDS = 2 };

coop_status coop_jbd_canceller_init(coop_jbd_canceller *canceller, coop_jbd_frame *frame,
                                    const coop_jbd_config *c, coop_error *error)
{
    canceller->own = coop_jbd_take_signature(frame, c, c->user);
    canceller->received = coop_jbd_take_grid(frame, frame->layout.carriers, c->blocks);
    const bool weighted = c->estimator == COOP_JBD_ESTIMATOR_WEIGHTED;
    const coop_status status = coop_jbd_tracker_init(&canceller->echo, frame, c, weighted, error);
    if (status == COOP_OK && weighted && c->robust)
        coop_jbd_robust_init(&canceller->robust, frame, &canceller->echo);
    return status ? status : coop_pool_status(&frame->pool, error);
}

static void estimate_weighted(coop_jbd_canceller *canceller, const coop_jbd_config *c)
{
    coop_jbd_tracker *echo = &canceller->echo;
    const coop_jbd_layout *layout = &echo->frame->layout;
    // The step between two plain codewords is no codeword, so it cannot be sliced.
    const int rounds = layout->pilot && c->code != COOP_JBD_CODE_NONE ? 0 : c->rounds;
    if (c->robust) {
        coop_jbd_robust_estimate(&canceller->robust, echo, canceller->received, rounds);
        return;
    }
    coop_jbd_tracker_start(echo, canceller->received, layout->groups);
    coop_jbd_tracker_converge(echo, canceller->received, rounds);
}

void coop_jbd_cancel(coop_jbd_canceller *canceller, const coop_jbd_config *c,
                     const coop_complex *samples, const uint8_t *own_bits,
                     const coop_complex *true_gains)
{
    coop_jbd_tracker *echo = &canceller->echo;
    const coop_jbd_frame *frame = echo->frame;
    const coop_jbd_layout *layout = &frame->layout;
    const coop_jbd_grid received = canceller->received;
    for (size_t block = 0; block < received.rows; block++) {
        coop_ofdm_demodulate(frame->ofdm, samples + block * frame->block_samples, frame->line);
        frame->kernels->put_row(frame->line, layout->carriers, frame->conjugated, received, block);
    }
    frame->kernels->encode(layout, &canceller->own, own_bits, echo->sent);
    if (c->estimator == COOP_JBD_ESTIMATOR_GENIE)
        coop_jbd_read_rows(frame, true_gains, echo->path.gains.rows, echo->path.gains);
    else if (c->estimator == COOP_JBD_ESTIMATOR_WEIGHTED)
        estimate_weighted(canceller, c);
    else if (c->estimator == COOP_JBD_ESTIMATOR_PAPER && c->code == COOP_JBD_CODE_NONE)
        echo->kernels->estimate_magnitude(layout, received, echo->sent, echo->path.gains);
    else if (c->estimator == COOP_JBD_ESTIMATOR_PAPER)
        echo->kernels->estimate_mean(layout, layout->groups, received, echo->sent,
                                     echo->path.gains);
    coop_jbd_tracker_cancel(echo, received);
}

static coop_jbd_window take_window(coop_jbd_frame *frame, const coop_jbd_config *c)
{
    const double keep = c->detector == COOP_JBD_DETECTOR_FRAME ? 1 - 1.0 / c->window : 0;
    const coop_jbd_window window = {(float)keep,
                                    coop_pool_take(&frame->pool, c->blocks, sizeof(float)),
                                    coop_jbd_take_grid(frame, 1, 2 * (size_t)c->blocks)};
    for (int m = 0; !frame->pool.failed && m < c->blocks; m++)
        window.shares[m] = (float)((1 - keep) / (2 - pow(keep, m) - pow(keep, c->blocks - 1 - m)));
    return window;
}

coop_status coop_jbd_reader_init(coop_jbd_reader *reader, coop_jbd_frame *frame,
                                 const coop_jbd_config *c, coop_error *error)
{
    reader->frame = frame;
    reader->kernels = COOP_SIMD_SELECT(coop_jbd_detector_kernels, frame->simd);
    reader->signature = coop_jbd_take_signature(frame, c, 1 - c->user);
    reader->symbols =
        coop_jbd_take_grid(frame, frame->layout.carriers, c->blocks - coop_jbd_group(c->code));
    reader->window = take_window(frame, c);
    if (!frame->layout.pilot)
        return coop_pool_status(&frame->pool, error);
    const coop_status status = coop_jbd_tracker_init(&reader->partner, frame, c,
                                                     c->detector == COOP_JBD_DETECTOR_FRAME, error);
    // Any bits will do: this puts the partner's reference in the first group.
    if (status == COOP_OK)
        frame->kernels->encode(&frame->layout, &reader->signature, reader->signature.flips,
                               reader->partner.sent);
    return status;
}

/// Decides with the present estimate, and refines it with the decisions. `bits` is scratch.
static void follow_decisions(coop_jbd_reader *reader, coop_jbd_grid rest, uint8_t *bits)
{
    const coop_jbd_frame *frame = reader->frame;
    reader->kernels->coherent(&frame->layout, rest, reader->signature.reference,
                              &reader->partner.path, false, reader->symbols);
    frame->kernels->decide(&frame->layout, &reader->signature, reader->symbols, bits);
    frame->kernels->encode(&frame->layout, &reader->signature, bits, reader->partner.sent);
    coop_jbd_tracker_refine(&reader->partner, rest, false);
}

static void estimate_partner(coop_jbd_reader *reader, coop_jbd_grid rest, uint8_t *bits)
{
    coop_jbd_tracker *partner = &reader->partner;
    // The first decisions serve only to measure the noise. A faded carrier may have settled on a
    // turned constellation, so the estimate then starts again from the smoothed reference.
    coop_jbd_tracker_start(partner, rest, 1);
    follow_decisions(reader, rest, bits);
    coop_jbd_tracker_refine(partner, rest, false);
    coop_jbd_tracker_start(partner, rest, 1);
    coop_jbd_tracker_smooth(partner, 1 / (float)reader->frame->layout.groups);
    for (int round = 0; round < PILOT_ROUNDS; round++) {
        follow_decisions(reader, rest, bits);
        coop_jbd_tracker_smooth(partner, 1);
    }
}

void coop_jbd_read(coop_jbd_reader *reader, const coop_jbd_config *c, coop_jbd_grid rest,
                   const coop_complex *true_gains, uint8_t *bits, coop_complex *symbols)
{
    const coop_jbd_frame *frame = reader->frame;
    const coop_jbd_layout *layout = &frame->layout;
    const coop_jbd_path *path = &reader->partner.path;
    const bool scaled = symbols != NULL, remembers = c->detector == COOP_JBD_DETECTOR_FRAME;
    if (layout->pilot) {
        if (remembers)
            estimate_partner(reader, rest, bits);
        else
            coop_jbd_read_rows(frame, true_gains, path->gains.rows, path->gains);
        reader->kernels->coherent(layout, rest, reader->signature.reference, path, scaled,
                                  reader->symbols);
    } else if (remembers && c->code == COOP_JBD_CODE_NONE) {
        reader->kernels->two_sided(layout, rest, &reader->window, scaled, reader->symbols);
    } else {
        reader->kernels->differential(layout, rest, reader->window.keep, scaled, reader->symbols);
    }
    frame->kernels->decide(layout, &reader->signature, reader->symbols, bits);
    for (size_t row = 0; symbols && row < reader->symbols.rows; row++)
        frame->kernels->get_row(reader->symbols, row, false, symbols + row * layout->carriers,
                                layout->carriers);
}
