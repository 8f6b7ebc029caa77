// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <map>
#include <string>

namespace gr::coop
{

/// Marks the first item of a frame. Its value is the frame's length in items.
inline constexpr const char *frame_start_key = "frame_start";

/// A dictionary of what the far end must agree on, as text, with the sender under `block`.
inline constexpr const char *frame_settings_key = "frame_settings";

/// Any stage of libcoop as a block. docs/reference lists the names and their parameters, and
/// docs/blocks.md what it does with frames and tags.
class stage_block : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<stage_block>;
    using settings = std::map<std::string, std::string>;

    /// Throws std::invalid_argument with the name, value and range of a bad parameter. Beside the
    /// stage's own there are `log_name`, which its warnings use, and `length_tags`: keys separated
    /// by commas, or "auto" for every key that ends in "len" or "length".
    static sptr make(const std::string &stage, const settings &parameters = {});

    /// Changes a live parameter. Safe while streaming.
    virtual void set(const std::string &parameter, const std::string &value) = 0;

    virtual std::string get(const std::string &parameter) const = 0;

    /// Returns to the start of the stream with a new seed. Call it while the flowgraph is stopped.
    virtual void reseed(uint64_t seed) = 0;
};

} // namespace gr::coop
