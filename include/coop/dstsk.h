// SPDX-License-Identifier: GPL-3.0-or-later
// Successive relaying with differential space-time shift keying, after Zhang, Chen and Hanzo.
// docs/dstsk.md has the reference, the model and the corrections.
#pragma once

#include <coop/dstsk/codebook.h>
#include <coop/dstsk/coding.h>
#include <coop/dstsk/config.h>
#include <coop/dstsk/exit.h>
#include <coop/dstsk/msdsd.h>

COOP_BEGIN_DECLS

/// These take a coop_dstsk_config that starts from coop_dstsk_stage_table.
extern const coop_stage_class coop_dstsk_source_stage, coop_dstsk_relay_stage,
    coop_dstsk_transmitter_stage, coop_dstsk_destination_stage, coop_dstsk_uplink_stage,
    coop_dstsk_downlink_stage, coop_dstsk_modulator_stage, coop_dstsk_msdsd_stage;
extern const coop_scheme coop_dstsk_scheme;
extern const coop_module coop_dstsk_module;

COOP_END_DECLS
