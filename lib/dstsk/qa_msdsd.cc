// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/dstsk.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace
{

using number = std::complex<double>;

qa::settings with(qa::settings values, const qa::settings &more)
{
    for (const auto &[name, value] : more)
        values[name] = value;
    return values;
}

/// One frame through a channel that stands still, with random priors.
struct frame {
    coop_dstsk_codebook book;
    qa::settings settings;
    coop_dstsk_config config;
    size_t blocks, width;
    qa::samples heard[2];
    qa::reals prior;

    frame(const qa::settings &values, size_t codewords, float signal, float prior_spread)
        : settings(values), config(qa::config<coop_dstsk_config>(coop_dstsk_stage_table, values)),
          blocks(codewords)
    {
        book = coop_dstsk_codebook_of_array(&config, nullptr);
        width = coop_dstsk_codebook_bits(&book);
        const qa::bits bits = qa::random_bits(blocks * width, 1);
        const qa::samples gains = qa::random_samples(4, 2, signal);
        qa::samples sent(book.slots * (blocks + 1));
        for (int a = 0; a < 2; a++) {
            heard[a] = qa::random_samples(sent.size(), 3 + a, std::pow(10, -config.snr_db / 10));
            for (int column = 0; column < book.slots; column++) {
                coop_dstsk_modulate(&book, column, bits.data(), blocks, sent.data());
                for (size_t i = 0; i < sent.size(); i++)
                    heard[a][i] += gains[2 * a + column] * sent[i];
            }
        }
        for (const coop_complex value : qa::random_samples(bits.size(), 5, 2))
            prior.push_back(std::clamp(prior_spread * value.real(), -30.0F, 30.0F));
    }

    qa::reals detect(const qa::settings &more, coop_msdsd_effort *effort = nullptr) const
    {
        const auto own =
            qa::config<coop_dstsk_config>(coop_dstsk_stage_table, with(settings, more));
        coop_error error{};
        coop_msdsd *detector = coop_msdsd_create(&book, &own, blocks, &error);
        CPPUNIT_ASSERT_MESSAGE(error.message, detector);
        const coop_complex *antennas[] = {heard[0].data(), heard[1].data()};
        qa::reals extrinsic(prior.size());
        coop_msdsd_load(detector, antennas);
        coop_msdsd_detect(detector, nullptr, extrinsic.data());
        coop_msdsd_detect(detector, prior.data(), extrinsic.data());
        if (effort)
            *effort = coop_msdsd_effort_of(detector);
        coop_msdsd_destroy(detector);
        return extrinsic;
    }

    /// Jakes's, or for the tracking form that of an oscillator with a damping ratio of 0.3.
    double correlation(size_t lag) const
    {
        const double angle = 2 * M_PI * config.doppler * lag, ringing = std::sqrt(1 - 0.09);
        if (config.detector != COOP_DSTSK_TRACKING)
            return j0(angle);
        return std::exp(-0.3 * angle) *
               (std::cos(ringing * angle) + 0.3 / ringing * std::sin(ringing * angle));
    }

    /// The Gaussian log-density of a window, from its full covariance S (C x I) S^H + N0 I.
    double log_density(size_t first, size_t depth, size_t sequence) const
    {
        const size_t slots = book.slots, size = slots * (depth + 1), side = size + config.antennas;
        std::vector<std::array<number, 4>> sent(depth + 1);
        sent[0][0] = sent[0][slots * slots - 1] = 1;
        for (size_t d = 0; d < depth; d++) {
            coop_complex x[4];
            coop_dstsk_codeword(&book, sequence >> (depth - 1 - d) * width & ((1 << width) - 1), x);
            for (size_t e = 0; e < slots * slots; e++)
                for (size_t k = 0; k < slots; k++)
                    sent[d + 1][e] +=
                        number(x[e / slots * slots + k]) * sent[d][k * slots + e % slots];
        }
        // Each row of the covariance, then that row's sample from each antenna.
        std::vector<number> rows(size * side);
        for (size_t i = 0; i < size; i++) {
            for (size_t j = i; j < size; j++) {
                const size_t lag = j / slots - i / slots;
                for (size_t k = 0; k < slots; k++)
                    rows[i * side + j] += correlation(lag) *
                                          sent[i / slots][i % slots * slots + k] *
                                          std::conj(sent[j / slots][j % slots * slots + k]);
            }
            rows[i * side + i] += std::pow(10, -config.snr_db / 10);
            for (int a = 0; a < config.antennas; a++)
                rows[i * side + size + a] = heard[a][first * slots + i];
        }
        double density = 0;
        for (size_t i = 0; i < size; i++) {
            const double pivot = rows[i * side + i].real();
            for (size_t j = i + 1; j < size; j++)
                for (size_t k = j; k < side; k++)
                    rows[j * side + k] -=
                        std::conj(rows[i * side + j]) / pivot * rows[i * side + k];
            for (size_t k = size; k < side; k++)
                density -= std::norm(rows[i * side + k]) / pivot + std::log(pivot);
        }
        return density;
    }

    /// Extrinsic LLRs: max-log, then log-MAP.
    std::array<qa::reals, 2> brute_force() const
    {
        std::array<qa::reals, 2> llrs;
        for (size_t first = 0; first < blocks; first += config.window - 1) {
            const size_t depth = std::min<size_t>(config.window - 1, blocks - first);
            const size_t bits = depth * width;
            std::vector<double> scores;
            for (size_t sequence = 0; sequence < size_t{1} << bits; sequence++) {
                scores.push_back(log_density(first, depth, sequence));
                for (size_t k = 0; k < bits; k++)
                    scores.back() += (sequence >> (bits - 1 - k) & 1) * prior[first * width + k];
            }
            for (size_t k = 0; k < bits; k++) {
                double best[2] = {-1e300, -1e300}, sum[2] = {0, 0};
                const auto side = [&](size_t sequence) { return sequence >> (bits - 1 - k) & 1; };
                for (size_t s = 0; s < scores.size(); s++)
                    best[side(s)] = std::max(best[side(s)], scores[s]);
                for (size_t s = 0; s < scores.size(); s++)
                    sum[side(s)] += std::exp(scores[s] - best[side(s)]);
                const double max_log = best[1] - best[0] - prior[first * width + k];
                llrs[0].push_back(max_log);
                llrs[1].push_back(max_log + std::log(sum[1] / sum[0]));
            }
        }
        return llrs;
    }
};

void assert_same(const qa::reals &expected, const qa::reals &actual, float clip = 1e6,
                 double tolerance = 2e-3)
{
    CPPUNIT_ASSERT_EQUAL(expected.size(), actual.size());
    for (size_t i = 0; i < actual.size(); i++)
        ASSERT_NEAR(std::clamp(expected[i], -clip, clip), actual[i], tolerance);
}

qa::settings unlimited(const char *detector)
{
    return {{"detector", detector}, {"clip", "1e6"}, {"budget", "2e6"}};
}

qa::settings system_of(int relays, int users, int dispersions, int antennas, int window)
{
    return {{"relays", std::to_string(relays)},
            {"users", std::to_string(users)},
            {"dispersions", std::to_string(dispersions)},
            {"antennas", std::to_string(antennas)},
            {"window", std::to_string(window)},
            {"doppler", "0.04"},
            {"snr_db", "6"}};
}

} // namespace

