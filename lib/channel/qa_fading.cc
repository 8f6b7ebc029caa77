// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/channel.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

#include <algorithm>
#include <cmath>

namespace
{

qa::samples gains(size_t count, const qa::settings &values)
{
    return qa::stage(coop_fading_source_stage, values).process(count).output<coop_complex>();
}

template <typename Term> double mean(size_t count, Term term)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += term(i);
    return sum / count;
}

double power(const qa::samples &h)
{
    return mean(h.size(), [&](size_t i) { return std::norm(h[i]); });
}

std::complex<double> correlation(const qa::samples &a, const qa::samples &b, size_t lag)
{
    std::complex<double> sum;
    for (size_t i = lag; i < a.size(); i++)
        sum += a[i] * std::conj(b[i - lag]);
    return sum / static_cast<double>(a.size() - lag);
}

double share_below(const qa::samples &h, double level)
{
    return mean(h.size(), [&](size_t i) { return std::norm(h[i]) < level; });
}

} // namespace

COOP_TEST(jakes_has_the_bessel_autocorrelation)
{
    for (const double doppler : {0.05, 0.35}) {
        const auto h = gains(1 << 21, {{"doppler", std::to_string(doppler)}, {"gain", "2"}});
        ASSERT_RELATIVE(2.0, power(h), 0.012);
        for (const double periods : {0.1, 0.35, 0.7, 1.05, 2.1, 3.15}) {
            const size_t lag = std::lround(periods / doppler);
            const auto measured = correlation(h, h, lag) / 2.0;
            ASSERT_NEAR(j0(2 * M_PI * doppler * lag), measured.real(), 0.012);
            ASSERT_NEAR(0, measured.imag(), 0.012);
        }
    }
}

COOP_TEST(ar1_has_the_geometric_autocorrelation)
{
    const auto h = gains(1 << 21, {{"fading", "ar1"}, {"doppler", "0.08"}});
    for (const int lag : {0, 1, 3, 8, 30})
        ASSERT_NEAR(std::pow(j0(2 * M_PI * 0.08), lag), correlation(h, h, lag).real(), 0.01);
}

// Error floors rest on 1 - alpha, which is far too small to show in the autocorrelation itself.
COOP_TEST(the_step_between_samples_matches_the_doppler)
{
    for (const char *fading : {"jakes", "ar1"}) {
        for (const double doppler : {0.002, 0.02}) {
            const auto h =
                gains(1 << 22, {{"fading", fading}, {"doppler", std::to_string(doppler)}});
            const double step =
                mean(h.size() - 1, [&](size_t i) { return std::norm(h[i + 1] - h[i]); });
            const bool jakes = fading[0] == 'j';
            ASSERT_RELATIVE(2 * (1 - j0(2 * M_PI * doppler)), jakes ? step / power(h) : step,
                            jakes && doppler < 0.01 ? 0.025 : 0.008);
        }
    }
}

// The multiple-symbol detectors predict the channel, and would see anything outside its band.
COOP_TEST(jakes_is_clean_outside_its_band)
{
    auto h = gains(100000, {{"doppler", "0.01"}});
    for (int order = 0; order < 6; order++) {
        for (size_t i = 0; i + 1 < h.size(); i++)
            h[i] = (h[i + 1] - h[i]) / 2.0F;
        h.pop_back();
    }
    CPPUNIT_ASSERT_LESS(1e-10, power(h));
}

// The power of a unit complex Gaussian is exponential, and each of its parts has variance 1/2.
COOP_TEST(the_envelope_is_rayleigh_and_i_and_q_are_independent)
{
    for (const char *fading : {"jakes", "ar1", "rayleigh", "block"}) {
        const auto h =
            gains(1 << 21, {{"fading", fading}, {"doppler", "0.2"}, {"block_length", "3"}});
        for (const double level : {0.001, 0.03, 0.3, 1.0, 3.0, 6.0}) {
            const double expected = 1 - std::exp(-level);
            ASSERT_NEAR(expected, share_below(h, level),
                        10 * std::sqrt(expected * (1 - expected) / h.size()));
        }
        ASSERT_NEAR(0, mean(h.size(), [&](size_t i) { return h[i].real() * h[i].imag(); }), 0.003);
        ASSERT_NEAR(0.5, mean(h.size(), [&](size_t i) { return h[i].real() * h[i].real(); }),
                    0.005);
        ASSERT_NEAR(
            0.25, mean(h.size(), [&](size_t i) { return std::pow(h[i].real() * h[i].imag(), 2); }),
            0.005);
    }
}

// Rice's formula: sqrt(2 pi) doppler rho exp(-rho^2) upward crossings per sample of amplitude rho.
COOP_TEST(jakes_crosses_levels_at_rices_rate)
{
    const auto h = gains(1 << 22, {{"doppler", "0.005"}});
    for (const double level : {0.03, 0.5, 2.0}) {
        const double rate = mean(h.size() - 1, [&](size_t i) {
            return std::norm(h[i]) < level && std::norm(h[i + 1]) >= level;
        });
        ASSERT_RELATIVE(std::sqrt(2 * M_PI * level) * 0.005 * std::exp(-level), rate, 0.03);
    }
}

