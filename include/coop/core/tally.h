// SPDX-License-Identifier: GPL-3.0-or-later
// Sums over batches: when to stop, and how sure the error rate is.
//
// In fading, errors come in bursts, so a binomial interval would be too narrow. Batches are
// independent: their spread gives the variance of the error count, and the interval is that of a
// gamma distribution fitted to it.
#pragma once

#include <coop/core/estimate.h>
#include <coop/core/link.h>

COOP_BEGIN_DECLS

/// Errors in fewer batches than this say too little about how they cluster.
enum { COOP_MIN_BAD_BATCHES = 30 };

/// Starts zeroed.
typedef struct {
    uint64_t batches;
    uint64_t bad_batches;
    uint64_t bit_errors;
    double squared_errors; ///< the sum over batches of (bit errors)^2
    coop_batch sum;
} coop_tally;

typedef struct {
    uint64_t min_errors; ///< 0: run to max_bits
    uint64_t max_bits;
} coop_stop_rule;

typedef struct {
    double low, high;
} coop_interval;

/// Takes batches in order until the rule is met, and returns how many it took.
size_t coop_tally_add(coop_tally *tally, const coop_plan *plan, const coop_stop_rule *rule,
                      const coop_batch *batches, size_t count);

/// From 0 to 1, where exactly 1 means that the rule is met.
double coop_tally_progress(const coop_tally *tally, const coop_plan *plan,
                           const coop_stop_rule *rule);

/// The 95% interval of the bit error rate; docs/simulation.md gives the method.
coop_interval coop_tally_interval(const coop_tally *tally, const coop_plan *plan);

/// Sums over batches of any count that cannot exceed the trials, such as frames in error.
typedef struct {
    uint64_t batches;
    uint64_t trials; ///< per batch
    uint64_t events;
    double squared_events; ///< the sum over batches of events^2
    double burst;          ///< as in coop_plan
} coop_share;

/// Events per trial, with an interval that also holds where nearly every trial is an event.
coop_estimate coop_share_estimate(const coop_share *share);

/// Delivered bits per channel use, from the shares of frames or symbols that were lost and of
/// symbols that were relayed.
coop_estimate coop_throughput(const coop_budget *budget, uint64_t frame_bits, coop_estimate lost,
                              coop_estimate relayed);

COOP_END_DECLS
