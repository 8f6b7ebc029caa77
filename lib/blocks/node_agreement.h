// SPDX-License-Identifier: GPL-3.0-or-later
// Nodes in one flowgraph need not guess each other's settings from bursts: they can ask.
#pragma once

#include <gnuradio/coop/node_block.h>

#include <optional>

namespace gr::coop
{

/// How the nodes whose samples reach `block` differ from it, if they do. It takes their locks.
std::optional<std::string> disagreement(const node_block &block, const coop_node_class &own,
                                        const coop_node *node);

} // namespace gr::coop
