// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/channel.h>

const coop_module coop_channel_module = {
    (const coop_stage_class *const[]){&coop_channel_stage, &coop_fading_source_stage,
                                      &coop_noise_source_stage, &coop_adder_stage,
                                      &coop_multipath_channel_stage, NULL},
    NULL};
