// SPDX-License-Identifier: GPL-3.0-or-later
#include "nssc/state.h"

static void process(void *state, const void *config, size_t count, const void *const *in,
                    void *const *out)
{
    const coop_nssc_state *stage = state;
    stage->kernels->forward(&stage->points, in[0], in[1], out[0], count);
}

const coop_stage_class coop_nssc_relay_stage = {
    .name = "nssc_relay",
    .title = "NSSC Relay (Decode and Forward)",
    .group = "NSSC",
    .doc = "Decides the nearest codeword and, right or wrong, sends its layers on with the "
           "relay's mapping at mean power 1. Turn on the gain output of the Flat Channel before "
           "it.",
    .table = &coop_nssc_table,
    .parameters = "mapping power_split psk",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From the source-relay channel.",
                .agrees = "power_split psk"},
               {"gain", COOP_ITEM_COMPLEX, "That channel's gain, or an estimate of it."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "To the relay-destination channel.",
                 .agrees = "mapping power_split psk"}},
    .state_size = sizeof(coop_nssc_state),
    .init = coop_nssc_state_init,
    .retune = coop_nssc_state_retune,
    .process = process,
};
