// SPDX-License-Identifier: GPL-3.0-or-later
// Asynchronous two-way OFDM relaying, after Salim and Duman, "Differential modulation for
// asynchronous two-way relay systems over frequency-selective fading channels". Equation numbers
// are theirs; docs/jbd.md has the corrections.
//
// Both users send at once, and the relays amplify the sum. In joint blind-differential detection
// (JBD) a user estimates the gain of its own echo on each subcarrier without pilots, (5) to (8),
// subtracts the echo (9), and detects its partner differentially (12). In JBD-DSTC the relays also
// form a space-time code, and (17) and (19) are the estimate and the detector.
#pragma once

#include <coop/channel.h>
#include <coop/modem/ofdm.h>

COOP_BEGIN_DECLS

enum { COOP_JBD_MAX_RELAYS = 8, COOP_JBD_MAX_DRIFT = 3, COOP_JBD_MAX_FRAME = 1 << 20 };

typedef enum {
    COOP_JBD_CODE_NONE,
    COOP_JBD_CODE_ALAMOUTI,
    COOP_JBD_CODE_REAL2,
    COOP_JBD_CODE_REAL4
} coop_jbd_code;

typedef enum {
    COOP_JBD_ESTIMATOR_PAPER,
    COOP_JBD_ESTIMATOR_WEIGHTED,
    COOP_JBD_ESTIMATOR_NONE,
    COOP_JBD_ESTIMATOR_GENIE
} coop_jbd_estimator;

typedef enum {
    COOP_JBD_DETECTOR_DIFFERENTIAL,
    COOP_JBD_DETECTOR_FRAME,
    COOP_JBD_DETECTOR_COHERENT
} coop_jbd_detector;

typedef enum { COOP_JBD_WAVEFORM_DIFFERENTIAL, COOP_JBD_WAVEFORM_PILOT } coop_jbd_waveform;

typedef enum {
    COOP_JBD_GAIN_FIXED,
    COOP_JBD_GAIN_AVERAGE,
    COOP_JBD_GAIN_FRAME,
    COOP_JBD_GAIN_SUBCARRIER
} coop_jbd_gain;

typedef enum { COOP_JBD_USER_A, COOP_JBD_USER_B } coop_jbd_user;
typedef enum { COOP_JBD_TWO_WAY, COOP_JBD_ONE_WAY } coop_jbd_exchange;
typedef enum { COOP_JBD_AXIS_USER, COOP_JBD_AXIS_HOP } coop_jbd_axis;

typedef struct {
    int code; ///< a coop_jbd_code
    int psk;
    int blocks;
    int subcarriers;
    int prefix;
    int guard;
    bool null_dc;
    int waveform; ///< a coop_jbd_waveform
    bool scramble;
    int user; ///< a coop_jbd_user
    double power;
    int relays;
    int relay;
    int gain; ///< a coop_jbd_gain
    double relay_power;
    int estimator; ///< a coop_jbd_estimator
    int rounds;
    int drift;
    int detector; ///< a coop_jbd_detector
    int window;
    bool symbols;
    bool csi;
    coop_reals profile;
    coop_ints delay_a, delay_b;
    bool reciprocal;
    double chain_phase;
    double carrier_offset;
    int exchange; ///< a coop_jbd_exchange
    int snr_axis; ///< a coop_jbd_axis
    double snr_db;
    bool robust;
} coop_jbd_config;

/// The simulation's table, which defaults to the paper's receiver.
extern const coop_table coop_jbd_table;
/// The stages' table, which defaults to the best one.
extern const coop_table coop_jbd_stage_table;

extern const coop_stage_class coop_jbd_user_stage, coop_jbd_relay_stage, coop_jbd_receiver_stage,
    coop_jbd_estimator_stage, coop_jbd_detector_stage, coop_jbd_genie_stage;
extern const coop_scheme coop_jbd_scheme;
extern const struct coop_node_class coop_jbd_user_node, coop_jbd_relay_node;
extern const coop_module coop_jbd_module;

// The functions below take the simulation's table. They return NaN, with an error, for a
// configuration that they do not cover.

/// (15): BPSK without a code at high SNR, with relays that normalise each subcarrier.
double coop_jbd_ber_high_snr(const coop_jbd_config *config, coop_error *error);

/// The exact rate of BPSK or QPSK without a code after perfect cancellation, for the differential
/// or the coherent detector and a gain that is fixed or average.
double coop_jbd_ber_genie(const coop_jbd_config *config, coop_error *error);

/// (20): the bound on mistaking one codeword for another; `distance` is det((C - C')^H (C - C')).
double coop_jbd_pep_bound(const coop_jbd_config *config, double distance, coop_error *error);

COOP_END_DECLS
