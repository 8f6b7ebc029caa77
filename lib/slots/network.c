// SPDX-License-Identifier: GPL-3.0-or-later
#include "slots/network.h"

#include "core/support.h"
#include "slots/parameters.h"

enum {
    SLOT = COOP_BURST_HEAD + COOP_NETWORK_GUARD,
    MAX_LATENESS = 500, ///< symbols
    REPORT_STEPS = 32,  ///< to a symbol
    REACTION = COOP_NETWORK_REACTION,
    PATIENCE = 3, ///< rounds without a beacon or a probe before its sender counts as gone
    PLAN_AHEAD = 2 * COOP_BURST_STEP, ///< symbols before its start at which a round is planned
    HEADROOM = 2 * PLAN_AHEAD,
    JUMP = 2,       ///< symbols by which a beacon may miss its place
    STRETCH = 4096, ///< symbols over which a drifting carrier is held
    SOUNDINGS_TO_WORRY = 6,
    MAX_ROUND = 1000000, ///< symbols
    MAX_DELAY = COOP_NETWORK_MEMORY / 2 - 2,
    NOBODY = 15
};

/// What header.hop says of a burst.
enum { BEACON, PROBE, SOUNDING };

static double now_of(const coop_network *net)
{
    return (double)coop_node_counts(net->node)->samples;
}

static bool is_beacon(const coop_network *net)
{
    return net->layout.self == COOP_NETWORK_BEACON;
}

int coop_network_rounds_for(size_t round, double latency, size_t symbols)
{
    return (int)ceil(((double)symbols + REACTION + latency) / (double)round);
}

int coop_network_delay(const coop_network *network, size_t symbols)
{
    const double latency = (double)network->config.max_latency / network->oversampling;
    return coop_network_rounds_for(network->round_symbols, latency, symbols);
}

static coop_status check_round(const coop_network *net, coop_error *error)
{
    if (net->round_symbols > MAX_ROUND)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "frame_bytes=%d is not allowed with these settings: a round would last "
                         "%zu symbols, and %d is the most",
                         coop_node_air(net->node)->frame_bytes, net->round_symbols, MAX_ROUND);
    const int delay = coop_network_delay(net, net->round_symbols);
    if (delay > MAX_DELAY)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "max_latency=%d is not allowed with frames this short: it spans %d "
                         "rounds, and %d is the most. Raise frame_bytes",
                         net->config.max_latency, delay, MAX_DELAY);
    return COOP_OK;
}

/// The offset that holds until the node hears itself.
static coop_status assume_offset(coop_network *net, coop_error *error)
{
    const coop_air_config *air = coop_node_air(net->node);
    if (air->timed && isnan(net->config.tx_offset))
        net->config.tx_offset = 0;
    net->offset_known = !isnan(net->config.tx_offset);
    net->offset = coop_node_loop(net->node, net->config.tx_offset);
    if (net->offset > net->config.max_latency)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "max_latency=%d is not allowed: lead and tx_offset already come to %g",
                         net->config.max_latency, net->offset);
    return COOP_OK;
}

/// The beacon has nobody to wait for: it puts round 0 as early as it can still plan it.
static void start_rounds(coop_network *net)
{
    net->timeline.placed = true;
    net->timeline.heard = COOP_TIMELINE_BEACONS_TO_LOCK;
    net->timeline.time = net->offset + HEADROOM * net->oversampling;
    net->ranged = true;
}

