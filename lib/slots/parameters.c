// SPDX-License-Identifier: GPL-3.0-or-later
#include "slots/parameters.h"

#include "core/support.h"

#define AIR(member) COOP_FIELD(coop_air_config, member)
#define FIELD(member) COOP_FIELD(coop_slots_config, member)

// clang-format off
#define AIR_PARAMS(default_bytes, most_bytes)                                                      \
    {AIR(samples_per_symbol), COOP_INT, "2", "Samples per symbol",                                 \
     "A symbol is one chip, or one sample of an OFDM block. All nodes need the same symbol rate.", \
     .min = 2, .max = COOP_BURST_MAX_OVERSAMPLING},                                                \
    {AIR(frame_bytes), COOP_INT, default_bytes, "Frame bytes",                                     \
     "The data that a user sends in one round; a longer PDU is split. The same on all nodes.",     \
     .min = 16, .max = (most_bytes)},                                                              \
    {AIR(amplitude), COOP_REAL, "0.25", "Amplitude",                                               \
     "The RMS of what is sent, as a share of full scale. Peaks are limited to full scale.",        \
     .min = 0, .max = 1, .flags = COOP_LIVE},                                                      \
    {AIR(timed), COOP_BOOL, "false", "Timed bursts (UHD)",                                         \
     "Sends bursts whose tx_time comes from rx_time, for a USRP. Otherwise the output is one "     \
     "continuous stream, as Soapy needs.", .flags = COOP_BLOCK_ONLY},                              \
    {AIR(lead), COOP_INT, "32768", "Lead (samples)",                                               \
     "How long after a received sample its answer is due, so that the radio never runs dry.",      \
     .min = 0, .max = 1 << 24},                                                                    \
    {AIR(session), COOP_INT, "auto", "Session",                                                    \
     "Marks the frames of one transfer; auto draws it.",                                           \
     .min = 0, .max = UINT16_MAX, .flags = COOP_AUTO}
// clang-format on

static const coop_param jbd_air_params[] = {AIR_PARAMS("240", 2000), {0}};
static const coop_param dstsk_air_params[] = {AIR_PARAMS("52", 900), {0}};

static coop_status resolve_air(void *config, coop_error *error)
{
    ((coop_air_config *)config)->clock = COOP_CLOCK_RECEIVER;
    return coop_air_table.resolve(config, error);
}

const coop_table coop_jbd_air_table = {sizeof(coop_air_config), jbd_air_params, resolve_air};
const coop_table coop_dstsk_air_table = {sizeof(coop_air_config), dstsk_air_params, resolve_air};

static const coop_param params[] = {
    {FIELD(user), COOP_INT, "1", "User", "Which user this is, from 1.", .min = 1, .max = 5},
    {FIELD(users), COOP_INT, "2", "Users", "How many there are. The same on all nodes.", .min = 1,
     .max = 5},
    {FIELD(relay), COOP_INT, "1", "Relay", "Which relay this is, from 1.", .min = 1, .max = 4},
    {FIELD(relays), COOP_INT, "2", "Relays", "How many there are. The same on all nodes.", .min = 1,
     .max = 4},
    {FIELD(chips), COOP_INT, "63", "Chips",
     "The length of the Gold codes: 31, 63 or 127. The same on all nodes.", .min = 31, .max = 127},
    {FIELD(max_latency), COOP_INT, "100000", "Latency limit (samples)",
     "The most that any node's lead and radio together may take from receiving to transmitting. "
     "It sets how many rounds a relay holds a frame. The same time on all nodes.",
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
    {0},
};

const coop_table coop_slots_table = {sizeof(coop_slots_config), params, NULL};

coop_status coop_slots_check_number(const char *name, int number, int count, coop_error *error)
{
    if (number <= count)
        return COOP_OK;
    return coop_fail(error, COOP_BAD_PARAMETER, "%s=%d is not allowed: there are only %d", name,
                     number, count);
}
