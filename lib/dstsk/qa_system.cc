// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/dstsk.h>
#include <coop/fec.h>

#include <cmath>
#include <memory>

namespace
{

std::string file_refusal(const std::string &text)
{
    coop_error error{};
    const coop_dstsk_codebook book = coop_dstsk_codebook_parse(text.c_str(), "set", &error);
    CPPUNIT_ASSERT_EQUAL(book.slots == 0, error.status != COOP_OK);
    return error.message;
}

coop_dstsk_codebook built_in(const char *matrices, int dispersions, int psk)
{
    const auto config = qa::config<coop_dstsk_config>(
        coop_dstsk_stage_table, {{"matrices", matrices},
                                 {"users", std::to_string(std::ilogb(dispersions * psk))},
                                 {"dispersions", std::to_string(dispersions)}});
    const coop_dstsk_codebook book = coop_dstsk_codebook_of_array(&config, nullptr);
    CPPUNIT_ASSERT_EQUAL(psk, book.psk);
    return book;
}

template <typename Item> std::vector<const void *> ports(const std::vector<std::vector<Item>> &data)
{
    std::vector<const void *> pointers;
    pointers.reserve(data.size());
    for (const auto &items : data)
        pointers.push_back(items.data());
    return pointers;
}

size_t differences(const qa::bits &a, const qa::bits &b)
{
    size_t count = 0;
    for (size_t i = 0; i < a.size(); i++)
        count += a[i] != b.at(i);
    return count;
}

qa::settings family_with(qa::settings values)
{
    values.insert({{"chips", "16"}, {"candidates", "1"}, {"code_seed", "3"}});
    return values;
}

qa::samples through(const coop_stage_class &stage, size_t code, const qa::samples &in, size_t count)
{
    return qa::stage(stage, family_with({{"code", std::to_string(code)}}))
        .process(count, {in.data()})
        .output<coop_complex>();
}

using link_handle = std::unique_ptr<coop_link, decltype(&coop_link_destroy)>;

link_handle link_of(const char *preset, const qa::settings &values, double snr_db)
{
    coop_error error{};
    std::vector<coop_setting> settings;
    for (const auto &[name, value] : values)
        settings.push_back({name.c_str(), value.c_str()});
    link_handle link(coop_link_create_with(&coop_dstsk_scheme, preset, settings.data(),
                                           settings.size(), snr_db, &error),
                     coop_link_destroy);
    CPPUNIT_ASSERT_MESSAGE(error.message, link);
    return link;
}

coop_batch batch_of(const link_handle &link, uint64_t index = 0)
{
    coop_batch batch;
    CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_link_run(link.get(), 1, index, &batch, 1, nullptr));
    return batch;
}

} // namespace

// `paper` is the larger of Table II's values for one and two antennas. `optimum` is an upper bound
// that can be reached, or 0 where none is known. Write a codeword as a phase times a unit
// quaternion v: then |det(X - X')| = 2 |cos(phase difference) - v.v'|. That gives 2 for BPSK,
// max(1, 2 sin(pi / 2Q)) for QPSK from the two matrices nearest in phase, and 4 sin^2(pi / L) for
// higher orders from neighbouring PSK symbols.
COOP_TEST(the_search_beats_table_2_and_reaches_the_proven_optima)
{
    const struct {
        int dispersions, psk;
        double paper, optimum;
    } table[] = {{2, 2, 1.99846, 2},        {2, 4, 1.36047, 1.41421}, {4, 2, 1.41172, 2},
                 {2, 8, 0.58578, 0.58579},  {4, 4, 0.80871, 1},       {8, 2, 0.47171, 0},
                 {2, 16, 0.15224, 0.15224}, {4, 8, 0.40317, 0.58579}, {8, 4, 0.21126, 0},
                 {16, 2, 0.10477, 0}};
    for (const auto &entry : table) {
        const auto config = qa::config<coop_dstsk_search_config>(
            coop_dstsk_search_table, {{"dispersions", std::to_string(entry.dispersions)},
                                      {"psk", std::to_string(entry.psk)},
                                      {"starts", entry.optimum > 0 ? "40" : "3"}});
        for (const coop_dstsk_codebook &book :
             {coop_dstsk_search(&config, nullptr),
              built_in("determinant", entry.dispersions, entry.psk)}) {
            CPPUNIT_ASSERT(coop_dstsk_codebook_check(&book, nullptr) == COOP_OK);
            CPPUNIT_ASSERT(coop_dstsk_min_determinant(&book) >= entry.paper);
            if (entry.optimum > 0)
                ASSERT_RELATIVE(entry.optimum, coop_dstsk_min_determinant(&book), 1e-3);
        }
        const auto bound = [&](const char *matrices) {
            const coop_dstsk_codebook book = built_in(matrices, entry.dispersions, entry.psk);
            return coop_dstsk_label_bound(&book, 1, 7);
        };
        CPPUNIT_ASSERT(bound("bound") < std::min(bound("paper"), bound("determinant")));
    }
}

