// SPDX-License-Identifier: GPL-3.0-or-later
// A node's radio: attaching, tuning, joining the medium's time, and waiting for it.
#include "virtual_radio/transceiver.h"

#include "core/support.h"
#include "virtual_radio/connection.h"
#include "virtual_radio/idle.h"
#include "virtual_radio/models.h"

#include <errno.h>
#include <time.h>
#include <unistd.h>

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

static size_t buffer_at(const coop_radio_model *model, double rate)
{
    // A node's latency already stands for a buffer this short.
    const int shortest = 4096, buffer = coop_radio_receive_buffer(model, rate);
    return buffer > shortest ? coop_round_up(buffer, MEDIUM_TILE) : MEDIUM_TILE;
}

static bool equip(coop_transceiver *radio, coop_error *error)
{
    radio->model = &coop_radio_models[radio->node->config.model];
    const double fastest = fmin(radio->shared->config.rate * MEDIUM_MAX_RATIO, 1e8);
    radio->buffer = coop_alloc(buffer_at(radio->model, fastest), sizeof(coop_complex), error);
    radio->mixer = coop_mixer_create(radio->shared, radio->index, error);
    if (!radio->buffer || !radio->mixer)
        return false;
    radio->impairments = coop_impairments_create(radio->shared, radio->index, COOP_TRANSMIT,
                                                 coop_mixer_kernels(radio->mixer), error);
    return radio->impairments &&
           coop_transceiver_set_rate(radio, radio->node->config.rate, error) == COOP_OK;
}

