// SPDX-License-Identifier: GPL-3.0-or-later
#include "batching.h"
#include "frame_queue.h"
#include "length_tags.h"
#include "link_watch.h"
#include "stage_ptr.h"

#include <coop/core.h>
#include <coop/core/counter.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/coop/stage_block.h>
#include <gnuradio/io_signature.h>

#include <algorithm>
#include <cstring>
#include <mutex>
#include <utility>

namespace gr::coop
{
namespace
{

using port_list = std::vector<coop_port>;

/// How many items an input may run ahead of another, beyond two frames.
constexpr size_t max_lead = 1 << 22;

/// Items from one `frame_settings` tag to the next, for a reader that joins late.
constexpr size_t settings_period = 1 << 20;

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

class stage_block_impl : public stage_block, public watched
{
public:
    stage_block_impl(stage_ptr stage, const std::string &log_name, const std::string &length_keys)
        : gr::block(coop_stage_class_of(stage.get())->name,
                    signature(ports_of(stage.get(), coop_stage_input), COOP_MAX_PORTS),
                    signature(ports_of(stage.get(), coop_stage_output), 1)),
          d_stage(std::move(stage)), d_outputs(ports_of(d_stage.get(), coop_stage_output)),
          d_held(d_outputs.size()), d_watch(*this, d_stage.get(), d_mutex, d_logger, log_name),
          d_length_tags(length_keys), d_settings(d_outputs.size())
    {
        set_tag_propagation_policy(TPP_DONT);
        for (const coop_port &port : ports_of(d_stage.get(), coop_stage_input))
            d_inputs.emplace_back(port.item_size, port.frame_items);
        for (const coop_port &port : d_outputs)
            d_longest = std::max(d_longest, port.frame_items);
        d_released = d_longest;
    }

    const link_watch &watch() const override { return d_watch; }

    bool check_topology(int inputs, int outputs) override
    {
        d_batching.ask_for_buffers(d_stage.get(), inputs, outputs);
        return true;
    }

    bool start() override
    {
        d_batching.start();
        d_watch.start();
        d_changed = true;
        return true;
    }

    void set(const std::string &parameter, const std::string &value) override
    {
        const std::lock_guard lock(d_mutex);
        coop_error error{};
        coop_stage_set(d_stage.get(), parameter.c_str(), value.c_str(), &error);
        throw_if_failed(error);
        d_watch.note_change();
        d_changed = true;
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
        d_frames = 0;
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
            if (!is_counter())
                d_logger->warn("input {} ended inside a frame, which was completed with zeros", i);
            d_inputs[i].finish();
        }
        const auto starved = std::find_if(d_inputs.begin(), d_inputs.end(), is_starved);
        if (!can_take && starved != d_inputs.end())
            required[starved - d_inputs.begin()] = 1;
    }

    int general_work(int space, gr_vector_int &available, gr_vector_const_void_star &in,
                     gr_vector_void_star &out) override
    {
        if (!is_holding()) {
            if (std::any_of(d_inputs.begin(), d_inputs.end(), is_starved) &&
                d_batching.gather(available))
                return 0;
            take_inputs(available, in);
            const size_t fitting = space / d_longest;
            size_t frames = std::max<size_t>(fitting, 1);
            for (const frame_queue &input : d_inputs)
                frames = std::min(frames, input.frames());
            if (frames == 0)
                return 0;
            process(frames, out, fitting > 0);
            d_batching.note_work();
        }
        if (is_holding())
            release_held(space, out);
        return WORK_CALLED_PRODUCE;
    }

private:
    static bool is_starved(const frame_queue &input) { return input.frames() == 0; }

    bool is_counter() const { return coop_stage_is_counter(d_stage.get()); }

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
                for (tag_t &tag : d_tags) {
                    tag.offset -= nitems_read(i);
                    if (link_watch::is_settings(tag))
                        d_watch.hear(i, tag.value);
                }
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
        d_watch.look(frames, inputs);
        {
            const std::lock_guard lock(d_mutex);
            if (is_counter())
                count_sound_bits(frames, inputs, outputs);
            else
                coop_stage_process(d_stage.get(), frames, inputs, outputs);
        }
        const bool ends_spoiled = is_last_spoiled(frames);
        std::vector<std::vector<tag_t>> tags;
        for (frame_queue &input : d_inputs)
            tags.push_back(input.pop(frames));
        const bool changed = d_changed && d_changed.exchange(false);
        for (size_t o = 0; o < out.size(); o++) {
            if (d_outputs[o].kind->agrees)
                tag_settings(frames, o, changed);
            forward_tags(tags, frames, o);
            if (ends_spoiled)
                add_item_tag(o, nitems_written(o) + (frames - 1) * d_outputs[o].frame_items,
                             frame_queue::padded_key(), pmt::PMT_T);
            if (in_place)
                produce(o, frames * d_outputs[o].frame_items);
        }
        d_frames += frames;
        d_released = in_place ? d_longest : 0;
    }