// The codewords +-I differ by 2 I, so |det| is 4, and (28) is (1 + 4 SNR / 8)^-(T N) with T = N =
// 2. 0.76 is Table II's entry for (4, 4) and one antenna.
COOP_TEST(the_measures_of_a_set_match_closed_forms)
{
    const coop_dstsk_codebook antipodal = built_in("paper", 1, 2), paper = built_in("paper", 4, 4);
    ASSERT_NEAR(4, coop_dstsk_min_determinant(&antipodal), 1e-6);
    ASSERT_RELATIVE(std::pow(1 + 4 * 10.0 / 8, -4), coop_dstsk_label_bound(&antipodal, 2, 10),
                    1e-6);
    ASSERT_NEAR(0.76, coop_dstsk_min_determinant(&paper), 0.005);
}

COOP_TEST(a_bad_matrix_file_is_refused_with_the_reason)
{
    const std::string version = "gr-coop-dstsk-matrices 1\n", sizes = "dispersions 2\npsk 2\n";
    const std::string one = version + sizes + "matrix 1 0 0 0 0 0 1 0\n";
    const std::pair<std::string, const char *> cases[] = {
        {"# nothing\n", "empty"},
        {sizes, "line 1: it must start with"},
        {"gr-coop-dstsk-matrices 2\n", "version 2"},
        {version + "psk 2\n", "no dispersions line"},
        {version + sizes + "psk 4\n", "line 4: psk is given twice"},
        {version + "psk 2.5\n", "whole number"},
        {version + "size 2\n", "'size' is unknown"},
        {version + "dispersions 1\npsk 3\nmatrix 1 0 0 0 0 0 1 0", "powers of 2"},
        {one, "dispersions is 2, but 1 matrices"},
        {one + "matrix 0 1 0 0 0 0 0", "takes 8 numbers, not 7"},
        {one + "matrix 0 1 0 0 0 0 0 1 0", "takes 8 numbers, not 9"},
        {one + "matrix 0 1 0 0 0 0 0 nan", "line 5: 'nan' is not a finite number"},
        {one + "matrix 0 1 0 0 0 0 0 1e38", "matrix 2 is not unitary"},
        {one + "matrix 1 0 0 0 1 0 0 0", "matrix 2 is not unitary"},
        {one + "matrix -1 0 0 0 0 0 -1 0", "matrices 1 and 2 give the same"},
        {one + std::string(600, '1'), "more than 511 characters"}};
    for (const auto &[text, reason] : cases)
        ASSERT_CONTAINS(file_refusal(text), reason);
    CPPUNIT_ASSERT_EQUAL(std::string(), file_refusal("\xEF\xBB\xBF" + one +
                                                     "\r\n\tmatrix .707,0, 0,.707 0 .707 .707 0#"));
}

COOP_TEST(the_encoder_is_two_shift_registers_behind_their_interleavers)
{
    for (const bool two_states : {false, true}) {
        const size_t length = 202;
        const qa::bits data = qa::random_bits(length / 2, 1);
        qa::bits word = data, expected(length);
        uint8_t newer = 0, older = 0, sum = 0;
        for (const uint8_t bit : data) {
            const uint8_t fed = bit ^ newer ^ older;
            word.push_back(fed ^ older);
            older = two_states ? 0 : newer;
            newer = fed;
        }
        for (const uint32_t stream : {0, 1}) {
            coop_interleaver *order =
                coop_interleaver_create(COOP_INTERLEAVER_RANDOM, length, 7, stream, nullptr);
            coop_interleave_bits(order, word.data(), expected.data());
            coop_interleaver_destroy(order);
            for (size_t i = 0; i < length; i++)
                word[i] = sum ^= expected[i];
        }
        const auto sent = qa::stage(coop_dstsk_source_stage,
                                    {{"frame_bits", "202"},
                                     {"psk", "4"},
                                     {"interleaver_seed", "7"},
                                     {"outer_code", two_states ? "two-state" : "four-state"}})
                              .process(1, {data.data()})
                              .output<coop_complex>();
        const coop_complex gray[] = {{1, 0}, {0, 1}, {0, -1}, {-1, 0}};
        CPPUNIT_ASSERT(sent.size() == 102 && sent[0] == gray[0]);
        for (size_t i = 0; i + 1 < sent.size(); i++)
            CPPUNIT_ASSERT(sent[i + 1] ==
                           sent[i] * gray[2 * expected[2 * i] + expected[2 * i + 1]]);
    }
}

