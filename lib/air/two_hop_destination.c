// SPDX-License-Identifier: GPL-3.0-or-later
// Pairs direct and relayed bursts. Each path keeps its own order, so a relayed burst also says
// that no copy will come for the direct ones before it.
#include "air/two_hop.h"

#include <string.h>

coop_status coop_hop_destination_init(void *state, coop_node *node, coop_node_plan *plan,
                                      coop_error *error)
{
    coop_hop_destination *d = state;
    if (coop_hop_init_role(&d->hop, node, COOP_HOP_DESTINATION, plan, error) != COOP_OK)
        return COOP_FAILED;
    coop_hop_coder *coder = &d->hop.coder;
    d->relay_heard_at = -INFINITY;
    d->capacity = coop_node_air(node)->pair_frames;
    d->waiting = coop_pool_take(&coder->pool, d->capacity, sizeof *d->waiting);
    for (size_t i = 0; d->waiting && i < d->capacity; i++) {
        d->waiting[i].payload = coop_pool_take(&coder->pool, coder->symbols, sizeof(coop_complex));
        if (d->hop.codec->pilots)
            d->waiting[i].gains =
                coop_pool_take(&coder->pool, coder->symbols, sizeof(coop_complex));
    }
    return coop_pool_status(&coder->pool, error);
}

static coop_hop_waiting *waiting_at(const coop_hop_destination *d, size_t age)
{
    return &d->waiting[(d->oldest + age) % d->capacity];
}

static void drop_oldest(coop_hop_destination *d)
{
    d->oldest = (d->oldest + 1) % d->capacity;
    d->count--;
}

static bool is_ordered(const coop_node *node, const coop_burst_header *header)
{
    return coop_node_keeps_order(node) && !coop_frame_is_extra(header->length);
}

static bool is_given(const coop_node *node, const coop_burst_header *header)
{
    return is_ordered(node, header) &&
           header->sequence < coop_node_expected(node, 0, header->session);
}

/// The same for both copies of a frame, and never 0.
static uint64_t identity(const coop_burst_header *header)
{
    const uint16_t kind = header->end ? UINT16_MAX : header->length + 1;
    return (uint64_t)kind << 48 | (uint64_t)header->session << 32 | header->sequence;
}

/// Answers once for each frame, since a restarted source may use its number again.
static bool was_given_alone(coop_hop_destination *d, const coop_burst_header *header)
{
    const uint64_t wanted = identity(header);
    for (size_t i = 0; i < COOP_HOP_REMEMBERED; i++)
        if (d->given_alone[i] == wanted) {
            d->given_alone[i] = 0;
            return true;
        }
    return false;
}

static bool deliver(coop_hop_destination *d, coop_node *node, const coop_burst *direct,
                    const coop_burst *relayed)
{
    coop_frame frame;
    if (is_given(node, direct ? &direct->header : &relayed->header))
        return true;
    if (!coop_hop_decode(&d->hop, direct, relayed, &frame))
        return false;
    coop_node_give(node, &frame);
    return true;
}

static void give_up_oldest(coop_hop_destination *d, coop_node *node)
{
    const coop_hop_waiting *oldest = waiting_at(d, 0);
    if (oldest->failed_alone || !deliver(d, node, &oldest->burst, NULL))
        coop_node_counts(node)->frames_bad++;
    drop_oldest(d);
}

static void hold(coop_hop_destination *d, coop_node *node, const coop_burst *burst)
{
    if (d->count == d->capacity)
        give_up_oldest(d, node);
    coop_hop_waiting *place = waiting_at(d, d->count++);
    const size_t size = burst->header.symbols * sizeof(coop_complex);
    place->burst = *burst;
    place->burst.payload = memcpy(place->payload, burst->payload, size);
    if (burst->gains)
        place->burst.gains = memcpy(place->gains, burst->gains, size);
    place->failed_alone = false;
}

static void pair(coop_hop_destination *d, coop_node *node, const coop_burst *relayed)
{
    const coop_burst_header *wanted = &relayed->header;
    size_t earlier = 0;
    for (size_t age = 0; age < d->count; age++) {
        const coop_burst_header *held = &waiting_at(d, age)->burst.header;
        if (identity(held) == identity(wanted)) {
            earlier = age;
            break;
        }
        if (held->session == wanted->session && held->sequence < wanted->sequence &&
            !coop_frame_is_extra(held->length) && !coop_frame_is_extra(wanted->length))
            earlier = age + 1;
    }
    for (; earlier > 0; earlier--)
        give_up_oldest(d, node);
    const coop_burst *direct = &waiting_at(d, 0)->burst;
    const bool is_paired = d->count > 0 && identity(&direct->header) == identity(wanted);
    const bool is_spare = !is_paired && !is_ordered(node, wanted) && was_given_alone(d, wanted);
    const bool is_lost = !is_spare && !deliver(d, node, is_paired ? direct : NULL, relayed);
    coop_node_status *status = coop_node_counts(node);
    status->frames_bad += is_lost;
    status->notice = coop_hop_watch_relayed(&d->watch, &d->hop, node, relayed, is_lost);
    if (is_paired)
        drop_oldest(d);
}

bool coop_hop_destination_burst(void *state, coop_node *node, const coop_burst *burst)
{
    coop_hop_destination *d = state;
    if (!coop_hop_fits(&d->hop, &burst->header))
        return coop_hop_is_sounding(&burst->header);
    if (!burst->header.end && !coop_frame_is_extra(burst->header.length))
        coop_node_note_heard(node, 0, burst->header.session, burst->header.sequence);
    if (burst->header.hop == 1) {
        d->relay_heard_at = burst->timing.time;
        pair(d, node, burst);
    } else {
        coop_hop_watch_direct(&d->watch, &d->hop, burst);
        if (!is_given(node, &burst->header))
            hold(d, node, burst);
    }
    return true;
}

void coop_hop_destination_step(void *state, coop_node *node)
{
    coop_hop_destination *d = state;
    const double too_old =
        (double)coop_node_counts(node)->samples - (double)d->capacity * d->hop.period;
    while (d->count > 0) {
        coop_hop_waiting *oldest = waiting_at(d, 0);
        const coop_burst_header *header = &oldest->burst.header;
        if (oldest->burst.timing.time < too_old || is_given(node, header)) {
            give_up_oldest(d, node);
            continue;
        }
        // With no relay about, the frame that is due need not wait for one.
        if (d->relay_heard_at > too_old || oldest->failed_alone ||
            (is_ordered(node, header) &&
             header->sequence != coop_node_expected(node, 0, header->session)))
            return;
        oldest->failed_alone = !deliver(d, node, &oldest->burst, NULL);
        if (!oldest->failed_alone) {
            d->given_alone[d->given_alone_count++ % COOP_HOP_REMEMBERED] = identity(header);
            drop_oldest(d);
        }
    }
}

void coop_hop_destination_overflow(void *state, coop_node *node)
{
    ((coop_hop_destination *)state)->watch.grid.heard = false;
}

void coop_hop_destination_flush(void *state, coop_node *node)
{
    coop_hop_destination *d = state;
    while (d->count > 0)
        give_up_oldest(d, node);
}