coop_status coop_network_init(coop_network *network, coop_node *node,
                              const coop_network_layout *layout, coop_node_plan *plan,
                              coop_error *error)
{
    coop_network *net = network;
    net->node = node;
    net->layout = *layout;
    net->oversampling = coop_node_air(node)->samples_per_symbol;
    net->data_start = coop_network_data_start(layout);
    net->round_symbols = coop_network_round_symbols(layout);
    coop_slots_config *config = coop_node_edit_config(node, 1);
    const double longest_latency = (MAX_DELAY - 1) * (double)net->round_symbols - REACTION;
    if (coop_slots_resolve_times(config, coop_node_air(node), longest_latency, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    net->config = *config;
    if (check_round(net, error) != COOP_OK || assume_offset(net, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    net->fingerprint = coop_network_fingerprint(net);
    net->random = coop_random_start((coop_key){0, layout->self, COOP_RANDOM_GENERAL});

    const size_t round_samples = net->round_symbols * net->oversampling;
    net->timeline = (coop_timeline){(double)round_samples, JUMP * (double)net->oversampling};
    if (is_beacon(net))
        start_rounds(net);
    *plan = (coop_node_plan){.scheme = layout->scheme,
                             .max_symbols = net->round_symbols + PLAN_AHEAD,
                             .horizon = round_samples + HEADROOM * net->oversampling,
                             .period = round_samples,
                             .sized_by = layout->varied,
                             .unlisted_senders = ~layout->links,
                             .sets_last_heard = true};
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
    const double stated = coop_node_loop(net->node, net->config.tx_offset);
    return isnan(net->config.tx_offset) ? 0 : as_report((net->offset - stated) / net->oversampling);
}

/// While the offset at either end is only assumed, the round trip is mostly the error in that.
static bool knows_distance(const coop_network *net)
{
    return net->offset_heard && !net->beacon_assumes;
}

static double reported_round_trip(const coop_network *net)
{
    return (double)(int16_t)(net->round_trip - correction_of(net)) / REPORT_STEPS;
}

static double round_trip_of(const coop_network *net)
{
    if (is_beacon(net) || !net->ranged)
        return 0;
    return knows_distance(net) ? net->distance : reported_round_trip(net);
}

/// By how many symbols it transmits ahead of the beacon as it hears that.
static double advance_of(const coop_network *net)
{
    return round_trip_of(net) / (net->layout.arrives_on_time || !knows_distance(net) ? 1 : 2);
}

/// When the beacon's sender reaches a place in a round, by the count of samples received.
static double receive_time(const coop_network *net, uint32_t round, double place)
{
    const double delay = knows_distance(net) ? round_trip_of(net) / 2 : 0;
    return coop_timeline_at(&net->timeline, round, (place - delay) * net->oversampling);
}

static double transmit_time(const coop_network *net, uint32_t round, double place)
{
    return coop_timeline_at(&net->timeline, round, (place - advance_of(net)) * net->oversampling) -
           net->offset;
}

/// For `count` symbols that start at `time`, and are on the air `delay` samples later.
static coop_burst_timing timing_at(const coop_network *net, double time, double delay, size_t count)
{
    // A beacon's carrier is that of its middle.
    const double middle = time + delay + ((double)count - COOP_BURST_HEAD) / 2 * net->oversampling;
    return (coop_burst_timing){time, coop_timeline_carrier(&net->timeline, middle), 0,
                               net->timeline.clock};
}

bool coop_network_is_locked(const coop_network *network)
{
    return coop_timeline_is_locked(&network->timeline);
}

/// Data goes in stretches, each on the carrier of its own time, and in phase with the last. `next`
/// holds the time and the phase at which this one starts, and then those of the one after.
static coop_burst_timing next_stretch(const coop_network *net, coop_burst_timing *next,
                                      double delay, size_t count)
{
    coop_burst_timing timing = timing_at(net, next->time, delay, count);
    timing.carrier += net->config.carrier_error / net->oversampling;
    timing.phase = next->phase;
    const double samples = (double)count * net->oversampling * (1 + timing.clock);
    next->time += samples;
    next->phase += samples * timing.carrier;
    return timing;
}

bool coop_network_send(coop_network *network, uint32_t round, double place,
                       const coop_complex *symbols, size_t count)
{
    place += (double)network->data_start + network->config.timing_error;
    coop_burst_timing next = {.time = transmit_time(network, round, place)};
    for (size_t i = 0; i < count; i += STRETCH) {
        const size_t part = coop_min_size(STRETCH, count - i);
        const coop_burst_timing timing = next_stretch(network, &next, network->offset, part);
        if (!coop_node_send_symbols(network->node, symbols + i, part, &timing))
            return false;
    }
    return true;
}

bool coop_network_read(const coop_network *network, uint32_t round, double place,
                       coop_complex *symbols, size_t count)
{
    place += (double)network->data_start;
    coop_burst_timing next = {.time = receive_time(network, round, place)};
    for (size_t i = 0; i < count; i += STRETCH) {
        const size_t part = coop_min_size(STRETCH, count - i);
        const coop_burst_timing timing = next_stretch(network, &next, 0, part);
        if (!coop_node_read_symbols(network->node, &timing, network->hears_inverted, symbols + i,
                                    part))
            return false;
    }
    return true;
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

double coop_network_lateness(const coop_network *network, unsigned members, uint32_t round)
{
    double sum = 0;
    int count = 0;
    for (int member = 0; member < network->layout.members; member++) {
        if ((members >> member & 1) && network->peers[member].ready &&
            coop_network_heard_lately(network, member, round)) {
            sum += network->peers[member].lateness;
            count++;
        }
    }
    return count == 0 || is_beacon(network) || knows_distance(network) ? 0 : sum / count;
}

static void send_control(coop_network *net, coop_burst_header header, uint32_t round, double place)
{
    header.scheme = net->layout.scheme;
    header.sender = net->layout.self;
    header.session = net->fingerprint;
    header.sequence = round;
    const coop_burst_timing timing =
        timing_at(net, transmit_time(net, round, place), net->offset, COOP_BURST_HEAD);
    if (coop_node_send_burst(net->node, &header, NULL, &timing))
        net->sent[round % COOP_NETWORK_MEMORY] =
            (coop_network_sent){true, false, round, timing.time, net->sends_inverted};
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
                                     .end = net->offset_known && !net->offset_heard,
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

static void note_state(const coop_network *net, coop_node_status *status)
{
    const char *fault = NULL, *step = NULL;
    if (!coop_network_is_locked(net)) {
        fault = net->foreign_beacon ? "the beacon's node has other settings: not transmitting"
                : net->was_locked   ? "lost the beacon: not transmitting until it returns"
                                    : NULL;
        step = "waiting for the beacon";
    } else if (now_of(net) < net->silent_until) {
        fault = "another node has this role and number: not transmitting";
    } else if (!net->offset_known) {
        if (net->soundings >= SOUNDINGS_TO_WORRY)
            fault = "cannot hear its own transmitter within max_latency: raise the gains or "
                    "max_latency, or set tx_offset";
        step = "measuring its transmit offset";
    } else if (!net->ranged && !net->layout.works_unranged) {
        step = net->offset_heard && !net->beacon_assumes
                   ? "waiting for the beacon's node to hear it"
                   : "waiting for the beacon's node to hear it: if this lasts, its probes are out "
                     "of their slot, so correct tx_offset here and there";
    } else if (coop_network_lateness(net, ~0U, net->next_hearing) < -COOP_NETWORK_GUARD) {
        fault = "the beacon is so late that it falls on a probe: raise tx_offset on its node";
    } else {
        step = net->notice;
    }
    status->notice = fault ? fault : step;
    status->is_joining = step && !fault;
}

static void unlock(coop_network *net)
{
    coop_node_skip_search(net->node, 0, 0);
    net->timeline.placed = false;
    net->present = 0;
}

static bool beacon_is_overdue(const coop_network *net)
{
    // A beacon is found only some time after its last symbol.
    const double found_after = (COOP_BURST_HEAD + 2.0 * COOP_BURST_DELAY) * net->oversampling;
    return !is_beacon(net) && net->timeline.placed &&
           now_of(net) >
               coop_timeline_at(&net->timeline, net->timeline.round + PATIENCE, found_after);
}

static void hear_finished_rounds(coop_network *net)
{
    // Until the beacon has heard itself, it does not know where its rounds lie among its samples.
    const bool can_read = net->layout.hear && (net->offset_known || !is_beacon(net));
    for (; now_of(net) >= receive_time(net, net->next_hearing + 1, COOP_BURST_DELAY);
         net->next_hearing++)
        if (can_read)
            net->layout.hear(net, net->next_hearing);
}

static void plan_coming_rounds(coop_network *net)
{
    const double now = now_of(net);
    for (; now >= transmit_time(net, net->next_plan, -PLAN_AHEAD); net->next_plan++) {
        // After a jump in time, a round may be too near for its first pulse to go out whole.
        if (now >= transmit_time(net, net->next_plan, -2 * COOP_BURST_PULSE_SPAN))
            continue;
        if (is_beacon(net))
            plan_as_beacon(net, net->next_plan);
        else
            plan_as_follower(net, net->next_plan);
    }
}

/// Keeps the round that the beacon counts its times from within reach of 32 bits.
static void move_origin(coop_network *net)
{
    net->timeline.time = receive_time(net, net->next_hearing, 0);
    net->timeline.round = net->next_hearing;
}

void coop_network_step(void *state, coop_node *node)
{
    coop_network *net = state;
    if (beacon_is_overdue(net))
        unlock(net);
    if (coop_network_is_locked(net)) {
        net->was_locked = true;
        hear_finished_rounds(net);
        plan_coming_rounds(net);
        if (is_beacon(net))
            move_origin(net);
    }
    note_state(net, coop_node_counts(node));
}

/// The stall that lost them has probably starved the transmitter too, and what was sent before it
/// would be heard too soon.
static void note_lost_samples(coop_network *net)
{
    net->offset_known = !isnan(net->config.tx_offset);
    net->offset_holds = false;
    net->next_sounding = is_beacon(net) ? now_of(net) + net->config.max_latency : 0;
    for (size_t i = 0; i < COOP_NETWORK_MEMORY; i++)
        net->sent[i].stale = true;
    // What is due would be late by the samples lost, and fall on another's slot.
    if (!is_beacon(net))
        coop_node_cancel_sending(net->node);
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
    if (sent->stale)
        return;
    if (net->offset_holds && miss < -JUMP * net->oversampling) {
        note_lost_samples(net);
        return;
    }
    if (heard < 0 || heard > net->config.max_latency)
        return;
    const double change = net->offset_known && fabs(miss) < net->oversampling ? miss / 4 : miss;
    net->offset += change;
    // The beacon keeps its pace, so it is the rounds among the received samples that move.
    if (is_beacon(net))
        net->timeline.time += change;
    // Whatever its radio does to the spectrum, its own must sound the same way up as the beacon's.
    if (!is_beacon(net)) {
        net->sends_inverted = sent->inverted != (burst->inverted != net->hears_inverted);
        coop_node_invert_sending(net->node, net->sends_inverted);
    }
    if (!net->offset_heard)
        net->distance = reported_round_trip(net);
    net->offset_known = net->offset_heard = net->offset_holds = true;
    net->soundings = 0;
}

/// Lost samples at either end misplace a few probes, but nodes do not jump: a much longer round
/// trip is believed only once it has lasted.
static void take_range(coop_network *net, uint16_t report)
{
    net->round_trip = report;
    const double reported = reported_round_trip(net);
    if (!net->ranged || !knows_distance(net) || fabs(reported) <= fabs(net->distance) + JUMP ||
        ++net->doubts > coop_network_delay(net, net->round_symbols) + PATIENCE) {
        net->distance = reported;
        net->doubts = 0;
    }
    net->ranged = true;
}

static void hear_beacon(coop_network *net, const coop_burst *burst)
{
    const coop_burst_header *header = &burst->header;
    const bool was_locked = coop_network_is_locked(net);
    const double due = coop_timeline_at(&net->timeline, header->sequence, 0);
    const bool fits = coop_timeline_observe(&net->timeline, header->sequence, burst->timing.time,
                                            burst->timing.carrier);
    // Not every driver reports lost samples. Those lost at the beacon's end make it late instead.
    if (!fits && was_locked && burst->timing.time < due && net->offset_holds)
        note_lost_samples(net);
    if (!fits || !was_locked) {
        net->next_hearing = header->sequence;
        // What was planned before the jump is still to go out, and must not be sent over.
        net->next_plan = coop_timeline_round_after(
            &net->timeline, now_of(net) + net->offset + was_locked * net->timeline.round_samples);
    }
    net->foreign_beacon = false;
    net->hears_inverted = burst->inverted;
    net->beacon_assumes = header->end;
    net->present = header->length & ((1U << COOP_NETWORK_MAX_MEMBERS) - 1);
    if (header->length >> COOP_NETWORK_MAX_MEMBERS == net->layout.self)
        take_range(net, header->report);
    // A node that the beacon no longer hears may have slipped out of its slot, onto another's.
    net->rounds_absent =
        net->ranged && !coop_network_has(net, net->layout.self) ? net->rounds_absent + 1 : 0;
    if (net->rounds_absent > 2 * (coop_network_delay(net, net->round_symbols) + PATIENCE))
        net->ranged = false;
    // Only for this round: a beacon that has jumped into the data is found in the next.
    if (net->layout.skips_data && fits && was_locked && net->offset_known && net->ranged)
        coop_node_skip_search(net->node,
                              receive_time(net, header->sequence, (double)net->data_start),
                              receive_time(net, header->sequence + 1, -SLOT));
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
    if (is_beacon(net))
        net->hears_inverted = burst->inverted;
    peer->heard = true;
    peer->ready = header->end;
    peer->round = header->sequence;
    peer->lateness = lateness;
    peer->noise_power = burst->noise_power;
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
    note_lost_samples(net);
}
