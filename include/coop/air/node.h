// SPDX-License-Identifier: GPL-3.0-or-later
// A node is one radio's part in a scheme. For each sample received it makes one to transmit, and
// it takes frames from its host and gives frames to it. It needs no radio, thread or clock.
// Its counts, period and carriers are in the samples of its device, whatever the symbol rate.
#pragma once

#include <coop/air/burst.h>
#include <coop/core.h>

COOP_BEGIN_DECLS

enum { COOP_NODE_MAX_PARTS = 4, COOP_NODE_MAX_USERS = 16, COOP_NODE_MAX_FRAME_BYTES = 8000 };

typedef enum { COOP_CLOCK_BURSTS, COOP_CLOCK_CONTINUOUS, COOP_CLOCK_RECEIVER } coop_air_clock;

/// What nodes of every scheme are configured with.
typedef struct {
    int samples_per_symbol;
    int frame_bytes;
    double amplitude;
    int clock; ///< a coop_air_clock
    int lead;
    int turnaround;
    int pair_frames;
    int session;
    bool timed; ///< its block sends bursts with tx_time tags, and no zeros between them
    double sample_rate, symbol_rate; ///< in Hz; NaN if unknown, and so are the seconds then
    double lead_s, turnaround_s;
    double tx_offset, tx_offset_s;    ///< of a two-hop relay; NaN if not stated
    bool has_own_symbol_rate;         ///< it was given, and not derived
    int tail;                         ///< zeros that its block sends once it is done
    double offset_hz, ppm, frequency; ///< where the signal lies; `frequency` is NaN if unknown
    bool whole_pdus;                  ///< its block carries PDUs as the pieces of coop/air/pieces.h
} coop_air_config;

extern const coop_table coop_air_table;

/// Some parameters of one table. No two parts of a class offer the same name.
typedef struct {
    const coop_table *table;
    const char *parameters; ///< separated by spaces
} coop_node_part;

typedef struct coop_node_class {
    const char *name;   ///< of the Python class; the GRC id is coop_NAME
    const char *scheme; ///< as `gr_coop node` names it
    const char *role;
    const char *title, *group, *doc;
    const char *senders;                       ///< a name for each header.sender, with spaces
    coop_node_part parts[COOP_NODE_MAX_PARTS]; ///< the first is of coop_air_table
    bool listens, transmits;                   ///< samples
    bool takes, gives;                         ///< frames
    const struct coop_role *behaviour;         ///< see lib/air/role.h
    const char *symbols;                       ///< what coop_node_watch shows, or NULL for nothing
} coop_node_class;

/// NULL past the last.
const coop_node_class *coop_node_class_at(size_t index);
/// NULL, with an error, for an unknown name.
const coop_node_class *coop_node_class_find(const char *name, coop_error *error);

/// An extra frame lies outside a transfer's numbering, and is always `frame_bytes` long. Its
/// `extra` is from COOP_FRAME_EXTRA to COOP_FRAME_LAST_EXTRA; that and its `sequence` are the
/// host's to set.
enum { COOP_FRAME_EXTRA = 0x8000, COOP_FRAME_LAST_EXTRA = 0xFFFD };

/// A frame that passed its CRC, or the end of a transfer.
typedef struct {
    int user; ///< whose it is, in a scheme with several; 0 for user 1
    bool end; ///< `sequence` is then the number of frames that were sent, and there are no bytes
    uint16_t session;
    uint32_t sequence;
    const uint8_t *bytes;
    size_t length;
    bool direct, relayed; ///< the bursts that it was decoded from
    uint16_t extra;       ///< 0 for data
} coop_frame;

typedef enum {
    COOP_SUPPLY_FRAME,
    COOP_SUPPLY_NOTHING, ///< the node carries on without
    COOP_SUPPLY_WAIT,    ///< the node finishes what it began, and then stops taking samples
    COOP_SUPPLY_END,
    COOP_SUPPLY_EXTRA ///< a whole frame was written, and `label` says what it is
} coop_supply;

/// Called from within the node's functions. Any may be NULL.
typedef struct {
    void *context;
    /// Writes the next frame, of at most `room` bytes.
    coop_supply (*take)(void *context, uint8_t *bytes, size_t room, size_t *length);
    /// Each user's frames come in order and once. `frame` lasts for the call.
    void (*give)(void *context, const coop_frame *frame);
    /// Follows each COOP_SUPPLY_EXTRA, and nothing else.
    void (*label)(void *context, uint16_t *extra, uint32_t *sequence);
} coop_node_host;

