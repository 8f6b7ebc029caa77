// SPDX-License-Identifier: GPL-3.0-or-later
// The destination hears both transmitters, so it can tell when the relay falls on the source.
#include "air/two_hop.h"

#include <stdio.h>

/// Relayed bursts in a row. Lost samples can misplace one or two.
enum { MISPLACED_TO_TELL = 3, UNMATCHED_TO_TELL = 6 };

static void advise(coop_hop_watch *watch, const coop_hop *hop, const coop_node *node, double place)
{
    const coop_air_config *air = coop_node_air(node);
    const double late = fmod(place - hop->answer + hop->period, hop->period);
    const double to_middle = late - air->turnaround / 2.0;
    const bool in_seconds = !isnan(air->symbol_rate);
    snprintf(watch->advice, sizeof watch->advice,
             "the relay is out of its slot and jams the source: add %.*f to its %s, or raise "
             "turnaround on all nodes",
             in_seconds ? 6 : 0,
             in_seconds ? to_middle / (air->symbol_rate * hop->oversampling) : to_middle,
             in_seconds ? "tx_offset_s" : "tx_offset");
}

void coop_hop_watch_direct(coop_hop_watch *watch, const coop_hop *hop, const coop_burst *direct)
{
    coop_hop_grid_observe(&watch->grid, hop, direct);
    watch->unmatched = 0;
}

const char *coop_hop_watch_relayed(coop_hop_watch *watch, const coop_hop *hop,
                                   const coop_node *node, const coop_burst *relayed, bool is_lost)
{
    const coop_hop_grid *grid = &watch->grid;
    const double elapsed = relayed->timing.time - grid->time;
    const double margin = coop_hop_tolerance(hop, elapsed);
    const double length = (double)hop->lengths[0] * hop->oversampling;
    const double latest = hop->period - (double)hop->lengths[1] * hop->oversampling;
    if (grid->heard && grid->session == relayed->header.session && !grid->differs &&
        !relayed->header.end && margin < length / 2) {
        const double place = elapsed - floor(elapsed / hop->period) * hop->period;
        if (place > length - margin && place < latest + margin)
            watch->misplaced = 0;
        else if (watch->misplaced <= MISPLACED_TO_TELL && ++watch->misplaced == MISPLACED_TO_TELL)
            advise(watch, hop, node, place);
    }
    if (!is_lost)
        watch->unmatched = 0;
    watch->unmatched += is_lost && watch->unmatched < UNMATCHED_TO_TELL;
    if (watch->misplaced >= MISPLACED_TO_TELL)
        return watch->advice;
    return watch->unmatched < UNMATCHED_TO_TELL
               ? NULL
               : "hears only the relay: the source is too weak, or the relay is out of its slot, "
                 "which a higher turnaround on all nodes cures";
}
