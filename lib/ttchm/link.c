// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/link_sharing.h"
#include "ttchm/ldpc_slots.h"
#include "ttchm/model.h"

enum { BATCH_BITS = 24000 };
enum { SD, SR, RD, RD_THIRD_SLOT };

typedef struct {
    coop_link *link;
    const coop_ttchm_config *c;
    coop_ttchm_gains gains;
} wiring;

static int relay_slots_of(const coop_ttchm_config *c)
{
    if (c->hop != COOP_TTCHM_HOP_ALL || c->mode == COOP_TTCHM_DIRECT)
        return 0;
    return c->mode == COOP_TTCHM_RELAY_BOTH ? 2 : 1;
}

/// Path gains fall with the square of the distance, (35) and (37), and the time slots' powers
/// average 1 (40).
coop_ttchm_gains coop_ttchm_link_gains(const coop_ttchm_config *config, coop_error *error)
{
    coop_ttchm_config c = *config;
    if (coop_config_resolve(&coop_ttchm_table, &c, error) != COOP_OK)
        return (coop_ttchm_gains){NAN, NAN, NAN};
    // The CRC and the tails take their energy from the data.
    const double useful = c.code == COOP_TTCHM_TTCM ? c.frame_bits / (double)coop_ttchm_symbols(&c)
                          : c.code == COOP_TTCHM_LDPC
                              ? 2.0 * COOP_TTCHM_LDPC_BITS / COOP_TTCHM_LDPC_LENGTH
                              : 1;
    const int relay_slots = relay_slots_of(&c);
    const double offset = coop_from_db(c.relay_offset_db);
    const double source = useful * (1 + relay_slots) / (1 + relay_slots * offset);
    return (coop_ttchm_gains){source, source / pow(c.distance, 2),
                              source * offset / pow(1 - c.distance, 2)};
}

static coop_wire add(const wiring *w, const coop_stage_class *stage, coop_wire first,
                     coop_wire second, coop_wire third)
{
    return coop_link_add(w->link, stage, w->c, (coop_wire[]){first, second, third}, 3);
}

static const coop_wire none = {-1, -1};

/// The channel's gains are on the next port.
static coop_wire send(const wiring *w, int hop, coop_wire symbols)
{
    const double gain = hop == SD ? w->gains.sd : hop == SR ? w->gains.sr : w->gains.rd;
    coop_channel_config channel = coop_channel_with(COOP_FADING_RAYLEIGH, gain, w->c->snr_db, hop);
    channel.csi = true;
    return coop_link_add(w->link, &coop_channel_stage, &channel, &symbols, 1);
}

static coop_wire receive(const wiring *w, const coop_stage_class *stage, coop_wire received,
                         coop_wire more)
{
    return add(w, stage, received, coop_wire_port(received, 1), more);
}

static coop_wire demap(const wiring *w, coop_ttchm_layer layer, coop_wire received)
{
    coop_ttchm_config c = *w->c;
    c.layer = layer;
    return receive(&(wiring){w->link, &c}, &coop_ttchm_demapper_stage, received, none);
}

static coop_wire encode(const wiring *w, coop_wire bits)
{
    if (w->c->code == COOP_TTCHM_UNCODED)
        return bits;
    const bool ttcm = w->c->code == COOP_TTCHM_TTCM;
    return coop_link_add_shared(
        w->link, ttcm ? &coop_ttchm_encoder_stage : &coop_ttchm_ldpc_encoder_slot, w->c, &bits, 1);
}

static coop_wire decode(const wiring *w, coop_wire llrs)
{
    if (w->c->code == COOP_TTCHM_UNCODED)
        return coop_wire_port(llrs, 1);
    const bool ttcm = w->c->code == COOP_TTCHM_TTCM;
    return coop_link_add_shared(
        w->link, ttcm ? &coop_ttchm_decoder_stage : &coop_ttchm_ldpc_decoder_slot, w->c, &llrs, 1);
}

static coop_wire over_4qam(const wiring *w, int hop, coop_wire bits)
{
    coop_ttchm_config c = *w->c;
    c.modulation = COOP_TTCHM_PLAIN_4QAM;
    const coop_wire coded = encode(w, bits);
    const coop_wire sent = coop_link_add(w->link, &coop_ttchm_mapper_stage, &c, &coded, 1);
    return decode(w, demap(w, COOP_TTCHM_4QAM, send(w, hop, sent)));
}

/// The system, or one layer's link, from mappers, demappers and any code.
static void wire_parts(const wiring *w, const coop_wire data[2], coop_wire decided[2])
{
    const coop_ttchm_config *c = w->c;
    const coop_wire l1 = encode(w, data[0]), l2 = encode(w, data[1]);
    const coop_wire sent = add(w, &coop_ttchm_mapper_stage, l1, l2, none);
    const int mode = c->hop == COOP_TTCHM_HOP_ALL ? c->mode : COOP_TTCHM_DIRECT;
    const coop_wire direct = mode != COOP_TTCHM_RELAY_BOTH ? send(w, SD, sent) : none;
    const coop_wire heard = mode != COOP_TTCHM_DIRECT ? send(w, SR, sent) : none;
    const bool relayed[2] = {mode == COOP_TTCHM_RELAY_BOTH, mode != COOP_TTCHM_DIRECT};
    for (int layer = COOP_TTCHM_L1; layer <= COOP_TTCHM_L2; layer++) {
        if (c->hop == (layer == COOP_TTCHM_L1 ? COOP_TTCHM_HOP_L2 : COOP_TTCHM_HOP_L1))
            continue;
        decided[layer] = decode(w, demap(w, layer, relayed[layer] ? heard : direct));
        if (relayed[layer])
            decided[layer] =
                over_4qam(w, layer == COOP_TTCHM_L2 ? RD : RD_THIRD_SLOT, decided[layer]);
    }
}

