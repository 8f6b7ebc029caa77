// SPDX-License-Identifier: GPL-3.0-or-later
// What the slotted nodes' parameter lists share.
#pragma once

#include <coop/slots.h>

/// Tables of coop_air_config with the defaults that suit each scheme.
extern const coop_table coop_jbd_air_table, coop_dstsk_air_table;

#define COOP_SLOTS_AIR_NAMES "samples_per_symbol frame_bytes amplitude timed lead session"
#define COOP_SLOTS_NAMES "max_latency tx_offset"
#define COOP_SLOTS_SENDER_NAMES COOP_SLOTS_NAMES " timing_error carrier_error"

/// Refuses, say, user=3 with users=2.
coop_status coop_slots_check_number(const char *name, int number, int count, coop_error *error);
