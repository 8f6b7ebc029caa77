// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/core/number.h>
#include <coop/daf.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <random>

static const coop_param *daf_param(const char *name)
{
    return coop_param_find(&coop_daf_table, nullptr, name, nullptr);
}

COOP_TEST(a_refusal_names_the_parameter_the_value_and_the_range)
{
    CPPUNIT_ASSERT_EQUAL(
        std::string("phi=2 is not allowed: it must be a number in (0, 1), or auto"),
        qa::refusal(coop_daf_source_stage, {{"phi", "2"}}));
    for (const char *bad : {"0", "1", "nan", "inf", "", "0.5x", "0,5", "0.5,", "half\n"})
        ASSERT_CONTAINS(qa::refusal(coop_daf_source_stage, {{"phi", bad}}), "(0, 1)");
    for (const char *bad : {"1.5", "0", "9", "1e99", "auto"})
        ASSERT_CONTAINS(qa::refusal(coop_daf_source_stage, {{"relays", bad}}), "[1, 8]");
    for (const char *bad : {"1,1", "1,1,1,1", "1,,1", "1,nan,1", "1:1:1", "1,1,1,"})
        ASSERT_CONTAINS(qa::refusal(coop_daf_relay_stage, {{"variance", bad}}), "3 numbers");
    for (const char *bad : {"-1", "18446744073709551616", "1.5"})
        ASSERT_CONTAINS(qa::refusal(coop_bit_source_stage, {{"seed", bad}}), "2^64");
}

COOP_TEST(a_misspelt_name_gets_a_suggestion)
{
    ASSERT_CONTAINS(qa::refusal(coop_channel_stage, {{"dopler", "0"}}), "did you mean 'doppler'?");
    ASSERT_CONTAINS(qa::refusal(coop_bit_source_stage, {{"colour", "0"}}), "from seed, stream");
}

COOP_TEST(values_are_read_as_people_type_them)
{
    const auto config = qa::config<coop_daf_config>(
        coop_daf_table,
        {{"combiner", "MSDD"}, {"frame_bits", "1e4"}, {"soft", "Yes"}, {"variance", "1, 2 ,3"}});
    CPPUNIT_ASSERT(config.combiner == COOP_DAF_MSDD && config.frame_bits == 10000 && config.soft);
    CPPUNIT_ASSERT_EQUAL(2.0, config.variance.at[1]);
}

COOP_TEST(any_real_survives_the_trip_through_text)
{
    std::mt19937_64 generator(1);
    auto written = qa::config<coop_daf_config>(coop_daf_table), read = written;
    for (int trial = 0; trial < 2000; trial++) {
        written.phi = std::exp(-std::uniform_real_distribution<double>(1e-9, 30)(generator));
        const coop_text text = coop_param_get(daf_param("phi"), &written);
        CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_param_set(daf_param("phi"), &read, text.text, nullptr));
        CPPUNIT_ASSERT_EQUAL(written.phi, read.phi);
    }
}

COOP_TEST(a_struct_filled_by_hand_is_checked_too)
{
    auto config = qa::config<coop_daf_config>(coop_daf_table);
    config.doppler.count = 1000;
    coop_error error{};
    CPPUNIT_ASSERT(!coop_stage_create(&coop_daf_destination_stage, &config, &error));
    ASSERT_CONTAINS(error.message, "doppler=");
}

COOP_TEST(a_refused_setter_changes_nothing)
{
    const qa::stage stage(coop_daf_source_stage, {{"phi", "0.3"}});
    coop_error error{};
    CPPUNIT_ASSERT_EQUAL(COOP_BAD_PARAMETER, coop_stage_set(stage.get(), "phi", "7", &error));
    CPPUNIT_ASSERT_EQUAL(COOP_BAD_PARAMETER, coop_stage_set(stage.get(), "relays", "2", &error));
    ASSERT_CONTAINS(error.message, "relays is fixed");
    CPPUNIT_ASSERT_EQUAL(std::string("0.3"),
                         std::string(coop_stage_get(stage.get(), "phi", nullptr).text));
}

COOP_TEST(a_mistyped_instruction_set_is_refused)
{
    qa::for_each_simd([] {
        setenv("COOP_SIMD", "avx3", 1);
        ASSERT_CONTAINS(qa::refusal(coop_channel_stage, {}), "COOP_SIMD=avx3");
    });
}

COOP_TEST(a_long_list_of_names_shrinks_to_the_nearest_three)
{
    coop_error error{};
    CPPUNIT_ASSERT(!coop_stage_class_find("destination_daf", &error));
    const std::string message = error.message;
    ASSERT_CONTAINS(message, "the nearest of");
    CPPUNIT_ASSERT(std::count(message.begin(), message.end(), ',') == 2);
    CPPUNIT_ASSERT(coop_stage_class_find(message.substr(message.rfind(' ') + 1).c_str(), nullptr));
}

COOP_TEST(lists_seeds_and_units_are_read_as_people_type_them)
{
    for (const char *list : {"1 2.5 3k", "1;2.5; 3e3", "[1, 2.5, 3 k]", "(1,2.5,3_000)"}) {
        const auto config = qa::config<coop_daf_config>(
            coop_daf_table, {{"variance", list}, {"snr_db", "\u22123 dB"}, {"frame_bits", "1.1k"}});
        CPPUNIT_ASSERT(config.variance.at[1] == 2.5 && config.variance.at[2] == 3000);
        CPPUNIT_ASSERT(config.snr_db == -3 && config.frame_bits == 1100);
    }
    const qa::stage source(coop_bit_source_stage, {{"seed", "2M"}});
    CPPUNIT_ASSERT(coop_stage_get(source.get(), "seed", nullptr).text == std::string("2000000"));
    for (const char *list : {"0,5 1", "1;0,5", "0,01,1"})
        ASSERT_CONTAINS(qa::refusal(coop_daf_relay_stage, {{"variance", list}}), "comma");
    ASSERT_CONTAINS(qa::refusal(coop_daf_relay_stage, {{"variance", "1,1,3dB"}}), "no unit");
    ASSERT_CONTAINS(qa::refusal(coop_daf_source_stage, {{"frame_bits", "2.000"}}), "thousands");
}

COOP_TEST(any_text_gives_a_number_that_strtod_reads_or_an_error)
{
    std::mt19937 generator(1);
    const std::string letters = "0011259 ..,,-+e_'kMmhsdB\xe2";
    for (int trial = 0; trial < 20000; trial++) {
        std::string text(generator() % 9 + (trial % 1000 ? 0 : 985), '9');
        for (size_t i = text.size() > 9 ? text.size() - 1 : 0; i < text.size(); i++)
            text[i] = letters[generator() % letters.size()];
        coop_error error{};
        const coop_text plain = coop_number_plain(text.c_str(), coop_unit(trial % 6), &error);
        char *end = nullptr;
        std::strtod(plain.text, &end);
        CPPUNIT_ASSERT_MESSAGE(text, !*end && (error.status == COOP_OK) == (end != plain.text));
    }
}
