// SPDX-License-Identifier: GPL-3.0-or-later
// The baselines of relaying: direct transmission, amplify-and-forward and decode-and-forward, as in
// Laneman, Tse and Wornell, "Cooperative Diversity in Wireless Networks: Efficient Protocols and
// Outage Behavior". Receivers are coherent. docs/textbook.md has the conventions.
//
// All nodes together spend the energy 1 on a symbol. g0, g1 and g2 are the instantaneous SNRs of
// source-destination, source-relay and relay-destination.
#pragma once

#include <coop/channel.h>

COOP_BEGIN_DECLS

enum { COOP_TEXTBOOK_MAX_RELAYS = 8 };

typedef enum {
    COOP_TEXTBOOK_DIRECT,
    COOP_TEXTBOOK_AF,
    COOP_TEXTBOOK_AF_FIXED,
    COOP_TEXTBOOK_DF,
    COOP_TEXTBOOK_SELECTIVE_DF,
    COOP_TEXTBOOK_CMRC,
    COOP_TEXTBOOK_INCREMENTAL,
    COOP_TEXTBOOK_HYBRID
} coop_textbook_protocol;

typedef enum {
    COOP_TEXTBOOK_BPSK,
    COOP_TEXTBOOK_QPSK,
    COOP_TEXTBOOK_8PSK,
    COOP_TEXTBOOK_16QAM,
    COOP_TEXTBOOK_64QAM
} coop_textbook_modulation;

typedef enum { COOP_TEXTBOOK_ALL, COOP_TEXTBOOK_BEST } coop_textbook_selection;

typedef enum {
    COOP_TEXTBOOK_RAYLEIGH,
    COOP_TEXTBOOK_RICIAN,
    COOP_TEXTBOOK_NAKAGAMI,
    COOP_TEXTBOOK_NO_FADING
} coop_textbook_fading;

typedef enum { COOP_TEXTBOOK_BY_OUTAGE, COOP_TEXTBOOK_BY_FRAMES } coop_textbook_delivery;

typedef struct {
    int protocol;   ///< a coop_textbook_protocol
    int modulation; ///< a coop_textbook_modulation
    int relays;
    int selection; ///< a coop_textbook_selection
    int fading;    ///< a coop_textbook_fading
    double k_factor;
    double m;
    coop_reals variance; ///< SD, SR, RD
    double distance;     ///< NaN: no path loss
    double path_loss;
    double phi;
    double rate;
    int block_length;
    int frame_bits;
    int delivery; ///< a coop_textbook_delivery
    double snr_db;
} coop_textbook_config;

extern const coop_table coop_textbook_table;
extern const coop_stage_class coop_textbook_source_stage, coop_textbook_relay_stage,
    coop_textbook_destination_stage, coop_textbook_outage_stage;
extern const coop_scheme coop_textbook_scheme;
extern const coop_module coop_textbook_module;

/// The exact value of a metric. NaN where docs/textbook.md lists none, and with an error for a bad
/// configuration.
double coop_textbook_theory(const coop_textbook_config *config, coop_metric metric,
                            coop_error *error);

COOP_END_DECLS
