// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "nssc/model.h"

enum { BATCH_BITS = 20000, ALAMOUTI_SLOTS = 2 };

static coop_wire add_path(coop_link *link, const coop_nssc_config *c, int hop, int antenna,
                          coop_wire sent)
{
    coop_channel_config channel =
        coop_channel_with(c->antennas == 1 ? COOP_FADING_RAYLEIGH : COOP_FADING_BLOCK,
                          c->variance.at[hop], c->snr_db, COOP_NSSC_LINKS * antenna + hop);
    channel.block_length = ALAMOUTI_SLOTS;
    channel.noise = antenna == 0;
    channel.csi = true;
    channel.csi_error = c->csi_error.at[hop];
    return coop_link_add(link, &coop_channel_stage, &channel, &sent, 1);
}

static coop_wire add_antennas(coop_link *link, const coop_nssc_config *c, coop_wire codewords)
{
    if (c->antennas == 1)
        return codewords;
    return coop_link_add(link, &coop_nssc_alamouti_encoder_stage, c, &codewords, 1);
}

/// Returns a stage whose outputs are the received codewords and their gain.
static coop_wire add_hop(coop_link *link, const coop_nssc_config *c, int hop, coop_wire sent)
{
    const coop_wire first = add_path(link, c, hop, 0, sent);
    if (c->antennas == 1)
        return first;
    const coop_wire second = add_path(link, c, hop, 1, coop_wire_port(sent, 1));
    const coop_wire sum = coop_link_add(link, &coop_adder_stage, &(coop_adder_config){.paths = 2},
                                        (coop_wire[]){first, second}, 2);
    return coop_link_add(link, &coop_nssc_alamouti_combiner_stage, c,
                         (coop_wire[]){sum, coop_wire_port(first, 1), coop_wire_port(second, 1)},
                         3);
}

static void wire(coop_link *link, const void *config)
{
    const coop_nssc_config *c = config;
    const int bits_per_fade = coop_nssc_model_of(c).axes * c->antennas;
    if (c->frame_bits % bits_per_fade != 0) {
        coop_fail(coop_link_error(link), COOP_BAD_PARAMETER,
                  "frame_bits=%d is not allowed with psk=%d and antennas=%d: it must be a multiple "
                  "of %d",
                  c->frame_bits, c->psk, c->antennas, bits_per_fade);
        return;
    }
    const coop_wire layers[] = {coop_link_add_bits(link, 0, c->frame_bits),
                                coop_link_add_bits(link, 1, c->frame_bits)};
    const coop_wire sent =
        add_antennas(link, c, coop_link_add(link, &coop_nssc_source_stage, c, layers, 2));
    const coop_wire direct = add_hop(link, c, COOP_NSSC_SD, sent);
    const coop_wire heard = add_hop(link, c, COOP_NSSC_SR, sent);
    const coop_wire forwarded = coop_link_add(link, &coop_nssc_relay_stage, c,
                                              (coop_wire[]){heard, coop_wire_port(heard, 1)}, 2);
    const coop_wire relayed = add_hop(link, c, COOP_NSSC_RD, add_antennas(link, c, forwarded));
    const coop_wire received[] = {direct, relayed, coop_wire_port(direct, 1),
                                  coop_wire_port(heard, 1), coop_wire_port(relayed, 1)};
    const coop_wire decided =
        coop_link_add(link, &coop_nssc_destination_stage, c, received, COOP_COUNT(received));
    coop_link_count(link, "l1", layers[0], decided);
    coop_link_count(link, "l2", layers[1], coop_wire_port(decided, 1));
    // Source and relay each send every codeword with energy 1, over all their antennas.
    const int axes = coop_nssc_model_of(c).axes;
    const double codewords = (double)c->frame_bits / axes;
    coop_link_set_budget(
        link,
        (coop_budget){.energy = 2 * codewords, .channel_uses = 2 * codewords, .symbol_bits = axes});
    coop_link_set_batch(link, BATCH_BITS, 2);
}

const coop_scheme coop_nssc_scheme = {
    .name = "nssc",
    .title = "Switching superposition relaying",
    .snr_meaning = "1/sigma^2",
    .table = &coop_nssc_table,
    .best = (const coop_setting[]){{"decoder", "map"}, {0}},
    .default_snr = "0:5:30",
    .default_max_bits = 100000000,
    .wire = wire,
};
