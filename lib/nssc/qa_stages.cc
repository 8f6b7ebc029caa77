// SPDX-License-Identifier: GPL-3.0-or-later
// The stages against brute force in double precision, written from the paper's equations.
#include "qa/support.h"

#include <coop/nssc.h>

#include <gsl/gsl_sf_erf.h>

#include <algorithm>
#include <array>
#include <random>

namespace
{

using complex = std::complex<double>;
using costs = std::array<double, 4>;
using layers = std::array<double, 2>;
enum { SD, SR, RD };

const char *const mappings[] = {"nssc", "spsc", "conventional"};
const char *const decoders[] = {"lcsic", "near-ml", "cmrc", "ml", "robust", "map"};

coop_nssc_config resolved(const qa::settings &values)
{
    auto c = qa::config<coop_nssc_config>(coop_nssc_table, values);
    CPPUNIT_ASSERT(coop_config_resolve(&coop_nssc_table, &c, nullptr) == COOP_OK);
    return c;
}

double log_q(double x)
{
    return gsl_sf_log_erfc(x / M_SQRT2) - M_LN2;
}

/// ln of the chance that a unit Gaussian falls between low and high.
double log_between(double low, double high)
{
    if (low + high < 0)
        return log_between(-high, -low);
    return log_q(low) + (std::isinf(high) ? 0 : std::log1p(-std::exp(log_q(high) - log_q(low))));
}

double soft_min(double a, double b)
{
    return std::min(a, b) - std::log1p(std::exp(-std::abs(a - b)));
}

/// One axis of one codeword. Codeword s has layer 1 in bit 1 and layer 2 in bit 0.
class reference
{
public:
    explicit reference(const coop_nssc_config &config)
        : c(config), noise(std::pow(10, -c.snr_db / 10)),
          axis_power(2.0 / c.psk), alpha{std::sqrt(axis_power * c.power_split),
                                         std::sqrt(axis_power * (1 - c.power_split))},
          beta(c.mapping == COOP_NSSC_CONVENTIONAL
                   ? alpha
                   : layers{c.mapping == COOP_NSSC_NSSC ? -alpha[1] : alpha[1], alpha[0]})
    {
    }

    double source(int s) const { return (s & 2 ? 1 : -1) * alpha[0] + (s & 1 ? 1 : -1) * alpha[1]; }
    double relay(int s) const { return (s & 2 ? 1 : -1) * beta[0] + (s & 1 ? 1 : -1) * beta[1]; }

    /// The samples are turned so that each gain is real, and reduced to the axis.
    layers llr(double direct, double relayed, const std::array<double, 3> &h) const
    {
        const double weight = std::min(c.delta * h[SR] * h[SR] / (h[RD] * h[RD]), 1.0);
        if (c.decoder == COOP_NSSC_LCSIC)
            return lcsic(direct, relayed, h, weight);
        const auto join = [&](double a, double b) {
            return is_exact() ? soft_min(a, b) : std::min(a, b);
        };
        costs total;
        for (int s = 0; s < 4; s++) {
            costs via;
            for (int r = 0; r < 4; r++)
                via[r] = cost(RD, relayed, h[RD], relay(r)) - log_transition(s, r, h[SR]);
            total[s] =
                cost(SD, direct, h[SD], source(s)) +
                (c.decoder == COOP_NSSC_CMRC ? weight * via[s]
                                             : join(join(via[0], via[1]), join(via[2], via[3])));
        }
        return {join(total[0], total[1]) - join(total[2], total[3]),
                join(total[0], total[2]) - join(total[1], total[3])};
    }

private:
    bool is_exact() const { return c.decoder == COOP_NSSC_ML || c.decoder == COOP_NSSC_MAP; }

    double spread(int link, double x) const
    {
        if (c.decoder != COOP_NSSC_ROBUST && c.decoder != COOP_NSSC_MAP)
            return noise;
        const double sent = (x * x + (1 - axis_power) + (c.antennas - 1)) / c.antennas;
        return noise + std::pow(c.csi_error.at[link], 2) * c.variance.at[link] * sent;
    }

    double cost(int link, double y, double h, double x) const
    {
        return std::pow(y - h * x, 2) / spread(link, x) + std::log(spread(link, x) / noise) / 2;
    }

    double log_transition(int s, int r, double h) const
    {
        const double scale = h * std::sqrt(2 / spread(SR, source(s)));
        if (!is_exact())
            return s == r ? 0 : log_q(scale * std::abs(source(s) - source(r)) / 2);
        double low = -HUGE_VAL, high = HUGE_VAL;
        for (int other = 0; other < 4; other++) {
            const double edge = scale * ((source(r) + source(other)) / 2 - source(s));
            if (source(other) < source(r))
                low = std::max(low, edge);
            if (source(other) > source(r))
                high = std::min(high, edge);
        }
        return log_between(low, high);
    }