COOP_TEST(an_array_sends_power_one_in_every_slot_of_a_long_frame)
{
    const coop_dstsk_codebook book = built_in("bound", 8, 2);
    const size_t blocks = 200000;
    const qa::bits bits = qa::random_bits(4 * blocks, 1);
    qa::samples first(2 * blocks + 2), second = first;
    coop_dstsk_modulate(&book, 0, bits.data(), blocks, first.data());
    coop_dstsk_modulate(&book, 1, bits.data(), blocks, second.data());
    for (size_t i = 0; i < first.size(); i += 101)
        ASSERT_NEAR(1, std::norm(first[i]) + std::norm(second[i]), 1e-4);
}

COOP_TEST(short_frames_pass_every_system_without_noise)
{
    for (const char *frame_bits : {"2", "38"})
        for (int users = 1; users <= COOP_DSTSK_MAX_USERS; users++)
            for (const char *relays : {"1", "2"}) {
                const qa::settings system = {{"users", std::to_string(users)},
                                             {"relays", relays},
                                             {"frame_bits", frame_bits},
                                             {"psk", users % 2 ? "2" : "4"},
                                             {"doppler", "0"},
                                             {"codes", "walsh"},
                                             {"chips", "8"}};
                CPPUNIT_ASSERT_EQUAL(uint64_t{0},
                                     batch_of(link_of("best", system, 60)).frame_errors);
            }
}

COOP_TEST(one_relays_error_spoils_the_frame_of_the_other_user_too)
{
    const qa::settings system = {{"users", "2"}, {"snr_db", "15"}};
    const std::vector<qa::bits> data = {qa::random_bits(500, 1), qa::random_bits(500, 2)};
    for (const bool relay_errs : {false, true}) {
        qa::samples sum(2002);
        for (const int column : {0, 1}) {
            std::vector<qa::bits> heard = data;
            heard[0][0] ^= relay_errs && column == 1;
            std::vector<qa::samples> symbols(2);
            for (const int k : {0, 1})
                symbols[k] = qa::stage(coop_dstsk_source_stage)
                                 .process(1, {heard[k].data()})
                                 .output<coop_complex>();
            qa::settings own = system;
            own["column"] = std::to_string(column);
            qa::stage relay(coop_dstsk_relay_stage, own);
            const auto sent = relay.process(1, ports(symbols)).output<coop_complex>();
            CPPUNIT_ASSERT(relay.output<uint8_t>(1) == heard[0]);
            for (size_t i = 0; i < sum.size(); i++)
                sum[i] += sent[i] * coop_complex(column, 1 - column);
        }
        qa::stage destination(coop_dstsk_destination_stage, system);
        const size_t errors =
            differences(data[1], destination.process(1, {sum.data()}).output<uint8_t>(1));
        CPPUNIT_ASSERT(relay_errs ? errors > 50 : errors == 0);
    }
}

COOP_TEST(a_relay_whose_crc_fails_leaves_the_frame_to_the_other)
{
    const qa::settings system = {{"users", "2"}, {"snr_db", "15"}, {"check", "crc"}};
    const std::vector<qa::bits> data = {qa::random_bits(468, 1), qa::random_bits(468, 2)};
    // A user that fails sends a perfect codeword, with one bit that belies its CRC.
    const auto column_of = [&](const char *column, size_t failures) {
        std::vector<qa::samples> symbols;
        for (size_t k = 0; k < data.size(); k++) {
            qa::bits word = data[k];
            word.resize(500);
            coop_crc32_append(word.data(), 468);
            word[0] ^= k < failures;
            symbols.push_back(qa::stage(coop_dstsk_source_stage)
                                  .process(1, {word.data()})
                                  .output<coop_complex>());
        }
        qa::settings own = system;
        own["column"] = column;
        return qa::stage(coop_dstsk_relay_stage, own)
            .process(1, ports(symbols))
            .output<coop_complex>();
    };
    const qa::samples silence(2002), alone = column_of("1", 0);
    CPPUNIT_ASSERT(column_of("0", 1) == silence && column_of("1", 1) == silence);
    CPPUNIT_ASSERT(column_of("0", 2) != silence && column_of("1", 2) == silence);
    qa::stage destination(coop_dstsk_destination_stage, system);
    destination.process(1, {alone.data()});
    CPPUNIT_ASSERT(destination.output<uint8_t>(0) == data[0]);
    CPPUNIT_ASSERT(destination.output<uint8_t>(1) == data[1]);
    ASSERT_CONTAINS(qa::refusal(coop_dstsk_source_stage, {{"check", "crc"}, {"frame_bits", "64"}}),
                    "at least 66");
}

