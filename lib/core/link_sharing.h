// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <coop/core.h>

/// As coop_link_add, for a stage that keeps nothing between frames and draws nothing. The nodes of
/// one class and one `config` pointer then take turns with one object, whose memory stays in the
/// cache. What `config` points to must not change between the calls.
coop_wire coop_link_add_shared(coop_link *link, const coop_stage_class *stage_class,
                               const void *config, const coop_wire *inputs, size_t count);
