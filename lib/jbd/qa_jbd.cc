// SPDX-License-Identifier: GPL-3.0-or-later
// JBD, and the OFDM and multipath under it, against the paper's equations written out plainly.
#include "qa/support.h"

#include <coop/jbd.h>

#include <random>

namespace
{

using complex = std::complex<double>;
using vector = std::vector<complex>;
using matrix = std::vector<vector>;

constexpr int carriers = 64, prefix = 16, block_length = carriers + prefix;

complex carrier_of(const qa::samples &frame, int block, int carrier)
{
    complex sum = 0;
    for (int n = 0; n < carriers; n++)
        sum += complex(frame.at(block * block_length + prefix + n)) *
               std::polar(0.125, -2 * M_PI * (carrier - carriers / 2.0) * n / carriers);
    return sum;
}

vector group_of(const qa::samples &frame, size_t size, int group, int carrier)
{
    vector values;
    for (size_t t = 0; t < size; t++)
        values.push_back(carrier_of(frame, group * size + t, carrier));
    return values;
}

vector times(const matrix &m, const vector &v, double scale = 1)
{
    vector product(m.size());
    for (size_t row = 0; row < m.size(); row++)
        for (size_t column = 0; column < v.size(); column++)
            product[row] += scale * m[row][column] * v[column];
    return product;
}

void assert_close(const vector &expected, const vector &actual)
{
    for (size_t i = 0; i < expected.size(); i++)
        ASSERT_NEAR(0, std::abs(expected[i] - actual.at(i)), 1e-4);
}

/// (B.2) and (23)
matrix codeword(const vector &x)
{
    if (x.size() == 1)
        return {x};
    if (x.size() == 2)
        return {{x[0], -conj(x[1])}, {x[1], conj(x[0])}};
    return {{x[0], -x[1], -x[2], -x[3]},
            {x[1], x[0], x[3], -x[2]},
            {x[2], -x[3], x[0], x[1]},
            {x[3], x[2], -x[1], x[0]}};
}

qa::samples through(const coop_stage_class &kind, const qa::settings &values, const void *in)
{
    return qa::stage(kind, values).process(1, {in}).output<coop_complex>();
}

uint64_t errors_without_noise(const char *preset, const qa::settings &values)
{
    return qa::simulate(coop_jbd_scheme, preset, values, 200, {0, 1}).tally.bit_errors;
}

coop_jbd_config link_with(const qa::settings &values)
{
    return qa::config<coop_jbd_config>(coop_jbd_table, values);
}

} // namespace

COOP_TEST(ofdm_is_the_unitary_transform_of_the_carriers_in_use)
{
    qa::for_each_simd([] {
        for (const coop_ofdm_format format :
             {coop_ofdm_format{16, 16, 0, false}, {64, 0, 6, true}, {75, 7, 3, true}}) {
            const std::shared_ptr<coop_ofdm> ofdm(coop_ofdm_create(&format, nullptr),
                                                  coop_ofdm_destroy);
            const qa::samples sent = qa::random_samples(coop_ofdm_carriers(&format), 1);
            qa::samples samples(format.prefix + format.subcarriers), back(sent.size());
            coop_ofdm_modulate(ofdm.get(), sent.data(), 2, samples.data());
            coop_ofdm_demodulate(ofdm.get(), samples.data(), back.data());
            for (int n = 0; n < int(samples.size()); n++) {
                complex sum = 0;
                for (size_t k = 0; k < sent.size(); k++)
                    sum +=
                        complex(sent[k]) * std::polar(2 / std::sqrt(format.subcarriers),
                                                      2 * M_PI * coop_ofdm_frequency(&format, k) *
                                                          (n - format.prefix) / format.subcarriers);
                assert_close({sum}, {samples[n]});
            }
            for (size_t k = 0; k < sent.size(); k++)
                assert_close({2.0F * sent[k]}, {back[k]});
        }
    });
}

COOP_TEST(multipath_is_a_delayed_linear_convolution)
{
    qa::for_each_simd([] {
        const int length = 77, frames = 3, delay = 90;
        const qa::samples sent = qa::random_samples(length * frames, 2);
        qa::stage channel(coop_multipath_channel_stage, {{"frame_length", "77"},
                                                         {"delay", "90"},
                                                         {"noise", "false"},
                                                         {"carrier_offset", "-0.01"},
                                                         {"chain_phase", "180"},
                                                         {"csi", "true"}});
        const auto received = channel.process(frames, {sent.data()}).output<coop_complex>();
        const auto taps = channel.output<coop_complex>(1);
        for (int n = 0; n < length * frames; n++) {
            complex sum = 0;
            for (int l = 0, from = n - delay; l < 3 && from >= 0; l++, from--)
                sum += complex(taps[n / length * 3 + l] * sent[from]) *
                       std::polar(1.0, -0.02 * M_PI * from);
            assert_close({sum}, {received[n]});
        }
    });
}

