// SPDX-License-Identifier: GPL-3.0-or-later
// One parameter's value inside a configuration.
#pragma once

#include <coop/core/param.h>

coop_status coop_param_check(const coop_param *param, const void *config, coop_error *error);

void coop_param_copy(const coop_param *param, void *to_config, const void *from_config);
