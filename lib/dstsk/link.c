// SPDX-License-Identifier: GPL-3.0-or-later
// One frame of the whole link is two phases, one for each array. A flowgraph has no loops, so what
// the second array sends during the first phase is a frame of other random data.
#include "dstsk/channels.h"

#include <string.h>

enum { BATCH_BITS = 20000, MAX_WIRES = COOP_DSTSK_MAX_USERS + 2 * COOP_DSTSK_MAX_RELAYS };

/// The streams of the channels, and of the bits that only interfere.
enum { DOWNLINK_STREAM = 4, EARLIER_BITS_STREAM = COOP_DSTSK_MAX_USERS };

typedef struct {
    coop_wire at[MAX_WIRES];
    int count;
} bundle;

coop_dstsk_gains coop_dstsk_link_gains(const coop_dstsk_config *config, coop_error *error)
{
    coop_dstsk_config c = *config;
    if (coop_config_resolve(&coop_dstsk_table, &c, error) != COOP_OK)
        return (coop_dstsk_gains){NAN, NAN, NAN};
    const double first = pow(c.distance, -c.path_loss);
    const double between = pow(c.array_distance, -c.path_loss);
    if (c.hop == COOP_DSTSK_ALL)
        return (coop_dstsk_gains){first, pow(1 - c.distance, -c.path_loss), between};
    return (coop_dstsk_gains){1, 1, between / first};
}

static bundle joined(bundle first, bundle second)
{
    memcpy(first.at + first.count, second.at, second.count * sizeof *second.at);
    first.count += second.count;
    return first;
}

/// Adds a stage, and returns `count` of its outputs from `first` on.
static bundle add(coop_link *link, const coop_stage_class *stage, const coop_dstsk_config *c,
                  bundle inputs, int first, int count)
{
    const coop_wire wire = coop_link_add(link, stage, c, inputs.at, inputs.count);
    bundle outputs = {.count = count};
    for (int i = 0; i < count; i++)
        outputs.at[i] = coop_wire_port(wire, first + i);
    return outputs;
}

static bundle add_data(coop_link *link, const coop_dstsk_config *c, int stream, int phases)
{
    bundle data = {.count = c->users};
    for (int k = 0; k < c->users; k++)
        data.at[k] = coop_link_add_bits(link, stream + k, phases * coop_dstsk_data_bits(c));
    return data;
}

static bundle add_sources(coop_link *link, const coop_dstsk_config *c, bundle data)
{
    for (int k = 0; k < c->users; k++)
        data.at[k] = coop_link_add(link, &coop_dstsk_source_stage, c, &data.at[k], 1);
    return data;
}

static bundle add_earlier_frame(coop_link *link, const coop_dstsk_config *c)
{
    if (!c->interference)
        return (bundle){.count = 0};
    return add(link, &coop_dstsk_transmitter_stage, c, add_data(link, c, EARLIER_BITS_STREAM, 1), 0,
               c->relays);
}

/// A relay takes the mean power of the interference as more noise.
static double snr_with_interference(coop_link *link, const coop_dstsk_config *c)
{
    coop_dstsk_leakage leakage = {0};
    coop_dstsk_find_leakage(c, &leakage, coop_link_error(link));
    double power = 0;
    for (int k = 0; k < c->users; k++) {
        power += c->array_gain * pow(leakage.array[k], 2);
        for (int j = 0; j < c->users; j++)
            power += j == k ? 0 : c->gain * pow(leakage.user[k][j], 2);
    }
    return fmax(-50, fmin(c->snr_db, -coop_to_db(coop_from_db(-c->snr_db) + power / c->users)));
}

/// Adds one relay behind its uplink, and returns its decisions if it shows them, or its column.
static bundle add_relay(coop_link *link, coop_dstsk_config c, bundle sources, bundle other_array)
{
    const bundle heard =
        add(link, &coop_dstsk_uplink_stage, &c, joined(sources, other_array), 0, c.users);
    c.snr_db = snr_with_interference(link, &c);
    return add(link, &coop_dstsk_relay_stage, &c, heard, c.decisions, c.decisions ? c.users : 1);
}

static bundle add_array(coop_link *link, coop_dstsk_config c, int array, bundle sources,
                        bundle other_array)
{
    bundle columns = {.count = c.relays};
    c.listen = array ? COOP_DSTSK_ODD : COOP_DSTSK_EVEN;
    for (c.column = 0; c.column < c.relays; c.column++) {
        c.stream = array * COOP_DSTSK_MAX_RELAYS + c.column;
        columns.at[c.column] = add_relay(link, c, sources, other_array).at[0];
    }
    return columns;
}

