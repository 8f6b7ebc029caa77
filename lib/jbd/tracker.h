// SPDX-License-Identifier: GPL-3.0-or-later
// The estimate of one user's path through the relays, from what that user sent.
#pragma once

#include "jbd/frame.h"
#include "jbd/smoother.h"

/// The second pass weighs by what a smoothed estimate leaves, which chance cannot make small.
enum { COOP_JBD_BLIND_PASSES = 2 };

/// Starts zeroed.
typedef struct {
    const coop_jbd_frame *frame;
    const coop_jbd_path_kernels *kernels;
    const coop_jbd_smoother_kernels *smoothing;
    coop_jbd_smoother smoother;
    coop_jbd_path path;
    int max_terms;
    coop_jbd_grid sent; ///< the owner fills it
    coop_jbd_grid rest; ///< what is left without this user
    float *weights;
    float power, resolution; ///< the frame's, and the least power that floats can tell beside it
    float least_power;       ///< no disturbance counts as weaker
} coop_jbd_tracker;

/// Without `smoothed`, the path is constant and only coop_jbd_tracker_cancel may be called.
coop_status coop_jbd_tracker_init(coop_jbd_tracker *tracker, coop_jbd_frame *frame,
                                  const coop_jbd_config *c, bool smoothed, coop_error *error);
void coop_jbd_tracker_release(coop_jbd_tracker *tracker);

/// Starts a frame with each carrier's mean over the first `groups`.
void coop_jbd_tracker_start(coop_jbd_tracker *tracker, coop_jbd_grid received, size_t groups);

void coop_jbd_tracker_cancel(const coop_jbd_tracker *tracker, coop_jbd_grid received);

/// Cancels, then improves each carrier's gains alone and learns how far they can be trusted.
void coop_jbd_tracker_refine(coop_jbd_tracker *tracker, coop_jbd_grid received, bool directed);

/// Smooths gains that rest on this share of the frame.
void coop_jbd_tracker_smooth(coop_jbd_tracker *tracker, float share);

/// Replaces constant gains without a code by their taps alone, which are real unless clearly not.
void coop_jbd_tracker_fit_taps(coop_jbd_tracker *tracker);

/// Beyond the paper: refines each carrier and smooths across them in turn. The `rounds` also decide
/// the other user's symbols and take them out, since they are what disturbs the estimate.
void coop_jbd_tracker_converge(coop_jbd_tracker *tracker, coop_jbd_grid received, int rounds);
