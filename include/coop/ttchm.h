// SPDX-License-Identifier: GPL-3.0-or-later
// Turbo trellis-coded hierarchical modulation, after Sun, Ng and Hanzo, "Turbo Trellis-Coded
// Hierarchical Modulation Assisted Decode-and-Forward Cooperation". Equation numbers are theirs;
// docs/ttchm.md has the corrections.
//
// Two coded layers share a 16QAM symbol: L1 picks the quadrant and L2 the point in it. The
// destination decodes L1 directly (13). The relay, which is nearer, decodes L2 (17) and sends it
// again on 4QAM.
//
// Every stage sends symbols of unit mean energy. A receiver takes y = h x + n beside h, with
// E|n|^2 = 10^(-snr_db / 10); h = 0 erases a symbol. Coded bits and their LLRs come two per symbol,
// I first.
#pragma once

#include <coop/channel.h>
#include <coop/fec.h>

COOP_BEGIN_DECLS

typedef enum {
    COOP_TTCHM_HOP_ALL,
    COOP_TTCHM_HOP_4QAM,
    COOP_TTCHM_HOP_L1,
    COOP_TTCHM_HOP_L2
} coop_ttchm_hop;

typedef enum { COOP_TTCHM_COOPERATIVE, COOP_TTCHM_DIRECT, COOP_TTCHM_RELAY_BOTH } coop_ttchm_mode;
typedef enum { COOP_TTCHM_TTCM, COOP_TTCHM_UNCODED, COOP_TTCHM_LDPC } coop_ttchm_code;
typedef enum { COOP_TTCHM_SHIFTED, COOP_TTCHM_MIRRORED } coop_ttchm_labels;
typedef enum { COOP_TTCHM_CENTRES, COOP_TTCHM_EXACT } coop_ttchm_l1_metric;
typedef enum { COOP_TTCHM_NATURAL, COOP_TTCHM_GRAY } coop_ttchm_mapping;
typedef enum { COOP_TTCHM_HM_16QAM, COOP_TTCHM_PLAIN_4QAM } coop_ttchm_modulation;

typedef enum {
    COOP_TTCHM_L1,
    COOP_TTCHM_L2,
    COOP_TTCHM_L2_GIVEN_L1,
    COOP_TTCHM_4QAM
} coop_ttchm_layer;

typedef struct {
    int hop;  ///< a coop_ttchm_hop
    int mode; ///< a coop_ttchm_mode
    double ratio, distance, relay_offset_db;
    int labels;    ///< a coop_ttchm_labels
    int l1_metric; ///< a coop_ttchm_l1_metric
    bool cancel, combine;
    int code; ///< a coop_ttchm_code
    int frame_bits;
    int states;
    int feedback, feedforward; ///< the decimal digits are read as octal
    int mapping;               ///< a coop_ttchm_mapping
    int interleaver;           ///< a coop_interleaver_kind
    uint64_t interleaver_seed;
    bool terminate, crc;
    int algorithm; ///< a coop_turbo_algorithm
    int iterations;
    double extrinsic_scale;
    bool early_stop;
    int modulation; ///< a coop_ttchm_modulation
    int layer;      ///< a coop_ttchm_layer
    double snr_db;
    bool soft;
    bool rescale;
} coop_ttchm_config;

extern const coop_table coop_ttchm_table;
/// The parts.
extern const coop_stage_class coop_ttchm_encoder_stage, coop_ttchm_decoder_stage,
    coop_ttchm_mapper_stage, coop_ttchm_demapper_stage;
/// The roles. The destination has one stage per time slot, so that L1 never waits for the relay.
extern const coop_stage_class coop_ttchm_source_stage, coop_ttchm_relay_stage,
    coop_ttchm_destination_direct_stage, coop_ttchm_destination_relayed_stage;
extern const coop_scheme coop_ttchm_scheme;
extern const struct coop_node_class coop_ttchm_source_node, coop_ttchm_relay_node,
    coop_ttchm_destination_node;
extern const coop_module coop_ttchm_module;

// The functions below return NaN, with an error, for a configuration that they do not cover.

/// Power gains from the geometry, times each sender's share of the mean power (40).
typedef struct {
    double sd, sr, rd;
} coop_ttchm_gains;

/// The path gains to give the three channels.
coop_ttchm_gains coop_ttchm_link_gains(const coop_ttchm_config *config, coop_error *error);

typedef enum {
    COOP_TTCHM_RATE_4QAM,
    COOP_TTCHM_RATE_16QAM,      ///< (28)
    COOP_TTCHM_RATE_PAPER_L1,   ///< (27), which leaves out the interference of L2
    COOP_TTCHM_RATE_PAPER_L2,   ///< (32)
    COOP_TTCHM_RATE_L1,         ///< I(L1; Y)
    COOP_TTCHM_RATE_L1_CENTRES, ///< what a decoder gets from the metric (13)
    COOP_TTCHM_RATE_L2,         ///< I(L2; Y) with the configured labels
    COOP_TTCHM_RATE_L2_GIVEN_L1 ///< I(L2; Y | L1)
} coop_ttchm_rate;

/// Bits per symbol over independent Rayleigh fading, at a received SNR of `snr_db`.
double coop_ttchm_capacity(const coop_ttchm_config *config, coop_ttchm_rate rate,
                           coop_error *error);

/// The received SNR in dB at which coop_ttchm_capacity is `bits`.
double coop_ttchm_threshold(const coop_ttchm_config *config, coop_ttchm_rate rate, double bits,
                            coop_error *error);

/// The least SNR in dB of the relay-destination link that gives `bits` per symbol of L2, when the
/// destination adds what it heard directly at `snr_db` and knows L1. -50 if it needs no relay.
double coop_ttchm_combined_threshold(const coop_ttchm_config *config, double bits,
                                     coop_error *error);

/// Transmit SNRs in dB.
typedef struct {
    double distance, source_db, relay_db, mean_db;
} coop_ttchm_powers;

/// (33) to (40): the least powers with which L1 at the destination, L2 at the relay and the relay's
/// frame at the destination get these received SNRs. A `distance` of 0 asks for the best.
coop_ttchm_powers coop_ttchm_allocate(double l1_db, double l2_db, double relayed_db,
                                      double distance, coop_error *error);

COOP_END_DECLS