// (K + 1) |h|^2 / gain is gamma of shape n + 1, where n is Poisson with mean K.
COOP_TEST(the_rician_envelope_follows_its_poisson_mixture)
{
    const auto h = gains(1 << 19, {{"fading", "rayleigh"}, {"k_factor", "4"}, {"gain", "3"}});
    for (const double level : {0.2, 1.0, 2.0}) {
        double expected = 0;
        for (unsigned n = 0; n < 40; n++)
            expected += gsl_ran_poisson_pdf(n, 4) * gsl_cdf_gamma_P(5 * level, n + 1, 1);
        ASSERT_NEAR(expected, share_below(h, 3 * level), 0.003);
    }
}

COOP_TEST(block_fading_changes_exactly_at_its_block_length)
{
    const auto h = gains(1000, {{"fading", "block"}, {"block_length", "7"}});
    for (size_t i = 1; i < h.size(); i++)
        CPPUNIT_ASSERT_EQUAL(i % 7 != 0, h[i] == h[i - 1]);
}

COOP_TEST(fading_is_stationary_from_the_first_sample)
{
    for (const char *fading : {"jakes", "ar1"}) {
        qa::stage source(coop_fading_source_stage, {{"fading", fading}, {"doppler", "0.001"}});
        qa::samples first, later;
        for (uint64_t seed = 0; seed < 5000; seed++) {
            coop_stage_reseed(source.get(), seed);
            const auto h = source.process(201).output<coop_complex>();
            first.push_back(h[0]);
            later.push_back(h[200]);
        }
        ASSERT_NEAR(1, power(first), 0.05);
        ASSERT_NEAR(1, power(later), 0.05);
        ASSERT_NEAR(1 - std::exp(-0.1), share_below(first, 0.1), 0.015);
        ASSERT_NEAR(fading[0] == 'j' ? j0(0.4 * M_PI) : 1, correlation(first, later, 0).real(),
                    0.05);
    }
}

COOP_TEST(fading_streams_are_independent)
{
    const auto a = gains(1 << 19, {{"doppler", "0.1"}});
    for (const char *other : {"stream", "seed"})
        ASSERT_NEAR(
            0, std::abs(correlation(a, gains(a.size(), {{"doppler", "0.1"}, {other, "2"}}), 0)),
            0.012);
}

COOP_TEST(a_new_doppler_takes_over_without_a_jump)
{
    qa::stage source(coop_fading_source_stage, {{"doppler", "0.0001"}});
    const coop_complex last = source.process(256).output<coop_complex>().back();
    CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_stage_set(source.get(), "doppler", "0.02", nullptr));
    const auto h = source.process(1 << 18).output<coop_complex>();
    ASSERT_NEAR(0, std::abs(h[0] - last), 0.003);
    ASSERT_NEAR(j0(0.4 * M_PI), correlation(h, h, 10).real() / power(h), 0.02);
}

COOP_TEST(the_channel_multiplies_by_its_gain_and_adds_its_noise)
{
    const auto x = qa::random_samples(100001, 1);
    for (const double error : {0.0, 0.3}) {
        qa::stage channel(coop_channel_stage, {{"fading", "rayleigh"},
                                               {"gain", "4"},
                                               {"snr_db", "10"},
                                               {"csi", "true"},
                                               {"csi_error", std::to_string(error)}});
        const auto y = channel.process(x.size(), {x.data()}).output<coop_complex>();
        const auto h = channel.output<coop_complex>(1);
        ASSERT_RELATIVE(4 * (1 - error * error), power(h), 0.015);
        ASSERT_RELATIVE(0.1 + 4 * error * error,
                        mean(x.size(), [&](size_t i) { return std::norm(y[i] - h[i] * x[i]); }),
                        0.02);
    }
}

// csi_error^2 = 1/4 of the gain of 4 goes to the error, and the rest to the estimate.
COOP_TEST(an_estimate_leaves_the_channel_alone_and_is_uncorrelated_with_its_error)
{
    const qa::samples x(300000, 1);
    for (const std::string fading : {"rayleigh", "block", "jakes"}) {
        qa::settings values = {{"fading", fading}, {"block_length", "3"}, {"doppler", "0.2"},
                               {"gain", "4"},      {"noise", "false"},    {"csi", "true"}};
        const auto h = qa::stage(coop_channel_stage, values)
                           .process(x.size(), {x.data()})
                           .output<coop_complex>(1);
        values["csi_error"] = "0.5";
        qa::stage channel(coop_channel_stage, values);
        CPPUNIT_ASSERT(h == channel.process(x.size(), {x.data()}).output<coop_complex>());
        const auto estimate = channel.output<coop_complex>(1);
        qa::samples error;
        for (size_t i = 0; i < x.size(); i++) {
            error.push_back(h[i] - estimate[i]);
            CPPUNIT_ASSERT((estimate[i] == estimate[i / 3 * 3]) ==
                           (fading == "block" || i % 3 == 0));
        }
        ASSERT_RELATIVE(3.0, power(estimate), 0.015);
        ASSERT_RELATIVE(1.0, power(error), 0.015);
        ASSERT_NEAR(0, std::abs(correlation(estimate, error, 0)), 0.02);
    }
}
