// SPDX-License-Identifier: GPL-3.0-or-later
#include "slots/timeline.h"

#include <math.h>

enum { MEMORY = 12 };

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

bool coop_timeline_observe(coop_timeline *timeline, uint32_t round, double time, double carrier)
{
    coop_timeline *t = timeline;
    const double span = (int32_t)(round - t->round) * t->round_samples;
    const double miss = time - coop_timeline_at(t, round, 0);
    const double allowed = t->tolerance + span * (t->heard < 2 ? max_clock : 2e-6);
    const bool fits = t->placed && span > 0 && fabs(miss) <= allowed;
    if (fits) {
        // The gains of a least-squares line through the beacons, until the memory is full.
        t->heard += t->heard < MEMORY;
        const double n = t->heard;
        t->time = time - miss * (1 - 2 * (2 * n - 1) / (n * (n + 1)));
        t->clock = fmin(fmax(t->clock + 6 / (n * (n + 1)) * miss / span, -max_clock), max_clock);
    } else {
        // After lost samples the oscillators are as they were. Two jumps in a row say otherwise.
        if (t->heard < 2 || t->jumped) {
            t->heard = 1;
            t->clock = 0;
        }
        t->time = time;
    }
    const double turn = carrier - t->carrier;
    t->carrier += fabs(turn) > carrier_jump ? turn : turn / t->heard;
    t->round = round;
    t->placed = true;
    t->jumped = !fits;
    return fits;
}
