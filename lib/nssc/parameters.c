// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/common_params.h"
#include "core/support.h"

#include <coop/nssc.h>

#define FIELD(member) COOP_FIELD(coop_nssc_config, member)

static const coop_param params[] = {
    {FIELD(mapping), COOP_CHOICE, "nssc", "Relay mapping",
     "conventional repeats the source's codeword; spsc exchanges the powers of the layers; nssc "
     "also inverts layer 1.",
     .choices = "nssc|spsc|conventional"},
    {FIELD(decoder), COOP_CHOICE, "lcsic", "Decoder",
     "lcsic combines linearly and cancels one layer; near-ml also tries each error of the relay; "
     "cmrc weights the relayed copy by its weaker hop; ml is exact; robust is near-ml that allows "
     "for estimation error, and map is ml that does.",
     .choices = "lcsic|near-ml|cmrc|ml|robust|map"},
    {FIELD(delta), COOP_REAL, "auto", "Delta",
     "How far lcsic and cmrc trust the source-relay link. auto is 1 for cmrc, and otherwise 0.2.",
     .min = 0, .max = 1, .flags = COOP_LIVE | COOP_AUTO | COOP_ABOVE_MIN,
     .when = "decoder=lcsic|cmrc"},
    {FIELD(power_split), COOP_REAL, "0.8", "Layer 1 share",
     "Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide.",
     .min = 0, .max = 1, .flags = COOP_LIVE | COOP_ABOVE_MIN | COOP_BELOW_MAX},
    {FIELD(variance), COOP_REALS, "1,1,1", "Gains SD, SR, RD",
     "Mean power gains: source-destination, source-relay, relay-destination.", .min = 0, .max = 1e6,
     .min_count = 3, .max_count = 3, .flags = COOP_LIVE, .when = "decoder=robust|map"},
    {FIELD(csi_error), COOP_REALS, "0,0,0", "Estimation errors",
     "The share of each gain's amplitude that its estimate misses, in the order SD, SR, RD.",
     .min = 0, .max = 1, .min_count = 3, .max_count = 3, .flags = COOP_LIVE,
     .when = "decoder=robust|map"},
    {FIELD(psk), COOP_INT, "2", "PSK order", "2 for BPSK layers, or 4 for QPSK.", .min = 2,
     .max = 4},
    {FIELD(antennas), COOP_INT, "1", "Transmit antennas",
     "At the source and at the relay. Two share the power, with the Alamouti code.", .min = 1,
     .max = 2, .when = "decoder=robust|map"},
    {FIELD(frame_bits), COOP_INT, "1000", "Frame bits",
     "Bits of each layer that count as one frame. They must fill whole codewords, and with two "
     "antennas whole pairs.",
     .min = 1, .max = 1e6},
    COOP_PARAM_SNR(coop_nssc_config, "20", "1/sigma^2, one node's power over the noise power."),
    COOP_PARAM_SOFT(coop_nssc_config),
    {0},
};

static coop_status resolve(void *config, coop_error *error)
{
    coop_nssc_config *c = config;
    if (c->psk == 3)
        return coop_fail(error, COOP_BAD_PARAMETER, "psk=3 is not allowed: it must be 2 or 4");
    if (isnan(c->delta))
        c->delta = c->decoder == COOP_NSSC_CMRC ? 1 : 0.2;
    return COOP_OK;
}

const coop_table coop_nssc_table = {sizeof(coop_nssc_config), params, resolve};
