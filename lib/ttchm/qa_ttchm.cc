// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/ttchm.h>

#include <cmath>
#include <limits>

namespace
{

using point = std::complex<double>;

/// The point of label 4 * L1 + L2, built from the distances that define the ratio.
point point_of(unsigned label, double ratio, bool mirrored)
{
    const auto axis = [&](unsigned first, unsigned second) {
        const double side = first ? 1 : -1, offset = second ? 0.5 : -0.5;
        return side * (ratio + 1) / 2 + (mirrored ? side * offset : offset);
    };
    const double energy = std::pow(ratio / 2, 2) + std::pow(ratio / 2 + 1, 2);
    return point(axis(label & 8, label & 2), axis(label & 4, label & 1)) / std::sqrt(energy);
}

/// Sums over the labels that agree with `label` in the bits of `known`.
double brute_force_llr(point y, point h, double snr, double ratio, bool mirrored, unsigned bit,
                       unsigned known, unsigned label)
{
    double sums[2] = {0, 0};
    for (unsigned other = 0; other < 16; other++)
        if (((other ^ label) & known) == 0)
            sums[(other & bit) != 0] +=
                std::exp(-snr * std::norm(y - h * point_of(other, ratio, mirrored)));
    return std::log(sums[1] / sums[0]);
}

qa::settings with(qa::settings values, const qa::settings &more)
{
    for (const auto &[name, value] : more)
        values[name] = value;
    return values;
}

const qa::settings checked = {{"frame_bits", "1000"}, {"crc", "true"}, {"terminate", "true"}};

/// The received samples and their gains.
struct hop {
    hop(const qa::samples &sent, const std::string &snr_db, int stream)
    {
        qa::stage channel(coop_channel_stage, {{"fading", "rayleigh"},
                                               {"csi", "true"},
                                               {"snr_db", snr_db},
                                               {"stream", std::to_string(stream)}});
        channel.process(sent.size(), {sent.data()});
        received = channel.output<coop_complex>(0);
        gains = channel.output<coop_complex>(1);
    }

    qa::samples received, gains;
};

struct broadcast {
    qa::bits l1 = qa::random_bits(1000, 1), l2 = qa::random_bits(1000, 2);
    qa::samples sent = qa::stage(coop_ttchm_source_stage, checked)
                           .process(1, {l1.data(), l2.data()})
                           .output<coop_complex>();
};

double threshold(coop_ttchm_rate rate, double ratio, const char *labels = "shifted")
{
    const auto config = qa::config<coop_ttchm_config>(
        coop_ttchm_table, {{"ratio", std::to_string(ratio)}, {"labels", labels}});
    return coop_ttchm_threshold(&config, rate, 1, nullptr);
}

} // namespace

COOP_TEST(the_modem_matches_sums_over_the_sixteen_points)
{
    const size_t count = 37;
    const qa::bits l1 = qa::random_bits(2 * count, 1), l2 = qa::random_bits(2 * count, 2);
    const qa::samples y = qa::random_samples(count, 3), h = qa::random_samples(count, 4);
    const auto check = [&](double ratio, bool mirrored) {
        const qa::settings shape = {{"ratio", std::to_string(ratio)},
                                    {"labels", mirrored ? "mirrored" : "shifted"}};
        const auto sent = qa::stage(coop_ttchm_mapper_stage, shape)
                              .process(count, {l1.data(), l2.data()})
                              .output<coop_complex>();
        const auto llrs = [&](const std::string &layer, const char *metric) {
            std::vector<const void *> inputs = {y.data(), h.data(), l1.data()};
            inputs.resize(layer == "l2-given-l1" ? 3 : 2);
            return qa::stage(
                       coop_ttchm_demapper_stage,
                       with(shape, {{"layer", layer}, {"l1_metric", metric}, {"snr_db", "10"}}))
                .process(count, inputs)
                .output<float>();
        };
        const qa::reals exact = llrs("l1", "exact"), centres = llrs("l1", "centres");
        const qa::reals blind = llrs("l2", "exact"), told = llrs("l2-given-l1", "exact");
        const qa::reals plain = llrs("4qam", "exact");
        for (size_t i = 0; i < 2 * count; i++) {
            const size_t k = i / 2;
            const unsigned label =
                8 * l1[2 * k] + 4 * l1[2 * k + 1] + 2 * l2[2 * k] + l2[2 * k + 1];
            ASSERT_NEAR(0, std::abs(point_of(label, ratio, mirrored) - point(sent[k])), 1e-6);
            const auto sum = [&](unsigned bit, unsigned known) {
                return brute_force_llr(y[k], h[k], 10, ratio, mirrored, bit >> i % 2, known, label);
            };
            ASSERT_NEAR(sum(8, 0), exact[i], 1e-4);
            ASSERT_NEAR(sum(2, 0), blind[i], 1e-4);
            ASSERT_NEAR(sum(2, 12), told[i], 1e-4);
            const point y_k = y[k], step = point(h[k]) * (i % 2 ? point(0, 1) : 1.0) / M_SQRT2;
            const double qam4 = 10 * (std::norm(y_k + step) - std::norm(y_k - step));
            ASSERT_NEAR(qam4, plain[i], 1e-4);
            ASSERT_NEAR(qam4 * (1 + ratio) / std::hypot(1, 1 + ratio), centres[i], 1e-4);
        }
    };
    qa::for_each_simd([&] {
        for (const double ratio : {0.01, 1., 3., 50.})
            for (const bool mirrored : {false, true})
                check(ratio, mirrored);
    });
}

