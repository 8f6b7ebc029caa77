// SPDX-License-Identifier: GPL-3.0-or-later
#include "errors.h"
#include "frame_queue.h"

#include <coop/core.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/coop/stage_block.h>
#include <gnuradio/io_signature.h>

#include <algorithm>
#include <cstring>
#include <mutex>

namespace gr::coop
{
namespace
{

using stage_ptr = std::unique_ptr<coop_stage, decltype(&coop_stage_destroy)>;
using port_list = std::vector<coop_port>;

/// How many items an input may run ahead of another, beyond two frames.
constexpr size_t max_lead = 1 << 22;

port_list ports_of(const coop_stage *stage, decltype(&coop_stage_input) port_at)
{
    port_list ports;
    while (const coop_port *port = port_at(stage, ports.size()))
        ports.push_back(*port);
    return ports;
}

io_signature::sptr signature(const port_list &ports, size_t required)
{
    if (ports.empty())
        return io_signature::make(0, 0, 0);
    std::vector<int> sizes;
    for (const coop_port &port : ports)
        sizes.push_back(static_cast<int>(port.item_size));
    return io_signature::makev(std::min(required, ports.size()), ports.size(), sizes);
}

/// Rounds up when the frame grows and down when it shrinks, so that a tag which passes a
/// modulator and its demodulator returns to its own bit.
uint64_t map_offset(uint64_t offset, uint64_t from, uint64_t to)
{
    return offset / from * to + (offset % from * to + (to > from ? from - 1 : 0)) / from;
}

class stage_block_impl : public stage_block
{
public:
    explicit stage_block_impl(stage_ptr stage)
        : gr::block(coop_stage_class_of(stage.get())->name,
                    signature(ports_of(stage.get(), coop_stage_input), COOP_MAX_PORTS),
                    signature(ports_of(stage.get(), coop_stage_output), 1)),
          d_stage(std::move(stage)), d_outputs(ports_of(d_stage.get(), coop_stage_output)),
          d_held(d_outputs.size())
    {
        set_tag_propagation_policy(TPP_DONT);
        for (const coop_port &port : ports_of(d_stage.get(), coop_stage_input))
            d_inputs.emplace_back(port.item_size, port.frame_items);
        for (const coop_port &port : d_outputs)
            d_longest = std::max(d_longest, port.frame_items);
        d_released = d_longest;
    }

    void set(const std::string &parameter, const std::string &value) override
    {
        const std::lock_guard lock(d_mutex);
        coop_error error{};
        coop_stage_set(d_stage.get(), parameter.c_str(), value.c_str(), &error);
        throw_if_failed(error);
    }

    std::string get(const std::string &parameter) const override
    {
        const std::lock_guard lock(d_mutex);
        coop_error error{};
        const coop_text value = coop_stage_get(d_stage.get(), parameter.c_str(), &error);
        throw_if_failed(error);
        return value.text;
    }

    void reseed(uint64_t seed) override
    {
        const std::lock_guard lock(d_mutex);
        coop_stage_reseed(d_stage.get(), seed);
        for (frame_queue &input : d_inputs)
            input.clear();
        d_released = d_longest;
    }

    // The scheduler waits for every input that is asked for, and ends the block when one of them
    // has ended. So ask for nothing while there is anything to do, and then for one item of one.
    void forecast(int, gr_vector_int &required) override
    {
        std::fill(required.begin(), required.end(), 0);
        if (is_holding())
            return;
        bool can_take = false;
        for (size_t i = 0; i < d_inputs.size(); i++) {
            const auto [available, ended] = upstream(i);
            can_take |= available && wants(i);
            if (available || !ended || d_inputs[i].frames() > 0)
                continue;
            if (d_inputs[i].items() == 0) {
                required[i] = 1;
                return;
            }
            d_logger->warn("input {} ended inside a frame, which was completed with zeros", i);
            d_inputs[i].pad();
        }
        const auto starved = std::find_if(d_inputs.begin(), d_inputs.end(), is_starved);
        if (!can_take && starved != d_inputs.end())
            required[starved - d_inputs.begin()] = 1;
    }

    int general_work(int space, gr_vector_int &available, gr_vector_const_void_star &in,
                     gr_vector_void_star &out) override
    {
        if (!is_holding()) {
            take_inputs(available, in);
            const size_t fitting = space / d_longest;
            size_t frames = std::max<size_t>(fitting, 1);
            for (const frame_queue &input : d_inputs)
                frames = std::min(frames, input.frames());
            if (frames == 0)
                return 0;
            process(frames, out, fitting > 0);
        }
        if (is_holding())
            release_held(space, out);
        return WORK_CALLED_PRODUCE;
    }

private:
    static bool is_starved(const frame_queue &input) { return input.frames() == 0; }

    bool is_holding() const { return d_released < d_longest; }

    std::pair<bool, bool> upstream(size_t input) const
    {
        const buffer_reader_sptr reader = detail()->input(input);
        const gr::thread::scoped_lock lock(*reader->mutex());
        return {reader->items_available() > 0, reader->done()};
    }

    /// An early input is taken in while another is late. Left in its buffer, it would stall the
    /// source that both paths share, and the late one would never arrive.
    bool wants(size_t input) const
    {
        const frame_queue &queue = d_inputs[input];
        return queue.items() < 2 * queue.frame_items() + max_lead &&
               std::any_of(d_inputs.begin(), d_inputs.end(), is_starved);
    }

