// SPDX-License-Identifier: GPL-3.0-or-later
#include "slots/timeline.h"

#include <math.h>

/// A line is fitted to this many beacons. It lags a crystal that is warming up by the square of
/// its span, so long rounds get fewer.
enum { MEMORY = 12, LEAST_MEMORY = 4, MEMORY_SAMPLES = 1000000 };

static const double max_clock = 4e-4, carrier_jump = 2e-4;

double coop_timeline_at(const coop_timeline *timeline, uint32_t round, double offset)
{
    const double rounds = (int32_t)(round - timeline->round);
    return timeline->time + (rounds * timeline->round_samples + offset) * (1 + timeline->clock);
}

uint32_t coop_timeline_round_after(const coop_timeline *timeline, double time)
{
    const double length = timeline->round_samples * (1 + timeline->clock);
    return timeline->round + (uint32_t)(int64_t)ceil((time - timeline->time) / length);
}

/// Counts a beacon, and gives the shares of its miss that move a least-squares line's end and
/// slope.
static void count_beacon(const coop_timeline *timeline, int *count, double *of_end,
                         double *of_slope)
{
    *count +=
        *count < fmin(fmax(floor(MEMORY_SAMPLES / timeline->round_samples), LEAST_MEMORY), MEMORY);
    const double n = *count;
    *of_end = 2 * (2 * n - 1) / (n * (n + 1));
    *of_slope = 6 / (n * (n + 1));
}

/// `span` is the samples since the last beacon, or 0 if it is unknown.
static void follow_carrier(coop_timeline *t, double span, double carrier)
{
    const double miss = carrier - (t->carrier + t->drift * span);
    // Two beacons set the drift, however fast. After that, a large miss is a step.
    if (span <= 0 || (t->carriers > 1 && fabs(miss) > carrier_jump)) {
        t->carrier = carrier;
        t->carriers = 1;
        return;
    }
    double of_end, of_slope;
    count_beacon(t, &t->carriers, &of_end, &of_slope);
    t->carrier = carrier - miss * (1 - of_end);
    t->drift += of_slope * miss / span;
}

bool coop_timeline_observe(coop_timeline *timeline, uint32_t round, double time, double carrier)
{
    coop_timeline *t = timeline;
    const double span = (int32_t)(round - t->round) * t->round_samples;
    const double miss = time - coop_timeline_at(t, round, 0);
    const double allowed = t->tolerance + span * (t->heard < 2 ? max_clock : 2e-6);
    const bool fits = t->placed && span > 0 && fabs(miss) <= allowed;
    if (fits) {
        double of_end, of_slope;
        count_beacon(t, &t->heard, &of_end, &of_slope);
        t->time = time - miss * (1 - of_end);
        t->clock = fmin(fmax(t->clock + of_slope * miss / span, -max_clock), max_clock);
    } else {
        // After lost samples the oscillators are as they were. Two jumps in a row say otherwise.
        if (t->heard < 2 || t->jumped) {
            t->heard = 1;
            t->clock = t->drift = 0;
        }
        t->time = time;
    }
    // Lost samples move a beacon, but the round's number still tells how long the carrier drifted.
    const bool is_next = t->heard > 1 && span <= MEMORY * t->round_samples;
    follow_carrier(t, is_next ? span : 0, carrier);
    t->round = round;
    t->placed = true;
    t->jumped = !fits;
    return fits;
}