// DBPSK with C = J0(2 pi 0.01 lag) + I / 4. To compute the LLRs again, score each of the 8 sign
// patterns s by -u^H C^-1 u with u = s r, and subtract the best score with the bit at 0 from the
// best with it at 1. Log-MAP takes ln sum exp in place of the best.
COOP_TEST(the_reference_vector_comes_out_of_every_form)
{
    frame f(with(system_of(1, 1, 1, 1, 4), {{"doppler", "0.01"}, {"snr_db", "6.0206"}}), 3, 1, 0);
    f.heard[0] = {{1, 0.5F}, {-0.8F, -0.2F}, {-0.3F, -0.9F}, {0.6F, 0.1F}};
    qa::for_each_simd([&] {
        for (const char *detector : {"sphere", "exhaustive"})
            assert_same({6.8775F, -5.3670F, 5.1420F}, f.detect({{"detector", detector}}), 12, 1e-4);
        assert_same({6.4578F, -5.0967F, 4.5239F}, f.detect({{"algorithm", "log-map"}}), 12, 1e-4);
    });
}

COOP_TEST(every_form_matches_the_full_gaussian_density)
{
    for (const qa::settings &system :
         {system_of(1, 1, 1, 1, 2), system_of(1, 1, 1, 1, 4), system_of(1, 1, 1, 2, 8),
          system_of(1, 2, 1, 2, 4), system_of(2, 1, 1, 1, 4), system_of(1, 2, 1, 1, 4),
          system_of(1, 5, 1, 1, 3), system_of(2, 1, 1, 1, 5), system_of(2, 2, 2, 2, 5),
          system_of(2, 3, 4, 1, 4), system_of(2, 3, 2, 2, 4), system_of(2, 4, 4, 1, 4),
          system_of(2, 4, 2, 2, 3), system_of(2, 4, 8, 1, 2), system_of(2, 5, 2, 1, 3),
          system_of(2, 5, 16, 2, 3)}) {
        const frame f(system, std::stoi(system.at("window")) + 1, 1, 2);
        const auto expected = f.brute_force();
        qa::for_each_simd([&] {
            assert_same(expected[0], f.detect(unlimited("sphere")));
            assert_same(expected[0], f.detect(unlimited("exhaustive")));
            assert_same(expected[1], f.detect({{"algorithm", "log-map"}, {"clip", "20"}}), 20);
        });
    }
}