COOP_TEST(natural_mapping_sends_the_sum_of_data_and_parity)
{
    qa::bits impulse(64);
    impulse[0] = 1;
    const auto coded = [&](const qa::settings &code) {
        return qa::stage(coop_ttchm_encoder_stage, with(code, {{"frame_bits", "64"}}))
            .process(1, {impulse.data()})
            .output<uint8_t>();
    };
    // The digits below are the series of (D + D^2) / (1 + D + D^3), by long division modulo 2.
    const qa::bits natural = coded({}), gray = coded({{"mapping", "gray"}, {"feedforward", "06"}});
    for (size_t k = 0; k < 16; k += 2)
        CPPUNIT_ASSERT_EQUAL("0100111010011101"[k] - '0', int{gray[2 * k]});
    for (size_t k = 0; k < 64; k++)
        CPPUNIT_ASSERT(natural[2 * k] == (gray[2 * k] ^ impulse[k]) &&
                       gray[2 * k + 1] == impulse[k]);
    CPPUNIT_ASSERT(natural == coded({{"mapping", "gray"}}));
}

COOP_TEST(codes_that_cannot_work_are_refused)
{
    const auto &stage = coop_ttchm_decoder_stage;
    ASSERT_CONTAINS(qa::refusal(stage, {{"states", "12"}}), "states=12");
    ASSERT_CONTAINS(qa::refusal(stage, {{"feedback", "19"}}), "feedback=19");
    ASSERT_CONTAINS(qa::refusal(stage, {{"feedback", "23"}, {"states", "8"}}), "11 to 17");
    ASSERT_CONTAINS(qa::refusal(stage, {{"feedforward", "13"}}), "feedforward=13");
    ASSERT_CONTAINS(qa::refusal(stage, {{"frame_bits", "1000001"}}), "1000000");
    CPPUNIT_ASSERT_EQUAL(std::string(), qa::refusal(stage, {{"feedback", "37"}}));
}

COOP_TEST(a_relay_that_fails_its_crc_is_silent_and_the_destination_copes)
{
    const broadcast source;
    const qa::settings receiver = with(checked, {{"cancel", "true"}, {"snr_db", "22"}});
    const auto relay = [&](const hop &heard, int valid) {
        qa::stage stage(coop_ttchm_relay_stage, receiver);
        stage.process(1, {heard.received.data(), heard.gains.data()});
        CPPUNIT_ASSERT_EQUAL(valid, int{stage.output<uint8_t>(1)[0]});
        return stage.output<coop_complex>();
    };
    const qa::samples silence = relay(hop(source.sent, "8", 1), 0);
    CPPUNIT_ASSERT(silence == qa::samples(source.sent.size()));
    const qa::samples forwarded = relay(hop(source.sent, "22", 1), 1);

    const auto delivers = [&](const qa::samples &from_relay, const std::string &direct_db) {
        const hop direct(source.sent, direct_db, 2), relayed(from_relay, "10", 3);
        qa::stage first(coop_ttchm_destination_direct_stage,
                        with(receiver, {{"snr_db", direct_db}}));
        first.process(1, {direct.received.data(), direct.gains.data()});
        CPPUNIT_ASSERT(first.output<uint8_t>(0) == source.l1 && first.output<uint8_t>(2)[0]);
        qa::stage second(coop_ttchm_destination_relayed_stage,
                         with(checked, {{"combine", "true"}, {"snr_db", "10"}}));
        second.process(
            1, {relayed.received.data(), relayed.gains.data(), first.output<float>(1).data()});
        const bool right = second.output<uint8_t>(0) == source.l2;
        CPPUNIT_ASSERT_EQUAL(right, second.output<uint8_t>(1)[0] == 1);
        return right;
    };
    CPPUNIT_ASSERT(delivers(forwarded, "8"));
    CPPUNIT_ASSERT(delivers(silence, "18"));
    CPPUNIT_ASSERT(!delivers(silence, "8"));
}

