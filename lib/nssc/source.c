// SPDX-License-Identifier: GPL-3.0-or-later
#include "nssc/state.h"

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = coop_nssc_model_of(config).axes;
}

static void process(void *state, const void *config, size_t count, const void *const *in,
                    void *const *out)
{
    const coop_nssc_state *stage = state;
    stage->kernels->modulate(&stage->points, in[stage->strong], in[1 - stage->strong], out[0],
                             count);
}

const coop_stage_class coop_nssc_source_stage = {
    .name = "nssc_source",
    .title = "NSSC Source (Superposition)",
    .group = "NSSC",
    .doc = "Adds two BPSK or QPSK layers into one codeword of mean power 1. A bit of 1 is "
           "positive. Send the output through one Flat Channel to the NSSC Destination, and "
           "through another to the NSSC Relay.",
    .table = &coop_nssc_table,
    .parameters = "power_split psk",
    .inputs = {{"l1", COOP_ITEM_BIT, "Layer 1. With QPSK, the real axis's bit comes first."},
               {"l2", COOP_ITEM_BIT, "Layer 2."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The codewords.", .agrees = "power_split psk"}},
    .state_size = sizeof(coop_nssc_state),
    .shape = shape,
    .init = coop_nssc_state_init,
    .retune = coop_nssc_state_retune,
    .process = process,
};