    /// Zeros after bits are only more bits, but zeros for samples can spoil all of their frame. A
    /// first frame is not marked, since a counter would be left with nothing.
    bool is_last_spoiled(size_t frames) const
    {
        for (size_t i = 0; i < d_inputs.size(); i++)
            if (d_inputs[i].is_padded_within(frames) &&
                coop_stage_input(d_stage.get(), i)->kind->item != COOP_ITEM_BIT)
                return d_frames + frames > 1;
        return false;
    }

    void count_sound_bits(size_t frames, const void *const *in, void *const *out)
    {
        const size_t length = d_inputs[0].frame_items();
        const uint64_t sound = std::min(d_inputs[0].sound_items(), d_inputs[1].sound_items());
        const size_t whole = std::min<uint64_t>(frames, sound / length);
        coop_stage_process(d_stage.get(), whole, in, out);
        for (size_t f = whole; f < frames; f++) {
            const auto *received = static_cast<const uint8_t *>(in[1]) + f * length;
            coop_counter_process_part(d_stage.get(), f == whole ? sound % length : 0,
                                      static_cast<const uint8_t *>(in[0]) + f * length,
                                      std::vector(received, received + length).data(),
                                      static_cast<float *>(out[0]) + f,
                                      static_cast<int32_t *>(out[1]) + f);
        }
    }

    void tag_settings(size_t frames, size_t output, bool changed)
    {
        static const pmt::pmt_t key = pmt::intern(frame_settings_key);
        const size_t length = d_outputs[output].frame_items;
        const size_t period = std::max<size_t>(settings_period / length, 1);
        size_t next = (period - d_frames % period) % period;
        pmt::pmt_t &current = d_settings[output];
        if (changed) {
            const pmt::pmt_t before = std::exchange(current, d_watch.settings_of(output));
            if (next > 0 && !(before && pmt::equal(before, current)))
                add_item_tag(output, nitems_written(output), key, current);
        }
        for (; next < frames; next += period)
            add_item_tag(output, nitems_written(output) + next * length, key, current);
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
                if (frame_queue::is_frame_start(tag)) {
                    if (!d_inputs[i].fits(tag))
                        continue;
                    if (pmt::is_integer(tag.value))
                        tag.value = pmt::from_long(pmt::to_long(tag.value) / from * length);
                } else if (link_watch::is_settings(tag)) {
                    if (!d_watch.forwards_settings(output))
                        continue;
                } else if (const auto owner = d_length_tags.input_of(tag, i)) {
                    // Both ends move as tags do, so packets that touched still touch.
                    const uint64_t end = tag.offset + pmt::to_long(tag.value);
                    const uint64_t items =
                        map_offset(end, from, length) - map_offset(tag.offset, from, length);
                    if (*owner != i || items == 0)
                        continue;
                    tag.value = pmt::from_long(static_cast<long>(items));
                }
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
    batching d_batching{*this};
    link_watch d_watch;
    length_tags d_length_tags;
    std::vector<pmt::pmt_t> d_settings; ///< what each output's frame_settings tag last said
    std::atomic<bool> d_changed{true};  ///< they may be out of date
    uint64_t d_frames = 0;
};

} // namespace

stage_block::sptr stage_block::make(const std::string &stage, const settings &parameters)
{
    settings own = parameters;
    const auto take = [&](const char *name, const char *otherwise) {
        const auto entry = own.extract(name);
        return entry ? entry.mapped() : otherwise;
    };
    const std::string log_name = take("log_name", ""), length_keys = take("length_tags", "auto");
    return gnuradio::make_block_sptr<stage_block_impl>(make_stage(stage, own), log_name,
                                                       length_keys);
}

} // namespace gr::coop