COOP_TEST(a_path_has_its_profile_and_both_directions_share_only_its_taps)
{
    const size_t frames = 40000;
    const qa::samples silence(frames);
    const auto direction = [&](const char *stream, const char *path) {
        return qa::stage(
                   coop_multipath_channel_stage,
                   {{"frame_length", "1"}, {"csi", "true"}, {"stream", stream}, {"path", path}})
            .process(frames, {silence.data()});
    };
    const qa::stage up = direction("1", "auto"), down = direction("2", "1");
    const auto taps = up.output<coop_complex>(1), noise = up.output<coop_complex>();
    CPPUNIT_ASSERT(taps == down.output<coop_complex>(1));
    CPPUNIT_ASSERT(noise != down.output<coop_complex>());
    CPPUNIT_ASSERT(taps != direction("2", "auto").output<coop_complex>(1));
    // The default profile 1, 0.8, 0.6, squared and scaled to a sum of 1; then the noise at 20 dB.
    const double expected[] = {0.5, 0.32, 0.18, 0.01};
    for (size_t l = 0; l < 4; l++) {
        double power = 0;
        for (size_t f = 0; f < frames; f++)
            power += std::norm(l < 3 ? taps[3 * f + l] : noise[f]);
        ASSERT_RELATIVE(expected[l], power / frames, 0.02);
    }
}

COOP_TEST(users_send_the_codewords_of_the_paper_with_gray_labels)
{
    struct format {
        const char *code;
        int size, bits;
    };
    const int step_of_label[] = {0, 1, 3, 2, 7, 6, 4, 5};
    qa::for_each_simd([&] {
        for (const format f : {format{"none", 1, 1},
                               {"none", 1, 2},
                               {"none", 1, 3},
                               {"alamouti", 2, 2},
                               {"real2", 2, 1},
                               {"real4", 4, 1}}) {
            const qa::bits bits = qa::random_bits(8 * carriers * 3, 3);
            const qa::samples frame = through(coop_jbd_user_stage,
                                              {{"code", f.code},
                                               {"psk", std::to_string(1 << f.bits)},
                                               {"blocks", std::to_string(3 * f.size)},
                                               {"scramble", "false"}},
                                              bits.data());
            for (int k = 0; k < carriers; k += 7) {
                vector state(f.size, 1), x(f.size);
                for (int group = 1; group < 3; group++) {
                    for (int t = 0; t < f.size; t++) {
                        int label = 0;
                        for (int b = 0; b < f.bits; b++)
                            label =
                                2 * label +
                                (bits[(((group - 1) * f.size + t) * f.bits + b) * carriers + k] &
                                 1);
                        x[t] = std::polar(1.0, 2 * M_PI * step_of_label[label] / (1 << f.bits));
                    }
                    state = times(codeword(x), state, 1 / std::sqrt(f.size));
                    assert_close(state, group_of(frame, f.size, group, k));
                }
            }
        }
    });
}

COOP_TEST(relays_apply_the_dispersion_matrices_of_the_paper)
{
    struct relay {
        const char *code, *number;
        matrix dispersion;
        bool conjugates;
    };
    const std::vector<relay> relays = {
        {"none", "3", {vector{1}}, true},
        {"alamouti", "1", {vector{1, 0}, vector{0, 1}}, false},
        {"alamouti", "2", {vector{0, -1}, vector{1, 0}}, true},
        {"real2", "2", {vector{0, -1}, vector{1, 0}}, false},
        {"real4", "2", {{0, -1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, -1}, {0, 0, 1, 0}}, false},
        {"real4", "3", {{0, 0, -1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}, {0, -1, 0, 0}}, false},
        {"real4", "4", {{0, 0, 0, -1}, {0, 0, -1, 0}, {0, 1, 0, 0}, {1, 0, 0, 0}}, false}};
    const qa::samples heard = qa::random_samples(8 * block_length, 4);
    qa::for_each_simd([&] {
        for (const relay &r : relays) {
            const qa::samples sent = through(
                coop_jbd_relay_stage,
                {{"code", r.code}, {"relay", r.number}, {"blocks", "8"}, {"relay_power", "4"}},
                heard.data());
            for (int k = 0; k < carriers; k += 9) {
                vector in = group_of(heard, r.dispersion.size(), 1, k);
                for (complex &value : in)
                    value = r.conjugates ? conj(value) : value;
                assert_close(times(r.dispersion, in, 2), group_of(sent, in.size(), 1, k));
            }
            CPPUNIT_ASSERT(std::equal(&sent[0], &sent[prefix], &sent[carriers]));
        }
    });
}