    void take_inputs(const gr_vector_int &available, const gr_vector_const_void_star &in)
    {
        // Inputs that already hold a frame go last, and only if another is still short of one.
        bool taken[COOP_MAX_PORTS] = {};
        for (const bool starved : {true, false}) {
            for (size_t i = 0; i < d_inputs.size(); i++) {
                if (taken[i] || is_starved(d_inputs[i]) != starved || !wants(i))
                    continue;
                taken[i] = true;
                get_tags_in_window(d_tags, i, 0, available[i]);
                std::stable_sort(d_tags.begin(), d_tags.end(), tag_t::offset_compare);
                for (tag_t &tag : d_tags)
                    tag.offset -= nitems_read(i);
                d_inputs[i].push(in[i], available[i], d_tags);
                consume(i, available[i]);
            }
        }
    }

    /// Without room for a whole frame, one is made aside and released piece by piece.
    void process(size_t frames, const gr_vector_void_star &out, bool in_place)
    {
        const void *inputs[COOP_MAX_PORTS] = {};
        void *outputs[COOP_MAX_PORTS] = {};
        for (size_t i = 0; i < d_inputs.size(); i++)
            inputs[i] = d_inputs[i].front();
        for (size_t o = 0; o < d_outputs.size(); o++) {
            const bool direct = in_place && o < out.size();
            const size_t bytes = frames * d_outputs[o].frame_items * d_outputs[o].item_size;
            if (!direct && d_held[o].size() < bytes)
                d_held[o].resize(bytes);
            outputs[o] = direct ? out[o] : d_held[o].data();
        }
        {
            const std::lock_guard lock(d_mutex);
            coop_stage_process(d_stage.get(), frames, inputs, outputs);
        }
        std::vector<std::vector<tag_t>> tags;
        for (frame_queue &input : d_inputs)
            tags.push_back(input.pop(frames));
        for (size_t o = 0; o < out.size(); o++) {
            forward_tags(tags, frames, o);
            if (in_place)
                produce(o, frames * d_outputs[o].frame_items);
        }
        d_released = in_place ? d_longest : 0;
    }

    void forward_tags(const std::vector<std::vector<tag_t>> &input_tags, size_t frames,
                      size_t output)
    {
        const size_t length = d_outputs[output].frame_items;
        std::multimap<uint64_t, tag_t> tags;
        const auto add_once = [&](const tag_t &tag) {
            const auto [first, last] = tags.equal_range(tag.offset);
            if (std::none_of(first, last, [&](const auto &other) {
                    return pmt::eq(other.second.key, tag.key) &&
                           (frame_queue::is_frame_start(tag) ||
                            pmt::equal(other.second.value, tag.value));
                }))
                tags.emplace(tag.offset, tag);
        };
        for (size_t f = 0; f < frames && coop_stage_class_of(d_stage.get())->starts_frames; f++) {
            tag_t start;
            start.offset = f * length;
            start.key = pmt::intern(frame_start_key);
            start.value = pmt::from_long(length);
            add_once(start);
        }
        for (size_t i = 0; i < d_inputs.size(); i++) {
            const size_t from = d_inputs[i].frame_items();
            for (tag_t tag : input_tags[i]) {
                if (frame_queue::is_frame_start(tag) && !d_inputs[i].fits(tag))
                    continue;
                if (frame_queue::is_frame_start(tag) && pmt::is_integer(tag.value))
                    tag.value = pmt::from_long(pmt::to_long(tag.value) / from * length);
                tag.offset = map_offset(tag.offset, from, length);
                add_once(tag);
            }
        }
        for (auto &[offset, tag] : tags) {
            tag.offset += nitems_written(output);
            add_item_tag(output, tag);
        }
    }

    /// All outputs advance in proportion and end in one call: a reader that saw its stream end
    /// earlier would stop this block with the others unfinished.
    void release_held(size_t space, const gr_vector_void_star &out)
    {
        const size_t until = std::min(d_longest, d_released + space);
        for (size_t o = 0; o < out.size(); o++) {
            const coop_port &port = d_outputs[o];
            const size_t first = d_released * port.frame_items / d_longest;
            const size_t count = until * port.frame_items / d_longest - first;
            std::memcpy(out[o], d_held[o].data() + first * port.item_size, count * port.item_size);
            produce(o, count);
        }
        d_released = until;
    }

    stage_ptr d_stage;
    mutable std::mutex d_mutex; ///< guards the stage
    std::vector<frame_queue> d_inputs;
    port_list d_outputs;
    std::vector<std::vector<uint8_t>> d_held;
    size_t d_longest = 1; ///< the most items in a frame of any output
    size_t d_released;    ///< of the held frame, in items of that output
    std::vector<tag_t> d_tags;
};

} // namespace

stage_block::sptr stage_block::make(const std::string &stage, const settings &parameters)
{
    std::vector<coop_setting> list;
    for (const auto &[name, value] : parameters)
        list.push_back({name.c_str(), value.c_str()});
    coop_error error{};
    const coop_stage_class *stage_class = coop_stage_class_find(stage.c_str(), &error);
    throw_if_failed(error);
    stage_ptr created(coop_stage_create_with(stage_class, list.data(), list.size(), &error),
                      coop_stage_destroy);
    throw_if_failed(error);
    return gnuradio::make_block_sptr<stage_block_impl>(std::move(created));
}

} // namespace gr::coop