static void wire_roles(const wiring *w, const coop_wire data[2], coop_wire decided[2])
{
    const coop_ttchm_config *c = w->c;
    const coop_wire sent = add(w, &coop_ttchm_source_stage, data[0], data[1], none);
    const coop_wire direct = send(w, SD, sent);
    decided[0] = receive(w, &coop_ttchm_destination_direct_stage, direct, none);
    const coop_wire l2_llrs = coop_wire_port(decided[0], 1);
    if (c->hop != COOP_TTCHM_HOP_ALL || c->mode == COOP_TTCHM_DIRECT) {
        decided[1] = decode(w, l2_llrs);
        return;
    }
    const coop_stage_class *later_slot = &coop_ttchm_destination_relayed_stage;
    const coop_wire forwarded = receive(w, &coop_ttchm_relay_stage, send(w, SR, sent), none);
    decided[1] = receive(w, later_slot, send(w, RD, forwarded), l2_llrs);
    if (c->mode == COOP_TTCHM_RELAY_BOTH) {
        const coop_wire third = send(w, RD_THIRD_SLOT, coop_wire_port(forwarded, 2));
        decided[0] =
            receive(w, later_slot, third, c->combine ? demap(w, COOP_TTCHM_L1, direct) : none);
    }
}

/// A code with a floor loses a few bits in its rare bad frames. One without loses a good part of
/// the frame, as does a silent relay.
static double errors_per_failure(const coop_ttchm_config *c)
{
    if (c->code == COOP_TTCHM_UNCODED)
        return 1;
    const bool has_floor = c->code == COOP_TTCHM_TTCM && c->interleaver < COOP_INTERLEAVER_S_RANDOM;
    return has_floor && !c->crc ? 10 : fmax(10, c->frame_bits / 12.0);
}

static coop_budget budget_of(const coop_ttchm_config *c)
{
    const bool uncoded = c->code == COOP_TTCHM_UNCODED;
    const double slots = 1 + relay_slots_of(c), bits = c->frame_bits;
    const double symbols = uncoded ? bits / 2
                           : c->code == COOP_TTCHM_TTCM
                               ? (double)coop_ttchm_symbols(c)
                               : bits / COOP_TTCHM_LDPC_BITS * COOP_TTCHM_LDPC_LENGTH / 2;
    // With a code, the gains give a slot the energy 1 for each data bit of a layer.
    return (coop_budget){.energy = slots * (uncoded ? symbols : bits),
                         .channel_uses = slots * symbols,
                         .symbol_bits = uncoded ? 2 : 0};
}

static void wire(coop_link *link, const void *config)
{
    const coop_ttchm_config *c = config;
    const int unit = c->code == COOP_TTCHM_LDPC      ? COOP_TTCHM_LDPC_BITS
                     : c->code == COOP_TTCHM_UNCODED ? 2
                                                     : 1;
    if (c->frame_bits % unit) {
        coop_fail(coop_link_error(link), COOP_BAD_PARAMETER,
                  "frame_bits=%d is not allowed: with this code it must be a multiple of %d",
                  c->frame_bits, unit);
        return;
    }
    const wiring w = {link, c, coop_ttchm_link_gains(c, NULL)};
    const bool ttcm = c->code == COOP_TTCHM_TTCM;
    coop_link_set_batch(link, BATCH_BITS, errors_per_failure(c));
    coop_link_set_budget(link, budget_of(c));
    coop_wire data[2] = {coop_link_add_bits(link, 0, c->frame_bits)}, decided[2] = {none, none};
    if (c->hop == COOP_TTCHM_HOP_4QAM) {
        coop_link_count(link, "data", data[0], over_4qam(&w, SD, data[0]));
        return;
    }
    data[1] = coop_link_add_bits(link, 1, c->frame_bits);
    // Without these the roles do no more than their parts, which share one encoder and one decoder.
    const bool needs_roles = c->hop == COOP_TTCHM_HOP_ALL
                                 ? c->cancel || c->combine || c->crc
                                 : c->hop == COOP_TTCHM_HOP_L2 && c->cancel;
    if (ttcm && needs_roles)
        wire_roles(&w, data, decided);
    else
        wire_parts(&w, data, decided);
    if (c->hop != COOP_TTCHM_HOP_L2)
        coop_link_count(link, "l1", data[0], decided[0]);
    if (c->hop != COOP_TTCHM_HOP_L1)
        coop_link_count(link, "l2", data[1], decided[1]);
}

const coop_scheme coop_ttchm_scheme = {
    .name = "ttchm",
    .title = "Turbo trellis-coded hierarchical modulation",
    .snr_meaning = "mean transmit SNR; received SNR for one hop",
    .table = &coop_ttchm_table,
    .best = (const coop_setting[]){{"ratio", "auto"},
                                   {"distance", "auto"},
                                   {"relay_offset_db", "auto"},
                                   {"l1_metric", "exact"},
                                   {"cancel", "true"},
                                   {"combine", "true"},
                                   {"interleaver", "auto"},
                                   {"iterations", "30"},
                                   {"early_stop", "true"},
                                   {0}},
    .default_snr = "1.4:0.2:3.6",
    .other_snrs =
        (const coop_setting[]){
            {"hop=4qam", "2:0.2:4.2"}, {"hop=l1", "3:0.2:5"}, {"hop=l2", "13.5:0.25:17"}, {0}},
    .default_max_bits = 24000000,
    .wire = wire,
    .theory = coop_ttchm_theory,
};
