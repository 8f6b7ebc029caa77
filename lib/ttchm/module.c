// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/ttchm.h>

const coop_module coop_ttchm_module = {
    (const coop_stage_class *const[]){
        &coop_ttchm_source_stage, &coop_ttchm_relay_stage, &coop_ttchm_destination_direct_stage,
        &coop_ttchm_destination_relayed_stage, &coop_ttchm_encoder_stage, &coop_ttchm_decoder_stage,
        &coop_ttchm_mapper_stage, &coop_ttchm_demapper_stage, NULL},
    &coop_ttchm_scheme,
    (const struct coop_node_class *const[]){&coop_ttchm_source_node, &coop_ttchm_relay_node,
                                            &coop_ttchm_destination_node, NULL}};
