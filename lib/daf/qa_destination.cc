// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/daf.h>

#include <cmath>

namespace
{

using complex = std::complex<double>;

// The symmetric channel with phi = 0.5, two relays and N0 = 0.01. So gamma0 = gamma1 = phi / N0,
// and x = A^2 is a relay's power of 0.25 over the phi + N0 that it hears.
const size_t bits = 53;
const double noise = 0.01, gamma1 = 50, x = 0.25 / 0.51;
const double dopplers[3] = {0.05, 0.01, 0.04};

struct received_frame {
    std::vector<qa::samples> ports;

    received_frame()
    {
        for (unsigned port = 0; port < 5; port++)
            ports.push_back(qa::random_samples(bits + 1, port));
    }

    qa::reals llr(const std::string &combiner, int window = 2) const
    {
        qa::stage destination(coop_daf_destination_stage, {{"combiner", combiner},
                                                           {"window", std::to_string(window)},
                                                           {"relays", "2"},
                                                           {"doppler", "0.05,0.01,0.04"},
                                                           {"frame_bits", "53"},
                                                           {"soft", "true"}});
        std::vector<const void *> inputs(combiner == "ml" ? 5 : 3);
        for (size_t p = 0; p < inputs.size(); p++)
            inputs[p] = ports[p].data();
        auto soft = destination.process(1, inputs).output<float>(1);
        for (size_t k = 0; k < bits; k++)
            CPPUNIT_ASSERT_EQUAL(soft[k] > 0, destination.output<uint8_t>()[k] == 1);
        return soft;
    }

    complex at(size_t port, size_t k) const { return complex(ports[port][k]) / std::sqrt(noise); }
};

double bessel(int hop, int lag)
{
    return j0(2 * M_PI * dopplers[hop] * lag);
}

/// u^H C^-1 u by Gaussian elimination.
double quadratic_form(std::vector<complex> u, bool relayed)
{
    const int n = static_cast<int>(u.size());
    std::vector<std::vector<double>> c(n, std::vector<double>(n));
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            c[i][j] = relayed
                          ? x * gamma1 * bessel(1, i - j) * bessel(2, i - j) + (i == j) * (1 + x)
                          : gamma1 * bessel(0, i - j) + (i == j);
    double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += std::norm(u[i]) / c[i][i];
        for (int row = i + 1; row < n; row++) {
            const double factor = c[row][i] / c[i][i];
            u[row] -= factor * u[i];
            for (int j = i; j < n; j++)
                c[row][j] -= factor * c[i][j];
        }
    }
    return sum;
}

double brute_force_llr(const received_frame &frame, size_t bit, size_t window, bool summed)
{
    const size_t start = std::min(bit / (window - 1) * (window - 1), bits + 1 - window);
    double lowest[2] = {INFINITY, INFINITY};
    long double sums[2] = {};
    for (unsigned pattern = 0; pattern < 1U << (window - 1); pattern++) {
        double cost = 0;
        for (size_t port = 0; port < 3; port++) {
            std::vector<complex> u(window);
            for (size_t i = 0; i < window; i++)
                u[i] = frame.at(port, start + i) *
                       (__builtin_parity(pattern & ((1U << i) - 1)) ? -1.0 : 1.0);
            cost += quadratic_form(u, port > 0);
        }
        const unsigned value = pattern >> (bit - start) & 1;
        lowest[value] = std::min(lowest[value], cost);
        sums[value] += std::exp(-static_cast<long double>(cost));
    }
    const double max_log = lowest[0] - lowest[1];
    return summed && std::abs(max_log) < 8 ? static_cast<double>(std::log(sums[1] / sums[0]))
                                           : max_log;
}

} // namespace

COOP_TEST(the_source_flips_its_sign_at_each_one)
{
    qa::for_each_simd([] {
        const auto data = qa::random_bits(2 * bits, 1);
        const auto sent = qa::stage(coop_daf_source_stage, {{"frame_bits", "53"}, {"phi", "0.25"}})
                              .process(2, {data.data()})
                              .output<coop_complex>();
        for (size_t f = 0; f < 2; f++) {
            const coop_complex *frame = &sent[f * (bits + 1)];
            CPPUNIT_ASSERT_EQUAL(coop_complex(0.5), frame[0]);
            for (size_t k = 0; k < bits; k++)
                CPPUNIT_ASSERT_EQUAL(data[f * bits + k] ? -frame[k] : frame[k], frame[k + 1]);
        }
    });
}

COOP_TEST(msdd_and_dml_equal_a_search_over_the_gaussian_density)
{
    const received_frame frame;
    for (const auto &[combiner, window] : {std::pair{"dml", 2},
                                           {"msdd", 2},
                                           {"msdd", 3},
                                           {"msdd", 4},
                                           {"msdd", 5},
                                           {"msdd", 9},
                                           {"msdd-map", 2},
                                           {"msdd-map", 3},
                                           {"msdd-map", 9}}) {
        std::vector<double> expected(bits);
        for (size_t k = 0; k < bits; k++)
            expected[k] = brute_force_llr(frame, k, window, std::string(combiner) == "msdd-map");
        qa::for_each_simd([&, name = combiner, size = window] {
            const auto llr = frame.llr(name, size);
            for (size_t k = 0; k < bits; k++)
                ASSERT_NEAR(expected[k], llr[k], 2e-3);
        });
    }
}

COOP_TEST(the_genie_equals_the_conditional_density)
{
    const received_frame frame;
    // ln P(1)/P(0) for a Gaussian sample, given the one before.
    const auto term = [](complex before, complex now, double v0, double v1, complex covariance) {
        const complex mean = covariance / v0 * before;
        return (std::norm(now - mean) - std::norm(now + mean)) / (v1 - std::norm(covariance) / v0);
    };
    qa::for_each_simd([&] {
        const auto llr = frame.llr("ml");
        for (size_t k = 0; k < bits; k++) {
            double expected = term(frame.at(0, k), frame.at(0, k + 1), 51, 51, 50 * bessel(0, 1));
            for (size_t r = 1; r <= 2; r++) {
                const complex h0 = frame.ports[2 + r][k], h1 = frame.ports[2 + r][k + 1];
                expected += term(frame.at(r, k), frame.at(r, k + 1), 1 + x * 51 * std::norm(h0),
                                 1 + x * 51 * std::norm(h1),
                                 x * gamma1 * bessel(1, 1) * h1 * std::conj(h0));
            }
            ASSERT_NEAR(expected, llr[k], 2e-3);
        }
    });
}

COOP_TEST(selection_takes_the_branch_of_largest_magnitude)
{
    const received_frame frame;
    qa::for_each_simd([&] {
        const auto llr = frame.llr("sc");
        for (size_t k = 0; k < bits; k++) {
            double largest = 0;
            for (size_t port = 0; port < 3; port++) {
                const double z = (std::conj(frame.at(port, k)) * frame.at(port, k + 1)).real();
                largest = std::abs(z) > std::abs(largest) ? z : largest;
            }
            ASSERT_RELATIVE(-2 * largest, llr[k], 1e-4);
        }
    });
}

COOP_TEST(frames_shorter_than_the_window_and_extreme_snrs_decode)
{
    for (const char *frame_bits : {"1", "5", "100"}) {
        const qa::settings values = {{"frame_bits", frame_bits}, {"window", "12"}, {"relays", "8"}};
        CPPUNIT_ASSERT_EQUAL(0.0, qa::simulate(coop_daf_scheme, "best", values, 200, {0, 1}).ber);
    }
}
