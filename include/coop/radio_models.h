// SPDX-License-Identifier: GPL-3.0-or-later
// Real radios, as their drivers describe them. A node of the virtual radio can behave like one.
#pragma once

#include <coop/core.h>

COOP_BEGIN_DECLS

typedef enum {
    COOP_RADIO_IDEAL,
    COOP_RADIO_HACKRF,
    COOP_RADIO_RTLSDR,
    COOP_RADIO_AIRSPY,
    COOP_RADIO_PLUTO,
    COOP_RADIO_LIME,
    COOP_RADIO_BLADERF,
    COOP_RADIO_B200
} coop_radio_kind;

enum { COOP_RADIO_MAX_STAGES = 3, COOP_RADIO_MAX_RATES = 2 };

typedef struct {
    double min, max, step; ///< a step of 0 allows every value
} coop_radio_range;

typedef struct {
    const char *name;
    coop_radio_range range;
} coop_radio_stage;

/// One direction of a radio. All is zero if the radio lacks it.
typedef struct {
    const char *antennas; ///< "first|second"
    const char *antenna;  ///< the one that it starts on; NULL for the first
    coop_radio_stage stages[COOP_RADIO_MAX_STAGES];
    coop_radio_range gain, frequency;
    int buffer; ///< the samples of one transfer
    int queue;  ///< the samples that the driver holds; 0 if it loses none
} coop_radio_chain;

/// A level that stands for no signal, and a saturation that stands for none.
enum { COOP_RADIO_NONE_DB = -200, COOP_RADIO_LINEAR_DB = 100 };

/// Typical values of the node settings of these names.
typedef struct {
    double drift, phase_noise_db, iq_gain_db, iq_degrees, dc_db, carrier_leak_db, saturation_db;
} coop_radio_flaws;

typedef struct {
    const char *name, *driver, *hardware;
    coop_radio_chain receive, transmit;
    coop_radio_range rates[COOP_RADIO_MAX_RATES]; ///< ascending; none means any
    int bits;                                     ///< 0 leaves it to the medium
    bool full_duplex, has_agc, has_time, sends_at_time, reports_overflow;
    bool repeats_after_timeout; ///< a write that times out between buffers has sent its first part
    double buffer_seconds;      ///< if set, the receive buffer is the power of two that lasts it
    double tx_delay;            ///< samples
    const char *clock_sources;  ///< "internal|other"
    const char *lock_sensor;
    bool senses_reference; ///< whether that sensor notices an absent reference
    coop_radio_flaws flaws;
} coop_radio_model;

/// NULL, with an error that lists the names, if there is no such model.
const coop_radio_model *coop_radio_model_find(const char *name, coop_error *error);
/// The lowest rate that it offers from `least` on, or 0 if there is none.
double coop_radio_rate_from(const coop_radio_model *model, double least);
/// The gain setting at which the chain changes no level. It starts there.
double coop_radio_unity_gain(const coop_radio_chain *chain);

COOP_END_DECLS
