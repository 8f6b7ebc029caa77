// SPDX-License-Identifier: GPL-3.0-or-later
// A node's two streams: joining, waiting, overflows and pacing.
#include "core/support.h"
#include "soapy/connection.h"
#include "soapy/mixer.h"

#include <errno.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    bool active;
    int64_t until_overflow; ///< samples
    double due;             ///< the wall time up to which it has streamed
    unsigned calls;
} local_stream;

struct coop_transceiver {
    coop_complex tile[MEDIUM_TILE]; ///< for a read that ends inside it
    size_t unread;
    medium_shared *shared;
    medium_node *node;
    int index, connection;
    uint64_t number;
    coop_mixer *mixer;
    local_stream streams[2];
    coop_random random;
    int jitter;
    int64_t gap; ///< zeros that an overflow still owes the transmit stream
};

static bool claim(coop_transceiver *radio, const char *name, coop_error *error)
{
    radio->index = coop_shared_find(radio->shared, name, error);
    if (radio->index < 0)
        return false;
    radio->node = &radio->shared->nodes[radio->index];
    coop_shared_lock(radio->shared);
    const bool vacant = radio->node->owner == 0;
    if (vacant)
        radio->node->owner = radio->number;
    coop_shared_unlock(radio->shared);
    if (!vacant)
        coop_fail(error, COOP_BAD_PARAMETER, "node '%s' of the medium is in use", name);
    return vacant;
}

coop_transceiver *coop_transceiver_create(const char *medium, const char *node, coop_error *error)
{
    coop_transceiver *radio = coop_alloc(1, sizeof *radio, error);
    if (!radio)
        return NULL;
    radio->connection = coop_connection_open(medium, &radio->shared, &radio->number, error);
    if (radio->connection >= 0 && claim(radio, node, error))
        radio->mixer = coop_mixer_create(radio->shared, radio->index, error);
    if (!radio->mixer) {
        coop_transceiver_destroy(radio);
        return NULL;
    }
    coop_transceiver_tune(radio, COOP_RECEIVE, radio->shared->config.frequency, 0);
    coop_transceiver_tune(radio, COOP_TRANSMIT, radio->shared->config.frequency, 0);
    return radio;
}

void coop_transceiver_destroy(coop_transceiver *radio)
{
    if (!radio)
        return;
    if (radio->connection >= 0) {
        coop_shared_lock(radio->shared);
        coop_shared_release(radio->shared, radio->number);
        coop_shared_unlock(radio->shared);
        close(radio->connection);
    }
    coop_mixer_destroy(radio->mixer);
    coop_connection_unmap(radio->shared);
    coop_free(radio);
}

const coop_medium_config *coop_transceiver_medium(const coop_transceiver *radio)
{
    return &radio->shared->config;
}

bool coop_transceiver_is_open(coop_transceiver *radio)
{
    const bool hosted = coop_connection_is_alive(radio->connection);
    coop_shared_lock(radio->shared);
    radio->shared->closed |= !hosted;
    const bool open = !radio->shared->closed;
    coop_shared_unlock(radio->shared);
    return open;
}

const char *coop_transceiver_laggard(coop_transceiver *radio)
{
    coop_shared_lock(radio->shared);
    const int node = coop_shared_laggard(radio->shared);
    coop_shared_unlock(radio->shared);
    return radio->shared->nodes[node].name;
}

void coop_transceiver_tune(coop_transceiver *radio, coop_direction direction, double frequency,
                           double gain_db)
{
    coop_shared_lock(radio->shared);
    radio->node->streams[direction].frequency = frequency;
    radio->node->streams[direction].amplitude = sqrt(coop_from_db(gain_db));
    coop_shared_unlock(radio->shared);
}

void coop_transceiver_activate(coop_transceiver *radio, coop_direction direction, bool active)
{
    coop_shared_lock(radio->shared);
    radio->streams[direction].active = active;
    radio->node->streams[direction].streaming &= active;
    coop_shared_unlock(radio->shared);
}

/// Puts samples in this node's ring, or zeros if `in` is NULL. Returns how many were clipped.
static size_t store(coop_transceiver *radio, int64_t position, const coop_complex *in, size_t count)
{
    medium_ring *ring = &radio->shared->rings[radio->index];
    size_t clipped = 0;
    for (size_t done = 0, taken; done < count; done += taken) {
        const size_t at = (position + done) % MEDIUM_RING;
        taken = coop_min_size(count - done, MEDIUM_TILE - at % MEDIUM_TILE);
        atomic_bool *flag = &ring->loud[at / MEDIUM_TILE];
        bool loud = at % MEDIUM_TILE != 0 && atomic_load_explicit(flag, memory_order_relaxed);
        if (in)
            clipped +=
                coop_mixer_kernels(radio->mixer)->clip(in + done, ring->samples + at, taken, &loud);
        else
            memset(ring->samples + at, 0, taken * sizeof(coop_complex));
        atomic_store_explicit(flag, loud, memory_order_relaxed);
    }
    return clipped;
}

