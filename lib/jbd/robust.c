// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/robust.h"

#include <string.h>

/// What each term of a drift must explain, in units of what it explains of noise.
#define DRIFT_EVIDENCE 32.0F

void coop_jbd_robust_init(coop_jbd_robust *robust, coop_jbd_frame *frame,
                          const coop_jbd_tracker *echo)
{
    const coop_jbd_layout *layout = &frame->layout;
    if (layout->code != COOP_JBD_CODE_NONE)
        return;
    const int sequences = coop_jbd_sequences(layout);
    robust->kernels = COOP_SIMD_SELECT(coop_jbd_search_kernels, frame->simd);
    robust->search = (coop_jbd_search){
        sequences,
        coop_jbd_take_grid(frame, layout->carriers, (size_t)sequences * COOP_JBD_FIT_ROWS),
        coop_jbd_take_grid(frame, 1, 2 * layout->groups)};
    robust->drifting = coop_jbd_take_grid(frame, layout->carriers, echo->path.gains.rows);
}

/// A carrier on which both users happen to send the same steps looks as if the partner had faded,
/// and would get all the weight. So no disturbance counts as weaker than this, which halves with
/// each block, as that chance does for BPSK.
static void start(coop_jbd_tracker *echo, coop_jbd_grid received)
{
    coop_jbd_tracker_start(echo, received, echo->frame->layout.groups);
    echo->least_power = fmaxf(echo->resolution, ldexpf(echo->power, 2 - (int)received.rows));
}

static void follow_drift(coop_jbd_tracker *echo, coop_jbd_grid received, int rounds)
{
    start(echo, received);
    coop_jbd_tracker_converge(echo, received, rounds);
}

static void search_still(const coop_jbd_robust *robust, coop_jbd_tracker *echo,
                         coop_jbd_grid received, int rounds)
{
    const coop_jbd_layout *layout = &echo->frame->layout;
    start(echo, received);
    echo->path.terms = 1;
    for (int pass = 0; pass < COOP_JBD_BLIND_PASSES; pass++) {
        coop_jbd_tracker_refine(echo, received, false);
        coop_jbd_tracker_fit_taps(echo);
    }
    for (int round = 0; round <= rounds; round++) {
        if (round > 0)
            coop_jbd_tracker_fit_taps(echo);
        coop_jbd_tracker_cancel(echo, received);
        robust->kernels->correct(&robust->search, layout, echo->rest, echo->sent, echo->resolution,
                                 echo->path.gains, echo->weights);
    }
}

static float log_misfit(const coop_jbd_robust *robust, const coop_jbd_tracker *echo,
                        coop_jbd_grid received)
{
    coop_jbd_tracker_cancel(echo, received);
    return robust->kernels->log_misfit(&echo->frame->layout, echo->rest, echo->resolution);
}

void coop_jbd_robust_estimate(const coop_jbd_robust *robust, coop_jbd_tracker *echo,
                              coop_jbd_grid received, int rounds)
{
    const coop_jbd_layout *layout = &echo->frame->layout;
    if (layout->code != COOP_JBD_CODE_NONE) {
        follow_drift(echo, received, rounds);
        return;
    }
    if (echo->max_terms == 1) {
        search_still(robust, echo, received, rounds);
        return;
    }
    const coop_jbd_grid gains = echo->path.gains;
    const size_t bytes =
        2 * coop_round_up(layout->carriers, COOP_JBD_TILE) * gains.rows * sizeof(float);
    follow_drift(echo, received, rounds);
    const float drifting = log_misfit(robust, echo, received);
    memcpy(robust->drifting.tiles, gains.tiles, bytes);
    search_still(robust, echo, received, rounds);
    const float chance =
        DRIFT_EVIDENCE * (float)(echo->max_terms - 1) / (float)(layout->groups * layout->carriers);
    if (drifting + chance < log_misfit(robust, echo, received)) {
        memcpy(gains.tiles, robust->drifting.tiles, bytes);
        echo->path.terms = echo->max_terms;
    }
}
