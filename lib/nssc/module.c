// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/nssc.h>

const coop_module coop_nssc_module = {
    (const coop_stage_class *const[]){
        &coop_nssc_source_stage, &coop_nssc_relay_stage, &coop_nssc_destination_stage,
        &coop_nssc_alamouti_encoder_stage, &coop_nssc_alamouti_combiner_stage, NULL},
    &coop_nssc_scheme,
    (const struct coop_node_class *const[]){&coop_nssc_source_node, &coop_nssc_relay_node,
                                            &coop_nssc_destination_node, NULL}};
