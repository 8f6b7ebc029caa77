// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_radio/shared.h"

#include "core/support.h"
#include "virtual_radio/idle.h"
#include "virtual_radio/kernels.h"
#include "virtual_radio/models.h"

#include <complex.h>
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
    if (coop_lock_without_idling(&shared->lock) == EOWNERDEAD)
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

coop_status coop_shared_check_rate(const medium_shared *shared, const coop_medium_node_config *node,
                                   double rate, coop_error *error)
{
    const coop_radio_model *model = &coop_radio_models[node->model];
    const double offered = coop_radio_rate_from(model, rate), medium = shared->config.rate;
    if (offered == 0)
        return coop_fail(error, COOP_BAD_PARAMETER, "a rate of %.10g is more than the %s offers",
                         rate, model->name);
    if (offered != rate)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "the %s has no rate of %.10g: its next is %.10g", model->name, rate,
                         offered);
    if (rate > medium * MEDIUM_MAX_RATIO || rate < medium / MEDIUM_MAX_RATIO)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "a rate of %.10g is not within a factor of %d of the medium's, %.10g",
                         rate, MEDIUM_MAX_RATIO, medium);
    return COOP_OK;
}

static bool is_plain(const medium_shared *shared, const coop_medium_node_config *node)
{
    return node->model == COOP_RADIO_IDEAL && node->rate == shared->config.rate;
}

size_t coop_shared_ring_bytes(const medium_shared *shared, const coop_medium_node_config *node)
{
    // Only the pages that it uses take memory.
    const size_t samples = is_plain(shared, node) ? MEDIUM_RING : MEDIUM_LONGEST_RING;
    return samples * sizeof(coop_complex) + samples / MEDIUM_TILE * sizeof(atomic_bool);
}

void coop_shared_set_rate(const medium_shared *shared, medium_node *node, double rate)
{
    const coop_radio_model *model = &coop_radio_models[node->config.model];
    node->rate = rate;
    node->speed = rate / shared->config.rate * (1 + 1e-6 * node->config.clock_ppm);
    node->streams[COOP_TRANSMIT].position = node->streams[COOP_TRANSMIT].begin = 0;
    // The radio's own time may be ahead of its reader by what its receiver has queued.
    const int slack = model->receive.queue < RECEIVE_WINDOW ? model->receive.queue : RECEIVE_WINDOW;
    node->window = model->transmit.queue > 0 ? model->transmit.queue + slack : TRANSMIT_WINDOW;
    // Besides the window it holds the longest path, and the strides of the slowest possible node.
    const double reach = 3 * MEDIUM_MAX_DELAY + 4 * MEDIUM_TILE * MEDIUM_MAX_RATIO;
    const double needed = (double)node->window + reach * node->speed + MEDIUM_MAX_TX_DELAY;
    node->ring_size =
        is_plain(shared, &node->config) ? MEDIUM_RING : (size_t)1 << (int)ceil(log2(needed));
}

medium_ring coop_shared_ring(const medium_shared *shared, int node)
{
    const size_t size = shared->nodes[node].ring_size;
    coop_complex *samples = (coop_complex *)((char *)shared + shared->nodes[node].ring_offset);
    return (medium_ring){size, samples, (atomic_bool *)(samples + size)};
}

static double slowest_speed(const medium_shared *shared)
{
    double slowest = INFINITY;
    for (int i = 0; i < shared->node_count; i++)
        slowest = fmin(slowest, shared->nodes[i].speed);
    return slowest;
}

double coop_shared_stride(const medium_shared *shared)
{
    return 1.5 * MEDIUM_TILE / slowest_speed(shared);
}

/// How far past a sample's time the interpolator reads.
static double guard(const medium_shared *shared)
{
    return COOP_DELAY_TAPS / slowest_speed(shared);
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
    const medium_node *self = &shared->nodes[node];
    if (direction == COOP_TRANSMIT)
        until += fmax((double)self->window / self->speed, 2 * coop_shared_stride(shared));
    else
        until =
            fmin(until + RECEIVE_WINDOW, hindmost(shared, COOP_TRANSMIT, &which) - guard(shared));
    const double room = until * self->speed - (double)self->streams[direction].position;
    const int64_t count = (int64_t)fmax(0, fmin(room, RECEIVE_WINDOW));
    return direction == COOP_RECEIVE ? count / MEDIUM_TILE * MEDIUM_TILE : count;
}

bool coop_shared_holds_itself(const medium_shared *shared, int node, coop_direction waiting)
{
    const medium_node *self = &shared->nodes[node];
    const medium_stream *reader = &self->streams[COOP_RECEIVE];
    const medium_stream *writer = &self->streams[COOP_TRANSMIT];
    if (!shared->started || !reader->streaming || !writer->streaming)
        return false;
    const int64_t lead = writer->position - reader->position;
    return waiting == COOP_TRANSMIT ? lead >= self->window - 1
                                    : (double)lead < coop_shared_stride(shared) * self->speed;
}

void coop_shared_stop_transmitter(medium_shared *shared, int node)
{
    medium_node *self = &shared->nodes[node];
    medium_stream *stream = &self->streams[COOP_TRANSMIT];
    const int64_t end = stream->position;
    const double radiated = fmax(ceil(shared->now * self->speed), (double)stream->begin);
    const double queued =
        fmin((double)end - radiated, coop_radio_models[self->config.model].transmit.queue);
    stream->position -= (int64_t)fmax(queued, 0);
    stream->streaming = false;
    const medium_ring ring = coop_shared_ring(shared, node);
    // Silence still leaks the carrier, whose size the phase noise keeps but for rounding.
    const double silence = 1.01 * sqrt(coop_from_db(self->config.carrier_leak_db));
    for (int64_t i = stream->position; i < end; i++) {
        const size_t at = i & (ring.size - 1);
        if (atomic_load_explicit(&ring.loud[at / MEDIUM_TILE], memory_order_relaxed))
            self->status.dropped += cabsf(ring.samples[at]) > silence;
        else
            i |= MEDIUM_TILE - 1;
    }
}

int coop_shared_laggard(const medium_shared *shared)
{
    for (int node = 0; !shared->started && node < shared->node_count; node++)
        if (shared->nodes[node].joins == 0)
            return node;
    int reader = 0, writer = 0;
    const double read = hindmost(shared, COOP_RECEIVE, &reader);
    return hindmost(shared, COOP_TRANSMIT, &writer) < read + coop_shared_stride(shared) ? writer
                                                                                        : reader;
}

void coop_shared_release(medium_shared *shared, uint64_t owner)
{
    for (int i = 0; i < shared->node_count; i++) {
        medium_node *node = &shared->nodes[i];
        if (node->owner != owner)
            continue;
        coop_shared_stop_transmitter(shared, i);
        for (int direction = COOP_RECEIVE; direction <= COOP_TRANSMIT; direction++)
            node->streams[direction].streaming = node->streams[direction].waiting = false;
        node->owner = 0;
    }
}
