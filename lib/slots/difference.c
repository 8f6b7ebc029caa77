// SPDX-License-Identifier: GPL-3.0-or-later
// What members must agree on, and which of it a foreign beacon has otherwise. Its fingerprint
// alone is too short to tell, so the length of its rounds must fit too.
#include "air/difference.h"

#include "core/bytes.h" // insists on little-endian words
#include "slots/network.h"

#include <coop/fec.h>

#include <math.h>
#include <stdio.h>

typedef struct {
    const coop_network *net;
    uint16_t fingerprint;
    double round_symbols;
} foreign_rounds;

static uint16_t fingerprint_with(const coop_network_layout *layout, int frame_bytes,
                                 double latency_symbols)
{
    const size_t round = coop_network_round_symbols(layout);
    const uint32_t agreed[] = {
        layout->members, round, frame_bytes, coop_network_rounds_for(round, latency_symbols, round),
        coop_network_rounds_for(round, latency_symbols, coop_network_data_start(layout))};
    return (uint16_t)coop_crc32(layout->settings, (const uint8_t *)agreed, sizeof agreed);
}

static double latency_of(const coop_network *net)
{
    return (double)net->config.max_latency / net->oversampling;
}

uint16_t coop_network_fingerprint(const coop_network *network)
{
    return fingerprint_with(&network->layout, coop_node_air(network->node)->frame_bytes,
                            latency_of(network));
}

static bool lasts_as_long(const coop_network_layout *layout, const foreign_rounds *heard)
{
    return fabs((double)coop_network_round_symbols(layout) - heard->round_symbols) <
           2 + 5e-4 * heard->round_symbols;
}

static bool would_send(const coop_node *node, const void *context)
{
    const foreign_rounds *heard = context;
    coop_network_layout layout = heard->net->layout;
    return layout.measure(heard->net, &layout) && lasts_as_long(&layout, heard) &&
           fingerprint_with(&layout, coop_node_air(node)->frame_bytes, latency_of(heard->net)) ==
               heard->fingerprint;
}

/// Only whole rounds of it show, so it gives a value that is as good as the other's.
static bool find_latency(const foreign_rounds *heard, char *text)
{
    const coop_network *net = heard->net;
    const int frame_bytes = coop_node_air(net->node)->frame_bytes;
    const double round = (double)net->round_symbols;
    // The two delays of the fingerprint step up just after these latencies, and every round on.
    const double edges[] = {-(double)net->data_start - COOP_NETWORK_REACTION,
                            -(double)COOP_NETWORK_REACTION};
    for (int i = 0; i < COOP_NETWORK_MEMORY && lasts_as_long(&net->layout, heard); i++) {
        const int rounds = i / 2;
        const double latency = edges[i % 2] + rounds * round;
        if (latency < 0 ||
            fingerprint_with(&net->layout, frame_bytes, latency) != heard->fingerprint)
            continue;
        snprintf(text, COOP_NODE_DIAGNOSIS_SIZE,
                 "another node has other settings: max_latency is %.0f, or up to a round less, "
                 "there and %d here",
                 latency * net->oversampling, net->config.max_latency);
        return true;
    }
    return false;
}

void coop_network_explain(void *state, coop_node *node, const coop_burst *burst, char *text)
{
    coop_network *net = state;
    const coop_burst_header *header = &burst->header;
    coop_network_stranger *last = &net->stranger;
    const bool is_known = last->beacons > 0 && last->fingerprint == header->session;
    if (!text[0] || (header->sender == COOP_NETWORK_BEACON && !is_known))
        snprintf(text, COOP_NODE_DIAGNOSIS_SIZE,
                 "another node has other settings: compare these: max_latency %s",
                 net->layout.varied);
    if (header->sender != COOP_NETWORK_BEACON)
        return;
    const foreign_rounds heard = {net, header->session,
                                  (burst->timing.time - last->time) / net->oversampling /
                                      fmax(header->sequence - last->round, 1)};
    // Samples may have been lost between two beacons, but the search is too dear to go on for ever.
    const bool may_search = is_known && last->beacons < 3 && !last->is_explained;
    *last =
        (coop_network_stranger){is_known ? last->beacons + 1 : 1, header->session, header->sequence,
                                burst->timing.time, is_known && last->is_explained};
    char found[COOP_NODE_DIAGNOSIS_SIZE];
    if (may_search && (coop_difference_find(node, net->layout.varied, would_send, &heard, found) ||
                       find_latency(&heard, found))) {
        last->is_explained = true;
        snprintf(text, COOP_NODE_DIAGNOSIS_SIZE, "%s", found);
    }
}
