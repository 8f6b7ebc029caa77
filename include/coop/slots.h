// SPDX-License-Identifier: GPL-3.0-or-later
// The nodes of the schemes in which several radios transmit at once, on the slots of one beacon.
// docs/slots.md gives the format and the limits.
#pragma once

#include <coop/air/node.h>
#include <coop/compat.h>

COOP_BEGIN_DECLS

/// The second part of each node's parameters.
typedef struct {
    int user, users;
    int relay, relays;
    int chips;
    int max_latency;
    double tx_offset;
    double timing_error, carrier_error;
    double max_latency_s, tx_offset_s;
} coop_slots_config;

extern const coop_table coop_slots_table;

COOP_END_DECLS
