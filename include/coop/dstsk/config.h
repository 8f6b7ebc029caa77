// SPDX-License-Identifier: GPL-3.0-or-later
// The parameters of every DSTSK object; docs/reference describes each.
#pragma once

#include <coop/modem/spreading.h>

COOP_BEGIN_DECLS

enum {
    COOP_DSTSK_MAX_USERS = 5,
    COOP_DSTSK_MAX_ANTENNAS = 2,
    COOP_DSTSK_MAX_RELAYS = 2,
    COOP_DSTSK_MAX_WINDOW = 12,
    COOP_DSTSK_MAX_ITERATIONS = 64,
    COOP_DSTSK_MAX_CODED_BITS = 1000000 ///< in one frame, of all users together
};

typedef enum {
    COOP_DSTSK_ALL,
    COOP_DSTSK_FIRST,
    COOP_DSTSK_SECOND,
    COOP_DSTSK_DIRECT
} coop_dstsk_hop;

typedef enum {
    COOP_DSTSK_PAPER,
    COOP_DSTSK_DETERMINANT,
    COOP_DSTSK_BOUND,
    COOP_DSTSK_AUTO_MATRICES
} coop_dstsk_matrices;

typedef enum {
    COOP_DSTSK_FASTEST,
    COOP_DSTSK_SPHERE,
    COOP_DSTSK_EXHAUSTIVE,
    COOP_DSTSK_TRACKING,
    COOP_DSTSK_STRONGEST_DETECTOR
} coop_dstsk_detector;

typedef enum { COOP_DSTSK_MAX_LOG, COOP_DSTSK_LOG_MAP, COOP_DSTSK_STRONGEST } coop_dstsk_algorithm;

typedef enum { COOP_DSTSK_DPSK, COOP_DSTSK_DSTSK } coop_dstsk_modulation;

typedef enum { COOP_DSTSK_EVERY, COOP_DSTSK_EVEN, COOP_DSTSK_ODD } coop_dstsk_frames;

typedef enum { COOP_DSTSK_NO_CHECK, COOP_DSTSK_CRC, COOP_DSTSK_AUTO_CHECK } coop_dstsk_check;

typedef enum {
    COOP_DSTSK_FOUR_STATES,
    COOP_DSTSK_TWO_STATES,
    COOP_DSTSK_AUTO_STATES
} coop_dstsk_outer_code;

typedef struct {
    int hop; ///< a coop_dstsk_hop
    int users;
    int psk;
    int antennas;
    int relays;
    int frame_bits;
    int matrices; ///< a coop_dstsk_matrices
    int dispersions;
    coop_text matrix_file;
    int window;
    int detector;  ///< a coop_dstsk_detector
    int algorithm; ///< a coop_dstsk_algorithm
    int budget;
    double clip;
    int inner_iterations;
    int outer_iterations;
    bool early_stop;
    uint64_t interleaver_seed;
    double doppler;
    double snr_db;
    double distance;
    double array_distance;
    double path_loss;
    bool interference;
    int codes; ///< a coop_code_family
    int chips;
    int candidates;
    uint64_t code_seed;
    double gain;
    double array_gain;
    int column;
    int arrays;
    int listen;     ///< a coop_dstsk_frames
    int modulation; ///< a coop_dstsk_modulation
    bool priors;
    uint64_t seed;
    int stream;
    bool decisions;
    int check;      ///< a coop_dstsk_check
    int outer_code; ///< a coop_dstsk_outer_code
} coop_dstsk_config;

/// For stages and the objects inside them. `frame_bits` is always one user's coded bits.
extern const coop_table coop_dstsk_stage_table;

/// For the simulated link, whose frames are the paper's.
extern const coop_table coop_dstsk_table;

/// The mean power gains of the paths.
typedef struct {
    double source_relay, relay_destination, between_arrays;
} coop_dstsk_gains;

/// For a configuration of coop_dstsk_table. A hop that is simulated alone has gain 1.
coop_dstsk_gains coop_dstsk_link_gains(const coop_dstsk_config *config, coop_error *error);

COOP_END_DECLS
