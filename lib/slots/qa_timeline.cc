// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"
#include "slots/timeline.h"

#include <random>

COOP_TEST(the_timeline_finds_clock_and_drifting_carrier_through_gaps_and_jumps)
{
    std::mt19937 generator(1);
    std::normal_distribution<double> noise;
    coop_timeline line = {20000, 4};
    double start = 1234.5;
    const auto truth = [&](int n) { return start + n * 20000 * (1 + 37e-6); };
    const uint32_t first = UINT32_MAX - 20;
    for (int n = 0; n < 80; n++) {
        start += n == 60 ? 777 : 0;
        if (n % 7 == 5)
            continue;
        const bool fits =
            coop_timeline_observe(&line, first + n, truth(n) + 0.02 * noise(generator),
                                  0.003 + 1e-9 * n * 20000 + 1e-5 * noise(generator));
        CPPUNIT_ASSERT_EQUAL(n != 0 && n != 60, fits);
        CPPUNIT_ASSERT_EQUAL(n > 0, coop_timeline_is_locked(&line));
        if (n < 20)
            continue;
        ASSERT_NEAR(truth(n + 2), coop_timeline_at(&line, first + n + 1, 20000), 0.06);
        // Three standard errors of the end of a line through 12 points.
        ASSERT_NEAR(0.003 + 1e-9 * (n + 0.5) * 20000,
                    coop_timeline_carrier(&line, truth(n) + 10000), 3 * 0.58e-5);
        CPPUNIT_ASSERT_EQUAL(first + n + 3, coop_timeline_round_after(&line, truth(n + 2) + 1));
    }
}

COOP_TEST(long_rounds_keep_up_with_a_crystal_that_warms_up)
{
    // 1 kHz/s of 915 MHz moves the clock too. The rounds are those of dstsk at 1 MS/s.
    const double round = 267000, drift = 1e-9, warming = drift * 1e6 / 915e6;
    const auto truth = [&](double n) { return n * round * (1 + warming / 2 * n * round); };
    coop_timeline line = {round, 4};
    for (int n = 0; n < 40; n++) {
        CPPUNIT_ASSERT_EQUAL(n > 0, coop_timeline_observe(&line, n, truth(n), drift * n * round));
        if (n == 0)
            continue;
        // It sends up to two rounds after the last beacon, and may miss by 0.75 of 2 samples.
        ASSERT_NEAR(truth(n + 2), coop_timeline_at(&line, n + 2, 0), 1.5);
        ASSERT_NEAR(drift * (n + 2) * round, coop_timeline_carrier(&line, truth(n + 2)), 1e-6);
    }
}
