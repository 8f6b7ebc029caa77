// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/jbd.h>

const coop_module coop_jbd_module = {
    (const coop_stage_class *const[]){&coop_jbd_user_stage, &coop_jbd_relay_stage,
                                      &coop_jbd_receiver_stage, &coop_jbd_estimator_stage,
                                      &coop_jbd_detector_stage, &coop_jbd_genie_stage, NULL},
    &coop_jbd_scheme,
    (const struct coop_node_class *const[]){&coop_jbd_user_node, &coop_jbd_relay_node, NULL}};
