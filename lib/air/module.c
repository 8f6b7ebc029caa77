// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/air.h>

const coop_module coop_air_module = {
    .stages = (const coop_stage_class *const[]){NULL},
    .nodes = (const coop_node_class *const[]){
        &coop_daf_source_node, &coop_daf_relay_node, &coop_daf_destination_node,
        &coop_nssc_source_node, &coop_nssc_relay_node, &coop_nssc_destination_node,
        &coop_ttchm_source_node, &coop_ttchm_relay_node, &coop_ttchm_destination_node, NULL}};
