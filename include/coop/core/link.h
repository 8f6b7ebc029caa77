// SPDX-License-Identifier: GPL-3.0-or-later
// A link is a scheme's stages wired from random bits to error counters. The core engine runs it
// directly; the flowgraph engine reads its wiring and builds the same thing from blocks.
#pragma once

#include <coop/core/stage.h>

COOP_BEGIN_DECLS

enum { COOP_MAX_STREAMS = 8 };

typedef struct coop_link coop_link;

/// What a link may count besides bit errors.
typedef enum {
    COOP_SYMBOL_ERRORS,
    COOP_OUTAGE_SYMBOLS,  ///< symbols whose channel did not support the rate
    COOP_RELAYED_SYMBOLS, ///< symbols that needed the relays, where not all do
    COOP_EVENT_KINDS
} coop_event;

typedef enum {
    COOP_METRIC_BER,
    COOP_METRIC_SER,
    COOP_METRIC_OUTAGE,
    COOP_METRIC_THROUGHPUT
} coop_metric;

/// What one frame of a link spends. A member left at 0 means that the link has no such metric.
typedef struct {
    double energy;       ///< that all nodes transmit, over N0 and over the SNR
    double channel_uses; ///< that the frame always takes
    int symbol_bits;     ///< the bits of a stream that share a symbol
    int symbol_stride;   ///< how far apart those lie; 0 is the same as 1
    double relay_uses;   ///< the further channel uses of each relayed symbol
    /// The bits that a symbol delivers unless it is in outage. With 0, frames without errors do.
    double symbol_payload;
    double outage_burst; ///< symbols that are in outage together
} coop_budget;

typedef struct {
    const char *name;
    const char *title;
    const char *snr_meaning;
    const coop_table *table;  ///< has a real parameter `snr_db`
    const coop_setting *best; ///< where `best` differs from the defaults; ends with no name
    const char *default_snr;  ///< the sweep, as for --snr
    uint64_t default_max_bits;
    /// Adds the stages. The first failure sticks to the link, so no call needs checking.
    void (*wire)(coop_link *link, const void *config);
    /// The bit error rate in theory, or NaN where there is none. May be NULL.
    double (*theory)(const void *config);
    /// Sweeps that replace `default_snr`, each named "parameter=this|that". May be NULL.
    const coop_setting *other_snrs;
    /// As `theory`, for the metrics other than the bit error rate. May be NULL.
    double (*other_theory)(const void *config, coop_metric metric);
} coop_scheme;

/// One output of one stage.
typedef struct {
    int node;
    int port;
} coop_wire;

typedef struct {
    size_t frames; ///< per batch
    uint64_t bits; ///< per batch, over all streams
    double burst;  ///< errors that one rare event brings; it sets the bound at zero errors
    size_t streams;
} coop_plan;

typedef struct {
    const char *name;
    uint64_t bits;    ///< per batch
    coop_wire errors; ///< carries one count per frame
} coop_stream;

typedef struct {
    coop_event event;
    coop_wire counts; ///< carries one count per frame
} coop_meter;

/// The counts of one batch. A frame is in error when any stream of it is.
typedef struct {
    uint64_t frame_errors;
    uint64_t bit_errors[COOP_MAX_STREAMS];
    uint64_t events[COOP_EVENT_KINDS];
} coop_batch;

/// `config` is the struct that the scheme's table describes. Returns NULL on failure.
coop_link *coop_link_create(const coop_scheme *scheme, const void *config, coop_error *error);

/// The same from text. `preset` is "paper" or "best"; `settings` come on top of it.
coop_link *coop_link_create_with(const coop_scheme *scheme, const char *preset,
                                 const coop_setting *settings, size_t count, double snr_db,
                                 coop_error *error);

void coop_link_destroy(coop_link *link);

/// Runs batches first ... first + count - 1. Each depends on the seed and its own number alone.
/// It fails only for a link that needs a block of GNU Radio.
coop_status coop_link_run(coop_link *link, uint64_t seed, uint64_t first, coop_batch *batches,
                          size_t count, coop_error *error);

/// Folds per-frame error counts, one row of `frames` per stream, into a batch.
void coop_batch_add(coop_batch *batch, const int32_t *errors, size_t streams, size_t frames);

/// The size of a batch.
coop_plan coop_link_plan(const coop_link *link);
/// The bit error rate in theory, or NaN where there is none.
double coop_link_theory(const coop_link *link);
/// The same for any metric.
double coop_link_theory_of(const coop_link *link, coop_metric metric);
/// What a frame spends.
coop_budget coop_link_budget(const coop_link *link);
/// The energy of all nodes for each counted bit, over N0, or NaN if the budget has no energy.
double coop_link_eb_n0_db(const coop_link *link);
/// NULL past the last. Several may count one event.
const coop_meter *coop_link_meter(const coop_link *link, size_t index);
/// The resolved value of a parameter.
coop_text coop_link_get(const coop_link *link, const char *name, coop_error *error);
/// NULL past the last.
const coop_stream *coop_link_stream(const coop_link *link, size_t index);
/// NULL past the last.
const coop_stage *coop_link_stage(const coop_link *link, size_t node);
/// What feeds an input of a node; node -1 if there is no such input.
coop_wire coop_link_feed(const coop_link *link, size_t node, size_t input);
/// How many items a wire carries per frame of the link.
size_t coop_link_items(const coop_link *link, coop_wire wire);

// For a scheme's `wire`:

/// Adds a stage fed by one wire per input, and returns its first output. Spare wires are ignored,
/// which suits optional ports.
coop_wire coop_link_add(coop_link *link, const coop_stage_class *stage_class, const void *config,
                        const coop_wire *inputs, size_t count);

/// Adds a stage without inputs that makes `frames` of its own frames per frame of the link.
coop_wire coop_link_add_source(coop_link *link, const coop_stage_class *stage_class,
                               const void *config, size_t frames);

/// Adds a source of `bits` random bits per frame.
coop_wire coop_link_add_bits(coop_link *link, int stream, size_t bits);

/// Another output of the stage that `wire` comes from.
coop_wire coop_wire_port(coop_wire wire, int port);

/// Counts the differences between two wires as the stream `name`, which must outlive the link.
void coop_link_count(coop_link *link, const char *name, coop_wire sent, coop_wire received);

/// Sums a wire that carries one count per frame.
void coop_link_add_meter(coop_link *link, coop_event event, coop_wire counts);

/// Gives the link its Eb/N0 and throughput, and counts symbol errors on every stream.
void coop_link_set_budget(coop_link *link, coop_budget budget);

/// Sets the batch to about `bits` bits (at least one frame), and coop_plan's `burst`.
void coop_link_set_batch(coop_link *link, uint64_t bits, double burst);

/// Where `wire` reports a failure of its own, with coop_fail.
coop_error *coop_link_error(coop_link *link);

COOP_END_DECLS
