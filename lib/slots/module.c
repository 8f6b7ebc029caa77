// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/slots.h>

const coop_module coop_slots_module = {
    .stages = (const coop_stage_class *const[]){NULL},
    .nodes = (const coop_node_class *const[]){&coop_jbd_user_node, &coop_jbd_relay_node,
                                              &coop_dstsk_source_node, &coop_dstsk_relay_node,
                                              &coop_dstsk_destination_node, NULL}};
