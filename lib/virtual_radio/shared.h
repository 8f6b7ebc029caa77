// SPDX-License-Identifier: GPL-3.0-or-later
// The memory that a medium's processes share, and the rules by which its time advances.
//
// Each node numbers samples by its own clock, and writes what it sends to a ring. A receiver mixes
// the rings itself, as far as every transmitter has written. No thread drives the medium.
#pragma once

#include <coop/medium.h>

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

enum {
    MEDIUM_LAYOUT = 3,
    MEDIUM_RING = 1 << 18, ///< of an ideal radio at the medium's rate
    MEDIUM_LONGEST_RING = 1 << 23,
    MEDIUM_MAX_RATIO = 32, ///< between a node's rate and the medium's, either way
    MEDIUM_MAX_TX_DELAY = 1024,
    MEDIUM_TILE = 512, ///< a receiver mixes this many samples at a time
    MEDIUM_MAX_DELAY = 8192,
    MEDIUM_JITTER = 256 ///< a restart or an overflow adds less than this to a node's latency
};

typedef struct {
    bool streaming, waiting;
    int64_t position; ///< of the next sample
    int64_t begin;    ///< a transmitter is silent before this sample
    double frequency, amplitude;
    sem_t wake; ///< unlike a condition variable, it survives the death of its waiter
} medium_stream;

typedef struct {
    char name[COOP_MEDIUM_MAX_NAME + 1];
    coop_medium_node_config config;
    double rate;                   ///< as set, without the clock's error
    double lag;                    ///< its samples from a sample's number to its radiation
    int64_t window;                ///< how far its transmitter may lead the slowest receiver
    size_t ring_offset, ring_size; ///< in bytes from the start of the memory, and in samples
    double speed;                  ///< this node's samples per sample of the medium
    uint64_t owner;                ///< the number of its connection, or 0
    uint32_t joins;
    medium_stream streams[2];
    coop_medium_node_status status;
} medium_node;

typedef struct {
    int sender, receiver, fading_stream;
    coop_medium_link_config config;
} medium_path;

typedef struct {
    size_t size;
    coop_complex *samples;
    atomic_bool *loud; ///< false for a tile of zeros
} medium_ring;

typedef struct {
    pthread_mutex_t lock; ///< guards all that changes, but the rings
    coop_medium_config config;
    bool started, closed;
    double now; ///< nothing later has been received; a node joins here
    int node_count, path_count;
    medium_node nodes[COOP_MEDIUM_MAX_NODES];
    medium_path paths[COOP_MEDIUM_MAX_PATHS];
    size_t bytes; ///< of this and the rings behind it
} medium_shared;

void coop_shared_init(medium_shared *shared, const coop_medium_config *config);
void coop_shared_lock(medium_shared *shared);
/// Also wakes every stream that can go on.
void coop_shared_unlock(medium_shared *shared);

/// The node's index, or -1 with an error that lists the names.
int coop_shared_find(const medium_shared *shared, const char *name, coop_error *error);

/// Refuses a rate that the model lacks, or that is too far from the medium's.
coop_status coop_shared_check_rate(const medium_shared *shared, const coop_medium_node_config *node,
                                   double rate, coop_error *error);
/// Of the longest ring that the node can need.
size_t coop_shared_ring_bytes(const medium_shared *shared, const coop_medium_node_config *node);

// The rest need the lock.

/// Also forgets what the node has sent.
void coop_shared_set_rate(const medium_shared *shared, medium_node *node, double rate);
medium_ring coop_shared_ring(const medium_shared *shared, int node);
/// How far a transmitter must lead for every receiver to get a tile, in the medium's time.
double coop_shared_stride(const medium_shared *shared);
/// Whether a node's receiver waits for its own transmitter, or the reverse.
bool coop_shared_holds_itself(const medium_shared *shared, int node, coop_direction waiting);
/// Ends a transmit stream, which loses what is queued.
void coop_shared_stop_transmitter(medium_shared *shared, int node);
/// How many samples a stream can move now: whole tiles for a receiver.
int64_t coop_shared_ready(const medium_shared *shared, int node, coop_direction direction);
int coop_shared_laggard(const medium_shared *shared);
/// Frees the node that a connection holds.
void coop_shared_release(medium_shared *shared, uint64_t owner);
bool coop_shared_has_receiver(const medium_shared *shared);
