// SPDX-License-Identifier: GPL-3.0-or-later
// What libcoop's tests share.
#pragma once

#include <coop/core.h>

#include <cppunit/TestAssert.h>

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

/// Defines and registers a CppUnit test.
#define COOP_TEST(name)                                                                            \
    static void name();                                                                            \
    static const bool name##_registered = qa::add_test(#name, name);                               \
    static void name()

#define ASSERT_NEAR(expected, actual, tolerance)                                                   \
    CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, actual, tolerance)

#define ASSERT_RELATIVE(expected, actual, share)                                                   \
    CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, actual, std::abs(expected) * (share))

#define ASSERT_CONTAINS(text, part)                                                                \
    CPPUNIT_ASSERT_MESSAGE(std::string(text), std::string(text).find(part) != std::string::npos)

namespace qa
{

using settings = std::map<std::string, std::string>;
using bits = std::vector<uint8_t>;
using reals = std::vector<float>;
using samples = std::vector<coop_complex>;

bool add_test(const char *name, void (*body)());

/// Runs `body` with COOP_SIMD set to each instruction set that this machine has.
void for_each_simd(const std::function<void()> &body);

/// From the standard library's generator, which shares nothing with libcoop's.
bits random_bits(size_t count, unsigned seed);
samples random_samples(size_t count, unsigned seed, float power = 1);

void fill_config(const coop_table &table, void *config, const settings &values);

template <typename Config> Config config(const coop_table &table, const settings &values = {})
{
    Config filled;
    fill_config(table, &filled, values);
    return filled;
}

/// The message with which a stage refuses these values, or "" if it takes them.
std::string refusal(const coop_stage_class &stage_class, const settings &values);

class stage
{
public:
    explicit stage(const coop_stage_class &stage_class, const settings &values = {});

    /// Keeps the outputs for `output`.
    stage &process(size_t frames, const std::vector<const void *> &inputs = {});

    template <typename Item> std::vector<Item> output(size_t port = 0) const
    {
        const auto *first = reinterpret_cast<const Item *>(d_outputs.at(port).data());
        return {first, first + d_outputs[port].size() / sizeof(Item)};
    }

    coop_stage *get() const { return d_stage.get(); }

private:
    std::shared_ptr<coop_stage> d_stage;
    std::vector<std::vector<uint8_t>> d_outputs;
};

struct measurement {
    double ber;
    coop_interval interval;
    coop_tally tally;
};

measurement simulate(const coop_scheme &scheme, const char *preset, const settings &values,
                     double snr_db, coop_stop_rule rule, uint64_t seed = 1);

} // namespace qa
