// SPDX-License-Identifier: GPL-3.0-or-later
// The roles of every scheme in which a source sends a frame, and one relay answers it in the slot
// after. A scheme supplies only its codec.
#pragma once

#include "air/outer_code.h"
#include "air/role.h"
#include "core/support.h"

enum { COOP_HOP_SOURCE = 1, COOP_HOP_RELAY = 2, COOP_HOP_DESTINATION = 4 };

typedef enum { COOP_HOP_UNCODED, COOP_HOP_TURBO } coop_hop_fec;

/// The third part of a node's parameters. A scheme's table offers what its codec can do.
typedef struct {
    int fec;         ///< a coop_hop_fec
    int extra_slots; ///< the relay's payload is 1 + this many times as long as the source's
} coop_hop_options;

/// Offers `fec`, for a codec that can give LLRs.
extern const coop_table coop_hop_fec_table;

/// What a codec's `init` is given, and fills in. The caller releases the stages and the pool.
typedef struct {
    const void *config; ///< the scheme's own
    size_t bits;        ///< of a sealed frame, after any outer code
    int roles;          ///< the ones that will be used
    coop_hop_options options;
    float *llrs;                    ///< unless it is NULL, `decode` writes each bit's LLR here too
    size_t symbols;                 ///< of the source's payload
    coop_air_alphabet alphabets[2]; ///< of each hop; the receiver does better if it knows them
    coop_stage *source, *relay, *destination[3];
    void *scratch[3];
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
    /// Of a payload, without allocating; 0 for a configuration that is not allowed.
    size_t (*symbols)(const void *config, size_t bits);
    const char *sized_by; ///< the parameters that decide that, with spaces
    const char *agreed;   ///< those that must be alike too, in words; or NULL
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
    coop_outer_code code;
    size_t frame_bytes;
    uint8_t *bits, *bytes;
    coop_complex *symbols;
    double oversampling;
    size_t lengths[2]; ///< of a burst on each hop, in symbols
    double answer;     ///< samples from the start of the source's burst to that of the relay's
    double period;     ///< in samples
    coop_burst_header explained; ///< the last foreign one
} coop_hop;

/// The bits that a codec is given for each frame.
size_t coop_hop_bits(size_t frame_bytes, const coop_hop_options *options);

/// The symbols of a payload on hop 0 or 1.
static inline size_t coop_hop_payload(size_t source_symbols, const coop_hop_options *options,
                                      int hop)
{
    return source_symbols * (1 + hop * options->extra_slots);
}

/// `options` may be NULL.
coop_status coop_hop_init(coop_hop *hop, const coop_hop_codec *codec, const coop_air_config *air,
                          const void *config, const coop_hop_options *options, int roles,
                          coop_error *error);
coop_status coop_hop_init_role(coop_hop *hop, const coop_node *node, int role, coop_node_plan *plan,
                               coop_error *error);
/// Takes any state that starts with a coop_hop.
void coop_hop_release(void *hop);

/// Writes the frame's payload to `hop->symbols`, and returns the source's header.
coop_burst_header coop_hop_encode(coop_hop *hop, const coop_frame *frame);

/// Whether nodes with these settings could have sent it.
bool coop_hop_fits(const coop_hop *hop, const coop_burst_header *header);

void coop_hop_explain(void *state, coop_node *node, const coop_burst *burst, char *text);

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

/// The last of the source's bursts. Starts zeroed.
typedef struct {
    bool heard;
    bool differs; ///< the source keeps to another period than ours
    bool was_extra;
    uint16_t session;
    uint32_t sequence;
    double time, spacing;
} coop_hop_grid;

/// Returns how early the burst is, which is how many samples were lost before it at least.
double coop_hop_grid_observe(coop_hop_grid *grid, const coop_hop *hop, const coop_burst *direct);

/// How far from the grid a burst may lie, so long after the last.
double coop_hop_tolerance(const coop_hop *hop, double elapsed);

enum { COOP_HOP_REMEMBERED = 256, COOP_HOP_SOUNDING = 2 };

/// A header that a relay sends only to hear itself.
static inline bool coop_hop_is_sounding(const coop_burst_header *header)
{
    return header->hop == COOP_HOP_SOUNDING && header->sender == 1 && header->symbols == 0;
}

typedef struct {
    uint8_t hop; ///< 0 for none
    uint16_t session;
    uint32_t sequence;
    uint16_t length;
    double time;
} coop_hop_sent;

typedef struct {
    coop_hop hop;
    coop_hop_grid grid;
    coop_hop_sent sent[COOP_HOP_REMEMBERED]; ///< a ring
    size_t sent_count;
    double delay;      ///< from a burst's arrival to the answer, in the node's own output
    double heard_loop; ///< from sending to hearing itself; NaN once it has been acted on
    bool is_unsure;    ///< its radio's latency is neither stated nor measured
    double patience;   ///< by when a source that started with it would have been heard
    double first_sent;
} coop_hop_relay;

