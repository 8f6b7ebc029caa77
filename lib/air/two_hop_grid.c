// SPDX-License-Identifier: GPL-3.0-or-later
// The source's grid of periods, as another node hears it.
#include "air/two_hop.h"

double coop_hop_tolerance(const coop_hop *hop, double elapsed)
{
    const double max_clock = 4e-4, symbols = 16;
    return symbols * hop->oversampling + max_clock * fabs(elapsed);
}

double coop_hop_grid_observe(coop_hop_grid *grid, const coop_hop *hop, const coop_burst *direct)
{
    const coop_burst_header *header = &direct->header;
    // An extra frame's number does not count periods, of which one has passed at least.
    const bool is_extra = coop_frame_is_extra(header->length);
    const bool is_numbered = !is_extra && !grid->was_extra;
    const bool follows = grid->heard && grid->session == header->session &&
                         (header->sequence > grid->sequence || !is_numbered);
    const double frames = is_numbered ? header->sequence - grid->sequence : 1;
    const double elapsed = direct->timing.time - grid->time;
    const double tolerance = coop_hop_tolerance(hop, elapsed);
    if (follows) {
        // A pause or a loss gives any spacing, but hardly the same one twice.
        const double spacing = elapsed / frames;
        if (fabs(remainder(elapsed, hop->period)) <= tolerance)
            grid->differs = false;
        else if (fabs(spacing - grid->spacing) <= hop->oversampling)
            grid->differs = true;
        grid->spacing = spacing;
    }
    grid->heard = true;
    grid->was_extra = is_extra;
    grid->session = header->session;
    grid->sequence = header->sequence;
    grid->time = direct->timing.time;
    const double early = frames * hop->period - elapsed;
    return follows && !grid->differs && early > tolerance ? early : 0;
}
