// SPDX-License-Identifier: GPL-3.0-or-later
// Successive relaying with differential space-time shift keying, after Zhang, Chen and Hanzo,
// "Differential Space-Time Shift Keying-Aided Successive-Relaying-Assisted Decode-and-Forward
// Cooperative Multiuser CDMA". Equation numbers are theirs; docs/dstsk.md has the model and the
// corrections.
//
// Users send spread DPSK, (4) and (5), to two arrays of relays that take turns to listen and to
// send. An array decodes every user, and forwards their bits together as DSTSK, (21) to (23). No
// receiver estimates a channel: each detects a window of symbols at once, (8) to (20).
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
extern const struct coop_node_class coop_dstsk_source_node, coop_dstsk_relay_node,
    coop_dstsk_destination_node;
extern const coop_module coop_dstsk_module;

COOP_END_DECLS
