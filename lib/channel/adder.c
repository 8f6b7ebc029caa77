// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/kernels.h"

#include <string.h>

static const coop_param params[] = {
    {COOP_FIELD(coop_adder_config, paths), COOP_INT, "2", "Paths", "Signals to add.", .min = 2,
     .max = COOP_MAX_PORTS},
    {0},
};

const coop_table coop_adder_table = {sizeof(coop_adder_config), params, NULL};

typedef struct {
    const coop_channel_kernels *kernels;
} adder;

static coop_status init(void *state, const void *config, coop_error *error)
{
    adder *sum = state;
    sum->kernels = coop_channel_choose_kernels(error);
    return sum->kernels ? COOP_OK : COOP_BAD_PARAMETER;
}

static void process(void *state, const void *config, size_t count, const void *const *in,
                    void *const *out)
{
    memcpy(out[0], in[0], count * sizeof(coop_complex));
    for (int path = 1; path < ((const coop_adder_config *)config)->paths; path++)
        ((const adder *)state)->kernels->scale_add(1, in[path], out[0], count);
}

const coop_stage_class coop_adder_stage = {
    .name = "adder",
    .title = "Path Adder",
    .group = "Channels",
    .doc = "Adds the signals that meet at one antenna. Let only one of their channels add noise.",
    .table = &coop_adder_table,
    .parameters = "paths",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From each channel.", "paths"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The sum."}},
    .state_size = sizeof(adder),
    .init = init,
    .process = process,
};