/// What was heard from one sender. The measurements are means over the last few bursts.
typedef struct {
    uint64_t bursts;
    double snr_db;
    double carrier; ///< in cycles per sample
    double clock_ppm;
} coop_node_link;

/// Why frames do not come. Those before COOP_TROUBLE_CLIPPING also befall nodes that are set up
/// right.
typedef enum {
    COOP_TROUBLE_NONE,
    COOP_TROUBLE_NOTHING, ///< above the noise
    COOP_TROUBLE_TONE,
    COOP_TROUBLE_UNREADABLE, ///< a signal, but no header
    COOP_TROUBLE_LOSSES,     ///< headers, but frames fail
    COOP_TROUBLE_PULSES,
    COOP_TROUBLE_ECHOES,
    COOP_TROUBLE_CLIPPING,
    COOP_TROUBLE_OFFSET,
    COOP_TROUBLE_SYMBOL_RATE,
    COOP_TROUBLE_SETTINGS,
    COOP_TROUBLE_INVERTED ///< which loses no frame
} coop_trouble;

enum { COOP_NODE_DIAGNOSIS_SIZE = 320 };

typedef struct {
    uint64_t samples;
    uint64_t last_heard;     ///< the value of `samples` at the last burst
    uint64_t frames_sent;    ///< or forwarded
    uint64_t frames_good;    ///< given to the host
    uint64_t frames_bad;     ///< heard, but not decoded
    uint64_t frames_missing; ///< gaps among the good ones, whether heard or not
    uint64_t foreign_bursts; ///< of another scheme, frame size or code
    uint64_t overflows;
    bool done;          ///< it has sent the end of its transfer, and has nothing else to do
    const char *notice; ///< a lasting condition that the user should know of, or NULL
    coop_node_link links[COOP_BURST_MAX_SENDERS];
    coop_trouble trouble;                     ///< the first that `diagnosis` names
    char diagnosis[COOP_NODE_DIAGNOSIS_SIZE]; ///< empty while all is well
    bool is_joining;      ///< the notice is only a step that every node takes as it starts
    uint64_t extras_sent; ///< or forwarded; `frames_sent` counts only data
    uint64_t extras_good; ///< frames that were decoded and are not in `frames_good`
} coop_node_status;

typedef struct coop_node coop_node;

/// Starts from the defaults. `host` is copied, and may be NULL. Returns NULL on failure.
coop_node *coop_node_create(const coop_node_class *node_class, const coop_setting *settings,
                            size_t count, const coop_node_host *host, coop_error *error);
void coop_node_destroy(coop_node *node);

/// Returns how many samples it took and made, which is fewer than `count` only while the host says
/// COOP_SUPPLY_WAIT or once the node is done. A NULL `received` is silence, and a NULL
/// `transmitted` is dropped. No magnitude is above 1. Never allocates.
size_t coop_node_process(coop_node *node, const coop_complex *received, coop_complex *transmitted,
                         size_t count);

/// For after the last sample: hears out the last burst and sends what is due. Call it until it
/// returns less than `count`, and then coop_node_flush.
size_t coop_node_drain(coop_node *node, coop_complex *transmitted, size_t count);

/// Gives the frames that were waiting for a second copy, if they can be decoded without.
void coop_node_flush(coop_node *node);

/// From now on the host is given every frame that is decoded: extra ones too, in any order, and
/// perhaps twice.
void coop_node_give_everything(coop_node *node);

/// Says that samples were lost before the next one.
void coop_node_overflow(coop_node *node);

/// Takes the equalised symbols of one burst or round, for a constellation. `sender` indexes the
/// class's senders, and the symbols last for the call.
typedef void coop_node_watcher(void *context, int sender, const coop_complex *symbols,
                               size_t count);

/// From now on calls `watcher` with the host's context. NULL ends that, and saves the work.
void coop_node_watch(coop_node *node, coop_node_watcher *watcher);

/// Changes a COOP_LIVE parameter of coop_air_table. On failure the node is unchanged.
coop_status coop_node_set(coop_node *node, const char *name, const char *value, coop_error *error);

/// The resolved value of a parameter.
coop_text coop_node_get(const coop_node *node, const char *name, coop_error *error);

/// Whether all nodes of its link need the same value of this parameter, whatever their rates.
bool coop_node_must_agree(const coop_node *node, const char *name);

/// Its resolved configuration, which belongs to the node.
const coop_air_config *coop_node_air(const coop_node *node);
/// Its counts, which belong to the node and change as it runs.
const coop_node_status *coop_node_status_of(const coop_node *node);

/// The samples from one frame to the next.
size_t coop_node_period(const coop_node *node);

COOP_END_DECLS
