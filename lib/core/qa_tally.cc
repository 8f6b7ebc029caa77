// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <cmath>
#include <random>

static const coop_plan plan = {1, 100000, 1, 1};

static coop_tally tally_of(const std::vector<uint64_t> &errors,
                           coop_stop_rule rule = {0, 1ULL << 60})
{
    coop_tally tally{};
    for (const uint64_t count : errors) {
        const coop_batch batch = {count > 0, {count}};
        coop_tally_add(&tally, &plan, &rule, &batch, 1);
    }
    return tally;
}

COOP_TEST(scattered_errors_get_the_exact_poisson_interval)
{
    std::vector<uint64_t> errors(10000);
    coop_tally tally = tally_of(errors);
    ASSERT_RELATIVE(-std::log(0.025) / 1e9, coop_tally_interval(&tally, &plan).high, 1e-6);
    std::fill_n(errors.begin(), 10, 1);
    tally = tally_of(errors);
    // The limits for 10 events in 1e9 bits: half the 2.5% quantile of chi-squared with 20 degrees
    // of freedom, and half the 97.5% one with 22.
    ASSERT_RELATIVE(4.7954e-9, coop_tally_interval(&tally, &plan).low, 2e-3);
    ASSERT_RELATIVE(18.390e-9, coop_tally_interval(&tally, &plan).high, 2e-3);
}

// One batch in ten has a burst of mean 300, so the true rate is 30 / 1e5. The coverage may lie from
// 93.5% to 99.5%, since the upper end is cautious.
COOP_TEST(clustered_errors_are_covered)
{
    std::mt19937 generator(1);
    int covered = 0;
    for (int trial = 0; trial < 400; trial++) {
        std::vector<uint64_t> errors(200);
        for (uint64_t &count : errors)
            count = generator() % 10 ? 0 : std::geometric_distribution<>(1 / 301.0)(generator);
        const coop_tally tally = tally_of(errors);
        const coop_interval interval = coop_tally_interval(&tally, &plan);
        covered += interval.low < 3e-4 && 3e-4 < interval.high;
    }
    ASSERT_NEAR(0.965, covered / 400.0, 0.03);
}

COOP_TEST(any_counts_give_an_interval_around_the_rate)
{
    std::mt19937 generator(2);
    for (int trial = 0; trial < 3000; trial++) {
        std::vector<uint64_t> errors(1 + generator() % (trial % 2 ? 3 : 60));
        for (uint64_t &count : errors)
            count = trial % 50 ? (generator() % 100001) >> (generator() % 24) : 100000;
        const coop_tally tally = tally_of(errors);
        const coop_interval interval = coop_tally_interval(&tally, &plan);
        const double rate = tally.bit_errors / (1e5 * errors.size());
        CPPUNIT_ASSERT(0 <= interval.low && interval.low <= rate);
        CPPUNIT_ASSERT(rate <= interval.high && interval.high <= 1);
    }
}

COOP_TEST(a_point_waits_for_enough_bad_batches_but_not_past_max_bits)
{
    const std::vector<uint64_t> errors(100, 500);
    CPPUNIT_ASSERT_EQUAL(uint64_t{COOP_MIN_BAD_BATCHES}, tally_of(errors, {100, 1 << 30}).batches);
    CPPUNIT_ASSERT_EQUAL(uint64_t{40}, tally_of(errors, {20000, 1 << 30}).batches);
    CPPUNIT_ASSERT_EQUAL(uint64_t{3}, tally_of(errors, {100, 200001}).batches);
    CPPUNIT_ASSERT_EQUAL(uint64_t{50}, tally_of(errors, {0, 5000000}).batches);
}
