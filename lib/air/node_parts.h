// SPDX-License-Identifier: GPL-3.0-or-later
// The parameters of a node class, which may come from several tables.
#pragma once

#include "core/support.h"

#include <coop/air/node.h>

/// The parameter called `name` and its part, or NULL with an error that suggests the nearest name.
const coop_param *coop_parts_find(const coop_node_part *parts, const char *name, int *part,
                                  coop_error *error);

/// Takes a configuration for each part from `pool`, applies the settings and resolves them.
coop_status coop_parts_configure(const coop_node_part *parts, const coop_setting *settings,
                                 size_t count, coop_pool *pool, void **configs, coop_error *error);
