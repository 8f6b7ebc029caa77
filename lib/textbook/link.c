// SPDX-License-Identifier: GPL-3.0-or-later
#include "textbook/model.h"

enum { BATCH_SYMBOLS = 20000 };

/// The channel's gains are on the next port.
static coop_wire add_hop(coop_link *link, const coop_textbook_config *c, int hop, int relay,
                         coop_wire input)
{
    const coop_fading fading = c->fading == COOP_TEXTBOOK_NO_FADING  ? COOP_FADING_NONE
                               : c->fading == COOP_TEXTBOOK_NAKAGAMI ? COOP_FADING_NAKAGAMI
                               : c->block_length > 1                 ? COOP_FADING_BLOCK
                                                                     : COOP_FADING_RAYLEIGH;
    coop_channel_config channel = coop_channel_with(fading, coop_textbook_mean_gain(c, hop),
                                                    c->snr_db, COOP_TEXTBOOK_HOPS * relay + hop);
    channel.block_length = c->block_length;
    channel.k_factor = c->fading == COOP_TEXTBOOK_RICIAN ? c->k_factor : 0;
    channel.m = c->m;
    channel.csi = true;
    return coop_link_add(link, &coop_channel_stage, &channel, &input, 1);
}

/// Stages know no distance, so the variance of the first hop takes in its path gain.
static coop_textbook_config for_stages(coop_link *link, const coop_textbook_config *c)
{
    coop_textbook_config stages = *c;
    if (c->protocol == COOP_TEXTBOOK_AF_FIXED)
        stages.variance.at[COOP_TEXTBOOK_SR] = coop_textbook_mean_gain(c, COOP_TEXTBOOK_SR);
    if (stages.variance.at[COOP_TEXTBOOK_SR] > 1e6)
        coop_fail(coop_link_error(link), COOP_BAD_PARAMETER,
                  "distance=%g is not allowed with af-fixed and this path_loss: the first hop's "
                  "mean gain must be at most 1e6",
                  c->distance);
    return stages;
}

static coop_budget budget_of(const coop_textbook_config *c, const coop_textbook_model *m)
{
    const double symbols = (double)c->frame_bits / m->symbol_bits;
    const int on_request = c->protocol == COOP_TEXTBOOK_INCREMENTAL ? m->senders : 0;
    return (coop_budget){
        .energy = symbols,
        .channel_uses = symbols * (1 + m->senders - on_request),
        .symbol_bits = m->symbol_bits,
        .relay_uses = on_request,
        .symbol_payload = c->delivery == COOP_TEXTBOOK_BY_OUTAGE ? (1 + m->senders) * c->rate : 0,
        .outage_burst = c->block_length};
}

static void wire(coop_link *link, const void *config)
{
    const coop_textbook_config *c = config, stages = for_stages(link, c);
    const coop_textbook_model m = coop_textbook_model_of(c);
    const coop_wire bits = coop_link_add_bits(link, 0, c->frame_bits);
    const coop_wire sent = coop_link_add(link, &coop_textbook_source_stage, &stages, &bits, 1);
    const coop_wire direct = add_hop(link, c, COOP_TEXTBOOK_SD, 0, sent);
    coop_wire received[2 + 3 * COOP_TEXTBOOK_MAX_RELAYS] = {direct, coop_wire_port(direct, 1)};
    coop_wire gains[1 + 2 * COOP_TEXTBOOK_MAX_RELAYS] = {received[1]};
    for (int r = 0; r < m.relays; r++) {
        const coop_wire heard = add_hop(link, c, COOP_TEXTBOOK_SR, r, sent);
        const coop_wire forwarded =
            coop_link_add(link, &coop_textbook_relay_stage, &stages,
                          (coop_wire[]){heard, coop_wire_port(heard, 1), bits}, 3);
        received[2 + r] = add_hop(link, c, COOP_TEXTBOOK_RD, r, forwarded);
        received[2 + m.relays + r] = gains[1 + r] = coop_wire_port(received[2 + r], 1);
        received[2 + 2 * m.relays + r] = coop_wire_port(forwarded, 1);
        gains[1 + m.relays + r] = coop_wire_port(heard, 1);
    }
    coop_link_count(link, "data", bits,
                    coop_link_add(link, &coop_textbook_destination_stage, &stages, received,
                                  COOP_COUNT(received)));
    const coop_wire outage =
        coop_link_add(link, &coop_textbook_outage_stage, &stages, gains, COOP_COUNT(gains));
    coop_link_add_meter(link, COOP_OUTAGE_SYMBOLS, coop_wire_port(outage, 1));
    if (c->protocol == COOP_TEXTBOOK_INCREMENTAL)
        coop_link_add_meter(link, COOP_RELAYED_SYMBOLS, coop_wire_port(outage, 2));
    coop_link_set_budget(link, budget_of(c, &m));
    // A faded block loses about a quarter of its bits.
    const int faded_bits =
        c->fading == COOP_TEXTBOOK_NO_FADING ? 1 : c->block_length * m.symbol_bits;
    coop_link_set_batch(link, (uint64_t)BATCH_SYMBOLS * m.symbol_bits, fmax(1, faded_bits / 4.0));
}

static double theory_of(const void *config, coop_metric metric)
{
    return coop_textbook_theory(config, metric, NULL);
}

static double theory(const void *config)
{
    return theory_of(config, COOP_METRIC_BER);
}

const coop_scheme coop_textbook_scheme = {
    .name = "textbook",
    .title = "Direct, amplify-and-forward and decode-and-forward baselines",
    .snr_meaning = "total Es/N0",
    .table = &coop_textbook_table,
    .best = (const coop_setting[]){{"protocol", "hybrid"}, {0}},
    .default_snr = "0:5:30",
    .default_max_bits = 100000000,
    .wire = wire,
    .theory = theory,
    .other_theory = theory_of,
};
