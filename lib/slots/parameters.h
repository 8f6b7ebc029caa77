// SPDX-License-Identifier: GPL-3.0-or-later
// What the slotted nodes' parameter lists share.
#pragma once

#include "air/role.h"

#include <coop/slots.h>

/// For a scheme's own table of coop_air_config, with the frame size that suits it.
// clang-format off
#define COOP_SLOTS_AIR_PARAMS(default_bytes, most_bytes)                                           \
    {COOP_FIELD(coop_air_config, samples_per_symbol), COOP_INT, "2", "Samples per symbol",         \
     "A symbol is one chip, or one sample of an OFDM block. All nodes need the same symbol rate.", \
     .min = 2, .max = COOP_BURST_MAX_OVERSAMPLING},                                                \
    {COOP_FIELD(coop_air_config, frame_bytes), COOP_INT, default_bytes, "Frame bytes",             \
     "The data that a user sends in one round; a longer PDU is split. The same on all nodes.",     \
     .min = 16, .max = (most_bytes)},                                                              \
    {COOP_FIELD(coop_air_config, amplitude), COOP_REAL, "0.25", "Amplitude",                       \
     "The RMS of what is sent, as a share of full scale. Peaks are limited to full scale.",        \
     .min = 0, .max = 1, .flags = COOP_LIVE},                                                      \
    {COOP_FIELD(coop_air_config, timed), COOP_BOOL, "false", "Timed bursts (UHD)",                 \
     "Sends bursts whose tx_time comes from rx_time, for a USRP. Otherwise the output is one "     \
     "continuous stream, as Soapy needs.", .flags = COOP_BLOCK_ONLY},                              \
    {COOP_FIELD(coop_air_config, lead), COOP_INT, "32768", "Lead (samples)",                       \
     "How long after a received sample its answer is due, so that the radio never runs dry.",      \
     .min = 0, .max = 1 << 24},                                                                    \
    {COOP_FIELD(coop_air_config, session), COOP_INT, "auto", "Session",                            \
     "Marks the frames of one transfer; auto draws it.",                                           \
     .min = 0, .max = UINT16_MAX, .flags = COOP_AUTO},                                             \
    COOP_AIR_RATE_PARAMS,                                                                          \
    COOP_AIR_PDU_PARAM
// clang-format on

/// That table's `resolve`.
coop_status coop_slots_resolve_air(void *config, coop_error *error);

#define COOP_SLOTS_AIR_NAMES                                                                       \
    "samples_per_symbol frame_bytes amplitude timed lead session sample_rate symbol_rate lead_s"
#define COOP_SLOTS_NAMES "max_latency tx_offset max_latency_s tx_offset_s"
#define COOP_SLOTS_SENDER_NAMES                                                                    \
    "max_latency tx_offset timing_error carrier_error max_latency_s tx_offset_s"

/// Resolves the times of the second part by the rates of the first. A default max_latency stays
/// within `most_symbols`.
coop_status coop_slots_resolve_times(coop_slots_config *config, const coop_air_config *air,
                                     double most_symbols, coop_error *error);

/// Refuses, say, user=3 with users=2.
coop_status coop_slots_check_number(const char *name, int number, int count, coop_error *error);
