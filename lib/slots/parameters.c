// SPDX-License-Identifier: GPL-3.0-or-later
#include "slots/parameters.h"

#include "core/support.h"

#define FIELD(member) COOP_FIELD(coop_slots_config, member)

coop_status coop_slots_resolve_air(void *config, coop_error *error)
{
    ((coop_air_config *)config)->clock = COOP_CLOCK_RECEIVER;
    return coop_air_resolve_common(config, error);
}

static const coop_param params[] = {
    {FIELD(user), COOP_INT, "1", "User", "Which user this is, from 1.", .min = 1, .max = 5},
    {FIELD(users), COOP_INT, "2", "Users", "How many there are. The same on all nodes.", .min = 1,
     .max = 5},
    {FIELD(relay), COOP_INT, "1", "Relay", "Which relay this is, from 1.", .min = 1, .max = 4},
    {FIELD(relays), COOP_INT, "2", "Relays", "How many there are. The same on all nodes.", .min = 1,
     .max = 4},
    {FIELD(chips), COOP_INT, "63", "Chips",
     "The length of the Gold codes: 31, 63 or 127. With 1 nothing is spread, and the senders take "
     "turns. The same on all nodes.",
     .min = 1, .max = 127},
    {FIELD(max_latency), COOP_INT, "100000", "Latency limit (samples)",
     "The most that any node's lead and radio together may take from receiving to transmitting. "
     "It sets how many rounds a relay holds a frame. It counts samples_per_symbol to a symbol, and "
     "is the same time on all nodes. With sample_rate, the default is at least 0.1 s.",
     .min = 0, .max = 1 << 25},
    {FIELD(tx_offset), COOP_REAL, "auto", "Transmit offset (samples)",
     "How late the radio transmits, beyond the lead. A number holds until the node hears itself. "
     "auto is 0 for timed bursts, and otherwise sends no data until then.",
     .min = -(1 << 24), .max = 1 << 25, .flags = COOP_AUTO},
    {FIELD(timing_error), COOP_REAL, "0", "Timing error (symbols)",
     "Sends the data this late, to try what the scheme tolerates.", .min = -32, .max = 32},
    {FIELD(carrier_error), COOP_REAL, "0", "Carrier error",
     "Sends and reads the data this high, in cycles per symbol, to try what the scheme tolerates.",
     .min = -0.1, .max = 0.1},
    {FIELD(max_latency_s), COOP_REAL, "auto", "Latency limit (s)",
     "Replaces max_latency, unless it is auto.", .min = 0, .max = 1000, .flags = COOP_AUTO},
    {FIELD(tx_offset_s), COOP_REAL, "auto", "Transmit offset (s)",
     "Replaces tx_offset, unless it is auto.", .min = -1000, .max = 1000, .flags = COOP_AUTO},
    {0},
};

const coop_table coop_slots_table = {sizeof(coop_slots_config), params, NULL};

coop_status coop_slots_resolve_times(coop_slots_config *config, const coop_air_config *air,
                                     double most_symbols, coop_error *error)
{
    coop_slots_config *c = config;
    const coop_air_shared_time latency = {"max_latency", 100000, 2,
                                          fmin(0.1, most_symbols / air->symbol_rate), 1 << 25};
    if (coop_air_resolve_shared(air, &latency, &c->max_latency, &c->max_latency_s, error) !=
        COOP_OK)
        return COOP_BAD_PARAMETER;
    return coop_air_resolve_own(air, "tx_offset", 1 << 25, &c->tx_offset, &c->tx_offset_s, error);
}

coop_status coop_slots_check_number(const char *name, int number, int count, coop_error *error)
{
    if (number <= count)
        return COOP_OK;
    return coop_fail(error, COOP_BAD_PARAMETER, "%s=%d is not allowed: there are only %d", name,
                     number, count);
}