COOP_TEST(the_sphere_search_equals_the_exhaustive_one_on_long_windows)
{
    for (const qa::settings &system :
         {system_of(1, 1, 1, 1, 12), system_of(1, 2, 1, 1, 8), system_of(2, 2, 2, 1, 6),
          system_of(2, 3, 4, 2, 6), system_of(2, 4, 4, 1, 4)})
        for (const float signal : {0.0F, 1.0F}) {
            const frame f(system, 103, signal, signal > 0 ? 6 : 1);
            const qa::reals expected = f.detect(unlimited("exhaustive"));
            assert_same(expected, f.detect(unlimited("sphere")));
            qa::for_each_simd([&] {
                assert_same(expected, f.detect(with(unlimited("sphere"), {{"clip", "1.5"}})), 1.5);
            });
        }
    const frame largest(system_of(2, 4, 8, 1, 6), 10, 1, 2);
    assert_same(largest.detect(unlimited("exhaustive")), largest.detect(unlimited("sphere")));
}

// With every other bit known, nothing is merged, and the filters are exact for their model. The
// last window is tested, which follows one of 128 codewords or none.
COOP_TEST(tracking_with_sure_priors_matches_the_full_gaussian_density)
{
    const size_t depth = 7;
    for (const qa::settings &system :
         {system_of(1, 1, 1, 1, 4), system_of(1, 2, 1, 1, 4), system_of(1, 3, 1, 2, 4),
          system_of(2, 4, 8, 1, 4), system_of(2, 3, 2, 2, 4)})
        for (const size_t first : {0, 128}) {
            frame f(with(system, {{"detector", "tracking"}, {"snr_db", "0"}, {"clip", "20"}}),
                    first + depth, 1, 0);
            const qa::bits bits = qa::random_bits(f.prior.size(), 1);
            size_t sent = 0;
            for (size_t i = first * f.width; i < bits.size(); i++) {
                f.prior[i] = bits[i] ? 30 : -30;
                sent = 2 * sent + bits[i];
            }
            qa::reals expected;
            for (size_t mask = size_t{1} << (depth * f.width - 1); mask; mask >>= 1)
                expected.push_back(0.9 * (f.log_density(first, depth, sent | mask) -
                                          f.log_density(first, depth, sent & ~mask)));
            qa::for_each_simd([&] {
                const qa::reals got = f.detect({});
                assert_same(expected, {got.begin() + first * f.width, got.end()}, 20);
            });
        }
}

COOP_TEST(tracking_gets_over_wild_samples_and_a_wrong_gain)
{
    frame f(with(system_of(2, 4, 8, 1, 4), {{"detector", "tracking"}, {"snr_db", "25"}}), 256, 1,
            0);
    const qa::bits bits = qa::random_bits(f.prior.size(), 1);
    f.heard[0][10] = {NAN, INFINITY};
    for (const char *gain : {"1", "0.1"}) {
        const qa::reals llrs = f.detect({{"gain", gain}});
        for (size_t i = 0; i < llrs.size(); i++)
            CPPUNIT_ASSERT(i < llrs.size() / 2 ? std::isfinite(llrs[i]) : (llrs[i] > 0) == bits[i]);
    }
}

