// SPDX-License-Identifier: GPL-3.0-or-later
// Differential amplify-and-forward, after Lou, Ma, Yu, Zhao and Xiang, "A Differential ML Combiner
// for Differential Amplify-and-Forward System in Time-Selective Fading Channels". Equation numbers
// are theirs; docs/daf.md has the corrections.
//
// The source sends DBPSK, and each relay scales what it hears by a fixed gain, (1) to (3). The
// destination multiplies each sample by the conjugate of the one before, and adds the branches (16)
// with weights that need only the channels' statistics, (17) and (22). The total transmit power P
// is 1.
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
    COOP_DAF_MSDD,
    COOP_DAF_MSDD_MAP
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
extern const struct coop_node_class coop_daf_source_node, coop_daf_relay_node,
    coop_daf_destination_node;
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
