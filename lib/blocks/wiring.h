// SPDX-License-Identifier: GPL-3.0-or-later
// What the connections of a started flowgraph tell about one of our blocks.
#pragma once

#include "link_watch.h"

#include <optional>

namespace gr::coop
{

/// A block made before this one that draws the same random values, where their signals meet.
const link_watch *earlier_twin(const gr::block &block);

/// The sender that reads the same stream as this input, if there is just one.
const link_watch *sender_of_same_bits(const gr::block &block, size_t input);

/// What is wrong with a stock Channel Model between this input and its sender, to follow the
/// input's name in a sentence.
std::optional<std::string> channel_model_fault(const gr::block &block, size_t input);

/// The blocks whose samples reach this one, in the order in which they were made.
std::vector<const gr::block *> blocks_before(const gr::block &block);

} // namespace gr::coop
