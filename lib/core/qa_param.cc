// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/daf.h>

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
    for (const char *bad : {"1,1", "1,1,1,1", "1,,1", "1,nan,1", "1;1;1"})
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

COOP_TEST(a_list_of_names_that_is_too_long_ends_with_a_whole_name)
{
    coop_error error{};
    CPPUNIT_ASSERT(!coop_stage_class_find(std::string(80, 'z').c_str(), &error));
    const std::string message = error.message;
    const size_t end = message.rfind(" and more"), start = message.rfind(", ") + 2;
    CPPUNIT_ASSERT_MESSAGE(message, end != std::string::npos);
    CPPUNIT_ASSERT(coop_stage_class_find(message.substr(start, end - start).c_str(), nullptr));
}
