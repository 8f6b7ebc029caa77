// SPDX-License-Identifier: GPL-3.0-or-later
// Answers each of the source's bursts in the slot after it.
#include "air/two_hop.h"

/// Aims at the first of the relay's slots that output which takes `loop` to reach the air can make.
static void aim(coop_hop_relay *relay, double loop)
{
    const double period = relay->hop.period;
    relay->delay = relay->hop.answer + ceil(loop / period) * period - loop;
}

coop_status coop_hop_relay_init(void *state, coop_node *node, coop_node_plan *plan,
                                coop_error *error)
{
    coop_hop_relay *relay = state;
    if (coop_hop_init_role(&relay->hop, node, COOP_HOP_RELAY, plan, error) != COOP_OK)
        return COOP_FAILED;
    aim(relay, coop_node_air(node)->lead);
    plan->horizon = (size_t)(relay->hop.answer + relay->hop.period);
    return COOP_OK;
}

/// A radio that hears its own burst shows how late it transmits, which no driver tells.
static void check_aim(coop_hop_relay *relay, const coop_node *node, const coop_burst *own)
{
    const coop_burst_header *header = &own->header;
    const size_t i = header->sequence % COOP_HOP_REMEMBERED;
    if (header->end || relay->sent[i].time == 0 || relay->sent[i].session != header->session ||
        relay->sent[i].sequence != header->sequence)
        return;
    const double loop = own->timing.time - relay->sent[i].time;
    const double slack = coop_node_air(node)->turnaround / 2.0;
    const double miss =
        remainder(relay->delay + loop - relay->hop.answer - slack, relay->hop.period);
    if (fabs(miss) > slack + 1)
        aim(relay, loop - slack);
}

bool coop_hop_relay_burst(void *state, coop_node *node, const coop_burst *burst)
{
    coop_hop_relay *relay = state;
    if (!coop_hop_fits(&relay->hop, &burst->header))
        return false;
    if (burst->header.hop != 0) {
        check_aim(relay, node, burst);
        return true;
    }
    coop_burst_header header;
    const coop_burst_timing timing = {.time = burst->timing.time + relay->delay};
    const bool is_sent = coop_hop_forward(&relay->hop, burst, &header) &&
                         coop_node_send_burst(node, &header, relay->hop.symbols, &timing);
    if (header.end)
        return true;
    const size_t i = header.sequence % COOP_HOP_REMEMBERED;
    relay->sent[i].session = header.session;
    relay->sent[i].sequence = header.sequence;
    relay->sent[i].time = timing.time;
    coop_node_counts(node)->frames_sent += is_sent;
    coop_node_counts(node)->frames_bad += !is_sent;
    return true;
}

void coop_hop_relay_overflow(void *state, coop_node *node)
{
    // What is due would now be late by the samples lost, and fall on the source's next burst.
    coop_node_cancel_sending(node);
}