// One frame in 100,000 is like this one: all its LLRs are beyond 10, and three are wrong.
COOP_TEST(the_floor_comes_from_stopping_when_the_llrs_look_sure)
{
    qa::settings hop = {{"hop", "first"}, {"interference", "false"}};
    CPPUNIT_ASSERT_EQUAL(uint64_t{1}, batch_of(link_of("paper", hop, 8), 4103).frame_errors);
    hop["early_stop"] = "false";
    CPPUNIT_ASSERT_EQUAL(uint64_t{0}, batch_of(link_of("paper", hop, 8), 4103).frame_errors);
}

COOP_TEST(best_works_far_below_the_papers_threshold_and_pays_for_its_crc)
{
    const link_handle paper = link_of("paper", {}, -3.8), best = link_of("best", {}, -3.8);
    CPPUNIT_ASSERT(batch_of(paper).bit_errors[0] > 3000);
    CPPUNIT_ASSERT_EQUAL(uint64_t{0}, batch_of(best).frame_errors);
    ASSERT_NEAR(10 * std::log10(5000.0 / 4968),
                coop_link_eb_n0_db(best.get()) - coop_link_eb_n0_db(paper.get()), 1e-9);
}

COOP_TEST(the_uplink_equals_the_chip_level_blocks)
{
    const size_t users = 3, symbols = 601;
    for (const bool odd : {false, true}) {
        qa::stage uplink(coop_dstsk_uplink_stage, family_with({{"users", "3"},
                                                               {"frame_bits", "600"},
                                                               {"listen", odd ? "odd" : "even"},
                                                               {"array_gain", "8"},
                                                               {"snr_db", "200"}}));
        std::vector<qa::samples> sent(users + 2);
        for (size_t j = 0; j < sent.size(); j++)
            sent[j] = qa::random_samples(2 * symbols, j);
        qa::samples air(16 * symbols);
        for (size_t j = 0; j < sent.size(); j++) {
            // One transmitter alone, sending ones, shows the gains of its path.
            std::vector<qa::samples> alone(sent.size(), qa::samples(2 * symbols));
            alone[j].assign(2 * symbols, 1);
            coop_stage_reset(uplink.get());
            qa::samples faded = uplink.process(1, ports(alone)).output<coop_complex>(j % users);
            const size_t code = j < users ? j : users + !odd;
            const coop_complex passed = through(coop_despreader_stage, j % users,
                                                through(coop_spreader_stage, code, {1}, 1), 1)[0];
            CPPUNIT_ASSERT(std::abs(passed) > 0.1);
            double power = 0;
            for (size_t i = 0; i < symbols; i++) {
                power += std::norm(faded[i] / passed) / symbols;
                faded[i] *= sent[j][j < users ? odd * symbols + i : 2 * i] / passed;
            }
            ASSERT_NEAR(0, std::log(power / (j < users ? 1 : 8)), 1);
            const qa::samples chips = through(coop_spreader_stage, code, faded, symbols);
            for (size_t i = 0; i < air.size(); i++)
                air[i] += chips[i];
        }
        coop_stage_reset(uplink.get());
        uplink.process(1, ports(sent));
        for (size_t k = 0; k < users; k++) {
            const qa::samples despread = through(coop_despreader_stage, k, air, symbols);
            const auto equivalent = uplink.output<coop_complex>(k);
            for (size_t i = 0; i < symbols; i++)
                ASSERT_NEAR(0, std::abs(despread[i] - equivalent[i]), 1e-4);
        }
    }
}

COOP_TEST(the_uplinks_noise_has_the_covariance_of_despread_noise)
{
    const size_t users = 3, symbols = 20001;
    qa::stage uplink(coop_dstsk_uplink_stage,
                     family_with({{"users", "3"}, {"frame_bits", "20000"}, {"snr_db", "0"}}));
    uplink.process(1, ports(std::vector<qa::samples>(users + 2, qa::samples(2 * symbols))));
    const qa::samples white = qa::random_samples(16 * symbols, 1);
    std::vector<qa::samples> despread, equivalent;
    for (size_t k = 0; k < users; k++) {
        despread.push_back(through(coop_despreader_stage, k, white, symbols));
        equivalent.push_back(uplink.output<coop_complex>(k));
        for (size_t j = 0; j <= k; j++) {
            std::complex<double> difference = 0;
            for (size_t i = 0; i < symbols; i++)
                difference += despread[k][i] * std::conj(despread[j][i]) -
                              equivalent[k][i] * std::conj(equivalent[j][i]);
            ASSERT_NEAR(0, std::abs(difference) / symbols, 0.035);
        }
    }
}