COOP_TEST(measured_gains_give_the_relay_its_power)
{
    const qa::samples heard = qa::random_samples(15 * block_length, 5, 1e-4F);
    for (const std::string gain : {"frame", "subcarrier"}) {
        const qa::samples sent =
            through(coop_jbd_relay_stage, {{"gain", gain}, {"relay_power", "3"}}, heard.data());
        double total = 0;
        for (int k = 0; k < carriers; k++) {
            double power = 0;
            for (const complex value : group_of(sent, 15, 0, k))
                power += std::norm(value) / 15;
            if (gain == "subcarrier")
                ASSERT_RELATIVE(3.0, power, 1e-4);
            total += power / carriers;
        }
        ASSERT_RELATIVE(3.0, total, 1e-4);
    }
}

COOP_TEST(the_paper_estimator_is_equations_5_to_9)
{
    const qa::bits bits = qa::random_bits(14 * carriers * 2, 6);
    const qa::samples sent = through(coop_jbd_user_stage, {}, bits.data());
    qa::samples heard = through(coop_jbd_relay_stage, {}, sent.data());
    const qa::samples other = qa::random_samples(heard.size(), 7, 4);
    for (size_t n = 0; n < heard.size(); n++)
        heard[n] += other[n];
    qa::for_each_simd([&] {
        qa::stage estimator(coop_jbd_estimator_stage, {{"estimator", "paper"}});
        estimator.process(1, {heard.data(), bits.data()});
        for (int k = 0; k < carriers; k += 3) {
            const vector y = group_of(heard, 15, 0, k), s = group_of(sent, 15, 0, k);
            double power = std::norm(y[0]) / 15;
            for (int m = 1; m < 15; m++)
                power +=
                    std::norm(y[m]) / 15 - std::norm(conj(s[m] / s[m - 1]) * y[m - 1] - y[m]) / 28;
            const double mu = std::sqrt(std::max(power, 0.0));
            assert_close({mu, y[3] - mu * conj(s[3]), y[3]},
                         {estimator.output<coop_complex>(1)[k],
                          estimator.output<coop_complex>(0)[3 * carriers + k],
                          estimator.output<coop_complex>(2)[3 * carriers + k]});
        }
    });
}

COOP_TEST(without_noise_the_genie_makes_no_errors_at_the_shortest_prefix)
{
    qa::for_each_simd([] {
        std::mt19937 random(8);
        const auto up_to = [&](unsigned most) { return std::to_string(random() % (most + 1)); };
        const char *codes[] = {"none", "alamouti", "real2", "real4"};
        const char *detectors[] = {"differential", "frame", "coherent"};
        const char *gains[] = {"fixed", "average", "frame", "subcarrier"};
        for (int trial = 0; trial < 24; trial++) {
            qa::settings values = {{"estimator", "genie"},
                                   {"code", codes[trial % 4]},
                                   {"detector", detectors[trial % 3]},
                                   {"gain", gains[random() % 4]},
                                   {"blocks", "12"},
                                   {"subcarriers", std::to_string(16 + random() % 120)},
                                   {"guard", up_to(5)},
                                   {"null_dc", random() % 2 ? "true" : "false"},
                                   {"delay_a", up_to(14) + "," + up_to(14) + "," + up_to(14)},
                                   {"reciprocal", random() % 2 ? "true" : "false"},
                                   {"chain_phase", "180"},
                                   {"power", "0.5"}};
            if (trial % 4 < 2)
                values["psk"] = std::to_string(2 << random() % 3);
            if (trial % 4 == 0)
                values["relays"] = std::to_string(1 + random() % 8);
            if (trial % 6 == 4)
                values["waveform"] = "pilot";
            CPPUNIT_ASSERT_EQUAL_MESSAGE(std::to_string(trial), uint64_t{0},
                                         errors_without_noise("paper", values));
        }
    });
}

