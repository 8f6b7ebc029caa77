// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/model.h"

enum { BATCH_BITS = 100000, USERS = 2 };

/// The wires of the whole network. A channel's and a relay's second output is for the genie.
typedef struct {
    coop_wire bits[USERS];
    coop_wire up[USERS][COOP_JBD_MAX_RELAYS], down[USERS][COOP_JBD_MAX_RELAYS];
    coop_wire relayed[USERS][COOP_JBD_MAX_RELAYS]; ///< towards each user
} network;

static bool needs_genie(const coop_jbd_config *c)
{
    return c->estimator == COOP_JBD_ESTIMATOR_GENIE || c->detector == COOP_JBD_DETECTOR_COHERENT;
}

static coop_wire add_hop(coop_link *link, const coop_jbd_config *c, int user, int relay, bool down,
                         bool noisy, coop_wire input)
{
    const double user_to_relay = (user == COOP_JBD_USER_A ? 0.5 : 0) - (relay % 2 ? -1 : 1);
    coop_multipath_config channel;
    coop_config_defaults(&coop_multipath_table, &channel);
    channel.profile = c->profile;
    channel.delay = coop_jbd_delay(c, user, relay);
    channel.frame_length = (int)coop_jbd_frame_samples(c);
    channel.snr_db = c->snr_db;
    channel.noise = noisy;
    channel.stream = 2 * (USERS * relay + user) + down;
    channel.path = channel.stream - (down && c->reciprocal);
    channel.chain_phase = down ? c->chain_phase : 0;
    channel.carrier_offset = (down ? -1 : 1) * user_to_relay * c->carrier_offset / c->subcarriers;
    channel.csi = c->csi;
    return coop_link_add(link, &coop_multipath_channel_stage, &channel, &input, 1);
}

static coop_wire add_sum(coop_link *link, const coop_wire *paths, int count)
{
    const coop_adder_config adder = {count};
    return count == 1 ? paths[0] : coop_link_add(link, &coop_adder_stage, &adder, paths, count);
}

static void add_relay(coop_link *link, coop_jbd_config c, network *net, const coop_wire *sent,
                      int r)
{
    const bool one_way = c.exchange == COOP_JBD_ONE_WAY;
    coop_wire heard[USERS];
    c.relay = r + 1;
    for (int user = 0; user < USERS; user++)
        heard[user] = net->up[user][r] =
            add_hop(link, &c, user, r, false, one_way || user == 0, sent[user]);
    if (one_way) {
        // The average gain counts on two users.
        c.power = c.gain == COOP_JBD_GAIN_AVERAGE ? fmax(c.power / 2, 1e-6) : c.power;
        for (int user = 0; user < USERS; user++)
            net->relayed[user][r] =
                coop_link_add(link, &coop_jbd_relay_stage, &c, &heard[1 - user], 1);
    } else {
        const coop_wire both = add_sum(link, heard, USERS);
        net->relayed[0][r] = net->relayed[1][r] =
            coop_link_add(link, &coop_jbd_relay_stage, &c, &both, 1);
    }
    for (int user = 0; user < USERS; user++)
        net->down[user][r] = add_hop(link, &c, user, r, true, r == 0, net->relayed[user][r]);
}

static coop_wire add_genie(coop_link *link, const coop_jbd_config *c, const network *net)
{
    const coop_wire *kinds[] = {net->up[c->user], net->up[1 - c->user], net->down[c->user],
                                net->relayed[c->user]};
    coop_wire truths[COOP_MAX_PORTS];
    size_t count = 0;
    for (size_t kind = 0; kind < COOP_COUNT(kinds); kind++)
        for (int r = 0; r < c->relays; r++)
            truths[count++] = coop_wire_port(kinds[kind][r], 1);
    return coop_link_add(link, &coop_jbd_genie_stage, c, truths, count);
}

