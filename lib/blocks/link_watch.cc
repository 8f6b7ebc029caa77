// SPDX-License-Identifier: GPL-3.0-or-later
#include "link_watch.h"

#include "wiring.h"

#include <gnuradio/coop/stage_block.h>

#include <algorithm>
#include <cstring>
#include <sstream>
#include <utility>

namespace gr::coop
{
namespace
{

constexpr size_t bits_checked_in_full = 1 << 20;
constexpr std::chrono::seconds look_period{1};
/// A slider reaches the blocks one by one, with frames on their way. So what appears in a running
/// flowgraph must last for this many looks.
constexpr int strikes_to_report = 3;

std::vector<std::string> names_in(const coop_port *port)
{
    std::istringstream text(port->kind->agrees ? port->kind->agrees : "");
    std::vector<std::string> names;
    for (std::string name; text >> name;)
        names.push_back(name);
    return names;
}

std::optional<std::string> entry(const pmt::pmt_t &settings, const std::string &name)
{
    const pmt::pmt_t value = pmt::dict_ref(settings, pmt::intern(name), pmt::PMT_NIL);
    if (!pmt::is_symbol(value))
        return std::nullopt;
    return pmt::symbol_to_string(value);
}

std::string sender_of(const pmt::pmt_t &settings)
{
    return entry(settings, "block").value_or("the sender");
}

} // namespace

link_watch::link_watch(const gr::block &block, const coop_stage *stage, std::mutex &mutex,
                       logger_ptr logger, std::string name)
    : d_block(block), d_stage(stage), d_mutex(mutex), d_logger(std::move(logger)),
      d_name(std::move(name)), d_sample(coop_stage_input_count(stage))
{
    for (size_t o = 0; const coop_port *port = coop_stage_output(stage, o); o++)
        d_sends |= port->kind->agrees != nullptr;
    for (size_t i = 0; const coop_port *port = coop_stage_input(stage, i); i++)
        d_reads |= port->kind->agrees && port->kind->item != COOP_ITEM_BIT;
}

bool link_watch::is_settings(const tag_t &tag)
{
    static const pmt::pmt_t key = pmt::intern(frame_settings_key);
    return pmt::eq(tag.key, key);
}

std::string link_watch::name() const
{
    return d_name.empty() ? d_block.alias() : d_name;
}

std::string link_watch::get(const std::string &parameter) const
{
    const std::lock_guard lock(d_mutex);
    return coop_stage_get(d_stage, parameter.c_str(), nullptr).text;
}

bool link_watch::is_twin_of(const link_watch &other) const
{
    const std::scoped_lock lock(d_mutex, other.d_mutex);
    return coop_stage_is_twin(d_stage, other.d_stage);
}

void link_watch::report(const findings &found)
{
    for (const auto &[subject, message] : found)
        if (d_logged.insert(subject).second)
            d_logger->warn("{}: {}", name(), message);
}

void link_watch::start()
{
    d_judged_changes = d_changes;
    d_heard.clear();
    findings found;
    coop_error doubt{};
    if (const std::lock_guard lock(d_mutex); coop_stage_review(d_stage, &doubt) != COOP_OK)
        found["review"] = doubt.message;
    if (const link_watch *twin = earlier_twin(d_block))
        found["stream"] = fmt::format(
            "stream={0} and seed={1}, and {2} has stream={0} and seed={1} too, so both draw the "
            "same random values: give each a stream of its own",
            get("stream"), get("seed"), twin->name());
    for (size_t i = 0; const coop_port *port = coop_stage_input(d_stage, i); i++) {
        if (const auto fault = channel_model_fault(d_block, i))
            found[fmt::format("model {}", i)] =
                fmt::format("input {} {}", port->kind->name, *fault);
        if (port->kind->item == COOP_ITEM_BIT && port->kind->agrees)
            if (const link_watch *sender = sender_of_same_bits(d_block, i))
                for (const bool live : {false, true})
                    compare(i, sender->settings_of(0), live, found);
    }
    report(found);
}

pmt::pmt_t link_watch::settings_of(size_t output) const
{
    pmt::pmt_t settings = pmt::make_dict();
    const auto add = [&](const std::string &key, const std::string &value) {
        settings = pmt::dict_add(settings, pmt::intern(key), pmt::intern(value));
    };
    const coop_port *port = coop_stage_output(d_stage, output);
    const std::lock_guard lock(d_mutex);
    for (const std::string &parameter : names_in(port))
        if (coop_stage_heeds(d_stage, parameter.c_str()))
            add(parameter, coop_stage_get(d_stage, parameter.c_str(), nullptr).text);
        else if (parameter == "frame_length")
            add(parameter, std::to_string(port->frame_items));
    add("group", coop_stage_class_of(d_stage)->group);
    add("block", name());
    return settings;
}

bool link_watch::forwards_settings(size_t output) const
{
    const coop_port_kind *kind = coop_stage_output(d_stage, output)->kind;
    if (kind->item == COOP_ITEM_BIT && !kind->agrees)
        return false;
    return !(d_sends && d_reads) || coop_stage_class_of(d_stage)->forwards_frames;
}

void link_watch::compare(size_t input, const pmt::pmt_t &settings, bool live, findings &found) const
{
    const coop_stage_class *own = coop_stage_class_of(d_stage);
    const std::vector<std::string> names = names_in(coop_stage_input(d_stage, input));
    const bool any_group = std::count(names.begin(), names.end(), "frame_length") > 0;
    if (entry(settings, "group") != own->group && !any_group)
        return;
    const std::lock_guard lock(d_mutex);
    for (const std::string &rule : names) {
        const bool is_limit = rule[0] == '<';
        const std::string parameter = rule.substr(is_limit);
        const auto theirs = entry(settings, parameter);
        if (!theirs || !coop_stage_heeds(d_stage, parameter.c_str()))
            continue;
        const coop_param *declared =
            coop_param_find(own->table, own->parameters, parameter.c_str(), nullptr);
        if (static_cast<bool>(declared->flags & COOP_LIVE) != live)
            continue;
        const std::string ours = coop_stage_get(d_stage, parameter.c_str(), nullptr).text;
        if (is_limit ? std::stol(ours) > std::strtol(theirs->c_str(), nullptr, 10)
                     : ours != *theirs)
            found[parameter] =
                fmt::format("{0}{1}={2}, but {3} has {1}={4}", is_limit ? "it needs " : "",
                            parameter, ours, sender_of(settings), *theirs);
    }
}

void link_watch::find_duplicates(size_t input, const pmt::pmt_t &settings, findings &found) const
{
    const coop_port *port = coop_stage_input(d_stage, input);
    for (const std::string &rule : names_in(port)) {
        const auto value = rule[0] == '!' ? entry(settings, rule.substr(1)) : std::nullopt;
        if (!value)
            continue;
        for (const auto &[origin, others] : d_heard)
            if (coop_stage_input(d_stage, origin.first)->kind == port->kind &&
                origin.second != sender_of(settings) && entry(others, rule.substr(1)) == value)
                found[rule] =
                    fmt::format("{} and {} both have {}={}, and must differ", origin.second,
                                sender_of(settings), rule.substr(1), *value);
    }
}

void link_watch::hear(size_t input, const pmt::pmt_t &settings)
{
    if (!coop_stage_input(d_stage, input)->kind->agrees || !pmt::is_dict(settings))
        return;
    pmt::pmt_t &known = d_heard[{input, sender_of(settings)}];
    if (known && pmt::equal(known, settings))
        return;
    findings found;
    compare(input, settings, false, found);
    if (!known && d_changes == d_judged_changes && !d_judged)
        compare(input, settings, true, found);
    known = settings;
    find_duplicates(input, settings, found);
    report(found);
}

void link_watch::check_bits(size_t frames, const void *const *inputs)
{
    for (size_t i = 0; const coop_port *port = coop_stage_input(d_stage, i); i++) {
        if (port->kind->item != COOP_ITEM_BIT)
            continue;
        const auto *bytes = static_cast<const uint8_t *>(inputs[i]);
        const uint8_t *end = bytes + frames * port->frame_items;
        const uint8_t *packed = std::find_if(bytes, end, [](uint8_t byte) { return byte > 1; });
        if (packed != end)
            report({{fmt::format("bits {}", i),
                     fmt::format("input {} takes one bit per byte, 0 or 1, but got {}, and uses "
                                 "only its lowest bit: put Unpack K Bits with K=8 before it",
                                 port->kind->name, static_cast<int>(*packed))}});
    }
}

/// Copies frames until they are enough to inspect, however the scheduler cuts them.
bool link_watch::gather(size_t frames, const void *const *inputs)
{
    if (!coop_stage_class_of(d_stage)->inspect)
        return true;
    const size_t first_items = coop_stage_input(d_stage, 0)->frame_items;
    const size_t wanted = (COOP_INSPECTED_ITEMS + first_items - 1) / first_items;
    frames = std::min(frames, wanted - d_gathered);
    for (size_t i = 0; const coop_port *port = coop_stage_input(d_stage, i); i++) {
        const size_t frame_bytes = port->frame_items * port->item_size;
        d_sample[i].resize(wanted * frame_bytes);
        std::memcpy(&d_sample[i][d_gathered * frame_bytes], inputs[i], frames * frame_bytes);
    }
    d_gathered += frames;
    return d_gathered == wanted;
}

void link_watch::judge()
{
    findings found;
    const void *sample[COOP_MAX_PORTS] = {};
    for (size_t i = 0; i < d_sample.size(); i++)
        sample[i] = d_sample[i].data();
    coop_error doubt{};
    if (const std::lock_guard lock(d_mutex);
        coop_stage_inspect(d_stage, d_gathered, sample, &doubt) != COOP_OK)
        found["samples"] = doubt.message;
    for (const auto &[origin, settings] : d_heard)
        compare(origin.first, settings, true, found);
    const unsigned changes = d_changes;
    const bool changed = std::exchange(d_judged_changes, changes) != changes;
    std::map<std::string, int> strikes;
    for (const auto &[subject, message] : found) {
        strikes[subject] = changed ? 0 : d_strikes[subject] + 1;
        if (strikes[subject] >= (d_judged || subject != "samples" ? strikes_to_report : 1))
            report({{subject, message}});
    }
    d_strikes = strikes;
    d_judged = true;
    d_gathered = 0;
}

void link_watch::look(size_t frames, const void *const *inputs)
{
    if (d_sample.empty())
        return;
    const auto now = std::chrono::steady_clock::now();
    const bool due = now >= d_next_look;
    if (due || d_checked_bits < bits_checked_in_full) {
        check_bits(frames, inputs);
        d_checked_bits += frames * coop_stage_input(d_stage, 0)->frame_items;
    }
    if (due && gather(frames, inputs)) {
        judge();
        d_next_look = now + look_period;
    }
}

} // namespace gr::coop