COOP_TEST(the_weighted_estimator_needs_no_delays_at_any_size)
{
    qa::for_each_simd([] {
        for (const qa::settings &values : std::vector<qa::settings>{
                 {{"subcarriers", "4096"},
                  {"delay_b", "1000,3"},
                  {"code", "alamouti"},
                  {"blocks", "20"}},
                 {{"subcarriers", "16"}, {"blocks", "60"}, {"reciprocal", "false"}},
                 {{"subcarriers", "100"}, {"guard", "9"}, {"null_dc", "true"}, {"blocks", "40"}},
                 {{"code", "real4"}, {"blocks", "80"}, {"waveform", "pilot"}}})
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, errors_without_noise("best", values));
    });
}

COOP_TEST(theory_matches_independent_integrals_and_the_printed_forms)
{
    const auto exact = [](const char *psk, const char *detector, const char *snr_db) {
        const auto c = link_with({{"psk", psk}, {"detector", detector}, {"snr_db", snr_db}});
        return coop_jbd_ber_genie(&c, nullptr);
    };
    // To compute these again, average over s, which is gamma of shape 2 for two relays, with
    // g = s / (N0 (1 + s)) and N0 = 2 / (3 SNR). The rate is (1 - m) / 2, where m is g / (1 + g)
    // for DBPSK, g / sqrt(2 (1 + g)^2 - g^2) for DQPSK, sqrt(g / (1 + g)) for BPSK and
    // sqrt(g / (2 + g)) for QPSK.
    ASSERT_RELATIVE(9.50e-2, exact("4", "differential", "10"), 0.004);
    ASSERT_RELATIVE(1.33e-4, exact("4", "differential", "40"), 0.004);
    ASSERT_RELATIVE(6.44e-3, exact("4", "coherent", "20"), 0.002);
    ASSERT_RELATIVE(6.65e-4, exact("2", "differential", "30"), 0.002);
    ASSERT_RELATIVE(2.92e-2, exact("2", "coherent", "10"), 0.002);
    const auto plain = link_with({{"psk", "2"}, {"relays", "4"}, {"snr_axis", "hop"}});
    // (15) at the default 20 dB: 1 / 100 + 1 / (2 x 400).
    ASSERT_RELATIVE(0.01125, coop_jbd_ber_high_snr(&plain, nullptr), 1e-9);
    const auto one = link_with({{"code", "real2"}, {"relay_power", "0.5"}, {"snr_axis", "hop"}});
    const auto two = link_with({{"code", "real4"}, {"relay_power", "0.25"}, {"snr_axis", "hop"}});
    // (20) is (16 ln Omega / Omega)^T / 16 here, with Omega = 201 sqrt(2 / T).
    ASSERT_RELATIVE(1.1e-2, coop_jbd_pep_bound(&one, 16, nullptr), 0.05);
    ASSERT_RELATIVE(6.1e-3, coop_jbd_pep_bound(&two, 16, nullptr), 0.01);
    coop_error error{};
    CPPUNIT_ASSERT(std::isnan(coop_jbd_pep_bound(&plain, 16, &error)));
    ASSERT_CONTAINS(error.message, "needs a code");
}

COOP_TEST(a_refusal_names_a_value_that_works)
{
    ASSERT_CONTAINS(qa::refusal(coop_jbd_user_stage, {{"code", "real4"}, {"blocks", "15"}}),
                    "blocks=12 or blocks=16");
    ASSERT_CONTAINS(qa::refusal(coop_jbd_user_stage, {{"code", "real2"}, {"psk", "4"}}), "psk=2");
    ASSERT_CONTAINS(qa::refusal(coop_jbd_user_stage, {{"guard", "31"}}), "0 to 30");
    ASSERT_CONTAINS(qa::refusal(coop_jbd_user_stage, {{"subcarriers", "4096"}, {"blocks", "999"}}),
                    "blocks=255");
    ASSERT_CONTAINS(qa::refusal(coop_jbd_relay_stage, {{"code", "alamouti"}, {"relay", "3"}}),
                    "1 to 2");
    ASSERT_CONTAINS(qa::refusal(coop_multipath_channel_stage, {{"delay", "14"}, {"prefix", "15"}}),
                    "use prefix=16");
    ASSERT_CONTAINS(qa::refusal(coop_multipath_channel_stage, {{"profile", "0,0"}}), "above zero");
}
