// SPDX-License-Identifier: GPL-3.0-or-later
// A node's rates, and the parameters that are times: each has a count and a twin in seconds.
#pragma once

#include <coop/air/node.h>

// For every table of coop_air_config.
// clang-format off
#define COOP_AIR_RATE_PARAMS                                                                       \
    {COOP_FIELD(coop_air_config, sample_rate), COOP_REAL, "auto", "Sample rate (Hz)",              \
     "Of the radio. With auto it is unknown, and nothing can be given in Hz or seconds.",          \
     .min = 0, .max = 1e10, .flags = COOP_AUTO | COOP_ABOVE_MIN},                                  \
    {COOP_FIELD(coop_air_config, symbol_rate), COOP_REAL, "auto", "Symbol rate (Hz)",              \
     "The same on all nodes, and at most half the sample rate; the node resamples. auto is "       \
     "sample_rate / samples_per_symbol.",                                                          \
     .min = 0, .max = 1e10, .flags = COOP_AUTO | COOP_ABOVE_MIN},                                  \
    {COOP_FIELD(coop_air_config, lead_s), COOP_REAL, "auto", "Lead (s)",                           \
     "Replaces lead, unless it is auto.", .min = 0, .max = 1000, .flags = COOP_AUTO},              \
    {COOP_FIELD(coop_air_config, tail), COOP_INT, "0", "Tail (samples)",                           \
     "Zeros sent after the end of the transfer. They push it out of the radio's queue, which "     \
     "most drivers drop when they close.", .min = 0, .max = 1 << 26, .flags = COOP_BLOCK_ONLY},     \
    {COOP_FIELD(coop_air_config, offset_hz), COOP_REAL, "0", "Offset (Hz)",                        \
     "How far above the radio's centre the node sends and listens. From 0.7 symbol rates, the "    \
     "radio's DC spike is outside the signal.", .min = -5e9, .max = 5e9},                          \
    {COOP_FIELD(coop_air_config, ppm), COOP_REAL, "0", "Crystal error (ppm)",                      \
     "How fast the radio's crystal runs. The node moves its carrier back by this share of "        \
     "frequency, in both directions.", .min = -200, .max = 200},                                   \
    {COOP_FIELD(coop_air_config, frequency), COOP_REAL, "auto", "Frequency (Hz)",                  \
     "What the radio is tuned to. Only ppm needs it.", .min = 0, .max = 1e12, .flags = COOP_AUTO}

#define COOP_AIR_PDU_PARAM                                                                         \
    {COOP_FIELD(coop_air_config, whole_pdus), COOP_BOOL, "false", "Whole PDUs",                    \
     "Each PDU arrives as one, with its metadata, or not at all. Otherwise each frame arrives as " \
     "a PDU of its own. The same at both ends.", .flags = COOP_BLOCK_ONLY}
// clang-format on

#define COOP_AIR_TUNING_NAMES " offset_hz ppm frequency"

/// Where the signal lies among the device's samples, in cycles per sample.
double coop_air_shift(const coop_air_config *air);

/// A time that all nodes must agree on, and so is counted in the link's samples.
typedef struct {
    const char *name;
    int usual, usual_oversampling; ///< the defaults of the count and of samples_per_symbol
    double least_seconds;          ///< of the default, where the rate is known
    int most;
} coop_air_shared_time;

/// Resolves `count` and `seconds` so that they say the same. `air` has its rates resolved.
coop_status coop_air_resolve_shared(const coop_air_config *air, const coop_air_shared_time *time,
                                    int *count, double *seconds, coop_error *error);

/// The same for a time in the device's samples, whose count may be NaN too.
coop_status coop_air_resolve_own(const coop_air_config *air, const char *name, double most,
                                 double *count, double *seconds, coop_error *error);

/// Resolves symbol_rate, lead and lead_s, and checks that the signal fits in the radio's band.
coop_status coop_air_resolve_rates(coop_air_config *air, coop_error *error);

/// That and the session: what the `resolve` of every table of coop_air_config starts with.
coop_status coop_air_resolve_common(coop_air_config *c, coop_error *error);