    /// (14) to (16) with the weights (23).
    layers lcsic(double direct, double relayed, const std::array<double, 3> &h, double weight) const
    {
        const double w_sd = h[SD], w_rd = weight * h[RD];
        const bool case_one = c.mapping == COOP_NSSC_CONVENTIONAL || w_sd * h[SD] >= w_rd * h[RD];
        const int i = case_one == (alpha[0] >= alpha[1]) ? 0 : 1, j = 1 - i;
        const double first = alpha[i] * w_sd * direct + beta[i] * w_rd * relayed;
        const double decided = first > 0 ? 1 : -1;
        const double second = alpha[j] * w_sd * (direct - h[SD] * alpha[i] * decided) +
                              beta[j] * w_rd * (relayed - h[RD] * beta[i] * decided);
        const auto coupling = [&](int k) {
            return alpha[i] * alpha[k] * w_sd * h[SD] + beta[i] * beta[k] * w_rd * h[RD];
        };
        const auto nearest = [&](double sign) {
            return std::min(std::pow(first - sign * coupling(i) - coupling(j), 2),
                            std::pow(first - sign * coupling(i) + coupling(j), 2));
        };
        layers soft;
        soft[i] = (nearest(-1) - nearest(1)) / (coupling(i) * noise);
        soft[j] = std::copysign(std::min(std::abs(soft[i]), 4 * std::abs(second) / noise), second);
        return soft;
    }

    coop_nssc_config c;
    double noise, axis_power;
    layers alpha, beta;
};

struct reception {
    qa::samples direct, relayed;
    std::array<qa::samples, 3> gain;

    std::vector<const void *> ports() const
    {
        return {direct.data(), relayed.data(), gain[SD].data(), gain[SR].data(), gain[RD].data()};
    }
};

/// Gains spread over 30 dB, and a relay that is wrong for every third codeword.
reception random_reception(const coop_nssc_config &c, size_t count, unsigned seed)
{
    const reference model(c);
    const auto noise = static_cast<float>(std::pow(10, -c.snr_db / 10));
    reception r{qa::random_samples(count, seed, noise), qa::random_samples(count, seed + 1, noise)};
    std::mt19937 random(seed);
    for (int link = 0; link < 3; link++) {
        r.gain[link] = qa::random_samples(count, seed + 2 + link);
        for (auto &h : r.gain[link])
            h *= std::pow(10.0F, -0.5F * static_cast<float>(random() % 4));
    }
    for (size_t k = 0; k < count; k++) {
        for (int axis = 0; axis < c.psk / 2; axis++) {
            const int sent = static_cast<int>(random() % 4);
            const int forwarded = k % 3 ? sent : static_cast<int>(random() % 4);
            const coop_complex unit = axis ? coop_complex(0, 1) : 1;
            r.direct[k] += r.gain[SD][k] * unit * static_cast<float>(model.source(sent));
            r.relayed[k] += r.gain[RD][k] * unit * static_cast<float>(model.relay(forwarded));
        }
    }
    return r;
}

double on_axis(complex y, complex h, size_t axis)
{
    const complex turned = y * std::conj(h) / std::abs(h);
    return axis ? turned.imag() : turned.real();
}

void compare_with_reference(qa::settings values, unsigned seed)
{
    const size_t count = 203;
    const coop_nssc_config c = resolved(values);
    const size_t axes = c.psk / 2;
    const reception r = random_reception(c, count, seed);
    const reference model(c);
    std::vector<layers> expected;
    for (size_t i = 0; i < count * axes; i++) {
        const size_t k = i / axes;
        expected.push_back(
            model.llr(on_axis(r.direct[k], r.gain[SD][k], i % axes),
                      on_axis(r.relayed[k], r.gain[RD][k], i % axes),
                      {std::abs(r.gain[SD][k]), std::abs(r.gain[SR][k]), std::abs(r.gain[RD][k])}));
    }
    qa::for_each_simd([&] {
        values["soft"] = "false";
        qa::stage hard(coop_nssc_destination_stage, values);
        values["soft"] = "true";
        qa::stage soft(coop_nssc_destination_stage, values);
        hard.process(count, r.ports());
        soft.process(count, r.ports());
        for (size_t layer = 0; layer < 2; layer++) {
            const auto llr = soft.output<float>(2 + layer);
            const auto bits = hard.output<uint8_t>(layer), same = soft.output<uint8_t>(layer);
            for (size_t i = 0; i < count * axes; i++) {
                const size_t k = i / axes;
                const double strength = std::norm(r.gain[SD][k]) + std::norm(r.gain[RD][k]);
                const double wanted = expected[i][layer];
                const double allowed =
                    1e-3 + 1e-5 * std::abs(wanted) + 2e-6 * strength * std::pow(10, c.snr_db / 10);
                CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(values["decoder"], wanted, llr[i], allowed);
                if (std::abs(wanted) > allowed)
                    CPPUNIT_ASSERT(bits[i] == (wanted > 0) && same[i] == bits[i]);
            }
        }
    });
}

} // namespace

