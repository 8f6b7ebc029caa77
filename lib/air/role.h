// SPDX-License-Identifier: GPL-3.0-or-later
// How a scheme puts a role on the air. It fills in a coop_node_class and a coop_role, and lists
// the class in the `nodes` of a module. The node finds bursts, plays out what the role schedules
// and keeps the counts. Times are in samples.
#pragma once

#include <coop/air/node.h>

/// What `init` asks of the node. All start at 0.
typedef struct {
    coop_air_scheme scheme; ///< bursts of any other are counted as foreign
    size_t max_symbols;     ///< the longest run that it sends, receives or looks back over
    size_t horizon;         ///< how far ahead of now a transmission may start
    size_t period;
    unsigned unlisted_senders; ///< a bit for each header.sender, such as its own, that is no link
    bool sets_last_heard;      ///< the role says when it last made progress; bursts alone do not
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
} coop_role;

const coop_node_class *coop_node_class_of(const coop_node *node);

/// The resolved configuration of one of the class's parts.
const void *coop_node_config(const coop_node *node, int part);

/// For the role to count in. `samples` is now: the next to be received and to be transmitted.
coop_node_status *coop_node_counts(coop_node *node);

/// For coop_burst_receiver_read. It exists after `init`, in a class that listens.
const coop_burst_receiver *coop_node_receiver(const coop_node *node);

/// Adds symbols of power 1 to what will be transmitted. False, and nothing is sent, unless the
/// first pulse starts between now and the horizon.
bool coop_node_send_symbols(coop_node *node, const coop_complex *symbols, size_t count,
                            const coop_burst_timing *timing);

/// The same for a whole burst.
bool coop_node_send_burst(coop_node *node, const coop_burst_header *header,
                          const coop_complex *payload, const coop_burst_timing *timing);

/// Drops all that has not been transmitted yet.
void coop_node_cancel_sending(coop_node *node);

/// Keeps the node from waiting for its host until then.
void coop_node_keep_running(coop_node *node, double time);

/// The host's next frame, numbered, or NULL. It lasts until the next step. After the last frame,
/// every call gives the end.
const coop_frame *coop_node_take(coop_node *node);

/// Gives a frame or an end to the host, unless it or a later one has been given already.
void coop_node_give(coop_node *node, const coop_frame *frame);

/// The sequence number after the last one given.
uint64_t coop_node_expected(const coop_node *node, int user, uint16_t session);

/// The bits of a sealed frame: `frame_bytes` bytes and a CRC-32.
size_t coop_frame_bits(size_t frame_bytes);

/// Pads, adds the CRC and scrambles. The CRC covers the user, session, sequence and length too.
void coop_frame_seal(const coop_frame *frame, size_t frame_bytes, uint8_t *bits);

/// Undoes that for the user, session, sequence and length in `frame`, and returns whether the CRC
/// holds. It spoils `bits`, and points the frame at `bytes`, which has room for `frame_bytes`.
bool coop_frame_open(coop_frame *frame, size_t frame_bytes, uint8_t *bits, uint8_t *bytes);
