// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/dstsk.h>

const coop_module coop_dstsk_module = {
    (const coop_stage_class *const[]){&coop_dstsk_source_stage, &coop_dstsk_uplink_stage,
                                      &coop_dstsk_relay_stage, &coop_dstsk_transmitter_stage,
                                      &coop_dstsk_downlink_stage, &coop_dstsk_destination_stage,
                                      &coop_dstsk_modulator_stage, &coop_dstsk_msdsd_stage, NULL},
    &coop_dstsk_scheme,
    (const struct coop_node_class *const[]){&coop_dstsk_source_node, &coop_dstsk_relay_node,
                                            &coop_dstsk_destination_node, NULL}};
