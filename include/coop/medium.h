// SPDX-License-Identifier: GPL-3.0-or-later
// The virtual radio: a medium that joins processes on one machine, and the transceiver with which
// a node attaches to it. docs/virtual-radio.md gives the model.
#pragma once

#include <coop/core.h>

COOP_BEGIN_DECLS

enum { COOP_MEDIUM_MAX_NODES = 32, COOP_MEDIUM_MAX_PATHS = 1024, COOP_MEDIUM_MAX_NAME = 48 };

typedef struct {
    double rate;
    double frequency;
    int bits;
    bool wait_for_all;
    bool real_time;
    uint64_t seed;
} coop_medium_config;

typedef struct {
    double clock_ppm;
    double carrier_hz;
    double noise_db;
    double tx_phase, rx_phase;
    double latency;
    int overflow_every;
    int overflow_samples;
} coop_medium_node_config;

typedef struct {
    double loss_db;
    double delay;
    double phase;
    double doppler_hz;
    double k_factor;
    bool both_ways;
} coop_medium_link_config;

extern const coop_table coop_medium_table, coop_medium_node_table, coop_medium_link_table;

typedef struct {
    bool attached;
    uint64_t received, transmitted; ///< samples
    uint64_t clipped;               ///< transmitted samples that were beyond full scale
    uint64_t overflows;
} coop_medium_node_status;

/// The host's side. It lives in memory alone, so it leaves nothing behind however it ends.
typedef struct coop_medium coop_medium;

coop_medium *coop_medium_create(const coop_medium_config *config, coop_error *error);
void coop_medium_destroy(coop_medium *medium);
/// A radio, to which one process at a time can attach by this name.
coop_status coop_medium_add_node(coop_medium *medium, const char *name,
                                 const coop_medium_node_config *config, coop_error *error);
/// One path between two nodes. Several between one pair make multipath.
coop_status coop_medium_add_link(coop_medium *medium, const char *sender, const char *receiver,
                                 const coop_medium_link_config *config, coop_error *error);
/// Lets this user's processes attach under `name`. No node or link can be added afterwards.
coop_status coop_medium_open(coop_medium *medium, const char *name, coop_error *error);
/// Ends the streams of every node.
void coop_medium_close(coop_medium *medium);
/// What one node has done so far.
coop_medium_node_status coop_medium_status(coop_medium *medium, const char *node,
                                           coop_error *error);

#ifndef SWIG

typedef enum { COOP_RECEIVE, COOP_TRANSMIT } coop_direction;

/// What a read or write returns instead of a count.
enum { COOP_STREAM_TIMEOUT = -1, COOP_STREAM_OVERFLOW = -2, COOP_STREAM_CLOSED = -3 };

/// A node's radio. One thread may read while another writes.
typedef struct coop_transceiver coop_transceiver;

/// Attaches to a node of an open medium of the same user.
coop_transceiver *coop_transceiver_create(const char *medium, const char *node, coop_error *error);
void coop_transceiver_destroy(coop_transceiver *radio);
const coop_medium_config *coop_transceiver_medium(const coop_transceiver *radio);
/// False once the medium has ended.
bool coop_transceiver_is_open(coop_transceiver *radio);
/// `frequency` is in Hz.
void coop_transceiver_tune(coop_transceiver *radio, coop_direction direction, double frequency,
                           double gain_db);
/// The active streams join the medium together, at the next read or write.
void coop_transceiver_activate(coop_transceiver *radio, coop_direction direction, bool active);
/// `first` gets the number of the first sample on this node's clock.
long coop_transceiver_read(coop_transceiver *radio, coop_complex *out, size_t count, int64_t *first,
                           double timeout_seconds);
/// Returns how many samples it took, or a COOP_STREAM_ code.
long coop_transceiver_write(coop_transceiver *radio, const coop_complex *in, size_t count,
                            double timeout_seconds);
/// The name of the node that holds the medium's time back most.
const char *coop_transceiver_laggard(coop_transceiver *radio);

#endif

COOP_END_DECLS
