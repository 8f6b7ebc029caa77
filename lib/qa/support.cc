// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <cppunit/TestCase.h>
#include <cppunit/extensions/TestFactoryRegistry.h>

#include <algorithm>
#include <cstdlib>
#include <list>
#include <random>

namespace qa
{
namespace
{

struct function_test : CppUnit::TestCase {
    function_test(const char *name, void (*function)()) : TestCase(name), body(function) {}
    void runTest() override { body(); }
    void (*body)();
};

struct function_factory : CppUnit::TestFactory {
    function_factory(const char *test_name, void (*function)()) : name(test_name), body(function) {}
    CppUnit::Test *makeTest() override { return new function_test(name, body); }
    const char *name;
    void (*body)();
};

std::vector<coop_setting> as_list(const settings &values)
{
    std::vector<coop_setting> list;
    for (const auto &[name, value] : values)
        list.push_back({name.c_str(), value.c_str()});
    return list;
}

std::shared_ptr<coop_stage> create(const coop_stage_class &stage_class, const settings &values,
                                   coop_error &error)
{
    const auto list = as_list(values);
    return {coop_stage_create_with(&stage_class, list.data(), list.size(), &error),
            coop_stage_destroy};
}

} // namespace

bool add_test(const char *name, void (*body)())
{
    static std::list<function_factory> factories;
    CppUnit::TestFactoryRegistry::getRegistry().registerFactory(
        &factories.emplace_back(name, body));
    return true;
}

void for_each_simd(const std::function<void()> &body)
{
    const std::string before = getenv("COOP_SIMD") ? getenv("COOP_SIMD") : "";
    for (int simd = 0; simd <= coop_simd_best(); simd++) {
        const char *name = coop_simd_name(static_cast<coop_simd>(simd));
        setenv("COOP_SIMD", name, 1);
        try {
            body();
        } catch (CppUnit::Exception &failure) {
            setenv("COOP_SIMD", before.c_str(), 1);
            CppUnit::Message message = failure.message();
            message.addDetail(std::string("COOP_SIMD=") + name);
            failure.setMessage(message);
            throw;
        }
    }
    setenv("COOP_SIMD", before.c_str(), 1);
}

bits random_bits(size_t count, unsigned seed)
{
    std::mt19937 generator(seed);
    bits values(count);
    std::generate(values.begin(), values.end(), [&] { return generator() & 1; });
    return values;
}

samples random_samples(size_t count, unsigned seed, float power)
{
    std::mt19937 generator(seed);
    std::normal_distribution<float> normal(0, std::sqrt(power / 2));
    samples values(count);
    for (coop_complex &value : values)
        value = {normal(generator), normal(generator)};
    return values;
}

void fill_config(const coop_table &table, void *config, const settings &values)
{
    const auto list = as_list(values);
    coop_error error{};
    coop_config_defaults(&table, config);
    coop_config_apply(&table, nullptr, config, list.data(), list.size(), &error);
    CPPUNIT_ASSERT_MESSAGE(error.message, error.status == COOP_OK);
}

std::string refusal(const coop_stage_class &stage_class, const settings &values)
{
    coop_error error{};
    create(stage_class, values, error);
    return error.message;
}

stage::stage(const coop_stage_class &stage_class, const settings &values)
{
    coop_error error{};
    d_stage = create(stage_class, values, error);
    CPPUNIT_ASSERT_MESSAGE(error.message, d_stage != nullptr);
}

stage &stage::process(size_t frames, const std::vector<const void *> &inputs)
{
    CPPUNIT_ASSERT_EQUAL(coop_stage_input_count(get()), inputs.size());
    d_outputs.clear();
    std::vector<void *> outputs;
    // Exact sizes, so that ASan sees a write past the last frame.
    while (const coop_port *port = coop_stage_output(get(), outputs.size()))
        outputs.push_back(
            d_outputs.emplace_back(frames * port->frame_items * port->item_size, 0xAB).data());
    coop_stage_process(get(), frames, inputs.data(), outputs.data());
    return *this;
}

measurement simulate(const coop_scheme &scheme, const char *preset, const settings &values,
                     double snr_db, coop_stop_rule rule, uint64_t seed)
{
    const auto list = as_list(values);
    coop_error error{};
    const std::shared_ptr<coop_link> link(
        coop_link_create_with(&scheme, preset, list.data(), list.size(), snr_db, &error),
        coop_link_destroy);
    CPPUNIT_ASSERT_MESSAGE(error.message, link != nullptr);
    const coop_plan plan = coop_link_plan(link.get());
    coop_tally tally{};
    while (coop_tally_progress(&tally, &plan, &rule) < 1) {
        coop_batch batch;
        CPPUNIT_ASSERT_EQUAL(COOP_OK,
                             coop_link_run(link.get(), seed, tally.batches, &batch, 1, nullptr));
        coop_tally_add(&tally, &plan, &rule, &batch, 1);
    }
    return {static_cast<double>(tally.bit_errors) / static_cast<double>(tally.batches * plan.bits),
            coop_tally_interval(&tally, &plan), tally};
}

} // namespace qa
