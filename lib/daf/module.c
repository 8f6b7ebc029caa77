// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/daf.h>

const coop_module coop_daf_module = {
    (const coop_stage_class *const[]){&coop_daf_source_stage, &coop_daf_relay_stage,
                                      &coop_daf_destination_stage, NULL},
    &coop_daf_scheme,
    (const struct coop_node_class *const[]){&coop_daf_source_node, &coop_daf_relay_node,
                                            &coop_daf_destination_node, NULL}};