COOP_TEST(zero_gains_and_wild_samples_are_erasures)
{
    const broadcast source;
    hop direct(source.sent, "15", 1);
    const float nan = std::numeric_limits<float>::quiet_NaN();
    for (size_t k = 0; k + 2 < direct.gains.size(); k += 15) {
        direct.received[k] = 1e6;
        direct.gains[k] = 0;
        direct.received[k + 1] = {nan, nan};
        direct.gains[k + 2] = {nan, 1};
    }
    qa::stage stage(coop_ttchm_destination_direct_stage,
                    with(checked, {{"snr_db", "15"}, {"l1_metric", "exact"}}));
    CPPUNIT_ASSERT(
        stage.process(1, {direct.received.data(), direct.gains.data()}).output<uint8_t>() ==
        source.l1);
    const qa::samples erased(source.sent.size());
    CPPUNIT_ASSERT(!stage.process(1, {erased.data(), erased.data()}).output<uint8_t>(2)[0]);
}

// The SNRs in dB that give 1 bit per symbol. To compute them again, take the mutual information of
// one axis with levels +-a +-b from (11) and (12), by Gauss-Hermite quadrature over the noise and
// the trapezoid rule over ln |h|^2, and solve for half a bit. A row has the ratio, the six
// thresholds in the order of the assertions, and the mean power that (33) to (40) give for the
// first two. The paper has 1.81 dB for 4QAM, and 2.46, 11.41 and 0.77 dB at a ratio of 1.5.
COOP_TEST(thresholds_match_an_independent_quadrature)
{
    ASSERT_NEAR(1.83, threshold(COOP_TTCHM_RATE_4QAM, 1), 0.01);
    const double rows[][8] = {{1, 2.80, 10.63, 4.62, 5.17, 9.06, 8.82, 0.87},
                              {1.5, 2.48, 11.40, 3.60, 3.78, 10.55, 10.43, 0.79},
                              {3, 2.09, 14.34, 2.52, 2.54, 14.16, 14.14, 0.95}};
    for (const auto &row : rows) {
        const double l1 = threshold(COOP_TTCHM_RATE_PAPER_L1, row[0]);
        const double l2 = threshold(COOP_TTCHM_RATE_PAPER_L2, row[0]);
        ASSERT_NEAR(row[1], l1, 0.01);
        ASSERT_NEAR(row[2], l2, 0.01);
        ASSERT_NEAR(row[3], threshold(COOP_TTCHM_RATE_L1, row[0]), 0.01);
        ASSERT_NEAR(row[4], threshold(COOP_TTCHM_RATE_L1_CENTRES, row[0]), 0.01);
        ASSERT_NEAR(row[5], threshold(COOP_TTCHM_RATE_L2, row[0], "mirrored"), 0.01);
        ASSERT_NEAR(row[6], threshold(COOP_TTCHM_RATE_L2_GIVEN_L1, row[0]), 0.01);
        ASSERT_NEAR(row[7], coop_ttchm_allocate(l1, l2, 1.83, 0, nullptr).mean_db, 0.01);
    }
    const auto config = qa::config<coop_ttchm_config>(coop_ttchm_table);
    CPPUNIT_ASSERT(std::isnan(coop_ttchm_threshold(&config, COOP_TTCHM_RATE_4QAM, 2.5, nullptr)));
}

COOP_TEST(no_distance_beats_the_chosen_one)
{
    for (const double l2_db : {0, 5, 9, 20}) {
        const double best = coop_ttchm_allocate(3, l2_db, 4, 0, nullptr).mean_db;
        double lowest = 99;
        for (int i = 1; i < 1000; i++)
            lowest = std::min(lowest, coop_ttchm_allocate(3, l2_db, 4, i / 1e3, nullptr).mean_db);
        ASSERT_NEAR(lowest - 0.005, best, 0.0051);
    }
    coop_error error;
    CPPUNIT_ASSERT(std::isnan(coop_ttchm_allocate(3, 9, 4, 1, &error).mean_db));
    ASSERT_CONTAINS(error.message, "distance=1");
}

COOP_TEST(the_gains_follow_the_geometry_and_charge_the_overhead)
{
    const auto gains = [](const qa::settings &values) {
        const auto config = qa::config<coop_ttchm_config>(coop_ttchm_table, values);
        return coop_ttchm_link_gains(&config, nullptr);
    };
    const coop_ttchm_gains paper = gains({});
    // The paper's operating point: at a mean of 3.62 dB the source sends 4.98 dB, and the relay's
    // frame arrives at 4.23 dB (41). The relay, at 0.26, hears 4.98 - 20 log10(0.26) dB.
    ASSERT_NEAR(4.98, 3.62 + 10 * std::log10(paper.sd), 0.01);
    ASSERT_NEAR(16.68, 3.62 + 10 * std::log10(paper.sr), 0.01);
    ASSERT_NEAR(4.23, 3.62 + 10 * std::log10(paper.rd), 0.01);
    // 1000 bits take 32 more symbols for the CRC, and 3 for each tail.
    ASSERT_RELATIVE(paper.sd * 1000 / 1038, gains(checked).sd, 1e-9);
    const coop_ttchm_gains both = gains({{"mode", "relay-both"}, {"distance", "0.5"}});
    ASSERT_NEAR(1, (both.sd + 2 * both.rd / 4) / 3, 1e-9);
}
