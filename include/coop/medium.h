// SPDX-License-Identifier: GPL-3.0-or-later
// The virtual radio: a medium that joins processes on one machine, and the transceiver with which
// a node attaches to it. docs/virtual-radio.md gives the model.
#pragma once

#include <coop/radio_models.h>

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
    int model; ///< a coop_radio_kind
    double rate;
    double tx_delay;
    bool reference;
    bool typical; ///< an impairment that is auto is the model's, and otherwise absent
    double drift, drift_s;
    double linewidth_hz, phase_noise_db, loop_hz;
    double iq_gain_db, iq_degrees;
    double dc_db, carrier_leak_db;
    coop_reals tone_db, tone_hz;
    double saturation_db, smoothness;
    bool rx_inverted, tx_inverted;
} coop_medium_node_config;

typedef struct {
    double loss_db;
    double delay;
    double phase;
    double doppler_hz;
    double k_factor;
    bool both_ways;
    double shift_hz;
} coop_medium_link_config;

extern const coop_table coop_medium_table, coop_medium_node_table, coop_medium_link_table;

typedef struct {
    bool attached;
    uint64_t received, transmitted; ///< samples
    uint64_t clipped;               ///< transmitted samples that were beyond full scale
    uint64_t overflows;
    uint64_t late, underflows; ///< bursts that missed their time, and gaps within one
    uint64_t dropped;          ///< samples, silence aside, still queued when a stream closed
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
const coop_medium_node_config *coop_transceiver_node(const coop_transceiver *radio);
const coop_radio_model *coop_transceiver_model(const coop_transceiver *radio);
double coop_transceiver_rate(coop_transceiver *radio);
/// Of both directions, while neither is active. The ideal radio has only its node's rate.
coop_status coop_transceiver_set_rate(coop_transceiver *radio, double rate, coop_error *error);
/// The samples that the receiver hands over at once.
size_t coop_transceiver_buffer(const coop_transceiver *radio);
/// False once the medium has ended.
bool coop_transceiver_is_open(coop_transceiver *radio);
/// `frequency` is in Hz.
void coop_transceiver_tune(coop_transceiver *radio, coop_direction direction, double frequency,
                           double gain_db);
/// The active streams join the medium together, at the next read or write. A transmitter that
/// stops loses what its model still had queued.
void coop_transceiver_activate(coop_transceiver *radio, coop_direction direction, bool active);
/// `first` gets the number of the first sample on this node's clock.
long coop_transceiver_read(coop_transceiver *radio, coop_complex *out, size_t count, int64_t *first,
                           double timeout_seconds);
/// Returns how many samples it took, or a COOP_STREAM_ code.
long coop_transceiver_write(coop_transceiver *radio, const coop_complex *in, size_t count,
                            double timeout_seconds);
/// Like a write, with its first sample at number `first` of this node's clock. If that has passed,
/// all is dropped up to the end of the burst.
long coop_transceiver_write_at(coop_transceiver *radio, const coop_complex *in, size_t count,
                               int64_t first, double timeout_seconds);
/// The transmitter rests until its next write, and the medium's time passes without it.
void coop_transceiver_end_burst(coop_transceiver *radio);

typedef enum { COOP_BURST_SENT, COOP_BURST_LATE, COOP_BURST_UNDERFLOW } coop_burst_outcome;

typedef struct {
    coop_burst_outcome outcome;
    int64_t sample;
} coop_burst_report;

/// The oldest report that is unread, or false if none comes in time. Any thread may call it.
bool coop_transceiver_report(coop_transceiver *radio, coop_burst_report *report,
                             double timeout_seconds);
/// The name of the node that holds the medium's time back most.
const char *coop_transceiver_laggard(coop_transceiver *radio);

#endif

COOP_END_DECLS
