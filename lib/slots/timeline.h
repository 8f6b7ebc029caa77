// SPDX-License-Identifier: GPL-3.0-or-later
// Where the beacon's rounds fall among this node's samples, and how far off its carrier is.
#pragma once

#include <coop/core/base.h>

COOP_BEGIN_C

/// The clock's rate shows only between two.
enum { COOP_TIMELINE_BEACONS_TO_LOCK = 2 };

/// It owns nothing. Start with `round_samples` and `tolerance` set, and the rest zero.
typedef struct {
    double round_samples; ///< at equal clocks
    double tolerance;     ///< a beacon further from its place than this has jumped
    bool placed;          ///< `round` starts at sample `time`
    uint32_t round;
    double time;
    double clock;   ///< a round lasts 1 + `clock` times `round_samples`
    double carrier; ///< in cycles per sample, at `time`
    int heard;      ///< beacons behind `clock`, up to the filter's memory
    bool jumped;
    double drift; ///< of the carrier, in each sample
    int carriers; ///< beacons behind `drift`
} coop_timeline;

/// Takes a beacon. Returns false if it is not where the earlier ones put it.
bool coop_timeline_observe(coop_timeline *timeline, uint32_t round, double time, double carrier);

static inline bool coop_timeline_is_locked(const coop_timeline *timeline)
{
    return timeline->placed && timeline->heard >= COOP_TIMELINE_BEACONS_TO_LOCK;
}

/// The sample that lies `offset` nominal samples into a round.
double coop_timeline_at(const coop_timeline *timeline, uint32_t round, double offset);

/// The beacon's carrier at a sample.
static inline double coop_timeline_carrier(const coop_timeline *timeline, double time)
{
    return timeline->carrier + timeline->drift * (time - timeline->time);
}

/// The first round that starts at or after `time`.
uint32_t coop_timeline_round_after(const coop_timeline *timeline, double time);

COOP_END_C