COOP_TEST(every_decoder_agrees_with_brute_force)
{
    unsigned seed = 0;
    for (const char *decoder : decoders)
        for (const char *mapping : mappings)
            for (const char *snr_db : {"0", "15", "35", "80"})
                for (qa::settings values :
                     {qa::settings{},
                      {{"psk", "4"}, {"power_split", "0.9"}, {"csi_error", "0.1,0.2,0.05"}},
                      {{"power_split", "0.35"},
                       {"delta", "0.6"},
                       {"antennas", "2"},
                       {"variance", "1,3,0.5"},
                       {"csi_error", "0.05,0.1,0.3"}}}) {
                    values.insert({{"decoder", decoder}, {"mapping", mapping}, {"snr_db", snr_db}});
                    compare_with_reference(values, seed += 10);
                }
}

COOP_TEST(output_is_finite_and_a_missing_copy_leaves_the_other)
{
    const size_t count = 64;
    qa::for_each_simd([] {
        for (const char *decoder : decoders) {
            for (const char *snr_db : {"-50", "80", "200"}) {
                const qa::settings values = {{"decoder", decoder},
                                             {"snr_db", snr_db},
                                             {"csi_error", "0.1,0.1,0.1"},
                                             {"soft", "true"}};
                const reference model(resolved(values));
                qa::stage destination(coop_nssc_destination_stage, values);
                // The bits of k: the codeword, then which of the three links exist.
                reception r;
                for (int k = 0; k < static_cast<int>(count); k++) {
                    for (int link = 0; link < 3; link++)
                        r.gain[link].push_back(k & (4 << link) ? coop_complex(0.6F, -0.8F) : 0);
                    r.direct.push_back(r.gain[SD][k] * static_cast<float>(model.source(k & 3)));
                    r.relayed.push_back(r.gain[RD][k] * static_cast<float>(model.relay(k & 3)));
                }
                destination.process(count, r.ports());
                for (size_t layer = 0; layer < 2; layer++) {
                    const auto llr = destination.output<float>(2 + layer);
                    for (size_t k = 0; k < count; k++) {
                        const bool direct = k & 4, first_hop = k & 8, second_hop = k & 16;
                        const bool bit = k & (2 >> layer);
                        CPPUNIT_ASSERT_MESSAGE(decoder, std::abs(llr[k]) < 1e25F);
                        if (!direct && !second_hop)
                            ASSERT_NEAR(0, llr[k], 1e-4);
                        else if ((direct || first_hop) && snr_db[0] != '-')
                            CPPUNIT_ASSERT_MESSAGE(decoder, bit ? llr[k] > 10 : llr[k] < -10);
                    }
                }
            }
        }
    });
}

COOP_TEST(the_relay_sends_the_levels_of_each_mapping)
{
    const qa::bits l1 = {0, 0, 1, 1}, l2 = {0, 1, 0, 1};
    const qa::samples unit_gain(4, 1);
    // beta1 s1 + beta2 s2 in units of alpha2 = sqrt(0.2), where alpha1 is 2. The betas are (-1, 2)
    // for NSSC, (1, 2) for SPSC and (2, 1) for the conventional mapping.
    const int levels[][4] = {{-1, 3, -3, 1}, {-3, 1, -1, 3}, {-3, -1, 1, 3}};
    const auto sent =
        qa::stage(coop_nssc_source_stage).process(4, {l1.data(), l2.data()}).output<coop_complex>();
    for (int m = 0; m < 3; m++) {
        const auto out = qa::stage(coop_nssc_relay_stage, {{"mapping", mappings[m]}})
                             .process(4, {sent.data(), unit_gain.data()})
                             .output<coop_complex>();
        for (int s = 0; s < 4; s++)
            ASSERT_NEAR(0, std::abs(complex(out[s]) - levels[m][s] * std::sqrt(0.2)), 1e-6);
    }
}

