// SPDX-License-Identifier: GPL-3.0-or-later
#include "slots/network.h"

#include "core/support.h"

#include <coop/fec.h>

enum {
    SLOT = COOP_BURST_HEAD + COOP_NETWORK_GUARD,
    MAX_LATENESS = 500, ///< symbols
    REPORT_STEPS = 32,  ///< to a symbol
    REACTION = 2048,    ///< symbols from hearing to planning, apart from the radio's latency
    PATIENCE = 3,       ///< rounds without a beacon or a probe before its sender counts as gone
    SOUNDINGS_TO_WORRY = 6,
    MAX_ROUND = 1000000, ///< symbols
    MAX_DELAY = COOP_NETWORK_MEMORY / 2 - 2,
    NOBODY = 15
};

/// What header.hop says of a burst.
enum { BEACON, PROBE, SOUNDING };

static double now_of(const coop_network *net)
{
    return (double)coop_node_status_of(net->node)->samples;
}

static bool is_beacon(const coop_network *net)
{
    return net->layout.self == COOP_NETWORK_BEACON;
}

int coop_network_delay(const coop_network *network, size_t symbols)
{
    const double latency = (double)network->config.max_latency / network->oversampling;
    return (int)ceil(((double)symbols + REACTION + latency) / (double)network->round_symbols);
}

coop_status coop_network_init(coop_network *network, coop_node *node,
                              const coop_network_layout *layout, coop_node_plan *plan,
                              coop_error *error)
{
    coop_network *net = network;
    const coop_air_config *air = coop_node_air(node);
    net->node = node;
    net->layout = *layout;
    net->config = *(const coop_slots_config *)coop_node_config(node, 1);
    net->oversampling = air->samples_per_symbol;
    net->data_start = (size_t)layout->members * SLOT;
    net->round_symbols = net->data_start + layout->data_symbols + COOP_NETWORK_GUARD;
    if (net->round_symbols > MAX_ROUND)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "frame_bytes=%d is not allowed with these settings: a round would last "
                         "%zu symbols, and %d is the most",
                         air->frame_bytes, net->round_symbols, MAX_ROUND);
    const int delay = coop_network_delay(net, net->round_symbols);
    if (delay > MAX_DELAY)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "max_latency=%d is not allowed with frames this short: it spans %d "
                         "rounds, and %d is the most. Raise frame_bytes",
                         net->config.max_latency, delay, MAX_DELAY);
    if (air->timed && isnan(net->config.tx_offset))
        net->config.tx_offset = 0;
    net->offset_known = !isnan(net->config.tx_offset);
    net->offset = air->lead + (net->offset_known ? net->config.tx_offset : 0);
    if (net->offset > net->config.max_latency)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "max_latency=%d is not allowed: lead and tx_offset already come to %g",
                         net->config.max_latency, net->offset);

    const uint32_t agreed[] = {layout->members, net->round_symbols, air->frame_bytes, delay,
                               coop_network_delay(net, net->data_start)};
    uint32_t checksum = layout->settings;
    for (size_t i = 0; i < 4 * COOP_COUNT(agreed); i++)
        checksum = coop_crc32(checksum, &(uint8_t){agreed[i / 4] >> 8 * (i % 4)}, 1);
    net->fingerprint = (uint16_t)checksum;
    net->random = coop_random_start((coop_key){0, layout->self, COOP_RANDOM_GENERAL});

    const size_t round_samples = net->round_symbols * net->oversampling;
    net->timeline = (coop_timeline){(double)round_samples, 2.0 * net->oversampling};
    if (is_beacon(net)) {
        net->timeline.placed = true;
        net->timeline.heard = 2;
        net->timeline.time = net->offset + 4 * COOP_BURST_STEP * net->oversampling;
        net->ranged = true;
    }
    *plan = (coop_node_plan){layout->scheme,
                             net->round_symbols + 2 * COOP_BURST_STEP,
                             round_samples + 4 * COOP_BURST_STEP * net->oversampling,
                             round_samples,
                             ~layout->links,
                             true};
    return COOP_OK;
}

/// Reports add and subtract modulo 2^16, so only the final result must be small.
static uint16_t as_report(double symbols)
{
    return (uint16_t)llrint(symbols * REPORT_STEPS);
}