static bundle add_destination(coop_link *link, coop_dstsk_config c, double gain, bundle columns)
{
    c.gain = gain;
    c.arrays = columns.count / c.relays;
    c.stream = DOWNLINK_STREAM;
    const bundle heard = add(link, &coop_dstsk_downlink_stage, &c, columns, 0, c.antennas);
    return add(link, &coop_dstsk_destination_stage, &c, heard, 0, c.users);
}

static bundle add_hops(coop_link *link, const coop_dstsk_config *c, double last_gain, bundle data)
{
    if (c->hop == COOP_DSTSK_SECOND || c->hop == COOP_DSTSK_DIRECT)
        return add_destination(link, *c, last_gain,
                               add(link, &coop_dstsk_transmitter_stage, c, data, 0, c->relays));
    const bundle sources = add_sources(link, c, data), earlier = add_earlier_frame(link, c);
    if (c->hop == COOP_DSTSK_FIRST)
        return add_relay(link, *c, sources, earlier);
    const bundle first = add_array(link, *c, 0, sources, earlier);
    const bundle second = add_array(link, *c, 1, sources, first);
    return add_destination(link, *c, last_gain, joined(first, second));
}

/// A user's symbol and an array's slot each have the energy 1, and a channel use is a chip. The
/// users send while the other array does, so the whole link takes as long as the arrays' frames.
static coop_budget budget_of(const coop_dstsk_config *c)
{
    const double symbols = (double)coop_dstsk_source_samples(c);
    const double slots = (double)coop_dstsk_array_samples(c);
    if (c->hop == COOP_DSTSK_FIRST)
        return (coop_budget){.energy = c->users * symbols, .channel_uses = symbols * c->chips};
    if (c->hop != COOP_DSTSK_ALL)
        return (coop_budget){.energy = slots, .channel_uses = slots * c->chips};
    return (coop_budget){.energy = 2 * (c->users * symbols + slots),
                         .channel_uses = 2 * slots * c->chips};
}

static void wire(coop_link *link, const void *config)
{
    static const char *const names[] = {"user1", "user2", "user3", "user4", "user5"};
    coop_dstsk_config c = *(const coop_dstsk_config *)config;
    const coop_dstsk_gains gains = coop_dstsk_link_gains(&c, coop_link_error(link));
    c.gain = gains.source_relay;
    c.array_gain = gains.between_arrays;
    c.decisions = c.hop == COOP_DSTSK_FIRST;
    if (c.hop == COOP_DSTSK_SECOND)
        c.frame_bits /= c.users;
    const bundle data = add_data(link, &c, 0, c.hop == COOP_DSTSK_ALL ? 2 : 1);
    const bundle decided = add_hops(link, &c, gains.relay_destination, data);
    for (int k = 0; k < c.users; k++)
        coop_link_count(link, names[k], data.at[k], decided.at[k]);
    coop_link_set_budget(link, budget_of(&c));
    // A hop that fails near its threshold gets about 5% of a frame wrong. One wrong bit at a relay
    // runs through its recursive encoders, and leaves the destination guessing.
    const double spoiled = c.hop == COOP_DSTSK_ALL ? 0.5 : 0.05;
    const size_t frame = coop_dstsk_data_bits(&c) * (c.hop == COOP_DSTSK_FIRST ? 1 : c.users);
    coop_link_set_batch(link, BATCH_BITS, fmax(2, spoiled * (double)frame));
}

const coop_scheme coop_dstsk_scheme = {
    .name = "dstsk",
    .title = "Successive relaying with differential space-time shift keying",
    .snr_meaning = "1/N0, or the received SNR of one hop",
    .table = &coop_dstsk_table,
    .best = (const coop_setting[]){{"matrices", "auto"},
                                   {"detector", "strongest"},
                                   {"algorithm", "strongest"},
                                   {"outer_iterations", "16"},
                                   {"check", "auto"},
                                   {"outer_code", "auto"},
                                   {0}},
    .default_snr = "-4:0.5:0",
    .other_snrs = (const coop_setting[]){{"hop=first", "3.5:0.5:9"},
                                         {"hop=second", "3:0.5:10"},
                                         {"hop=direct", "2:0.5:10"},
                                         {0}},
    .default_max_bits = 4000000,
    .wire = wire,
};
