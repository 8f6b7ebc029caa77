// SPDX-License-Identifier: GPL-3.0-or-later
// Sends one burst in each period, and leaves room after it for the relay.
#include "air/two_hop.h"

/// The end of a transfer has no later frame to reveal its loss, so it is said several times.
enum { END_REPEATS = 6 };

coop_status coop_hop_source_init(void *state, coop_node *node, coop_node_plan *plan,
                                 coop_error *error)
{
    coop_hop_source *source = state;
    const coop_status status = coop_hop_init_role(&source->hop, node, COOP_HOP_SOURCE, plan, error);
    const int sps = coop_node_air(node)->samples_per_symbol;
    // A quiet start lets a receiver that starts at the same moment measure its DC offset.
    source->next_slot = 2 * COOP_BURST_STEP * sps;
    source->done_at = INFINITY;
    plan->horizon = (size_t)COOP_BURST_STEP * sps;
    return status;
}

void coop_hop_source_step(void *state, coop_node *node)
{
    coop_hop_source *source = state;
    coop_node_status *status = coop_node_counts(node);
    const int sps = coop_node_air(node)->samples_per_symbol;
    const double now = (double)status->samples, slot = source->next_slot;
    status->done = now >= source->done_at;
    if (slot >= now + COOP_BURST_STEP * sps || source->ends_sent == END_REPEATS)
        return;
    // Frames keep to one grid, on which a relay finds its slot however long its lead is.
    source->next_slot += source->hop.period;
    const coop_frame *frame = coop_node_take(node);
    if (!frame)
        return;
    const coop_burst_header header = coop_hop_encode(&source->hop, frame);
    coop_node_send_burst(node, &header, source->hop.symbols,
                         &(coop_burst_timing){.time = slot + COOP_BURST_PULSE_SPAN * sps});
    // In one flowgraph, the source's samples also clock the relay and the destination.
    const double answered_at = source->next_slot + (COOP_BURST_DELAY + COOP_BURST_STEP) * sps;
    coop_node_keep_running(node, answered_at);
    if (frame->end && ++source->ends_sent == END_REPEATS)
        source->done_at = answered_at;
}
