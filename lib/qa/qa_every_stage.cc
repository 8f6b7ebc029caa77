// SPDX-License-Identifier: GPL-3.0-or-later
// What holds for every stage and scheme in the registry, with each of its options.
#include "qa/support.h"

#include <cstring>
#include <limits>
#include <sstream>

namespace
{

using buffers = std::vector<std::vector<uint8_t>>;

std::vector<qa::settings> options_of(const coop_stage_class &stage)
{
    std::vector<qa::settings> options = {{}};
    for (size_t i = 0; const coop_param *param = coop_param_at(stage.table, stage.parameters, i);
         i++) {
        if (param->type != COOP_CHOICE && param->type != COOP_BOOL)
            continue;
        std::istringstream choices(param->type == COOP_BOOL ? "false|true" : param->choices);
        for (std::string choice; std::getline(choices, choice, '|');)
            if (choice != param->initial)
                options.push_back({{param->name, choice}});
    }
    return options;
}

/// Random frames. With `hostile`, the first is NaN, infinities, huge values and zeros.
buffers inputs_for(const coop_stage *stage, size_t frames, bool hostile)
{
    using limits = std::numeric_limits<float>;
    const float awkward[] = {limits::quiet_NaN(), limits::infinity(), -limits::max(), 0, 1e-42F};
    buffers inputs;
    while (const coop_port *port = coop_stage_input(stage, inputs.size())) {
        const size_t frame_bytes = port->frame_items * port->item_size;
        inputs.push_back(qa::random_bits(frames * frame_bytes, inputs.size()));
        if (port->kind->item == COOP_ITEM_BIT || port->kind->item == COOP_ITEM_INT)
            continue;
        std::memcpy(inputs.back().data(),
                    qa::random_samples(frames * frame_bytes / 8 + 1, inputs.size()).data(),
                    frames * frame_bytes);
        for (size_t i = 0; hostile && i < frame_bytes / sizeof(float); i++)
            std::memcpy(&inputs.back()[i * sizeof(float)], &awkward[i / 3 % 5], sizeof(float));
    }
    return inputs;
}

buffers run(qa::stage &stage, const buffers &inputs, size_t frames, size_t chunk)
{
    coop_stage_reset(stage.get());
    buffers outputs(coop_stage_output_count(stage.get()));
    for (size_t done = 0; done < frames; done += chunk) {
        std::vector<const void *> pointers;
        for (const auto &input : inputs)
            pointers.push_back(input.data() + input.size() / frames * done);
        stage.process(std::min(chunk, frames - done), pointers);
        for (size_t o = 0; o < outputs.size(); o++) {
            const auto bytes = stage.output<uint8_t>(o);
            outputs[o].insert(outputs[o].end(), bytes.begin(), bytes.end());
        }
    }
    return outputs;
}

} // namespace

COOP_TEST(tables_are_complete)
{
    for (size_t s = 0; const coop_stage_class *stage = coop_stage_class_at(s); s++) {
        std::vector<uint64_t> config(stage->table->config_size / 8 + 1);
        for (const coop_param *param = stage->table->params; param->name; param++) {
            CPPUNIT_ASSERT_MESSAGE(param->name, param->label && param->help && param->initial);
            coop_error error{};
            coop_param_set(param, config.data(), param->initial, &error);
            CPPUNIT_ASSERT_MESSAGE(error.message, error.status == COOP_OK);
        }
        std::istringstream names(stage->parameters);
        for (std::string name; names >> name;)
            CPPUNIT_ASSERT_MESSAGE(name,
                                   coop_param_find(stage->table, nullptr, name.c_str(), nullptr));
        CPPUNIT_ASSERT(coop_stage_class_find(stage->name, nullptr) == stage);
    }
}

COOP_TEST(output_depends_on_neither_chunks_nor_what_came_before_a_reset)
{
    qa::for_each_simd([] {
        for (size_t s = 0; const coop_stage_class *stage_class = coop_stage_class_at(s); s++) {
            for (const qa::settings &option : options_of(*stage_class)) {
                qa::stage stage(*stage_class, option);
                const coop_port *input = coop_stage_input(stage.get(), 0);
                const size_t longest = std::max(input ? input->frame_items : 1,
                                                coop_stage_output(stage.get(), 0)->frame_items);
                const size_t frames = 2 + 1500 / longest;
                const buffers inputs = inputs_for(stage.get(), frames, false);
                const buffers whole = run(stage, inputs, frames, frames);
                run(stage, inputs_for(stage.get(), 1, true), 1, 1);
                const std::string label =
                    stage_class->name + (" " + (option.empty() ? "" : option.begin()->second));
                CPPUNIT_ASSERT_MESSAGE(label,
                                       whole == run(stage, inputs, frames, frames > 40 ? 37 : 1));
            }
        }
    });
}

COOP_TEST(inspection_passes_silence_and_nan_but_doubts_a_high_snr_in_pure_noise)
{
    size_t doubts = 0;
    for (size_t s = 0; const coop_stage_class *stage_class = coop_stage_class_at(s); s++) {
        if (!stage_class->inspect)
            continue;
        qa::stage stage(*stage_class, {});
        coop_stage_set(stage.get(), "snr_db", "30", nullptr);
        const size_t items = coop_stage_input(stage.get(), 0)->frame_items;
        const size_t frames = (COOP_INSPECTED_ITEMS + items - 1) / items;
        const auto passes = [&](const buffers &inputs) {
            std::vector<const void *> pointers;
            for (const auto &input : inputs)
                pointers.push_back(input.data());
            return coop_stage_inspect(stage.get(), frames, pointers.data(), nullptr) == COOP_OK;
        };
        doubts += !passes(inputs_for(stage.get(), frames, false));
        buffers inputs = inputs_for(stage.get(), frames, true);
        CPPUNIT_ASSERT_MESSAGE(stage_class->name, passes(inputs));
        for (auto &input : inputs)
            std::fill(input.begin(), input.end(), 0);
        CPPUNIT_ASSERT_MESSAGE(stage_class->name, passes(inputs));
    }
    // All but the amplifying relays and the decoder of LLRs.
    CPPUNIT_ASSERT(doubts >= 10);
}

COOP_TEST(a_batch_depends_on_its_seed_and_number_alone)
{
    for (size_t s = 0; const coop_scheme *scheme = coop_scheme_at(s); s++) {
        for (const char *preset : {"paper", "best"}) {
            coop_error error{};
            const std::shared_ptr<coop_link> link(
                coop_link_create_with(scheme, preset, nullptr, 0, -10, &error), coop_link_destroy);
            CPPUNIT_ASSERT_MESSAGE(error.message, link != nullptr);
            coop_batch both[2], second;
            CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_link_run(link.get(), 0, 0, both, 2, nullptr));
            CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_link_run(link.get(), 0, 1, &second, 1, nullptr));
            CPPUNIT_ASSERT_MESSAGE(scheme->name,
                                   std::memcmp(&both[1], &second, sizeof second) == 0);
            CPPUNIT_ASSERT_MESSAGE(scheme->name,
                                   std::memcmp(&both[0], &second, sizeof second) != 0);
        }
    }
}
