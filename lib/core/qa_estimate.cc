// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <cmath>
#include <random>

static coop_estimate snr_for(const std::vector<coop_curve_point> &curve, double target)
{
    return coop_snr_for_ber(curve.data(), curve.size(), target, nullptr);
}

COOP_TEST(a_decade_per_ten_db_is_read_exactly)
{
    std::vector<coop_curve_point> curve;
    for (const double snr_db : {10, 17, 30, 50}) {
        const double ber = std::pow(10, -snr_db / 10);
        curve.push_back({snr_db, ber, ber / 2, ber * 1.25});
    }
    const coop_estimate snr = snr_for(curve, 2e-3);
    ASSERT_NEAR(-10 * std::log10(2e-3), snr.value, 1e-9);
    ASSERT_NEAR(-10 * std::log10(4e-3), snr.low, 1e-9);
    ASSERT_NEAR(-10 * std::log10(1.6e-3), snr.high, 1e-9);
}

COOP_TEST(a_curve_that_does_not_cross_gives_only_bounds)
{
    const std::vector<coop_curve_point> curve = {{0, 0.1, 0.09, 0.11}, {5, 0.01, 0.009, 0.011}};
    const coop_estimate never = snr_for(curve, 1e-4), always = snr_for(curve, 0.4);
    CPPUNIT_ASSERT(std::isnan(never.value) && never.low == 5 && never.high == INFINITY);
    CPPUNIT_ASSERT(std::isnan(always.value) && always.low == -INFINITY && always.high == 0);
    // The upper ends fall from 1e-1 to 1e-5 and so meet 1e-3 at 2 dB. The value is halfway there.
    const coop_estimate clean = snr_for({{0, 0.1, 0.1, 0.1}, {4, 0, 0, 1e-5}}, 1e-3);
    CPPUNIT_ASSERT_EQUAL(0.0, clean.low);
    ASSERT_NEAR(1, clean.value, 1e-9);
    ASSERT_NEAR(2, clean.high, 1e-9);
}

COOP_TEST(any_curve_gives_an_interval_around_its_crossing)
{
    std::mt19937 generator(1);
    std::uniform_real_distribution<> uniform;
    int crossings = 0;
    for (int trial = 0; trial < 3000; trial++) {
        std::vector<coop_curve_point> curve(generator() % 7);
        for (size_t i = 0; i < curve.size(); i++) {
            const double ber = generator() % 5 ? std::pow(10, -6 * uniform(generator)) : 0;
            curve[i] = {(double)i, ber, ber * uniform(generator),
                        ber + std::pow(10, -6 * uniform(generator))};
        }
        const coop_estimate snr = snr_for(curve, 1e-3);
        CPPUNIT_ASSERT(snr.low <= snr.high && !(snr.value < snr.low) && !(snr.value > snr.high));
        crossings += std::isfinite(snr.value);
    }
    CPPUNIT_ASSERT(crossings > 500);
}

COOP_TEST(a_curve_out_of_order_and_a_bad_target_are_refused)
{
    const coop_curve_point curve[] = {{1, 0.1, 0.1, 0.1}, {1, 0.1, 0.1, 0.1}, {2, NAN, 0, 1}};
    coop_error order{}, rate{}, target{};
    coop_snr_for_ber(curve, 2, 0.01, &order);
    coop_snr_for_ber(curve + 1, 2, 0.01, &rate);
    coop_snr_for_ber(curve, 1, NAN, &target);
    for (const coop_error &error : {order, rate, target})
        CPPUNIT_ASSERT_EQUAL(COOP_BAD_PARAMETER, error.status);
}

// The margins are hypot(3, 4) = 5 below and hypot(5, 12) = 13 above. The bound is 40 - 27.
COOP_TEST(differences_add_their_errors_in_squares)
{
    const coop_estimate difference = coop_estimate_difference({10, 7, 15}, {4, -8, 8});
    ASSERT_NEAR(6, difference.value, 1e-12);
    ASSERT_NEAR(6 - 5, difference.low, 1e-12);
    ASSERT_NEAR(6 + 13, difference.high, 1e-12);
    const coop_estimate bound = coop_estimate_difference({NAN, 40, INFINITY}, {26, 25, 27});
    CPPUNIT_ASSERT(std::isnan(bound.value) && bound.low == 13 && bound.high == INFINITY);
}

// The bounds are 5e-4 / 1e-6 and its inverse. Two factors of 2 in quadrature make 2^sqrt(2).
COOP_TEST(ratios_keep_their_bounds_without_errors)
{
    const coop_estimate some = {1e-3, 5e-4, 2e-3}, none = {0, 0, 1e-6};
    ASSERT_RELATIVE(500, coop_estimate_ratio(some, none).low, 1e-12);
    ASSERT_RELATIVE(2e-3, coop_estimate_ratio(none, some).high, 1e-12);
    ASSERT_RELATIVE(std::pow(2, std::sqrt(2)), coop_estimate_ratio(some, some).high, 1e-12);
    const coop_estimate unknown = coop_estimate_ratio(none, none);
    CPPUNIT_ASSERT(unknown.low == 0 && unknown.high == INFINITY);
}
