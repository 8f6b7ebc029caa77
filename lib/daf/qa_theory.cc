// SPDX-License-Identifier: GPL-3.0-or-later
// The theory against the equations of the paper in coop/daf.h. The Dopplers are its three
// scenarios, and with equal variances phi is 0.64 (Table I).
#include "qa/support.h"

#include <coop/daf.h>

#include <gsl/gsl_sf_expint.h>

#include <cmath>

static const char *const slow = "0.001,0.001,0.001", *const mixed = "0.02,0.02,0.001",
                         *const fast = "0.05,0.01,0.04";

static coop_daf_config scenario(const char *doppler, double snr_db, qa::settings more = {})
{
    more.insert({{"doppler", doppler}, {"snr_db", std::to_string(snr_db)}});
    return qa::config<coop_daf_config>(coop_daf_table, more);
}

static double ber(const coop_daf_config &config)
{
    return coop_daf_ber(&config, nullptr);
}

// (38) with the weights (17) and (22). To compute them again, put (29) into (33) as printed, and
// integrate over an exponential |h2|^2 by adaptive quadrature.
COOP_TEST(ber_matches_the_reference_values)
{
    const double expected[2][4] = {{3.98475e-2, 1.44133e-3, 9.36985e-5, 3.50438e-5},
                                   {4.55581e-2, 3.34764e-3, 8.61164e-4, 6.57605e-4}};
    for (int i = 0; i < 4; i++) {
        ASSERT_RELATIVE(expected[0][i], ber(scenario(mixed, 10 + 10 * i)), 1e-5);
        ASSERT_RELATIVE(expected[1][i], ber(scenario(fast, 10 + 10 * i)), 1e-5);
    }
    ASSERT_RELATIVE(3.123337e-3, ber(scenario(fast, 20, {{"variance", "2,0.5,3"}, {"phi", "0.4"}})),
                    1e-5);
}

// The right-hand sides of (17) and (22) with N0 = 1, and A^2 = 0.36 / (0.64 + 0.001).
COOP_TEST(weights_and_gain_match_the_reference_values)
{
    const auto config = scenario(fast, 30);
    ASSERT_RELATIVE(0.02955532, coop_daf_combiner_weights(&config, nullptr).direct, 1e-6);
    ASSERT_RELATIVE(0.06539957, coop_daf_combiner_weights(&config, nullptr).relay, 1e-6);
    ASSERT_RELATIVE(0.56162246, std::pow(coop_daf_relay_gain(&config, nullptr), 2), 1e-6);
}

// J1 of (35) is 0 at w2 / w0 = (1 + (1 - alpha0) gamma0) (1 + gamma1) / (alpha gamma1). The rate
// there comes from the quadrature above.
COOP_TEST(the_pole_of_the_closed_form_is_no_trouble)
{
    const auto config = scenario(mixed, 20);
    ASSERT_RELATIVE(1.505353e-3, coop_daf_ber_with_weights(&config, 1, 1.27703066, nullptr), 1e-5);
}

// (1 + gamma (1 - alpha)) / (2 + 2 gamma) in Rayleigh fading, with gamma = 0.64 x 100.
COOP_TEST(the_direct_branch_alone_is_textbook_dbpsk)
{
    const auto config = scenario(fast, 20);
    const double alpha = j0(2 * M_PI * 0.05);
    ASSERT_RELATIVE((1 + 64 * (1 - alpha)) / 130, coop_daf_ber_with_weights(&config, 1, 0, nullptr),
                    1e-10);
}

// The three values are (49), which the last assertion writes out for the fast scenario.
COOP_TEST(the_floor_matches_its_closed_form_and_the_limit)
{
    for (const auto &[doppler, expected] :
         {std::pair{slow, 6.30668e-10}, {mixed, 2.98471e-5}, {fast, 6.35851e-4}}) {
        const auto config = scenario(doppler, 120);
        const double floor = coop_daf_floor(&config, nullptr);
        ASSERT_RELATIVE(expected, floor, 1e-5);
        ASSERT_RELATIVE(floor, ber(config), 1e-5);
    }
    const double a0 = j0(2 * M_PI * 0.05), a = j0(2 * M_PI * 0.01) * j0(2 * M_PI * 0.04);
    const double k2 = (1 + a) * a0 / (a * (1 - a0)), k3 = (1 - a) * a0 / (a * (1 + a0));
    const auto config = scenario(fast, 0);
    ASSERT_RELATIVE((1 - a) / 2 - k2 * (1 - a) * (1 + a0) * gsl_sf_expint_E1_scaled(k2) / 4 +
                        k3 * (1 + a) * (1 - a0) * gsl_sf_expint_E1_scaled(k3) / 4,
                    coop_daf_floor(&config, nullptr), 1e-9);
}

COOP_TEST(ber_falls_and_stays_finite_over_the_whole_range)
{
    for (const char *doppler : {slow, mixed, fast, "0,0,0"}) {
        for (const char *combiner : {"dml", "cdd", "sc", "tvd"}) {
            double before = 0.5;
            for (int snr_db = -50; snr_db <= 200; snr_db += 5) {
                const double now = ber(scenario(doppler, snr_db, {{"combiner", combiner}}));
                CPPUNIT_ASSERT(now > 0 && now <= before * (1 + 1e-9));
                before = now;
            }
        }
    }
}

// The minima over phi of the quadrature above. Table I has 0.64, 0.65 and 0.57; the second
// disagrees.
COOP_TEST(the_best_power_split_matches_the_reference_values)
{
    for (const auto &[variance, expected] :
         {std::pair{"1,1,1", 0.6445}, {"10,1,1", 0.6426}, {"1,10,1", 0.5704}}) {
        const auto config = scenario(slow, 25, {{"variance", variance}});
        ASSERT_NEAR(expected, coop_daf_best_phi(&config, nullptr), 1e-4);
    }
}

COOP_TEST(theory_refuses_what_it_does_not_cover)
{
    for (const auto &[name, value] : {std::pair{"relays", "2"}, {"combiner", "msdd"}}) {
        const auto config = scenario(slow, 20, {{name, value}});
        coop_error error{};
        CPPUNIT_ASSERT(std::isnan(coop_daf_ber(&config, &error)));
        ASSERT_CONTAINS(error.message, name);
    }
    const auto config = scenario(slow, 20);
    CPPUNIT_ASSERT(std::isnan(coop_daf_ber_with_weights(&config, -1, 2, nullptr)));
}