/// What hearing itself has added to a stated offset. Reports include it, so that those still on
/// their way stay true.
static uint16_t correction_of(const coop_network *net)
{
    const double stated = coop_node_air(net->node)->lead + net->config.tx_offset;
    return isnan(stated) ? 0 : as_report((net->offset - stated) / net->oversampling);
}

static double round_trip_of(const coop_network *net)
{
    if (is_beacon(net) || !net->ranged)
        return 0;
    return (double)(int16_t)(net->round_trip - correction_of(net)) / REPORT_STEPS;
}

/// By how many symbols it transmits ahead of the beacon as it hears that. While its offset is only
/// assumed, the round trip is mostly the error in that, and none of it is taken for distance.
static double advance_of(const coop_network *net)
{
    return round_trip_of(net) / (net->layout.arrives_on_time || !net->offset_heard ? 1 : 2);
}

/// When the beacon's sender reaches a place in a round, by the count of samples received.
static double receive_time(const coop_network *net, uint32_t round, double place)
{
    const double delay = net->offset_heard ? round_trip_of(net) / 2 : 0;
    return coop_timeline_at(&net->timeline, round, (place - delay) * net->oversampling);
}

static double transmit_time(const coop_network *net, uint32_t round, double place)
{
    return coop_timeline_at(&net->timeline, round, (place - advance_of(net)) * net->oversampling) -
           net->offset;
}

static coop_burst_timing timing_at(const coop_network *net, double time)
{
    return (coop_burst_timing){time, net->timeline.carrier, 0, net->timeline.clock};
}

bool coop_network_is_locked(const coop_network *network)
{
    return coop_timeline_is_locked(&network->timeline);
}

static coop_burst_timing data_timing_at(const coop_network *net, double time)
{
    coop_burst_timing timing = timing_at(net, time);
    timing.carrier += net->config.carrier_error / net->oversampling;
    return timing;
}

bool coop_network_send(coop_network *network, uint32_t round, double place,
                       const coop_complex *symbols, size_t count)
{
    place += (double)network->data_start + network->config.timing_error;
    const coop_burst_timing timing = data_timing_at(network, transmit_time(network, round, place));
    return coop_node_send_symbols(network->node, symbols, count, &timing);
}

bool coop_network_read(const coop_network *network, uint32_t round, double place,
                       coop_complex *symbols, size_t count)
{
    place += (double)network->data_start;
    const coop_burst_timing timing = data_timing_at(network, receive_time(network, round, place));
    return coop_burst_receiver_read(coop_node_receiver(network->node), &timing, symbols, count);
}

void coop_network_note_progress(coop_network *network)
{
    coop_node_status *status = coop_node_counts(network->node);
    status->last_heard = status->samples;
}

const coop_frame *coop_network_take(coop_network *network)
{
    const coop_frame *frame = coop_node_take(network->node);
    if (frame && !frame->end)
        coop_network_note_progress(network);
    return frame;
}

void coop_network_give(coop_network *network, const coop_frame *frame)
{
    coop_node_give(network->node, frame);
    coop_network_note_progress(network);
}

int coop_network_note(const coop_network *network, int member, uint32_t round)
{
    const coop_network_peer *peer = &network->peers[member];
    const size_t at = round % COOP_NETWORK_MEMORY;
    return peer->notes[at].valid && peer->notes[at].round == round ? peer->notes[at].value : -1;
}

bool coop_network_heard_lately(const coop_network *network, int member, uint32_t round)
{
    const coop_network_peer *peer = &network->peers[member];
    return peer->heard && round - peer->round <= PATIENCE;
}

static void send_control(coop_network *net, coop_burst_header header, uint32_t round, double place)
{
    header.scheme = net->layout.scheme;
    header.sender = net->layout.self;
    header.session = net->fingerprint;
    header.sequence = round;
    const coop_burst_timing timing = timing_at(net, transmit_time(net, round, place));
    if (coop_node_send_burst(net->node, &header, NULL, &timing))
        net->sent[round % COOP_NETWORK_MEMORY] =
            (coop_network_sent){true, false, round, timing.time};
}

