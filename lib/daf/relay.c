// SPDX-License-Identifier: GPL-3.0-or-later
// The relay (3). Its gain A = sqrt(P1 / (P0 sigma1^2 + N0)) rests on the mean power that it hears,
// so it needs no channel estimate.
#include "core/noise_check.h"
#include "core/support.h"
#include "daf/model.h"

#include <volk/volk.h>

typedef struct {
    float gain;
} daf_relay;

static void retune(void *state, const void *config)
{
    ((daf_relay *)state)->gain = (float)sqrt(coop_daf_model_of(config).gain_squared);
}

static void process(void *state, const void *config, size_t count, const void *const *in,
                    void *const *out)
{
    volk_32f_s32f_multiply_32f(out[0], in[0], ((daf_relay *)state)->gain, 2 * count);
}

static coop_status inspect(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding)
{
    const coop_daf_config *c = config;
    return coop_check_differential_snr(c->snr_db, in[0], frames, 1, NAN, finding);
}

const coop_stage_class coop_daf_relay_stage = {
    .name = "daf_relay",
    .title = "D-AF Relay (Amplify and Forward)",
    .group = "D-AF",
    .doc = "Amplifies what it hears by a fixed gain, so that on average it sends its share of "
           "the power. Send the output through a Flat Channel to the D-AF Destination.",
    .table = &coop_daf_table,
    .parameters = "snr_db relays phi variance",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From the source-relay channel.", .agrees = "relays phi"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "To the relay-destination channel."}},
    .state_size = sizeof(daf_relay),
    .retune = retune,
    .process = process,
    .inspect = inspect,
};
