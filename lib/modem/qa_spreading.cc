// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/modem/spreading.h>

#include <set>

namespace
{

std::vector<double> correlations(const qa::settings &family, size_t count)
{
    const auto config = qa::config<coop_spreading_config>(coop_spreading_table, family);
    std::vector<double> matrix(count * count);
    CPPUNIT_ASSERT(coop_spreading_correlations(&config, count, matrix.data(), nullptr) == COOP_OK);
    return matrix;
}

double mean_leakage(const qa::settings &family, size_t count)
{
    double sum = 0;
    for (const double correlation : correlations(family, count))
        sum += correlation * correlation;
    return (sum - count) / (count * (count - 1));
}

} // namespace

// Gold's theorem: the values are -t, -1 and t - 2, with t = 1 + 2^floor((degree + 2) / 2).
COOP_TEST(gold_codes_correlate_in_three_values_at_every_shift)
{
    for (const int degree : {5, 6, 7, 9, 10, 11}) {
        const int chips = (1 << degree) - 1, peak = 1 + (1 << (degree + 2) / 2);
        const qa::settings family = {{"codes", "gold"}, {"chips", std::to_string(chips)}};
        const auto config = qa::config<coop_spreading_config>(coop_spreading_table, family);
        qa::reals codes(2 * chips);
        CPPUNIT_ASSERT(coop_spreading_codes(&config, 2, codes.data(), nullptr) == COOP_OK);
        std::set<long> values;
        for (int shift = 0; shift < chips; shift++) {
            double sum = 0;
            for (int i = 0; i < chips; i++)
                sum += codes[i] * codes[chips + (i + shift) % chips];
            values.insert(std::lround(sum * chips));
        }
        CPPUNIT_ASSERT_MESSAGE(std::to_string(chips),
                               values == (std::set<long>{-peak, -1, peak - 2}));
        ASSERT_RELATIVE(1.0 / chips / chips, mean_leakage(family, 7), 1e-6);
    }
}

COOP_TEST(walsh_codes_are_orthogonal)
{
    ASSERT_NEAR(0, mean_leakage({{"codes", "walsh"}, {"chips", "8"}}, 8), 0);
    ASSERT_NEAR(0, mean_leakage({{"codes", "walsh"}}, 32), 0);
}

// Two random codes have a mean squared correlation of 1 / chips, and the default has 256 chips.
COOP_TEST(selection_lowers_the_leakage_of_random_codes)
{
    ASSERT_RELATIVE(1.0 / 250, mean_leakage({{"chips", "250"}, {"candidates", "1"}}, 32), 0.2);
    CPPUNIT_ASSERT(mean_leakage({}, 7) < 0.03 / 256);
    CPPUNIT_ASSERT(correlations({}, 3)[1] == correlations({}, 7)[1]);
}

COOP_TEST(a_despreader_passes_each_code_by_its_correlation)
{
    qa::for_each_simd([] {
        for (const char *chips : {"3", "13", "100"}) {
            qa::settings family = {{"chips", chips}, {"candidates", "1"}, {"code", "2"}};
            const qa::samples symbols = qa::random_samples(5, 1);
            const auto spread = qa::stage(coop_spreader_stage, family)
                                    .process(5, {symbols.data()})
                                    .output<coop_complex>();
            for (int code = 0; code < 3; code++) {
                family["code"] = std::to_string(code);
                const auto despread = qa::stage(coop_despreader_stage, family)
                                          .process(5, {spread.data()})
                                          .output<coop_complex>();
                const auto share = static_cast<float>(correlations(family, 3)[6 + code]);
                for (size_t i = 0; i < symbols.size(); i++)
                    ASSERT_NEAR(0, std::abs(despread[i] - share * symbols[i]), 1e-5);
            }
        }
    });
}

COOP_TEST(a_length_that_the_family_lacks_is_refused)
{
    const auto &stage = coop_spreader_stage;
    ASSERT_CONTAINS(qa::refusal(stage, {{"codes", "gold"}, {"chips", "255"}}), "127, 511");
    ASSERT_CONTAINS(qa::refusal(stage, {{"codes", "walsh"}, {"chips", "12"}}), "power of 2");
    ASSERT_CONTAINS(qa::refusal(stage, {{"chips", "4"}, {"code", "4"}}), "at least 5");
}
