// SPDX-License-Identifier: GPL-3.0-or-later
// The weighted estimator with `robust`. Without a code it tries two accounts of a frame: the
// weighted one, which follows a drift, and the search, which takes the channels as still.
#pragma once

#include "jbd/search.h"
#include "jbd/tracker.h"

/// Starts zeroed.
typedef struct {
    const coop_jbd_search_kernels *kernels;
    coop_jbd_search search;
    coop_jbd_grid drifting; ///< the gains of the first account
} coop_jbd_robust;

/// Takes its memory from the frame's pool.
void coop_jbd_robust_init(coop_jbd_robust *robust, coop_jbd_frame *frame,
                          const coop_jbd_tracker *echo);

/// Leaves the estimate in the path of `echo`.
void coop_jbd_robust_estimate(const coop_jbd_robust *robust, coop_jbd_tracker *echo,
                              coop_jbd_grid received, int rounds);