coop_transceiver *coop_transceiver_create(const char *medium, const char *node, coop_error *error)
{
    coop_transceiver *radio = coop_alloc(1, sizeof *radio, error);
    if (!radio)
        return NULL;
    sem_init(&radio->report_count, 0, 0);
    radio->connection = coop_connection_open(medium, &radio->shared, &radio->number, error);
    if (radio->connection < 0 || !claim(radio, node, error) || !equip(radio, error)) {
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
    coop_impairments_destroy(radio->impairments);
    coop_connection_unmap(radio->shared);
    sem_destroy(&radio->report_count);
    coop_free(radio->buffer);
    coop_free(radio);
}

const coop_medium_config *coop_transceiver_medium(const coop_transceiver *radio)
{
    return &radio->shared->config;
}

const coop_medium_node_config *coop_transceiver_node(const coop_transceiver *radio)
{
    return &radio->node->config;
}

const coop_radio_model *coop_transceiver_model(const coop_transceiver *radio)
{
    return radio->model;
}

double coop_transceiver_rate(coop_transceiver *radio)
{
    return radio->node->rate;
}

size_t coop_transceiver_buffer(const coop_transceiver *radio)
{
    return coop_radio_receive_buffer(radio->model, radio->node->rate);
}

coop_status coop_transceiver_set_rate(coop_transceiver *radio, double rate, coop_error *error)
{
    medium_node *node = radio->node;
    if (node->config.model == COOP_RADIO_IDEAL && rate != node->config.rate)
        return coop_fail(error, COOP_BAD_PARAMETER, "the sample rate of node '%s' is %.10g",
                         node->name, node->config.rate);
    if (coop_shared_check_rate(radio->shared, &node->config, rate, error))
        return COOP_BAD_PARAMETER;
    coop_shared_lock(radio->shared);
    const bool streams =
        radio->streams[COOP_RECEIVE].active || radio->streams[COOP_TRANSMIT].active;
    if (!streams && rate != node->rate)
        coop_shared_set_rate(radio->shared, node, rate);
    radio->buffer_size = buffer_at(radio->model, node->rate);
    coop_shared_unlock(radio->shared);
    return rate == node->rate
               ? COOP_OK
               : coop_fail(error, COOP_BAD_PARAMETER,
                           "the virtual radio cannot change its rate while it streams");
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
    if (direction == COOP_RECEIVE)
        radio->stopping = !active && (radio->stopping || radio->streams[direction].active);
    radio->streams[direction].active = active;
    radio->node->streams[direction].streaming &= active;
    if (!active && direction == COOP_TRANSMIT) {
        coop_shared_stop_transmitter(radio->shared, radio->index);
        radio->bursts = radio->resting = radio->dropping = radio->timed = false;
    } else if (!active && radio->resting) {
        // Only its reader could let time pass for it.
        radio->node->streams[COOP_TRANSMIT].streaming = false;
    }
    coop_shared_unlock(radio->shared);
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
            coop_transmitter_join(radio, now);
        } else {
            node->streams[direction].position = now;
            radio->filled = radio->unread = 0;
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

static double seconds_on(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double coop_wall_time(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

static struct timespec as_timespec(double seconds)
{
    return (struct timespec){(time_t)seconds, (long)(1e9 * (seconds - floor(seconds)))};
}

bool coop_semaphore_wait(sem_t *semaphore, double seconds)
{
    const struct timespec deadline = as_timespec(seconds_on(CLOCK_REALTIME) + fmax(seconds, 0));
    int result;
    while ((result = sem_timedwait(semaphore, &deadline)) != 0 && errno == EINTR)
        continue;
    return result == 0;
}

bool coop_transceiver_enter(coop_transceiver *radio, coop_direction direction)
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

/// Whether the stream waits for this node's other one, on a radio whose time would not.
static bool waits_for_itself(const coop_transceiver *radio, coop_direction direction)
{
    const bool has_queues = radio->model->transmit.queue > 0;
    return (has_queues || (radio->bursts && direction == COOP_RECEIVE)) &&
           coop_shared_holds_itself(radio->shared, radio->index, direction);
}

/// Goes on without the other stream if nothing in this process is about to move it.
static bool pass_time(coop_transceiver *radio, coop_direction direction)
{
    // A node may pause to fetch its data. A reader that stays away for this long is stuck.
    const double stuck_seconds = 1;
    if (direction == COOP_TRANSMIT) {
        if (radio->stuck_since == 0)
            radio->stuck_since = coop_wall_time();
        if (coop_wall_time() < radio->stuck_since + stuck_seconds)
            return false;
    }
    const coop_direction other = direction == COOP_RECEIVE ? COOP_TRANSMIT : COOP_RECEIVE;
    const int64_t position = radio->node->streams[other].position;
    coop_shared_unlock(radio->shared);
    const bool idle = !radio->streams[other].busy && coop_process_is_idle();
    coop_shared_lock(radio->shared);
    if (!idle || radio->streams[other].busy || position != radio->node->streams[other].position ||
        !waits_for_itself(radio, direction))
        return false;
    if (direction == COOP_RECEIVE) {
        coop_transmitter_idle(radio);
    } else {
        radio->node->streams[COOP_RECEIVE].streaming = false;
        radio->was_left_behind = true;
    }
    return true;
}

int64_t coop_transceiver_await(coop_transceiver *radio, coop_direction direction, double timeout)
{
    medium_stream *stream = &radio->node->streams[direction];
    const double deadline = coop_wall_time() + timeout;
    for (double pause = 50e-6; !radio->shared->closed;) {
        const bool by_itself = waits_for_itself(radio, direction);
        int64_t ready = coop_shared_ready(radio->shared, radio->index, direction);
        if (ready == 0 && by_itself) {
            if (pass_time(radio, direction))
                continue;
            ready = coop_shared_ready(radio->shared, radio->index, direction);
        }
        if (direction == COOP_TRANSMIT && (ready > 0 || !by_itself))
            radio->stuck_since = 0;
        const double left = deadline - coop_wall_time();
        stream->waiting = ready == 0 && left > 0;
        if (ready > 0)
            return ready;
        if (left <= 0)
            break;
        coop_shared_unlock(radio->shared);
        // Nothing announces that a process has fallen idle.
        coop_semaphore_wait(&stream->wake, by_itself ? fmin(pause, left) : left);
        pause = fmin(2 * pause, 5e-3);
        coop_shared_lock(radio->shared);
    }
    coop_shared_unlock(radio->shared);
    return coop_transceiver_is_open(radio) ? COOP_STREAM_TIMEOUT : COOP_STREAM_CLOSED;
}

void coop_transceiver_pace(coop_transceiver *radio, coop_direction direction, size_t count,
                           int lead)
{
    if (!radio->shared->config.real_time)
        return;
    // After a stall it catches up by no more than this.
    const double slack = 0.1, rate = radio->node->rate;
    double *due = &radio->streams[direction].due;
    *due = fmax(*due, coop_wall_time() - slack) + (double)count / rate;
    const struct timespec until = as_timespec(fmax(*due - lead / rate, 0));
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

void coop_transceiver_advance_now(coop_transceiver *radio, int64_t position)
{
    radio->shared->now = fmax(radio->shared->now, (double)position / radio->node->speed);
}