COOP_TEST(source_and_relay_agree_with_brute_force_at_any_split)
{
    const size_t count = 301;
    const auto l1 = qa::random_bits(2 * count, 1), l2 = qa::random_bits(2 * count, 2);
    const auto y = qa::random_samples(count, 3), h = qa::random_samples(count, 4);
    qa::for_each_simd([&] {
        for (const char *split : {"0.1", "0.45", "0.6", "0.8", "0.99"}) {
            for (const size_t axes : {1, 2}) {
                const qa::settings values = {{"power_split", split},
                                             {"psk", std::to_string(2 * axes)}};
                const reference model(resolved(values));
                const auto sent = qa::stage(coop_nssc_source_stage, values)
                                      .process(count, {l1.data(), l2.data()})
                                      .output<coop_complex>();
                const auto forwarded = qa::stage(coop_nssc_relay_stage, values)
                                           .process(count, {y.data(), h.data()})
                                           .output<coop_complex>();
                const auto point = [&](auto level, int word) {
                    return complex((model.*level)(word & 3),
                                   axes == 2 ? (model.*level)(word >> 2) : 0);
                };
                for (size_t k = 0; k < count; k++) {
                    const size_t i = k * axes;
                    const int word = 2 * l1[i] + l2[i] + 4 * (2 * l1[i + 1] + l2[i + 1]);
                    ASSERT_NEAR(0, std::abs(complex(sent[k]) - point(&reference::source, word)),
                                1e-6);
                    const auto miss = [&](int w) {
                        return std::abs(complex(y[k]) -
                                        complex(h[k]) * point(&reference::source, w));
                    };
                    int nearest = 0;
                    for (int w = 1; w < 16; w++)
                        nearest = miss(w) < miss(nearest) ? w : nearest;
                    ASSERT_NEAR(0,
                                std::abs(complex(forwarded[k]) - point(&reference::relay, nearest)),
                                1e-6);
                }
            }
        }
    });
}

COOP_TEST(the_alamouti_pair_acts_as_one_flat_channel)
{
    const size_t pairs = 51;
    const auto x = qa::random_samples(2 * pairs, 1), noise = qa::random_samples(2 * pairs, 2);
    auto h1 = qa::random_samples(2 * pairs, 3), h2 = qa::random_samples(2 * pairs, 4);
    h1[0] = h2[0] = 0;
    qa::for_each_simd([&] {
        qa::stage encoder(coop_nssc_alamouti_encoder_stage);
        const auto first = encoder.process(pairs, {x.data()}).output<coop_complex>();
        const auto second = encoder.output<coop_complex>(1);
        qa::samples y;
        for (size_t k = 0; k < 2 * pairs; k++) {
            h1[k] = h1[k / 2 * 2];
            h2[k] = h2[k / 2 * 2];
            y.push_back(h1[k] * first[k] + h2[k] * second[k] + noise[k]);
        }
        qa::stage combiner(coop_nssc_alamouti_combiner_stage);
        const auto out =
            combiner.process(pairs, {y.data(), h1.data(), h2.data()}).output<coop_complex>();
        const auto gain = combiner.output<coop_complex>(1);
        CPPUNIT_ASSERT(out[0] == 0.0F && gain[0] == 0.0F);
        for (size_t k = 2; k < 2 * pairs; k += 2) {
            ASSERT_NEAR((std::norm(h1[k]) + std::norm(h2[k])) / 2, std::norm(gain[k]), 1e-5);
            // What is left is the noise, turned by a unitary matrix.
            ASSERT_NEAR(std::norm(noise[k]) + std::norm(noise[k + 1]),
                        std::norm(out[k] - gain[k] * x[k]) +
                            std::norm(out[k + 1] - gain[k + 1] * x[k + 1]),
                        1e-4);
        }
    });
}

COOP_TEST(the_distances_are_the_minima_over_all_pairs)
{
    std::mt19937 random(1);
    std::exponential_distribution<double> power;
    for (int trial = 0; trial < 300; trial++) {
        const coop_nssc_config c = resolved({{"mapping", mappings[trial % 3]},
                                             {"psk", trial % 2 ? "2" : "4"},
                                             {"power_split", std::to_string((trial + 1) / 301.0)}});
        const reference model(c);
        const double sd = power(random), sr = power(random), rd = power(random);
        double broadcast = HUGE_VAL, access = HUGE_VAL;
        for (int s = 1; s < 4; s++) {
            for (int t = 0; t < s; t++) {
                const double apart = std::pow(model.source(s) - model.source(t), 2);
                broadcast = std::min(broadcast, (sd + sr / 2) * apart);
                access = std::min(access,
                                  sd * apart + rd * std::pow(model.relay(s) - model.relay(t), 2));
            }
        }
        const coop_nssc_distances d = coop_nssc_squared_distances(&c, sd, sr, rd, nullptr);
        ASSERT_RELATIVE(broadcast, d.broadcast, 1e-9);
        ASSERT_RELATIVE(access, d.multiple_access, 1e-9);
        ASSERT_RELATIVE(std::min(broadcast, access), d.minimum, 1e-9);
    }
}
