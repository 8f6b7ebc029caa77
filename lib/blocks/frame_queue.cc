// SPDX-License-Identifier: GPL-3.0-or-later
#include "frame_queue.h"

#include <gnuradio/coop/stage_block.h>

namespace gr::coop
{

frame_queue::frame_queue(size_t item_size, size_t frame_items)
    : d_item_size(item_size), d_frame_items(frame_items)
{
}

bool frame_queue::is_frame_start(const tag_t &tag)
{
    static const pmt::pmt_t key = pmt::intern(frame_start_key);
    return pmt::eq(tag.key, key);
}

const pmt::pmt_t &frame_queue::padded_key()
{
    static const pmt::pmt_t key = pmt::intern("frame_padded");
    return key;
}

bool frame_queue::fits(const tag_t &frame_start) const
{
    return !pmt::is_integer(frame_start.value) ||
           pmt::to_long(frame_start.value) % static_cast<long>(d_frame_items) == 0;
}

void frame_queue::append(const uint8_t *items, size_t count)
{
    if (2 * d_start >= d_bytes.size()) {
        d_bytes.erase(d_bytes.begin(), d_bytes.begin() + d_start);
        d_start = 0;
    }
    d_bytes.insert(d_bytes.end(), items, items + count * d_item_size);
}

void frame_queue::push(const void *items, size_t count, const std::vector<tag_t> &tags)
{
    const auto *bytes = static_cast<const uint8_t *>(items);
    size_t done = 0;
    for (tag_t tag : tags) {
        append(bytes + done * d_item_size, tag.offset - done);
        done = tag.offset;
        if (is_frame_start(tag) && fits(tag))
            realign();
        tag.offset = d_popped + this->items();
        if (pmt::eq(tag.key, padded_key()))
            d_sound_until = std::min(d_sound_until, tag.offset);
        d_tags.push_back(tag);
    }
    append(bytes + done * d_item_size, count - done);
}

// Rounding to the nearest whole frame keeps this input paired with the others, whether it lost a
// few items or gained a few. Whatever comes before the first tag is no frame at all.
void frame_queue::realign()
{
    const size_t partial = items() % d_frame_items;
    const uint64_t old_end = d_popped + items();
    if (d_aligned && 2 * partial >= d_frame_items)
        pad();
    else
        d_bytes.resize(d_bytes.size() - partial * d_item_size);
    const uint64_t end = d_popped + items();
    for (auto tag = d_tags.rbegin(); tag != d_tags.rend() && tag->offset >= std::min(end, old_end);
         ++tag)
        tag->offset = end;
    d_aligned = true;
}

void frame_queue::pad()
{
    const size_t missing = (d_frame_items - items() % d_frame_items) % d_frame_items;
    d_bytes.resize(d_bytes.size() + missing * d_item_size);
}

void frame_queue::finish()
{
    d_padded_from = d_popped + items();
    d_sound_until = std::min(d_sound_until, d_padded_from);
    pad();
}

bool frame_queue::is_padded_within(size_t frames) const
{
    return d_padded_from >= d_popped && d_padded_from < d_popped + frames * d_frame_items;
}

uint64_t frame_queue::sound_items() const
{
    return d_sound_until - std::min(d_sound_until, d_popped);
}

std::vector<tag_t> frame_queue::pop(size_t frames)
{
    const size_t count = frames * d_frame_items;
    std::vector<tag_t> tags;
    for (; !d_tags.empty() && d_tags.front().offset < d_popped + count; d_tags.pop_front()) {
        tags.push_back(d_tags.front());
        tags.back().offset -= d_popped;
    }
    d_popped += count;
    d_start += count * d_item_size;
    return tags;
}

void frame_queue::clear()
{
    d_bytes.clear();
    d_tags.clear();
    d_start = d_popped = 0;
    d_padded_from = d_sound_until = UINT64_MAX;
    d_aligned = false;
}

} // namespace gr::coop
