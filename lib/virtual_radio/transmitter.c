// SPDX-License-Identifier: GPL-3.0-or-later
// A node's transmit stream: continuous or in bursts, at once or at a stated time.
#include "core/support.h"
#include "virtual_radio/transceiver.h"

/// Puts samples in this node's ring, or zeros if `in` is NULL. Returns how many were clipped.
static size_t store(coop_transceiver *radio, int64_t position, const coop_complex *in, size_t count)
{
    const medium_ring ring = coop_shared_ring(radio->shared, radio->index);
    const coop_medium_kernels *kernels = coop_mixer_kernels(radio->mixer);
    size_t clipped = 0;
    for (size_t done = 0, taken; done < count; done += taken) {
        const size_t at = (position + done) & (ring.size - 1);
        taken = coop_min_size(count - done, MEDIUM_TILE - at % MEDIUM_TILE);
        atomic_bool *flag = &ring.loud[at / MEDIUM_TILE];
        bool loud = at % MEDIUM_TILE != 0 && atomic_load_explicit(flag, memory_order_relaxed);
        if (in)
            clipped += kernels->clip(in + done, ring.samples + at, taken, &loud);
        else
            memset(ring.samples + at, 0, taken * sizeof(coop_complex));
        if (in && loud && radio->model->bits > 0)
            kernels->digitise(ring.samples + at, taken, 1, (float)(1 << (radio->model->bits - 1)));
        if (in)
            loud |= coop_impairments_apply(radio->impairments, position + (int64_t)done,
                                           ring.samples + at, taken);
        atomic_store_explicit(flag, loud, memory_order_relaxed);
    }
    return clipped;
}

/// Needs the lock. Reports that nobody reads are lost, as in a driver.
static void report(coop_transceiver *radio, coop_burst_outcome outcome, int64_t sample)
{
    radio->node->status.late += outcome == COOP_BURST_LATE;
    radio->node->status.underflows += outcome == COOP_BURST_UNDERFLOW;
    if (radio->reports_made - radio->reports_read == TRANSCEIVER_REPORTS)
        return;
    radio->reports[radio->reports_made++ % TRANSCEIVER_REPORTS] =
        (coop_burst_report){outcome, sample};
    sem_post(&radio->report_count);
}

bool coop_transceiver_report(coop_transceiver *radio, coop_burst_report *report,
                             double timeout_seconds)
{
    if (!coop_semaphore_wait(&radio->report_count, timeout_seconds))
        return false;
    coop_shared_lock(radio->shared);
    *report = radio->reports[radio->reports_read++ % TRANSCEIVER_REPORTS];
    coop_shared_unlock(radio->shared);
    return true;
}

/// The fewest samples by which the transmitter leads the receiver.
static int64_t least_lead(const coop_transceiver *radio)
{
    const double stride = coop_shared_stride(radio->shared) * radio->node->speed;
    return (int64_t)fmax(radio->node->config.latency, stride + 1);
}

/// Moves the stream ahead, with silence. Needs the lock.
static void skip_to(coop_transceiver *radio, int64_t position)
{
    medium_stream *stream = &radio->node->streams[COOP_TRANSMIT];
    const int64_t silence = position - stream->position;
    // After a pause this long, no receiver still needs what came before it.
    if (silence >= (int64_t)radio->node->ring_size || stream->position == 0) {
        stream->begin = position;
        store(radio, position - position % MEDIUM_TILE, NULL, position % MEDIUM_TILE);
    } else if (silence > 0) {
        store(radio, stream->position, NULL, silence);
    }
    stream->begin = coop_least(stream->begin, position);
    stream->position = position;
}

void coop_transmitter_join(coop_transceiver *radio, int64_t now)
{
    medium_node *node = radio->node;
    radio->random = coop_random_start(
        (coop_key){radio->shared->config.seed + node->joins, radio->index, COOP_RANDOM_GENERAL});
    radio->jitter = node->joins > 0 ? (int)coop_random_below(&radio->random, MEDIUM_JITTER) : 0;
    radio->gap = 0;
    node->lag = node->config.tx_delay + (radio->timed ? 0 : fmod(node->config.latency, 1));
    const int64_t start = now + least_lead(radio) + radio->jitter;
    if (!radio->bursts || start > node->streams[COOP_TRANSMIT].position)
        skip_to(radio, start);
}

void coop_transmitter_idle(coop_transceiver *radio)
{
    const medium_stream *streams = radio->node->streams;
    if (!radio->resting && !radio->dropping)
        report(radio, COOP_BURST_UNDERFLOW, streams[COOP_TRANSMIT].position);
    // One report stands for a whole gap.
    radio->resting = true;
    skip_to(radio, streams[COOP_RECEIVE].position + least_lead(radio));
}

