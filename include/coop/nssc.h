// SPDX-License-Identifier: GPL-3.0-or-later
// Switching superposition relaying, after Jin and Kim, "A New Switching Superposition Strategy in
// Decode-Forward Relay System". Equation numbers are theirs; docs/nssc.md is the manual.
//
// The source adds a strong and a weak layer (1). The relay decides both, and sends them with their
// powers exchanged and one negated (2), so that points which were close move apart, (11) and (12).
// The destination searches all codewords (3), or decides one layer and cancels it, (14) to (16).
// Source and relay each send with power 1, and a frame of these stages is one codeword.
#pragma once

#include <coop/channel.h>

COOP_BEGIN_DECLS

typedef enum { COOP_NSSC_NSSC, COOP_NSSC_SPSC, COOP_NSSC_CONVENTIONAL } coop_nssc_mapping;

typedef enum {
    COOP_NSSC_LCSIC,
    COOP_NSSC_NEAR_ML,
    COOP_NSSC_CMRC,
    COOP_NSSC_ML,
    COOP_NSSC_ROBUST,
    COOP_NSSC_MAP
} coop_nssc_decoder;

typedef struct {
    int mapping; ///< a coop_nssc_mapping
    int decoder; ///< a coop_nssc_decoder
    double delta;
    double power_split;   ///< alpha1^2
    coop_reals variance;  ///< SD, SR, RD
    coop_reals csi_error; ///< SD, SR, RD
    int psk;
    int antennas;
    int frame_bits;
    double snr_db;
    bool soft;
} coop_nssc_config;

extern const coop_table coop_nssc_table;
extern const coop_stage_class coop_nssc_source_stage, coop_nssc_relay_stage,
    coop_nssc_destination_stage, coop_nssc_alamouti_encoder_stage,
    coop_nssc_alamouti_combiner_stage;
extern const coop_scheme coop_nssc_scheme;
extern const struct coop_node_class coop_nssc_source_node, coop_nssc_relay_node,
    coop_nssc_destination_node;
extern const coop_module coop_nssc_module;

// The functions below take the power gains |h|^2 that the links have at one instant; with two
// antennas, the mean of both. They return NaN, with an error, for a bad argument.

/// Equivalent squared distances.
typedef struct {
    double d1, d2;          ///< both layers differ: in opposite directions, and in the same
    double d3, d4;          ///< only layer 1 differs, and only layer 2
    double multiple_access; ///< (6), the least of those four
    double broadcast;       ///< (5)
    double minimum;         ///< the lesser of the last two
} coop_nssc_distances;

/// (5) to (12).
coop_nssc_distances coop_nssc_squared_distances(const coop_nssc_config *config, double power_sd,
                                                double power_sr, double power_rd,
                                                coop_error *error);

/// (4): the bound on near-ML's chance of taking one codeword for another. It can exceed 1.
double coop_nssc_pairwise_bound(const coop_nssc_config *config, double power_sd, double power_sr,
                                double power_rd, coop_error *error);

COOP_END_DECLS
