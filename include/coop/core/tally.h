// SPDX-License-Identifier: GPL-3.0-or-later
// Sums over batches: when to stop, and how sure the error rate is.
#pragma once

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

COOP_END_DECLS
