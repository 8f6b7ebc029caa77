// SPDX-License-Identifier: GPL-3.0-or-later
// Answers each of the source's bursts in the slot after it. No driver tells how late its radio
// transmits, so the relay measures that whenever it hears itself.
#include "air/two_hop.h"

#include <string.h>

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
    const coop_air_config *air = coop_node_air(node);
    const double loop = coop_node_loop(node, air->tx_offset);
    // Without a lead, the resamplers' few symbols are not worth a wait for the next period.
    aim(relay, air->lead == 0 && isnan(air->tx_offset) ? 0 : loop);
    relay->is_unsure = air->lead > 0 && !air->timed && isnan(air->tx_offset);
    relay->patience = 8 * (loop + relay->hop.period);
    relay->first_sent = INFINITY;
    relay->heard_loop = NAN;
    plan->horizon = (size_t)(relay->hop.answer + relay->hop.period);
    return COOP_OK;
}

static void note_sent(coop_hop_relay *relay, const coop_burst_header *header, double time)
{
    relay->sent[relay->sent_count++ % COOP_HOP_REMEMBERED] =
        (coop_hop_sent){header->hop, header->session, header->sequence, header->length, time};
    relay->first_sent = fmin(relay->first_sent, time);
}

/// On a channel that has stayed quiet, it measures before the first frame can be harmed.
static void sound(coop_hop_relay *relay, coop_node *node, double now)
{
    const coop_burst_header header = {
        .scheme = relay->hop.codec->scheme, .sender = 1, .hop = COOP_HOP_SOUNDING};
    const coop_burst_timing timing = {.time = now + COOP_BURST_STEP * relay->hop.oversampling};
    if (coop_node_send_burst(node, &header, NULL, &timing))
        note_sent(relay, &header, timing.time);
}

static const char *notice_of(const coop_hop_relay *relay, double now)
{
    if (relay->grid.differs && relay->delay != relay->hop.answer)
        return "the source has another period, so the relay may be out of its slot: give all nodes "
               "the same turnaround";
    if (relay->is_unsure && now > relay->first_sent + relay->patience / 2)
        return "cannot hear its own transmitter, so it may be out of its slot and jam the source: "
               "raise the gains, or set the tx_offset that the destination then names";
    return NULL;
}

void coop_hop_relay_step(void *state, coop_node *node)
{
    coop_hop_relay *relay = state;
    coop_node_status *status = coop_node_counts(node);
    const double now = (double)status->samples;
    if (relay->is_unsure && now > relay->patience && isinf(relay->first_sent) &&
        status->links[0].bursts == 0 && status->foreign_bursts == 0)
        sound(relay, node, now);
    status->notice = notice_of(relay, now);
}

static void hear_self(coop_hop_relay *relay, const coop_burst *own)
{
    const coop_burst_header *header = &own->header;
    const coop_hop_sent *match = NULL;
    for (const coop_hop_sent *sent = relay->sent; sent < relay->sent + COOP_HOP_REMEMBERED;
         sent++) {
        if (sent->hop != header->hop || sent->session != header->session ||
            sent->sequence != header->sequence || sent->length != header->length)
            continue;
        // Of a frame that was sent twice, either could be the one heard.
        if (match)
            return;
        match = sent;
    }
    if (header->end || !match)
        return;
    relay->heard_loop = own->timing.time - match->time;
    relay->is_unsure = false;
}

/// A burst that was sent before samples were lost, and heard after, would show too short a loop.
static void forget_sent(coop_hop_relay *relay)
{
    memset(relay->sent, 0, sizeof relay->sent);
    relay->heard_loop = NAN;
}

/// A measurement waits for the source's next burst, which shows whether samples were lost since.
static void check_aim(coop_hop_relay *relay, coop_node *node, const coop_burst *direct)
{
    const double slack = coop_node_air(node)->turnaround / 2.0;
    const double lost = coop_hop_grid_observe(&relay->grid, &relay->hop, direct);
    if (lost > 0)
        forget_sent(relay);
    if (lost > slack)
        coop_node_cancel_sending(node);
    const double loop = relay->heard_loop;
    if (isnan(loop))
        return;
    const double miss =
        remainder(relay->delay + loop - relay->hop.answer - slack, relay->hop.period);
    if (fabs(miss) > slack + 1)
        aim(relay, loop - slack);
    relay->heard_loop = NAN;
}

bool coop_hop_relay_burst(void *state, coop_node *node, const coop_burst *burst)
{
    coop_hop_relay *relay = state;
    if (!coop_hop_is_sounding(&burst->header) && !coop_hop_fits(&relay->hop, &burst->header))
        return false;
    if (burst->header.hop != 0) {
        hear_self(relay, burst);
        return true;
    }
    check_aim(relay, node, burst);
    coop_burst_header header;
    const coop_burst_timing timing = {.time = burst->timing.time + relay->delay};
    const bool is_sent = coop_hop_forward(&relay->hop, burst, &header) &&
                         coop_node_send_burst(node, &header, relay->hop.symbols, &timing);
    if (header.end)
        return true;
    if (is_sent)
        note_sent(relay, &header, timing.time);
    coop_node_status *status = coop_node_counts(node);
    *(coop_frame_is_extra(header.length) ? &status->extras_sent : &status->frames_sent) += is_sent;
    status->frames_bad += !is_sent;
    return true;
}

void coop_hop_relay_overflow(void *state, coop_node *node)
{
    coop_hop_relay *relay = state;
    // What is due would now be late by the samples lost, and fall on the source's next burst.
    coop_node_cancel_sending(node);
    forget_sent(relay);
    relay->grid.heard = false;
}
