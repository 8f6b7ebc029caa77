// SPDX-License-Identifier: GPL-3.0-or-later
// The roles of every scheme in which a source sends a frame, and one relay answers it in the slot
// after. A scheme supplies only its codec.
#pragma once

#include "air/role.h"
#include "core/support.h"

enum { COOP_HOP_SOURCE = 1, COOP_HOP_RELAY = 2, COOP_HOP_DESTINATION = 4 };

/// What a codec's `init` is given, and fills in. The caller releases the stages and the pool.
typedef struct {
    const void *config; ///< the scheme's own
    size_t bits;        ///< of a sealed frame
    int roles;          ///< the ones that will be used
    size_t symbols;     ///< of a payload, the same on both hops
    coop_stage *source, *relay, *destination[2];
    void *scratch[2];
    coop_burst absent; ///< all zeros, for a burst that was not heard; it exists after `init`
    coop_pool pool;
} coop_hop_coder;

typedef struct {
    coop_air_scheme scheme;
    bool pilots;
    coop_status (*init)(coop_hop_coder *coder, coop_error *error);
    void (*encode)(coop_hop_coder *coder, const uint8_t *bits, coop_complex *symbols);
    /// False if the relay should stay silent.
    bool (*forward)(coop_hop_coder *coder, const coop_burst *heard, coop_complex *symbols);
    /// One of the bursts may be NULL. False if there is nothing to check.
    bool (*decode)(coop_hop_coder *coder, const coop_burst *direct, const coop_burst *relayed,
                   uint8_t *bits);
} coop_hop_codec;

/// The first hop, as a relay reports it.
typedef struct {
    double snr, doppler;
} coop_hop_report;

uint16_t coop_hop_report_pack(const coop_burst *heard);
coop_hop_report coop_hop_report_parse(uint16_t report);

/// Gives a stage the value that a live parameter has in `config`.
void coop_hop_retune(coop_stage *stage, const char *name, const void *config);

/// A codec with the buffers and the timing that all roles share.
typedef struct {
    const coop_hop_codec *codec;
    coop_hop_coder coder;
    size_t frame_bytes;
    uint8_t *bits, *bytes;
    coop_complex *symbols;
    size_t length; ///< of a burst, in symbols
    double answer; ///< samples from the start of the source's burst to that of the relay's
    double period; ///< in samples
} coop_hop;

coop_status coop_hop_init(coop_hop *hop, const coop_hop_codec *codec, const coop_air_config *air,
                          const void *config, int roles, coop_error *error);
coop_status coop_hop_init_role(coop_hop *hop, const coop_node *node, int role, coop_node_plan *plan,
                               coop_error *error);
/// Takes any state that starts with a coop_hop.
void coop_hop_release(void *hop);

/// Writes the frame's payload to `hop->symbols`, and returns the source's header.
coop_burst_header coop_hop_encode(coop_hop *hop, const coop_frame *frame);

/// Whether nodes with these settings could have sent it.
bool coop_hop_fits(const coop_hop *hop, const coop_burst_header *header);

/// Writes the relay's payload to `hop->symbols`, and its header. False if it stays silent.
bool coop_hop_forward(coop_hop *hop, const coop_burst *heard, coop_burst_header *header);

/// Tries both bursts together, and then each alone. One may be NULL.
bool coop_hop_decode(coop_hop *hop, const coop_burst *direct, const coop_burst *relayed,
                     coop_frame *frame);

typedef struct {
    coop_hop hop;
    double next_slot, done_at;
    int ends_sent;
} coop_hop_source;

coop_status coop_hop_source_init(void *state, coop_node *node, coop_node_plan *plan,
                                 coop_error *error);
void coop_hop_source_step(void *state, coop_node *node);

enum { COOP_HOP_REMEMBERED = 256 };

typedef struct {
    coop_hop hop;
    struct {
        uint16_t session;
        uint32_t sequence;
        double time;
    } sent[COOP_HOP_REMEMBERED]; ///< by the low bits of the sequence number
    double delay;                ///< from a burst's arrival to the answer, in the node's own output
} coop_hop_relay;

coop_status coop_hop_relay_init(void *state, coop_node *node, coop_node_plan *plan,
                                coop_error *error);
bool coop_hop_relay_burst(void *state, coop_node *node, const coop_burst *burst);
void coop_hop_relay_overflow(void *state, coop_node *node);

/// A direct burst that waits for its relayed copy.
typedef struct {
    coop_burst burst;
    coop_complex *payload, *gains;
    bool failed_alone;
} coop_hop_waiting;

typedef struct {
    coop_hop hop;
    coop_hop_waiting *waiting; ///< a ring, oldest first
    size_t capacity, oldest, count;
    double relay_heard_at;
} coop_hop_destination;

coop_status coop_hop_destination_init(void *state, coop_node *node, coop_node_plan *plan,
                                      coop_error *error);
void coop_hop_destination_step(void *state, coop_node *node);
bool coop_hop_destination_burst(void *state, coop_node *node, const coop_burst *burst);
void coop_hop_destination_flush(void *state, coop_node *node);

#define COOP_HOP_CLASS(name_, title_, role_, role_title)                                           \
    .name = #name_ "_" #role_ "_node", .scheme = #name_, .role = #role_,                           \
    .title = title_ " " role_title " Node", .group = "On the Air", .senders = "source relay"

#define COOP_HOP_ROLE(role_, codec, ...)                                                           \
    .behaviour = &(const coop_role)                                                                \
    {                                                                                              \
        .state_size = sizeof(coop_hop_##role_), .context = &(codec),                               \
        .init = coop_hop_##role_##_init, .release = coop_hop_release, __VA_ARGS__                  \
    }

/// The members of a coop_node_class but its `doc`. It offers the `names` of `table`.
#define COOP_HOP_SOURCE_NODE(name_, title_, codec, table, names)                                   \
    COOP_HOP_CLASS(name_, title_, source, "Source"),                                               \
        .parts = {{&coop_air_table,                                                                \
                   "frame_bytes samples_per_symbol amplitude clock lead turnaround session"},      \
                  {&(table), names}},                                                              \
        .transmits = true, .takes = true,                                                          \
        COOP_HOP_ROLE(source, codec, .step = coop_hop_source_step)

#define COOP_HOP_RELAY_NODE(name_, title_, codec, table, names)                                    \
    COOP_HOP_CLASS(name_, title_, relay, "Relay"),                                                 \
        .parts = {{&coop_air_table, "frame_bytes samples_per_symbol amplitude lead turnaround"},   \
                  {&(table), names}},                                                              \
        .listens = true, .transmits = true,                                                        \
        COOP_HOP_ROLE(relay, codec, .burst = coop_hop_relay_burst,                                 \
                      .overflow = coop_hop_relay_overflow)

#define COOP_HOP_DESTINATION_NODE(name_, title_, codec, table, names)                              \
    COOP_HOP_CLASS(name_, title_, destination, "Destination"),                                     \
        .parts = {{&coop_air_table, "frame_bytes samples_per_symbol turnaround pair_frames"},      \
                  {&(table), names}},                                                              \
        .listens = true, .gives = true,                                                            \
        COOP_HOP_ROLE(destination, codec, .step = coop_hop_destination_step,                       \
                      .burst = coop_hop_destination_burst, .flush = coop_hop_destination_flush)