void coop_transceiver_end_burst(coop_transceiver *radio)
{
    medium_stream *stream = &radio->node->streams[COOP_TRANSMIT];
    coop_shared_lock(radio->shared);
    if (stream->streaming && !radio->resting && !radio->dropping)
        report(radio, COOP_BURST_SENT, stream->position);
    radio->bursts = radio->resting = true;
    radio->dropping = false;
    // Only its reader could let time pass for it.
    stream->streaming &= radio->streams[COOP_RECEIVE].active;
    coop_shared_unlock(radio->shared);
}

/// Sends up to `count` samples, or zeros if `in` is NULL.
static long send_some(coop_transceiver *radio, const coop_complex *in, int64_t count,
                      double timeout)
{
    medium_node *node = radio->node;
    const int queue = radio->model->transmit.queue;
    if (!coop_transceiver_enter(radio, COOP_TRANSMIT))
        return COOP_STREAM_CLOSED;
    const int64_t ready = coop_transceiver_await(radio, COOP_TRANSMIT, timeout);
    if (ready < 0)
        return ready;
    local_stream *local = &radio->streams[COOP_TRANSMIT];
    const int64_t taken = coop_least(coop_least(ready, count), in ? local->until_overflow : count);
    const int64_t position = node->streams[COOP_TRANSMIT].position;
    coop_shared_unlock(radio->shared);

    const size_t clipped = store(radio, position, in, taken);

    coop_shared_lock(radio->shared);
    node->streams[COOP_TRANSMIT].position += taken;
    node->status.transmitted += in ? taken : 0;
    node->status.clipped += clipped;
    if (in)
        radio->resting = false;
    if (!coop_shared_has_receiver(radio->shared))
        coop_transceiver_advance_now(radio, position + taken - queue);
    const bool paced_by_reading = node->streams[COOP_RECEIVE].streaming;
    coop_shared_unlock(radio->shared);
    if (!paced_by_reading)
        coop_transceiver_pace(radio, COOP_TRANSMIT, taken, queue);
    return taken;
}

/// The stall that overflows a receiver also starves its transmitter, which resumes late.
static void starve(coop_transceiver *radio)
{
    const medium_node *node = radio->node;
    radio->streams[COOP_TRANSMIT].until_overflow = node->config.overflow_every;
    if (radio->timed)
        return;
    const int jitter = (int)coop_random_below(&radio->random, MEDIUM_JITTER);
    radio->gap = node->config.overflow_samples + jitter - radio->jitter;
    radio->jitter = jitter;
    coop_shared_lock(radio->shared);
    report(radio, COOP_BURST_UNDERFLOW, node->streams[COOP_TRANSMIT].position);
    coop_shared_unlock(radio->shared);
}

/// `first` is NULL for samples that follow the last.
static long transmit(coop_transceiver *radio, const coop_complex *in, size_t count,
                     const int64_t *first, double timeout)
{
    // The reading thread may be the one that joins, and so sets up what is used below.
    if (!coop_transceiver_enter(radio, COOP_TRANSMIT))
        return COOP_STREAM_CLOSED;
    int64_t silence = radio->gap;
    if (first && !radio->dropping) {
        radio->bursts = radio->timed = true;
        radio->node->lag = radio->node->config.tx_delay;
        silence = *first - radio->node->streams[COOP_TRANSMIT].position;
        radio->dropping = silence < 0;
        if (radio->dropping && !radio->stopping)
            report(radio, COOP_BURST_LATE, *first);
    }
    const bool dropping = radio->dropping;
    coop_shared_unlock(radio->shared);
    if (dropping)
        return (long)count;
    for (long sent; silence > 0; silence -= sent) {
        if ((sent = send_some(radio, NULL, silence, timeout)) < 0)
            return sent;
        radio->gap -= coop_least(sent, radio->gap);
    }
    const long sent = send_some(radio, in, (int64_t)coop_min_size(count, MEDIUM_RING), timeout);
    if (sent > 0 && (radio->streams[COOP_TRANSMIT].until_overflow -= sent) == 0)
        starve(radio);
    return sent;
}

static long write_as_busy(coop_transceiver *radio, const coop_complex *in, size_t count,
                          const int64_t *first, double timeout)
{
    radio->streams[COOP_TRANSMIT].busy = true;
    const long sent = transmit(radio, in, count, first, timeout);
    radio->streams[COOP_TRANSMIT].busy = false;
    return sent;
}

long coop_transceiver_write(coop_transceiver *radio, const coop_complex *in, size_t count,
                            double timeout_seconds)
{
    return write_as_busy(radio, in, count, NULL, timeout_seconds);
}

long coop_transceiver_write_at(coop_transceiver *radio, const coop_complex *in, size_t count,
                               int64_t first, double timeout_seconds)
{
    return write_as_busy(radio, in, count, &first, timeout_seconds);
}
