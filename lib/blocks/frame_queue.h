// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/tags.h>

#include <deque>
#include <vector>

namespace gr::coop
{

/// Collects one input into whole frames, so that frames need not fit GNU Radio's buffers.
class frame_queue
{
public:
    frame_queue(size_t item_size, size_t frame_items);

    /// `tags` are in order, with offsets counted from `items`.
    void push(const void *items, size_t count, const std::vector<tag_t> &tags);

    /// Completes a partial last frame with zeros.
    void finish();

    /// Whether `finish` did so to one of the next frames.
    bool is_padded_within(size_t frames) const;

    /// How many items from the front precede any padding, here or in a block upstream.
    uint64_t sound_items() const;

    /// Removes frames, and returns their tags with offsets counted from the first item removed.
    std::vector<tag_t> pop(size_t frames);

    void clear();

    const void *front() const { return d_bytes.data() + d_start; }
    size_t items() const { return (d_bytes.size() - d_start) / d_item_size; }
    size_t frames() const { return items() / d_frame_items; }
    size_t frame_items() const { return d_frame_items; }

    static bool is_frame_start(const tag_t &tag);

    /// Of the tag on a last frame that was made from padded samples.
    static const pmt::pmt_t &padded_key();

    /// Whether a frame-start tag announces a whole number of this queue's frames.
    bool fits(const tag_t &frame_start) const;

private:
    void append(const uint8_t *items, size_t count);
    void realign();
    void pad();

    size_t d_item_size;
    size_t d_frame_items;
    std::vector<uint8_t> d_bytes;
    size_t d_start = 0;
    uint64_t d_popped = 0;    ///< items
    std::deque<tag_t> d_tags; ///< offsets count from the first item ever kept
    uint64_t d_padded_from = UINT64_MAX, d_sound_until = UINT64_MAX;
    bool d_aligned = false;
};

} // namespace gr::coop