/// Takes the members in turn, but first those that are still waiting for their range.
static int next_to_report(coop_network *net)
{
    const int others = net->layout.members - 1;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < others; i++) {
            const int member = (net->reported + i) % others + 1;
            if (coop_network_heard_lately(net, member, net->next_hearing) &&
                (pass == 1 || !net->peers[member].ready))
                return net->reported = member;
        }
    }
    return NOBODY;
}

static void plan_as_beacon(coop_network *net, uint32_t round)
{
    net->present = net->offset_known;
    for (int member = 1; member < net->layout.members; member++)
        if (net->peers[member].ready && coop_network_heard_lately(net, member, net->next_hearing))
            net->present |= 1U << member;
    const int member = next_to_report(net);
    const uint16_t round_trip = member == NOBODY ? 0 : net->peers[member].round_trip;
    send_control(net,
                 (coop_burst_header){.hop = BEACON,
                                     .length = net->present | member << COOP_NETWORK_MAX_MEMBERS,
                                     .report = round_trip},
                 round, 0);
    if (!net->offset_known)
        net->soundings += now_of(net) > net->next_sounding;
    else if (net->layout.plan)
        net->layout.plan(net, round);
}

/// A burst to hear ourselves by. It may land on another, so there is one at a time, and each
/// further try takes a random place.
static void sound(coop_network *net, uint32_t round)
{
    if (now_of(net) < net->next_sounding)
        return;
    const uint32_t place = net->soundings == 0
                               ? (uint32_t)net->layout.self * SLOT
                               : coop_random_below(&net->random, net->round_symbols - SLOT);
    send_control(net, (coop_burst_header){.hop = SOUNDING}, round, place);
    net->soundings += net->soundings < SOUNDINGS_TO_WORRY;
    const double wait = net->config.max_latency + (double)REACTION * net->oversampling;
    net->next_sounding =
        transmit_time(net, round, place) + wait * (net->soundings == SOUNDINGS_TO_WORRY ? 16 : 1);
}

static void plan_as_follower(coop_network *net, uint32_t round)
{
    if (now_of(net) < net->silent_until)
        return;
    if (!net->offset_known) {
        sound(net, round);
        return;
    }
    const bool ready = net->ranged || net->layout.works_unranged;
    send_control(net,
                 (coop_burst_header){.hop = PROBE,
                                     .end = ready,
                                     .length = ready ? net->layout.plan(net, round) : 0,
                                     .report = as_report(advance_of(net)) + correction_of(net)},
                 round, net->layout.self * SLOT);
}

static const char *notice_of(const coop_network *net)
{
    if (!coop_network_is_locked(net))
        return net->foreign_beacon ? "the beacon's node has other settings: not transmitting"
               : net->was_locked   ? "lost the beacon: not transmitting until it returns"
                                   : "waiting for the beacon";
    if (now_of(net) < net->silent_until)
        return "another node has this role and number: not transmitting";
    if (!net->offset_known)
        return net->soundings >= SOUNDINGS_TO_WORRY
                   ? "cannot hear its own transmitter within max_latency: raise the gains or "
                     "max_latency, or set tx_offset"
                   : "measuring its transmit offset";
    if (!net->ranged && !net->layout.works_unranged)
        return "waiting for the beacon's node to hear it";
    return net->notice;
}

static void unlock(coop_network *net)
{
    net->timeline.placed = false;
    net->present = 0;
}

void coop_network_step(void *state, coop_node *node)
{
    coop_network *net = state;
    const double now = now_of(net), sps = net->oversampling;
    if (!is_beacon(net) && net->timeline.placed &&
        now > coop_timeline_at(&net->timeline, net->timeline.round + PATIENCE,
                               (COOP_BURST_HEAD + 2 * COOP_BURST_DELAY) * sps))
        unlock(net);
    if (coop_network_is_locked(net)) {
        net->was_locked = true;
        while (now >= receive_time(net, net->next_hearing + 1, COOP_BURST_DELAY)) {
            if (net->layout.hear && (net->offset_known || !is_beacon(net)))
                net->layout.hear(net, net->next_hearing);
            net->next_hearing++;
        }
        for (; now >= transmit_time(net, net->next_plan, -2 * COOP_BURST_STEP); net->next_plan++)
            if (now < transmit_time(net, net->next_plan, -2 * COOP_BURST_PULSE_SPAN))
                (is_beacon(net) ? plan_as_beacon : plan_as_follower)(net, net->next_plan);
        // Keeps the round that times are counted from within reach of 32 bits.
        if (is_beacon(net)) {
            net->timeline.time = receive_time(net, net->next_hearing, 0);
            net->timeline.round = net->next_hearing;
        }
    }
    coop_node_counts(node)->notice = notice_of(net);
}

