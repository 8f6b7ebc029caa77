// SPDX-License-Identifier: GPL-3.0-or-later
// Differential amplify-and-forward. Equation numbers are those of Lou, Ma, Yu, Zhao and Xiang;
// docs/daf.md has the reference and the corrections. The total transmit power P is 1.
#pragma once

#include <coop/channel.h>

COOP_BEGIN_DECLS

enum { COOP_DAF_MAX_RELAYS = 8, COOP_DAF_MAX_WINDOW = 12 };

typedef enum {
    COOP_DAF_DML,
    COOP_DAF_CDD,
    COOP_DAF_SC,
    COOP_DAF_TVD,
    COOP_DAF_ML,
    COOP_DAF_MSDD
} coop_daf_combiner;

typedef struct {
    int combiner; ///< a coop_daf_combiner
    int window;
    int relays;
    double phi;
    coop_reals variance; ///< SD, SR, RD
    coop_reals doppler;  ///< SD, SR, RD
    int fading;          ///< COOP_FADING_JAKES or COOP_FADING_AR1
    int frame_bits;
    double snr_db;
    bool soft;
} coop_daf_config;

extern const coop_table coop_daf_table;
extern const coop_stage_class coop_daf_source_stage, coop_daf_relay_stage,
    coop_daf_destination_stage;
extern const coop_scheme coop_daf_scheme;
extern const coop_module coop_daf_module;

// The functions below return NaN, with an error, for a configuration that they do not cover.

typedef struct {
    double direct, relay;
} coop_daf_weights;

/// The weights of dml (17), (22), cdd, sc or tvd, for samples scaled to unit noise power.
coop_daf_weights coop_daf_combiner_weights(const coop_daf_config *config, coop_error *error);

/// The amplitude gain A of each relay.
double coop_daf_relay_gain(const coop_daf_config *config, coop_error *error);

/// (38): the bit error rate of one relay with any weights that are not negative.
double coop_daf_ber_with_weights(const coop_daf_config *config, double direct_weight,
                                 double relay_weight, coop_error *error);

/// (38) with the weights of the configured combiner.
double coop_daf_ber(const coop_daf_config *config, coop_error *error);

/// (49): where the bit error rate of dml with one relay ends as the SNR grows.
double coop_daf_floor(const coop_daf_config *config, coop_error *error);

/// The `phi` that minimises coop_daf_ber.
double coop_daf_best_phi(const coop_daf_config *config, coop_error *error);

COOP_END_DECLS
