// SPDX-License-Identifier: GPL-3.0-or-later
// How a scheme puts a role on the air. It fills in a coop_node_class and a coop_role, and lists
// the class in the `nodes` of a module. The node finds bursts, plays out what the role schedules
// and keeps the counts. Times are in the link's samples: samples_per_symbol to a symbol, whatever
// the device's rate.
#pragma once

#include "air/kernels.h"
#include "air/rates.h"

#include <coop/air/node.h>

/// What `init` asks of the node. All start at 0.
typedef struct {
    coop_air_scheme scheme; ///< bursts of any other are counted as foreign
    size_t max_symbols;     ///< the longest run that it sends, receives or looks back over
    size_t horizon;         ///< how far ahead of now a transmission may start
    size_t period;
    unsigned unlisted_senders; ///< a bit for each header.sender, such as its own, that is no link
    bool sets_last_heard;      ///< the role says when it last made progress; bursts alone do not
    coop_air_alphabet alphabets[2]; ///< of the payloads with pilots, by header.hop
    const char *agreed;   ///< settings that must be alike although no burst shows them, in words
    const char *sized_by; ///< and those that bursts do show, with spaces
} coop_node_plan;

/// Every function but `init` may be NULL. `state` starts zeroed.
typedef struct coop_role {
    size_t state_size;
    const void *context; ///< for roles that several schemes share
    coop_status (*init)(void *state, coop_node *node, coop_node_plan *plan, coop_error *error);
    /// Before each COOP_BURST_STEP symbols, and after the bursts that the last step completed.
    void (*step)(void *state, coop_node *node);
    /// A burst of this scheme, with its payload. Returns false for one that does not fit the
    /// settings. A radio can hear its own bursts too.
    bool (*burst)(void *state, coop_node *node, const coop_burst *burst);
    void (*overflow)(void *state, coop_node *node);
    void (*flush)(void *state, coop_node *node);
    /// Also follows an `init` that failed.
    void (*release)(void *state);
    /// Says how the settings differ, after `burst` has returned false. `text` holds what it said
    /// last, and has room for COOP_NODE_DIAGNOSIS_SIZE.
    void (*explain)(void *state, coop_node *node, const coop_burst *burst, char *text);
} coop_role;

const coop_node_class *coop_node_class_of(const coop_node *node);

/// The resolved configuration of one of the class's parts.
const void *coop_node_config(const coop_node *node, int part);

/// The same, for `init` to resolve what depends on another part.
void *coop_node_edit_config(coop_node *node, int part);

/// For the role to count in. `samples` is now: the next to be received and to be transmitted.
coop_node_status *coop_node_counts(coop_node *node);

/// A time in the device's samples, as one in the link's.
double coop_node_link_time(const coop_node *node, double device_samples);

/// From receiving a sample to transmitting its answer, on a radio that adds `tx_offset` device
/// samples to the lead and the resamplers' delay. NaN counts as 0.
double coop_node_loop(const coop_node *node, double tx_offset);

/// As coop_burst_receiver_read, of a signal that may be inverted. For a class that listens.
bool coop_node_read_symbols(const coop_node *node, const coop_burst_timing *timing, bool inverted,
                            coop_complex *symbols, size_t count);

/// Shows symbols to the host, if it watches: divided by `gains`, or with none scaled to power 1.
void coop_node_show(coop_node *node, int sender, const coop_complex *symbols,
                    const coop_complex *gains, size_t count);

/// The same for differential symbols: each times the conjugate of the one before.
void coop_node_show_steps(coop_node *node, int sender, const coop_complex *symbols, size_t count);

/// Whether what it is given to send from now on is conjugated.
void coop_node_invert_sending(coop_node *node, bool inverted);

/// Adds symbols of power 1 to what will be transmitted. False, and nothing is sent, unless the
/// first pulse starts between now and the horizon.
bool coop_node_send_symbols(coop_node *node, const coop_complex *symbols, size_t count,
                            const coop_burst_timing *timing);

/// The same for a whole burst.
bool coop_node_send_burst(coop_node *node, const coop_burst_header *header,
                          const coop_complex *payload, const coop_burst_timing *timing);

/// Drops all that has not been transmitted yet.
void coop_node_cancel_sending(coop_node *node);

/// Spares the node the search for bursts between these times. Each call replaces the last.
void coop_node_skip_search(coop_node *node, double from, double until);

/// Keeps the node from waiting for its host until then.
void coop_node_keep_running(coop_node *node, double time);

/// The host's next frame, numbered, or NULL. It lasts until the next step. After the last frame,
/// every call gives the end.
const coop_frame *coop_node_take(coop_node *node);

/// Gives a frame or an end to the host, unless it or a later one has been given already.
void coop_node_give(coop_node *node, const coop_frame *frame);

/// False if the host wants every frame, whatever has been given.
bool coop_node_keeps_order(const coop_node *node);

/// For a role that skips data frames which were given: lets the node notice a restarted source.
void coop_node_note_heard(coop_node *node, int user, uint16_t session, uint32_t sequence);

/// The sequence number after the last one given.
uint64_t coop_node_expected(const coop_node *node, int user, uint16_t session);

/// What stands for a frame's length on the air. An extra frame has its `extra` there.
static inline uint16_t coop_frame_length_field(const coop_frame *frame)
{
    return frame->extra ? frame->extra : (uint16_t)frame->length;
}

static inline bool coop_frame_is_extra(uint16_t field)
{
    return field >= COOP_FRAME_EXTRA && field <= COOP_FRAME_LAST_EXTRA;
}

static inline void coop_frame_set_length(coop_frame *frame, uint16_t field, size_t frame_bytes)
{
    frame->extra = coop_frame_is_extra(field) ? field : 0;
    frame->length = frame->extra ? frame_bytes : field;
}

/// The bits of a sealed frame: `frame_bytes` bytes and a CRC-32.
size_t coop_frame_bits(size_t frame_bytes);

/// Pads, adds the CRC and scrambles. The CRC covers the user, session, sequence and length too.
void coop_frame_seal(const coop_frame *frame, size_t frame_bytes, uint8_t *bits);

/// Undoes that for the user, session, sequence and length in `frame`, and returns whether the CRC
/// holds. It spoils `bits`, and points the frame at `bytes`, which has room for `frame_bytes`.
bool coop_frame_open(coop_frame *frame, size_t frame_bytes, uint8_t *bits, uint8_t *bytes);
