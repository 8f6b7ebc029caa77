// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <cmath>
#include <numeric>

// From Random123's kat_vectors: threefry4x32 with 20 rounds, and a key and counter of zeros.
COOP_TEST(threefry_gives_its_published_answer)
{
    coop_random random = coop_random_start({0, 0, 0});
    for (const uint32_t word : {0x9c6ca96aU, 0xe17eae66U, 0xfc10ecd4U, 0x5256a7d8U})
        CPPUNIT_ASSERT_EQUAL(word, coop_random_word(&random));
}

// Each count is binomial with p = 1/3, so 600 is about four standard deviations.
COOP_TEST(a_large_bound_has_no_modulo_bias)
{
    const int draws = 90000;
    coop_random random = coop_random_start({3, 0, 0});
    int low = 0, thirds = 0;
    for (int i = 0; i < draws; i++) {
        const uint32_t value = coop_random_below(&random, 0xC0000000U);
        low += value < 0x40000000U;
        thirds += value % 3 == 0;
    }
    ASSERT_NEAR(draws / 3.0, low, 600);
    ASSERT_NEAR(draws / 3.0, thirds, 600);
}

COOP_TEST(bits_are_the_words_of_the_stream)
{
    const auto bits = qa::stage(coop_bit_source_stage, {{"seed", "0"}, {"stream", "5"}})
                          .process(1000)
                          .output<uint8_t>();
    coop_random random = coop_random_start({0, 5, COOP_RANDOM_BITS});
    uint32_t word = 0;
    for (size_t i = 0; i < bits.size(); i++) {
        word = i % 32 ? word >> 1 : coop_random_word(&random);
        CPPUNIT_ASSERT_EQUAL(word & 1, uint32_t{bits[i]});
    }
}

COOP_TEST(the_counter_counts_like_a_plain_loop)
{
    const size_t length = 1003;
    const auto sent = qa::random_bits(2 * length, 1), received = qa::random_bits(2 * length, 2);
    qa::stage counter(coop_error_counter_stage, {{"frame_bits", "1003"}});
    counter.process(2, {sent.data(), received.data()});
    int errors[2] = {};
    for (size_t i = 0; i < sent.size(); i++)
        errors[i / length] += sent[i] != received[i];
    CPPUNIT_ASSERT(counter.output<int32_t>(1) == std::vector<int32_t>(errors, errors + 2));
    ASSERT_RELATIVE((errors[0] + errors[1]) / 2006.0, counter.output<float>()[1], 1e-6);
}