static void join_transmitter(coop_transceiver *radio, int64_t now)
{
    medium_node *node = radio->node;
    medium_stream *stream = &node->streams[COOP_TRANSMIT];
    radio->random = coop_random_start(
        (coop_key){radio->shared->config.seed + node->joins, radio->index, COOP_RANDOM_GENERAL});
    radio->jitter = node->joins > 0 ? (int)coop_random_below(&radio->random, MEDIUM_JITTER) : 0;
    radio->gap = 0;
    const int64_t start = now + (int64_t)node->config.latency + radio->jitter;
    const int64_t silence = start - stream->position;
    if (silence > 0) {
        const int64_t count = silence < MEDIUM_RING ? silence : MEDIUM_RING;
        store(radio, start - count, NULL, count);
    }
    stream->position = start;
}

static void join(coop_transceiver *radio)
{
    medium_shared *shared = radio->shared;
    medium_node *node = radio->node;
    const int64_t now = coop_round_up((size_t)ceil(shared->now * node->speed), MEDIUM_TILE);
    for (int direction = COOP_RECEIVE; direction <= COOP_TRANSMIT; direction++) {
        if (!radio->streams[direction].active || node->streams[direction].streaming)
            continue;
        if (direction == COOP_TRANSMIT) {
            join_transmitter(radio, now);
        } else {
            node->streams[direction].position = now;
            radio->unread = 0;
        }
        const int period = node->config.overflow_every;
        // The gap comes before a period's last sample, so a writer never rests while owing one.
        radio->streams[direction].until_overflow =
            period > 0 ? period - (direction == COOP_TRANSMIT) : INT64_MAX;
        node->streams[direction].streaming = true;
    }
    node->joins++;
    bool everyone = true;
    for (int i = 0; i < shared->node_count; i++)
        everyone &= shared->nodes[i].joins > 0;
    shared->started |= everyone;
}