static void hear_self(coop_network *net, const coop_burst *burst)
{
    const coop_network_sent *sent = &net->sent[burst->header.sequence % COOP_NETWORK_MEMORY];
    if (!sent->valid || sent->round != burst->header.sequence) {
        if (burst->header.hop == PROBE)
            net->silent_until = now_of(net) + (PATIENCE + 1) * net->timeline.round_samples;
        return;
    }
    const double heard = burst->timing.time - sent->time, miss = heard - net->offset;
    if (sent->stale || heard < 0 || heard > net->config.max_latency)
        return;
    const double change = net->offset_known && fabs(miss) < net->oversampling ? miss / 4 : miss;
    net->offset += change;
    // The beacon keeps its pace, so it is the rounds among the received samples that move.
    if (is_beacon(net))
        net->timeline.time += change;
    net->offset_known = net->offset_heard = true;
    net->soundings = 0;
}

static void hear_beacon(coop_network *net, const coop_burst *burst)
{
    const coop_burst_header *header = &burst->header;
    const bool was_locked = coop_network_is_locked(net);
    const bool fits = coop_timeline_observe(&net->timeline, header->sequence, burst->timing.time,
                                            burst->timing.carrier);
    if (!fits || !was_locked) {
        net->next_hearing = header->sequence;
        // What was planned before the jump is still to go out, and must not be sent over.
        net->next_plan = coop_timeline_round_after(
            &net->timeline, now_of(net) + net->offset + was_locked * net->timeline.round_samples);
    }
    net->foreign_beacon = false;
    net->present = header->length & ((1U << COOP_NETWORK_MAX_MEMBERS) - 1);
    if (header->length >> COOP_NETWORK_MAX_MEMBERS == net->layout.self) {
        net->round_trip = header->report;
        net->ranged = true;
    }
}

static void hear_probe(coop_network *net, const coop_burst *burst)
{
    const coop_burst_header *header = &burst->header;
    const double due = receive_time(net, header->sequence, header->sender * SLOT);
    const double lateness = (burst->timing.time - due) / net->oversampling;
    if (!coop_network_is_locked(net) || (is_beacon(net) && !net->offset_known) ||
        fabs(lateness) > MAX_LATENESS)
        return;
    coop_network_peer *peer = &net->peers[header->sender];
    peer->heard = true;
    peer->ready = header->end;
    peer->round = header->sequence;
    peer->lateness = lateness;
    peer->round_trip = as_report(lateness) + header->report;
    const size_t at = header->sequence % COOP_NETWORK_MEMORY;
    peer->notes[at].valid = true;
    peer->notes[at].round = header->sequence;
    peer->notes[at].value = header->length;
}

bool coop_network_burst(void *state, coop_node *node, const coop_burst *burst)
{
    coop_network *net = state;
    const coop_burst_header *header = &burst->header;
    const bool from_beacon = header->sender == COOP_NETWORK_BEACON;
    if (header->session != net->fingerprint || header->sender >= net->layout.members ||
        header->symbols != 0 || from_beacon != (header->hop == BEACON)) {
        net->foreign_beacon |= from_beacon;
        return false;
    }
    if (header->sender == net->layout.self)
        hear_self(net, burst);
    else if (from_beacon)
        hear_beacon(net, burst);
    else if (header->hop == PROBE)
        hear_probe(net, burst);
    return true;
}

void coop_network_overflow(void *state, coop_node *node)
{
    coop_network *net = state;
    if (!is_beacon(net))
        unlock(net);
    // The stall has probably starved the transmitter too.
    net->offset_known = !isnan(net->config.tx_offset);
    net->next_sounding = is_beacon(net) ? now_of(net) + net->config.max_latency : 0;
    for (size_t i = 0; i < COOP_NETWORK_MEMORY; i++)
        net->sent[i].stale = true;
}
