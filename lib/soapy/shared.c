// SPDX-License-Identifier: GPL-3.0-or-later
#include "soapy/shared.h"

#include "core/support.h"
#include "soapy/kernels.h"

#include <errno.h>
#include <stdio.h>

// How far a stream may lead the slowest receiver. Both keep the rings from being overrun.
enum { RECEIVE_WINDOW = MEDIUM_RING / 4, TRANSMIT_WINDOW = MEDIUM_RING - 2 * MEDIUM_MAX_DELAY };

void coop_shared_init(medium_shared *shared, const coop_medium_config *config)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&shared->lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
    shared->config = *config;
    shared->started = !config->wait_for_all;
    shared->now = 2 * MEDIUM_MAX_DELAY; // so that no path reaches back before sample 0
}

void coop_shared_lock(medium_shared *shared)
{
    // A holder that was killed has changed only its own node, which the host will free.
    if (pthread_mutex_lock(&shared->lock) == EOWNERDEAD)
        pthread_mutex_consistent(&shared->lock);
}

void coop_shared_unlock(medium_shared *shared)
{
    for (int node = 0; node < shared->node_count; node++) {
        for (int direction = COOP_RECEIVE; direction <= COOP_TRANSMIT; direction++) {
            medium_stream *stream = &shared->nodes[node].streams[direction];
            if (stream->waiting &&
                (shared->closed || coop_shared_ready(shared, node, direction) > 0)) {
                sem_post(&stream->wake);
                stream->waiting = false;
            }
        }
    }
    pthread_mutex_unlock(&shared->lock);
}

int coop_shared_find(const medium_shared *shared, const char *name, coop_error *error)
{
    char names[256] = "";
    for (int node = 0; node < shared->node_count; node++) {
        if (strcmp(shared->nodes[node].name, name) == 0)
            return node;
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, " %s", shared->nodes[node].name);
    }
    coop_fail(error, COOP_BAD_PARAMETER, "the medium has no node '%.60s'; it has:%s", name, names);
    return -1;
}

/// The time of the hindmost stream in one direction, and its node.
static double hindmost(const medium_shared *shared, coop_direction direction, int *which)
{
    double least = INFINITY;
    for (int i = 0; i < shared->node_count; i++) {
        const medium_node *node = &shared->nodes[i];
        const double time = (double)node->streams[direction].position / node->speed;
        if (node->streams[direction].streaming && time < least) {
            least = time;
            *which = i;
        }
    }
    return least;
}

bool coop_shared_has_receiver(const medium_shared *shared)
{
    int node;
    return isfinite(hindmost(shared, COOP_RECEIVE, &node));
}

int64_t coop_shared_ready(const medium_shared *shared, int node, coop_direction direction)
{
    if (!shared->started)
        return 0;
    int which;
    double until = hindmost(shared, COOP_RECEIVE, &which);
    if (direction == COOP_TRANSMIT)
        until += TRANSMIT_WINDOW;
    else
        until =
            fmin(until + RECEIVE_WINDOW, hindmost(shared, COOP_TRANSMIT, &which) - COOP_DELAY_TAPS);
    const medium_node *self = &shared->nodes[node];
    const double room = until * self->speed - (double)self->streams[direction].position;
    const int64_t count = (int64_t)fmax(0, fmin(room, RECEIVE_WINDOW));
    return direction == COOP_RECEIVE ? count / MEDIUM_TILE * MEDIUM_TILE : count;
}

int coop_shared_laggard(const medium_shared *shared)
{
    for (int node = 0; !shared->started && node < shared->node_count; node++)
        if (shared->nodes[node].joins == 0)
            return node;
    int reader = 0, writer = 0;
    const double read = hindmost(shared, COOP_RECEIVE, &reader);
    return hindmost(shared, COOP_TRANSMIT, &writer) < read + 2 * MEDIUM_TILE ? writer : reader;
}

void coop_shared_release(medium_shared *shared, uint64_t owner)
{
    for (int i = 0; i < shared->node_count; i++) {
        medium_node *node = &shared->nodes[i];
        if (node->owner != owner)
            continue;
        for (int direction = COOP_RECEIVE; direction <= COOP_TRANSMIT; direction++)
            node->streams[direction].streaming = node->streams[direction].waiting = false;
        node->owner = 0;
    }
}
