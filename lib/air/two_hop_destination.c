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

static bool is_given(const coop_node *node, const coop_burst_header *header)
{
    return header->sequence < coop_node_expected(node, 0, header->session);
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
        if (held->session == wanted->session && held->sequence <= wanted->sequence)
            earlier = age + (held->sequence < wanted->sequence);
        if (held->session == wanted->session && held->sequence == wanted->sequence)
            break;
    }
    for (; earlier > 0; earlier--)
        give_up_oldest(d, node);
    const coop_burst *direct = &waiting_at(d, 0)->burst;
    const bool is_paired = d->count > 0 && direct->header.session == wanted->session &&
                           direct->header.sequence == wanted->sequence &&
                           direct->header.end == wanted->end;
    if (!deliver(d, node, is_paired ? direct : NULL, relayed))
        coop_node_counts(node)->frames_bad++;
    if (is_paired)
        drop_oldest(d);
}

bool coop_hop_destination_burst(void *state, coop_node *node, const coop_burst *burst)
{
    coop_hop_destination *d = state;
    if (!coop_hop_fits(&d->hop, &burst->header))
        return false;
    if (burst->header.hop == 1) {
        d->relay_heard_at = burst->timing.time;
        pair(d, node, burst);
    } else if (!is_given(node, &burst->header)) {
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
            header->sequence != coop_node_expected(node, 0, header->session))
            return;
        oldest->failed_alone = !deliver(d, node, &oldest->burst, NULL);
    }
}

void coop_hop_destination_flush(void *state, coop_node *node)
{
    coop_hop_destination *d = state;
    while (d->count > 0)
        give_up_oldest(d, node);
}