coop_status coop_hop_relay_init(void *state, coop_node *node, coop_node_plan *plan,
                                coop_error *error);
void coop_hop_relay_step(void *state, coop_node *node);
bool coop_hop_relay_burst(void *state, coop_node *node, const coop_burst *burst);
void coop_hop_relay_overflow(void *state, coop_node *node);

/// Whether the relay keeps to its slot. Starts zeroed.
typedef struct {
    coop_hop_grid grid;
    int misplaced, unmatched; ///< relayed bursts in a row: on the source's, and lost without one
    char advice[160];
} coop_hop_watch;

void coop_hop_watch_direct(coop_hop_watch *watch, const coop_hop *hop, const coop_burst *direct);
/// Returns the notice that holds from now on, or NULL.
const char *coop_hop_watch_relayed(coop_hop_watch *watch, const coop_hop *hop,
                                   const coop_node *node, const coop_burst *relayed, bool is_lost);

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
    uint64_t
        given_alone[COOP_HOP_REMEMBERED]; ///< a ring of frames whose relayed copy is not needed
    size_t given_alone_count;
    coop_hop_watch watch;
} coop_hop_destination;

coop_status coop_hop_destination_init(void *state, coop_node *node, coop_node_plan *plan,
                                      coop_error *error);
void coop_hop_destination_step(void *state, coop_node *node);
bool coop_hop_destination_burst(void *state, coop_node *node, const coop_burst *burst);
void coop_hop_destination_overflow(void *state, coop_node *node);
void coop_hop_destination_flush(void *state, coop_node *node);

#define COOP_HOP_RATE_NAMES " sample_rate symbol_rate turnaround_s"

#define COOP_HOP_SYMBOLS                                                                           \
    "each burst's payload over the channel's gain, or if it is differential its phase steps"

#define COOP_HOP_CLASS(name_, title_, role_, role_title)                                           \
    .name = #name_ "_" #role_ "_node", .scheme = #name_, .role = #role_,                           \
    .title = title_ " " role_title " Node", .group = "On the Air", .senders = "source relay"

#define COOP_HOP_ROLE(role_, codec, ...)                                                           \
    .behaviour = &(const coop_role)                                                                \
    {                                                                                              \
        .state_size = sizeof(coop_hop_##role_), .context = &(codec),                               \
        .init = coop_hop_##role_##_init, .release = coop_hop_release, .explain = coop_hop_explain, \
        __VA_ARGS__                                                                                \
    }

/// The members of a coop_node_class but its `doc`. It offers the `names` of `table`, and all of
/// `options`: NULL, or a table of coop_hop_options.
#define COOP_HOP_SOURCE_NODE(name_, title_, codec, table, names, options)                          \
    COOP_HOP_CLASS(name_, title_, source, "Source"),                                               \
        .parts = {{&coop_air_table, "frame_bytes samples_per_symbol amplitude clock lead "         \
                                    "turnaround session" COOP_HOP_RATE_NAMES                       \
                                    " lead_s tail" COOP_AIR_TUNING_NAMES " whole_pdus"},           \
                  {&(table), names},                                                               \
                  {options}},                                                                      \
        .transmits = true, .takes = true,                                                          \
        COOP_HOP_ROLE(source, codec, .step = coop_hop_source_step)

#define COOP_HOP_RELAY_NODE(name_, title_, codec, table, names, options)                           \
    COOP_HOP_CLASS(name_, title_, relay, "Relay"),                                                 \
        .parts = {{&coop_air_table,                                                                \
                   "frame_bytes samples_per_symbol amplitude lead turnaround" COOP_HOP_RATE_NAMES  \
                   " lead_s timed tx_offset tx_offset_s" COOP_AIR_TUNING_NAMES},                   \
                  {&(table), names},                                                               \
                  {options}},                                                                      \
        .listens = true, .transmits = true, .symbols = COOP_HOP_SYMBOLS,                           \
        COOP_HOP_ROLE(relay, codec, .step = coop_hop_relay_step, .burst = coop_hop_relay_burst,    \
                      .overflow = coop_hop_relay_overflow)

#define COOP_HOP_DESTINATION_NODE(name_, title_, codec, table, names, options)                     \
    COOP_HOP_CLASS(name_, title_, destination, "Destination"),                                     \
        .parts = {{&coop_air_table,                                                                \
                   "frame_bytes samples_per_symbol turnaround pair_frames" COOP_HOP_RATE_NAMES     \
                       COOP_AIR_TUNING_NAMES " whole_pdus"},                                       \
                  {&(table), names},                                                               \
                  {options}},                                                                      \
        .listens = true, .gives = true, .symbols = COOP_HOP_SYMBOLS,                               \
        COOP_HOP_ROLE(destination, codec, .step = coop_hop_destination_step,                       \
                      .burst = coop_hop_destination_burst,                                         \
                      .overflow = coop_hop_destination_overflow,                                   \
                      .flush = coop_hop_destination_flush)
