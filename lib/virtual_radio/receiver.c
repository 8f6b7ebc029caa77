// SPDX-License-Identifier: GPL-3.0-or-later
// A node's receive stream: its buffer and its overflows.
#include "core/support.h"
#include "virtual_radio/transceiver.h"

/// Gives the lock up. Returns 0 where the driver keeps the loss to itself.
static long overflow(coop_transceiver *radio, int lost)
{
    medium_node *node = radio->node;
    node->streams[COOP_RECEIVE].position += lost;
    node->status.overflows++;
    coop_transceiver_advance_now(radio, node->streams[COOP_RECEIVE].position);
    coop_shared_unlock(radio->shared);
    return radio->model->reports_overflow ? COOP_STREAM_OVERFLOW : 0;
}

/// Mixes whole tiles, at most `count` samples. Starts with the lock, and ends without.
static long mix(coop_transceiver *radio, coop_complex *out, size_t count, int64_t *first,
                double timeout)
{
    local_stream *local = &radio->streams[COOP_RECEIVE];
    medium_stream *stream = &radio->node->streams[COOP_RECEIVE];
    const int64_t ready = coop_transceiver_await(radio, COOP_RECEIVE, timeout);
    if (ready < 0)
        return ready;
    if (local->until_overflow == 0) {
        local->until_overflow = radio->node->config.overflow_every;
        return overflow(radio, radio->node->config.overflow_samples);
    }
    const int64_t taken = coop_least(coop_least(ready, local->until_overflow),
                                     (int64_t)(count / MEDIUM_TILE * MEDIUM_TILE));
    *first = stream->position;
    coop_transceiver_advance_now(radio, *first + taken);
    coop_mixer_observe(radio->mixer);
    coop_shared_unlock(radio->shared);

    for (int64_t i = 0; i < taken; i += MEDIUM_TILE)
        coop_mixer_tile(radio->mixer, *first + i, out + i);
    local->until_overflow -= taken;

    coop_shared_lock(radio->shared);
    stream->position += taken;
    radio->node->status.received += taken;
    coop_shared_unlock(radio->shared);
    coop_transceiver_pace(radio, COOP_RECEIVE, taken, 0);
    return taken;
}

/// Returns 0 if it has made progress that the caller cannot see yet.
static long read_some(coop_transceiver *radio, coop_complex *out, size_t count, int64_t *first,
                      double timeout)
{
    if (!coop_transceiver_enter(radio, COOP_RECEIVE))
        return COOP_STREAM_CLOSED;
    if (radio->was_left_behind) {
        radio->was_left_behind = false;
        return overflow(radio, 0);
    }
    if (radio->unread > 0) {
        *first = radio->node->streams[COOP_RECEIVE].position - (int64_t)radio->unread;
        coop_shared_unlock(radio->shared);
        const size_t taken = coop_min_size(count, radio->unread);
        memcpy(out, radio->buffer + radio->filled - radio->unread, taken * sizeof *out);
        radio->unread -= taken;
        if (radio->unread == 0)
            radio->filled = 0;
        return (long)taken;
    }
    if (radio->buffer_size == MEDIUM_TILE && count >= MEDIUM_TILE)
        return mix(radio, out, count, first, timeout);
    const long mixed = mix(radio, radio->buffer + radio->filled, radio->buffer_size - radio->filled,
                           first, timeout);
    if (mixed <= 0)
        return mixed;
    radio->filled += mixed;
    if (radio->filled == radio->buffer_size || radio->streams[COOP_RECEIVE].until_overflow == 0)
        radio->unread = radio->filled;
    return 0;
}

long coop_transceiver_read(coop_transceiver *radio, coop_complex *out, size_t count, int64_t *first,
                           double timeout_seconds)
{
    long result = 0;
    radio->streams[COOP_RECEIVE].busy = true;
    while (result == 0 && count > 0)
        result = read_some(radio, out, count, first, timeout_seconds);
    radio->streams[COOP_RECEIVE].busy = false;
    return result;
}