COOP_TEST(the_strongest_detector_tracks_only_where_that_pays)
{
    const auto tracks = [](const qa::settings &more, size_t blocks = 500) {
        const qa::settings best = {{"detector", "strongest"}, {"algorithm", "strongest"}};
        coop_msdsd_effort effort;
        frame(with(best, more), blocks, 1, 0).detect({}, &effort);
        return effort.tracking;
    };
    CPPUNIT_ASSERT(tracks({}) && !tracks({}, 499));
    CPPUNIT_ASSERT(!tracks({{"doppler", "0.1"}}) && !tracks({{"relays", "1"}}));
    CPPUNIT_ASSERT(!tracks({{"window", "3"}}) && !tracks({{"algorithm", "max-log"}}));
}

COOP_TEST(log_map_survives_strong_signals_against_strong_priors)
{
    for (const char *snr_db : {"10", "18", "30"}) {
        const frame f(with(system_of(2, 2, 2, 2, 4), {{"snr_db", snr_db}}), 120, 2, 25);
        const auto expected = f.brute_force();
        const qa::reals got = f.detect({{"algorithm", "log-map"}});
        for (size_t i = 0; i < got.size(); i++) {
            const auto miss = [&](int form) {
                return std::abs(got[i] - std::clamp(expected[form][i], -12.0F, 12.0F));
            };
            ASSERT_NEAR(0, std::min(miss(0), miss(1)), 0.02);
        }
    }
}

COOP_TEST(pure_noise_stays_within_the_budget)
{
    const frame f(system_of(2, 4, 4, 1, 6), 50, 0, 0);
    coop_msdsd_effort effort;
    f.detect(with(unlimited("sphere"), {{"clip", "12"}}), &effort);
    // The whole tree has 1 + 16 + ... + 16^4 nodes. The least budget is one path of 5 nodes plus
    // coop_msdsd_reserve(5, 4).
    CPPUNIT_ASSERT(effort.most_nodes > 500 && effort.tree_nodes == 69905);
    for (const uint64_t budget : {49, 500}) {
        f.detect({{"budget", std::to_string(budget)}}, &effort);
        CPPUNIT_ASSERT(effort.sphere && effort.most_nodes == budget);
    }
    ASSERT_CONTAINS(qa::refusal(coop_dstsk_destination_stage, {{"window", "6"}, {"budget", "48"}}),
                    "at least 49");
}

COOP_TEST(a_search_that_is_cut_short_still_finds_rivals_for_its_first_bits)
{
    const frame f(system_of(2, 4, 4, 1, 6), 200, 0.5, 0);
    const qa::reals exact = f.detect({{"budget", "2e6"}}), cut = f.detect({{"budget", "60"}});
    double exact_size = 0, cut_size = 0;
    for (size_t i = 0; i < cut.size(); i += 20) {
        exact_size += std::abs(exact[i]);
        cut_size += std::abs(cut[i]);
    }
    // Without rivals each of the 40 would be at the limit of 12.
    CPPUNIT_ASSERT(cut_size < 2 * exact_size && 2 * exact_size < 40 * 6);
}

COOP_TEST(tables_too_large_to_keep_give_the_same_llrs)
{
    const qa::settings system = with(system_of(2, 5, 16, 1, 4), {{"algorithm", "log-map"}});
    frame f(system, 5100, 1, 2);
    qa::reals from_rebuilt = f.detect({});
    f.blocks = 60;
    f.prior.resize(f.blocks * f.width);
    from_rebuilt.resize(f.prior.size());
    CPPUNIT_ASSERT(from_rebuilt == f.detect({}));
}

COOP_TEST(a_form_that_cannot_be_had_is_refused)
{
    const auto &stage = coop_dstsk_destination_stage;
    ASSERT_CONTAINS(qa::refusal(stage, {{"detector", "sphere"}, {"algorithm", "log-map"}}),
                    "max-log");
    ASSERT_CONTAINS(qa::refusal(stage, {{"detector", "exhaustive"}, {"window", "7"}}), "at most 6");
    ASSERT_CONTAINS(
        qa::refusal(stage, {{"window", "12"}, {"budget", "2e6"}, {"frame_bits", "10000"}}),
        "could take");
    ASSERT_CONTAINS(qa::refusal(stage, {{"frame_bits", "300000"}}), "product");
}
