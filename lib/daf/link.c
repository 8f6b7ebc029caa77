// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "daf/model.h"

enum { BATCH_BITS = 20000 };

static coop_wire add_hop(coop_link *link, const coop_daf_config *c, int hop, int relay,
                         coop_wire input)
{
    coop_channel_config channel =
        coop_channel_with(c->fading, c->variance.at[hop], c->snr_db, 3 * relay + hop);
    channel.doppler = c->doppler.at[hop];
    channel.csi = hop == COOP_DAF_RD && c->combiner == COOP_DAF_ML;
    return coop_link_add(link, &coop_channel_stage, &channel, &input, 1);
}

/// A quarter of the bits in one fade of the direct path below 0 dB.
static double errors_per_fade(const coop_daf_config *c)
{
    const double fade_length =
        1 / (c->doppler.at[COOP_DAF_SD] * sqrt(2 * M_PI * coop_daf_model_of(c).gamma0));
    return fmax(2, fmin(fade_length, fmax(BATCH_BITS, c->frame_bits)) / 4);
}

static void wire(coop_link *link, const void *config)
{
    const coop_daf_config *c = config;
    const coop_wire bits = coop_link_add_bits(link, 0, c->frame_bits);
    const coop_wire sent = coop_link_add(link, &coop_daf_source_stage, c, &bits, 1);
    coop_wire received[1 + 2 * COOP_DAF_MAX_RELAYS] = {add_hop(link, c, COOP_DAF_SD, 0, sent)};
    for (int r = 0; r < c->relays; r++) {
        const coop_wire heard = add_hop(link, c, COOP_DAF_SR, r, sent);
        const coop_wire forwarded = coop_link_add(link, &coop_daf_relay_stage, c, &heard, 1);
        received[1 + r] = add_hop(link, c, COOP_DAF_RD, r, forwarded);
        received[1 + c->relays + r] = coop_wire_port(received[1 + r], 1);
    }
    const coop_wire decided =
        coop_link_add(link, &coop_daf_destination_stage, c, received, COOP_COUNT(received));
    coop_link_count(link, "data", bits, decided);
    // The relays send their shares on average, and the reference symbol counts.
    const double symbols = c->frame_bits + 1;
    coop_link_set_budget(link, (coop_budget){.energy = symbols,
                                             .channel_uses = symbols * (1 + c->relays),
                                             .symbol_bits = 1});
    coop_link_set_batch(link, BATCH_BITS, errors_per_fade(c));
}

const coop_scheme coop_daf_scheme = {
    .name = "daf",
    .title = "Differential amplify-and-forward",
    .snr_meaning = "P/N0",
    .table = &coop_daf_table,
    .best = (const coop_setting[]){{"combiner", "msdd-map"}, {0}},
    .default_snr = "0:5:40",
    .default_max_bits = 100000000,
    .wire = wire,
    .theory = coop_daf_theory,
};
