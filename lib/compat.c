// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/compat.h>

static const coop_stage_class *const no_stages[] = {NULL};

const coop_module coop_air_module = {
    .stages = no_stages,
    .nodes = (const coop_node_class *const[]){
        &coop_daf_source_node, &coop_daf_relay_node, &coop_daf_destination_node,
        &coop_nssc_source_node, &coop_nssc_relay_node, &coop_nssc_destination_node,
        &coop_ttchm_source_node, &coop_ttchm_relay_node, &coop_ttchm_destination_node, NULL}};

const coop_module coop_slots_module = {
    .stages = no_stages,
    .nodes = (const coop_node_class *const[]){&coop_jbd_user_node, &coop_jbd_relay_node,
                                              &coop_dstsk_source_node, &coop_dstsk_relay_node,
                                              &coop_dstsk_destination_node, NULL}};
