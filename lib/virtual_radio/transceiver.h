// SPDX-License-Identifier: GPL-3.0-or-later
// What the files of a node's radio share: transceiver.c, receiver.c and transmitter.c.
#pragma once

#include "virtual_radio/mixer.h"

enum { TRANSCEIVER_REPORTS = 256 };

typedef struct {
    bool active;
    atomic_bool busy;       ///< a thread is reading or writing
    int64_t until_overflow; ///< samples
    double due;             ///< the wall time up to which it has streamed
    unsigned calls;
} local_stream;

struct coop_transceiver {
    medium_shared *shared;
    medium_node *node;
    const coop_radio_model *model;
    int index, connection;
    uint64_t number;
    coop_mixer *mixer;
    coop_impairments *impairments; ///< of the transmitter; the mixer has the receiver's
    local_stream streams[2];

    coop_complex *buffer; ///< one transfer of the receiver, which is read only once it is whole
    size_t buffer_size, filled, unread;
    bool was_left_behind; ///< it stopped reading, and time went on

    coop_random random;
    int jitter;
    int64_t gap;   ///< zeros that an overflow still owes the transmit stream
    bool bursts;   ///< it has ended a burst or stated a time, so silence is no fault
    bool resting;  ///< between bursts
    bool dropping; ///< the rest of a late burst
    bool timed;
    bool stopping;      ///< its receiver has stopped, so time no longer waits for its bursts
    double stuck_since; ///< the wall time from which it has waited for its own reader, or 0

    coop_burst_report reports[TRANSCEIVER_REPORTS];
    size_t reports_made, reports_read;
    sem_t report_count;
};

static inline int64_t coop_least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/// Monotonic, in seconds.
double coop_wall_time(void);
/// False if the semaphore was not posted in time.
bool coop_semaphore_wait(sem_t *semaphore, double seconds);
/// Sleeps, in real time, until the stream is no more than `lead` samples ahead of the wall clock.
void coop_transceiver_pace(coop_transceiver *radio, coop_direction direction, size_t count,
                           int lead);
/// Takes the lock, and joins if need be. False, without the lock, if the stream cannot run.
bool coop_transceiver_enter(coop_transceiver *radio, coop_direction direction);

// The rest need the lock.

/// Sleeps until the stream can move, and returns by how much. Otherwise gives the lock up, and
/// returns why.
int64_t coop_transceiver_await(coop_transceiver *radio, coop_direction direction, double timeout);
void coop_transceiver_advance_now(coop_transceiver *radio, int64_t position);
void coop_transmitter_join(coop_transceiver *radio, int64_t now);
/// Lets time pass for a transmitter that has nothing to send.
void coop_transmitter_idle(coop_transceiver *radio);
