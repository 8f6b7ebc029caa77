// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"

#include <gsl/gsl_cdf.h>

double coop_tally_progress(const coop_tally *tally, const coop_plan *plan,
                           const coop_stop_rule *rule)
{
    double progress = (double)(tally->batches * plan->bits) / (double)rule->max_bits;
    if (rule->min_errors > 0)
        progress = fmax(progress, fmin((double)tally->bit_errors / (double)rule->min_errors,
                                       (double)tally->bad_batches / COOP_MIN_BAD_BATCHES));
    return fmin(progress, 1);
}

size_t coop_tally_add(coop_tally *tally, const coop_plan *plan, const coop_stop_rule *rule,
                      const coop_batch *batches, size_t count)
{
    size_t taken = 0;
    for (; taken < count && coop_tally_progress(tally, plan, rule) < 1; taken++) {
        uint64_t errors = 0;
        for (size_t s = 0; s < COOP_MAX_STREAMS; s++) {
            tally->sum.bit_errors[s] += batches[taken].bit_errors[s];
            errors += batches[taken].bit_errors[s];
        }
        for (size_t e = 0; e < COOP_EVENT_KINDS; e++)
            tally->sum.events[e] += batches[taken].events[e];
        tally->sum.frame_errors += batches[taken].frame_errors;
        tally->batches++;
        tally->bad_batches += errors > 0;
        tally->bit_errors += errors;
        tally->squared_errors += (double)errors * (double)errors;
    }
    return taken;
}

/// The quantile of the gamma distribution that has this mean and variance.
static double gamma_quantile(double probability, double mean, double variance)
{
    const double shape = mean * mean / variance;
    // GSL's inverse aborts when it fails to converge, as it does at extreme shapes. The cube-root
    // normal form is good to 1e-5 at large ones, and the lower quantile is near 0 at small ones.
    if (shape > 1000 || shape < 0.2) {
        const double z = gsl_cdf_ugaussian_Pinv(probability);
        return mean * pow(fmax(0, 1 - 1 / (9 * shape) + z / (3 * sqrt(shape))), 3);
    }
    return gsl_cdf_gamma_Pinv(probability, shape, 1) * variance / mean;
}

/// From the spread between batches, widened by Student's t while they are few. It is never less
/// than independent errors would give.
static double variance_of_total(const coop_tally *tally, double bits)
{
    const double errors = (double)tally->bit_errors, batches = (double)tally->batches;
    if (tally->batches == 1)
        return errors * errors;
    const double spread = tally->squared_errors - errors * errors / batches;
    const double student =
        gsl_cdf_tdist_Pinv(0.975, fmin(batches - 1, 1e4)) / gsl_cdf_ugaussian_Pinv(0.975);
    const double binomial = fmax(errors * (1 - errors / bits), 0.5);
    return fmax(spread * batches / (batches - 1) * student * student, binomial);
}

/// Quantiles of a gamma distribution with the count's mean and variance. For rare, independent
/// errors that is the exact Poisson interval.
coop_interval coop_tally_interval(const coop_tally *tally, const coop_plan *plan)
{
    if (tally->batches == 0)
        return (coop_interval){0, 1};
    const double bits = (double)(tally->batches * plan->bits);
    const double errors = (double)tally->bit_errors;
    const double variance = errors > 0 ? variance_of_total(tally, bits) : 0;
    // The upper end allows for one more burst, at least as large as those seen.
    const double burst = fmax(fmax(plan->burst, 1), errors > 0 ? variance / errors : 0);
    const double low = errors > 0 ? gamma_quantile(0.025, errors, variance) : 0;
    const double high = gamma_quantile(0.975, errors + burst, variance + burst * burst);
    return (coop_interval){low / bits, fmin(high / bits, 1)};
}

coop_estimate coop_share_estimate(const coop_share *share)
{
    const uint64_t all = share->batches * share->trials;
    const double value = (double)share->events / (double)all, trials = (double)share->trials;
    const coop_plan plan = {.bits = share->trials, .burst = share->burst};
    coop_tally tally = {.batches = share->batches,
                        .bit_errors = share->events,
                        .squared_errors = share->squared_events};
    if (share->events <= all / 2) {
        const coop_interval interval = coop_tally_interval(&tally, &plan);
        return (coop_estimate){value, interval.low, interval.high};
    }
    // The gamma interval suits the rarer outcome.
    tally.bit_errors = all - share->events;
    tally.squared_errors += trials * ((double)all - 2 * (double)share->events);
    const coop_interval other = coop_tally_interval(&tally, &plan);
    return (coop_estimate){value, 1 - other.high, 1 - other.low};
}

/// Losses and relaying go together, so the interval pairs their worse ends and their better ends.
coop_estimate coop_throughput(const coop_budget *budget, uint64_t frame_bits, coop_estimate lost,
                              coop_estimate relayed)
{
    const double symbols = budget->symbol_bits ? (double)frame_bits / budget->symbol_bits : 0;
    const double bits =
        budget->symbol_payload > 0 ? symbols * budget->symbol_payload : (double)frame_bits;
    const double uses = budget->channel_uses, more = symbols * budget->relay_uses;
    return (coop_estimate){bits * (1 - lost.value) / (uses + more * relayed.value),
                           bits * (1 - lost.high) / (uses + more * relayed.high),
                           bits * (1 - lost.low) / (uses + more * relayed.low)};
}
