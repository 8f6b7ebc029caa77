// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/core.h>

const coop_module coop_core_module = {
    (const coop_stage_class *const[]){&coop_bit_source_stage, &coop_error_counter_stage,
                                      &coop_symbol_counter_stage, NULL},
    NULL};
