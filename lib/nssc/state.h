// SPDX-License-Identifier: GPL-3.0-or-later
// The state that every stage of this scheme starts with.
#pragma once

#include "nssc/kernels.h"

typedef struct {
    const coop_nssc_kernels *kernels;
    const coop_nssc_decoders *decoders;
    coop_nssc_points points;
    int strong; ///< the port of the strong layer
} coop_nssc_state;

/// A stage's `init` and `retune`.
coop_status coop_nssc_state_init(void *state, const void *config, coop_error *error);
void coop_nssc_state_retune(void *state, const void *config);
