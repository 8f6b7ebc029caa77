// SPDX-License-Identifier: GPL-3.0-or-later
// One member's part in a slotted network. A round is the beacon, a probe from each other member,
// and then the scheme's data. Places within a round are in symbols, and times in samples.
#pragma once

#include "air/role.h"
#include "slots/timeline.h"

#include <coop/slots.h>

enum {
    COOP_NETWORK_BEACON = 0, ///< the member that sends it
    COOP_NETWORK_MAX_MEMBERS = 12,
    COOP_NETWORK_MEMORY = 512,    ///< rounds; no role looks further back
    COOP_NETWORK_REACTION = 2048, ///< symbols from hearing to planning, without the radio's latency
    COOP_NETWORK_GUARD = 64       ///< symbols of silence after each slot
};

typedef struct coop_network coop_network;

typedef struct coop_network_layout {
    coop_air_scheme scheme;
    int members, self;
    unsigned links; ///< a bit for each member whose link the status shows
    size_t data_symbols;
    uint32_t settings;    ///< a checksum of whatever else all members must agree on
    bool arrives_on_time; ///< at the beacon; otherwise all members transmit at one instant
    bool works_unranged;  ///< it may send data although the beacon has not heard it
    /// Sends the round's data, and returns a note for the probe. Called while it may send data.
    uint16_t (*plan)(coop_network *network, uint32_t round);
    /// Called once all of the round can be read. May be NULL.
    void (*hear)(coop_network *network, uint32_t round);
    /// Sets `members`, `data_symbols` and `settings` from the node's configurations as they are
    /// just now, without allocating. False if those are not allowed.
    bool (*measure)(const coop_network *network, struct coop_network_layout *layout);
    const char *varied; ///< the whole numbers and choices that it depends on, with spaces
    /// A follower that needs no late probe saves its search for bursts during the data.
    bool skips_data;
} coop_network_layout;

static inline size_t coop_network_data_start(const coop_network_layout *layout)
{
    return (size_t)layout->members * (COOP_BURST_HEAD + COOP_NETWORK_GUARD);
}

static inline size_t coop_network_round_symbols(const coop_network_layout *layout)
{
    return coop_network_data_start(layout) + layout->data_symbols + COOP_NETWORK_GUARD;
}

/// The last beacon that had other settings.
typedef struct {
    uint64_t beacons; ///< in a row with this fingerprint
    uint16_t fingerprint;
    uint32_t round;
    double time;
    bool is_explained;
} coop_network_stranger;

typedef struct {
    bool heard, ready;
    uint32_t round;
    double lateness;     ///< of its last probe
    double noise_power;  ///< on that probe, in the units of coop_network_read
    uint16_t round_trip; ///< as only the beacon knows
    struct {
        bool valid;
        uint32_t round;
        uint16_t value;
    } notes[COOP_NETWORK_MEMORY];
} coop_network_peer;

/// A beacon or probe of our own, which we may yet hear.
typedef struct {
    bool valid, stale;
    uint32_t round;
    double time;
    bool inverted;
} coop_network_sent;

/// The first member of a role's state, so that the role can use the functions below as its own.
struct coop_network {
    coop_node *node;
    coop_network_layout layout;
    coop_slots_config config;
    int oversampling;
    size_t data_start, round_symbols;
    uint16_t fingerprint;
    coop_timeline timeline;
    bool was_locked, foreign_beacon;
    bool hears_inverted, sends_inverted; ///< spectra: the beacon's decides which way up all are
    uint32_t next_plan, next_hearing;
    unsigned present; ///< a bit for each member that is ready
    int reported;     ///< the member that the last beacon spoke of

    double offset; ///< what we send at time t, we hear at t + offset
    bool offset_known, offset_heard;
    bool offset_holds; ///< it was heard, and no samples are known to have been lost since
    int soundings;
    double next_sounding, silent_until;
    coop_random random;
    coop_network_sent sent[COOP_NETWORK_MEMORY];

    uint16_t round_trip; ///< as the beacon reported it
    bool ranged;
    double distance;     ///< the round trip that it believes, in symbols
    int doubts;          ///< reports in a row that it did not believe
    bool beacon_assumes; ///< its offset, so round trips hold its error too
    int rounds_absent;   ///< from the beacon's list, in a row
    const char *notice;  ///< what the role waits for, shown while the network has none
    coop_network_stranger stranger;
    coop_network_peer peers[COOP_NETWORK_MAX_MEMBERS];
};

coop_status coop_network_init(coop_network *network, coop_node *node,
                              const coop_network_layout *layout, coop_node_plan *plan,
                              coop_error *error);

/// The members of a coop_role that the network provides.
#define COOP_NETWORK_ROLE                                                                          \
    .step = coop_network_step, .burst = coop_network_burst, .overflow = coop_network_overflow,     \
    .explain = coop_network_explain

void coop_network_step(void *state, coop_node *node);
bool coop_network_burst(void *state, coop_node *node, const coop_burst *burst);
void coop_network_overflow(void *state, coop_node *node);
void coop_network_explain(void *state, coop_node *node, const coop_burst *burst, char *text);

/// Every beacon and probe carries it, so that a node with other settings stays out of the rounds.
uint16_t coop_network_fingerprint(const coop_network *network);

/// As coop_network_delay, for any round and latency in symbols.
int coop_network_rounds_for(size_t round, double latency, size_t symbols);

/// The rounds after which every member can act on what it heard in the first `symbols` of a round.
int coop_network_delay(const coop_network *network, size_t symbols);

bool coop_network_is_locked(const coop_network *network);

static inline bool coop_network_has(const coop_network *network, int member)
{
    return network->present >> member & 1;
}

/// The note in a member's probe of one round, or -1 if that was not heard.
int coop_network_note(const coop_network *network, int member, uint32_t round);

/// Whether a member's probe was heard in the few rounds up to this one.
bool coop_network_heard_lately(const coop_network *network, int member, uint32_t round);

/// How many symbols late the ready ones of these members arrive here, on average. A node that takes
/// its round trip for distance has its own time, and gets 0.
double coop_network_lateness(const coop_network *network, unsigned members, uint32_t round);

// `place` counts from the start of the round's data.
bool coop_network_send(coop_network *network, uint32_t round, double place,
                       const coop_complex *symbols, size_t count);
bool coop_network_read(const coop_network *network, uint32_t round, double place,
                       coop_complex *symbols, size_t count);

/// Restarts a node's timeout. Beacons and probes never cease, so only frames do that.
void coop_network_note_progress(coop_network *network);

/// coop_node_take and coop_node_give, as progress.
const coop_frame *coop_network_take(coop_network *network);
void coop_network_give(coop_network *network, const coop_frame *frame);