static coop_wire add_receiver(coop_link *link, const coop_jbd_config *c, const network *net)
{
    coop_wire inputs[3] = {add_sum(link, net->down[c->user], c->relays), net->bits[c->user]};
    if (!needs_genie(c))
        return coop_link_add(link, &coop_jbd_receiver_stage, c, inputs, 2);
    inputs[2] = add_genie(link, c, net);
    const coop_wire cleaned[] = {coop_link_add(link, &coop_jbd_estimator_stage, c, inputs, 3),
                                 coop_wire_port(inputs[2], 1)};
    return coop_link_add(link, &coop_jbd_detector_stage, c, cleaned, 2);
}

/// A relay's mean power per sample. Each user reaches it with `user_power`.
static double relay_output(const coop_jbd_config *c, double user_power, int users_heard)
{
    const double noise = coop_jbd_noise_of(c), heard = users_heard * user_power + noise;
    switch (c->gain) {
    case COOP_JBD_GAIN_FRAME:
        return c->relay_power;
    case COOP_JBD_GAIN_SUBCARRIER:
        return c->relay_power * (double)coop_jbd_carriers(c) / c->subcarriers;
    case COOP_JBD_GAIN_AVERAGE:
        return c->relay_power * heard / (users_heard * c->power + noise);
    default:
        return c->relay_power * heard;
    }
}

/// Prefixes and the reference count, and so does the noise that the relays amplify.
static coop_budget budget_of(const coop_jbd_config *c)
{
    const int rounds = c->exchange == COOP_JBD_ONE_WAY ? USERS : 1;
    const double samples = (double)coop_jbd_frame_samples(c);
    const double user_power = c->power * (double)coop_jbd_carriers(c) / c->subcarriers;
    const double power =
        USERS * user_power + rounds * c->relays * relay_output(c, user_power, USERS / rounds);
    return (coop_budget){.energy =
                             samples * power / (coop_jbd_noise_of(c) * coop_from_db(c->snr_db)),
                         .channel_uses = 2 * rounds * samples,
                         .symbol_bits = coop_jbd_symbol_bits(c->psk),
                         .symbol_stride = (int)coop_jbd_carriers(c)};
}

static void wire(coop_link *link, const void *config)
{
    coop_jbd_config c = *(const coop_jbd_config *)config;
    // Stages take the SNR as 1 / the noise power.
    c.snr_db = fmin(-coop_to_db(coop_jbd_noise_of(&c)), 200);
    c.csi = needs_genie(&c);
    network net = {0};
    coop_wire sent[USERS];
    for (c.user = 0; c.user < USERS; c.user++) {
        net.bits[c.user] = coop_link_add_bits(link, c.user, coop_jbd_frame_bits(&c));
        sent[c.user] = coop_link_add(link, &coop_jbd_user_stage, &c, &net.bits[c.user], 1);
    }
    c.user = COOP_JBD_USER_A;
    for (int r = 0; r < c.relays; r++)
        add_relay(link, c, &net, sent, r);
    for (int sender = 0; sender < USERS; sender++) {
        c.user = 1 - sender;
        coop_link_count(link, sender == COOP_JBD_USER_A ? "a" : "b", net.bits[sender],
                        add_receiver(link, &c, &net));
    }
    coop_link_set_budget(link, budget_of(config));
    // One faded carrier loses about a quarter of its bits.
    const double carrier_bits = c.blocks * coop_jbd_symbol_bits(c.psk);
    coop_link_set_batch(link, BATCH_BITS, fmax(2, carrier_bits / 4));
}

const coop_scheme coop_jbd_scheme = {
    .name = "jbd",
    .title = "Asynchronous two-way OFDM relaying",
    .snr_meaning = "Section 5's SNR at a user, 2/(3 sigma^2)",
    .table = &coop_jbd_table,
    .best = (const coop_setting[]){{"robust", "true"}, {"detector", "frame"}, {0}},
    .default_snr = "0:5:40",
    .default_max_bits = 100000000,
    .wire = wire,
    .theory = coop_jbd_theory,
};
