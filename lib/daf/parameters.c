// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/common_params.h"
#include "core/support.h"

#include <coop/daf.h>

#define FIELD(member) COOP_FIELD(coop_daf_config, member)

static const coop_param params[] = {
    {FIELD(combiner), COOP_CHOICE, "dml", "Combiner",
     "dml weights each branch by its SNR and Doppler; cdd assumes slow fading; sc takes the "
     "strongest branch; tvd is the time-varying combiner; ml is told the relay-destination gains; "
     "msdd decides a window of symbols at once, and msdd-map sums over its patterns for each bit.",
     .choices = "dml|cdd|sc|tvd|ml|msdd|msdd-map"},
    {FIELD(window), COOP_INT, "10", "Window", "Samples that msdd looks at together; 2 is dml.",
     .min = 2, .max = COOP_DAF_MAX_WINDOW, .when = "combiner=msdd|msdd-map"},
    {FIELD(relays), COOP_INT, "1", "Relays",
     "Relays with the same statistics, each in a time slot of its own.", .min = 1,
     .max = COOP_DAF_MAX_RELAYS},
    {FIELD(phi), COOP_REAL, "auto", "Source share",
     "The source's share of the total power; the relays split the rest. auto is 0.64 with one "
     "relay and 0.5 with more.",
     .min = 0, .max = 1, .flags = COOP_LIVE | COOP_AUTO | COOP_ABOVE_MIN | COOP_BELOW_MAX},
    {FIELD(variance), COOP_REALS, "1,1,1", "Gains SD, SR, RD",
     "Mean power gains: source-destination, source-relay, relay-destination.", .min = 1e-6,
     .max = 1e6, .min_count = 3, .max_count = 3, .flags = COOP_LIVE},
    {FIELD(doppler), COOP_REALS, "0.02,0.02,0.001", "Dopplers SD, SR, RD",
     "Largest Doppler shifts in cycles per symbol, in the same order.", .min = 0,
     .max = COOP_MAX_DOPPLER, .min_count = 3, .max_count = 3, .flags = COOP_LIVE},
    {FIELD(fading), COOP_CHOICE, "jakes", "Fading",
     "The model of the channels, to which msdd is matched.", .choices = "jakes|ar1"},
    {FIELD(frame_bits), COOP_INT, "1000", "Frame bits",
     "Bits per frame. A frame has one symbol more: the reference that starts it.", .min = 1,
     .max = 1e6},
    COOP_PARAM_SNR(coop_daf_config, "20", "P/N0, the total transmit power over the noise power."),
    COOP_PARAM_SOFT(coop_daf_config),
    {0},
};

static coop_status resolve(void *config, coop_error *error)
{
    coop_daf_config *c = config;
    if (isnan(c->phi))
        c->phi = c->relays == 1 ? 0.64 : 0.5;
    return COOP_OK;
}

const coop_table coop_daf_table = {sizeof(coop_daf_config), params, resolve};