static double wall_time(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static struct timespec as_timespec(double seconds)
{
    return (struct timespec){(time_t)seconds, (long)(1e9 * (seconds - floor(seconds)))};
}

/// Takes the lock, and joins if need be. False, without the lock, if the stream cannot run.
static bool enter(coop_transceiver *radio, coop_direction direction)
{
    // A host that was killed could not say so.
    if (radio->streams[direction].calls++ % 256 == 0 && !coop_transceiver_is_open(radio))
        return false;
    coop_shared_lock(radio->shared);
    if (radio->shared->closed || !radio->streams[direction].active) {
        coop_shared_unlock(radio->shared);
        return false;
    }
    if (!radio->node->streams[direction].streaming)
        join(radio);
    return true;
}

/// Sleeps until the stream can move, and returns by how much. Otherwise gives the lock up, and
/// returns why.
static int64_t await_room(coop_transceiver *radio, coop_direction direction, double timeout)
{
    medium_stream *stream = &radio->node->streams[direction];
    const struct timespec deadline = as_timespec(wall_time(CLOCK_REALTIME) + fmax(timeout, 0));
    for (bool late = false; !radio->shared->closed;) {
        const int64_t ready = coop_shared_ready(radio->shared, radio->index, direction);
        stream->waiting = ready == 0 && !late;
        if (ready > 0)
            return ready;
        if (late)
            break;
        coop_shared_unlock(radio->shared);
        late = sem_timedwait(&stream->wake, &deadline) != 0 && errno != EINTR;
        coop_shared_lock(radio->shared);
    }
    coop_shared_unlock(radio->shared);
    return coop_transceiver_is_open(radio) ? COOP_STREAM_TIMEOUT : COOP_STREAM_CLOSED;
}

static void pace(coop_transceiver *radio, coop_direction direction, size_t count)
{
    if (!radio->shared->config.real_time)
        return;
    // After a stall it catches up by no more than this.
    const double slack = 0.1;
    double *due = &radio->streams[direction].due;
    *due =
        fmax(*due, wall_time(CLOCK_MONOTONIC) - slack) + (double)count / radio->shared->config.rate;
    const struct timespec until = as_timespec(*due);
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

static void advance_now(coop_transceiver *radio, int64_t position)
{
    radio->shared->now = fmax(radio->shared->now, (double)position / radio->node->speed);
}

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static long overflow(coop_transceiver *radio)
{
    medium_node *node = radio->node;
    radio->streams[COOP_RECEIVE].until_overflow = node->config.overflow_every;
    node->streams[COOP_RECEIVE].position += node->config.overflow_samples;
    node->status.overflows++;
    advance_now(radio, node->streams[COOP_RECEIVE].position);
    coop_shared_unlock(radio->shared);
    return COOP_STREAM_OVERFLOW;
}

/// Mixes whole tiles, at most `count` samples. Starts with the lock, and ends without.
static long mix(coop_transceiver *radio, coop_complex *out, size_t count, int64_t *first,
                double timeout)
{
    local_stream *local = &radio->streams[COOP_RECEIVE];
    medium_stream *stream = &radio->node->streams[COOP_RECEIVE];
    const int64_t ready = await_room(radio, COOP_RECEIVE, timeout);
    if (ready < 0)
        return ready;
    if (local->until_overflow == 0)
        return overflow(radio);
    const int64_t taken =
        least(least(ready, local->until_overflow), (int64_t)(count / MEDIUM_TILE * MEDIUM_TILE));
    *first = stream->position;
    advance_now(radio, *first + taken);
    coop_mixer_observe(radio->mixer);
    coop_shared_unlock(radio->shared);

    for (int64_t i = 0; i < taken; i += MEDIUM_TILE)
        coop_mixer_tile(radio->mixer, *first + i, out + i);
    local->until_overflow -= taken;

    coop_shared_lock(radio->shared);
    stream->position += taken;
    radio->node->status.received += taken;
    coop_shared_unlock(radio->shared);
    pace(radio, COOP_RECEIVE, taken);
    return taken;
}

long coop_transceiver_read(coop_transceiver *radio, coop_complex *out, size_t count, int64_t *first,
                           double timeout_seconds)
{
    if (!enter(radio, COOP_RECEIVE))
        return COOP_STREAM_CLOSED;
    if (radio->unread > 0) {
        *first = radio->node->streams[COOP_RECEIVE].position - (int64_t)radio->unread;
        coop_shared_unlock(radio->shared);
    } else if (count >= MEDIUM_TILE) {
        return mix(radio, out, count, first, timeout_seconds);
    } else {
        const long mixed = mix(radio, radio->tile, MEDIUM_TILE, first, timeout_seconds);
        if (mixed < 0)
            return mixed;
        radio->unread = MEDIUM_TILE;
    }
    const size_t taken = coop_min_size(count, radio->unread);
    memcpy(out, radio->tile + MEDIUM_TILE - radio->unread, taken * sizeof *out);
    radio->unread -= taken;
    return (long)taken;
}

/// Sends up to `count` samples, or zeros if `in` is NULL.
static long send_some(coop_transceiver *radio, const coop_complex *in, int64_t count,
                      double timeout)
{
    medium_node *node = radio->node;
    if (!enter(radio, COOP_TRANSMIT))
        return COOP_STREAM_CLOSED;
    const int64_t ready = await_room(radio, COOP_TRANSMIT, timeout);
    if (ready < 0)
        return ready;
    local_stream *local = &radio->streams[COOP_TRANSMIT];
    const int64_t taken = least(least(ready, count), in ? local->until_overflow : count);
    const int64_t position = node->streams[COOP_TRANSMIT].position;
    coop_shared_unlock(radio->shared);

    const size_t clipped = store(radio, position, in, taken);

    coop_shared_lock(radio->shared);
    node->streams[COOP_TRANSMIT].position += taken;
    node->status.transmitted += in ? taken : 0;
    node->status.clipped += clipped;
    if (!coop_shared_has_receiver(radio->shared))
        advance_now(radio, position + taken);
    const bool paced_by_reading = node->streams[COOP_RECEIVE].streaming;
    coop_shared_unlock(radio->shared);
    if (!paced_by_reading)
        pace(radio, COOP_TRANSMIT, taken);
    return taken;
}

long coop_transceiver_write(coop_transceiver *radio, const coop_complex *in, size_t count,
                            double timeout_seconds)
{
    // The reading thread may be the one that joins, and so sets up what is used below.
    if (!enter(radio, COOP_TRANSMIT))
        return COOP_STREAM_CLOSED;
    coop_shared_unlock(radio->shared);
    // The stall that overflows a receiver also starves its transmitter, which resumes late.
    for (long sent; radio->gap > 0; radio->gap -= sent)
        if ((sent = send_some(radio, NULL, radio->gap, timeout_seconds)) < 0)
            return sent;
    const long sent =
        send_some(radio, in, (int64_t)coop_min_size(count, MEDIUM_RING), timeout_seconds);
    local_stream *local = &radio->streams[COOP_TRANSMIT];
    if (sent > 0 && (local->until_overflow -= sent) == 0) {
        const int jitter = (int)coop_random_below(&radio->random, MEDIUM_JITTER);
        radio->gap = radio->node->config.overflow_samples + jitter - radio->jitter;
        radio->jitter = jitter;
        local->until_overflow = radio->node->config.overflow_every;
    }
    return sent;
}
