// SPDX-License-Identifier: GPL-3.0-or-later
// Takes each burst from its preamble to its payload. Every refinement first asks whether the burst
// needs it, so that a clean one pays for none, in time or in noise.
#include "air/receiver.h"

#include "air/cancellation.h"
#include "air/imbalance.h"
#include "air/phase_noise.h"
#include "air/search.h"

enum {
    /// Symbols after a burst that are needed to read it.
    MARGIN = COOP_AIR_EQUALISER_REACH + COOP_AIR_READ_REACH + 1,
    MAX_PENDING = 16,
    HOPS = 4
};

struct coop_burst_receiver {
    coop_air_listener listener;
    coop_air_search search;
    coop_pool pool;
    size_t max_symbols;
    int expected_scheme;
    coop_air_alphabet alphabets[HOPS];
    coop_air_arrival pending[MAX_PENDING];
    int pending_count;
    coop_complex *symbols;
    coop_air_payload payload;
    coop_burst burst;
    coop_burst_unread unread;
    double read_from, read_until; ///< the last burst whose header was read
};

static bool init(coop_burst_receiver *rx, int sps, size_t max_symbols, coop_error *error)
{
    coop_air_listener *l = &rx->listener;
    if (coop_air_format_init(&l->format, sps, max_symbols, error) != COOP_OK ||
        !(l->decoder = coop_bcjr_create(&l->format.trellis, COOP_AIR_HEADER_STEPS, true, error)) ||
        coop_air_trainer_init(&l->trainer, error) != COOP_OK ||
        coop_air_search_init(&rx->search, l->format.kernels, sps, &rx->pool, error) != COOP_OK)
        return false;
    rx->max_symbols = max_symbols;
    rx->read_from = rx->read_until = -INFINITY;
    coop_air_front_end_init(&l->front, l->format.kernels, sps,
                            max_symbols + max_symbols / 500 + 2 * COOP_BURST_DELAY, &rx->pool);
    // A receiver that keeps a long past does so to be read from: no burst is that long.
    const size_t longest = coop_min_size(max_symbols, coop_burst_length(&(coop_burst_header){
                                                          .pilots = true, .symbols = UINT16_MAX}));
    rx->symbols = coop_pool_take(&rx->pool, longest, sizeof *rx->symbols);
    coop_air_payload_init(&rx->payload, &l->format, longest, &rx->pool);
    return coop_pool_status(&rx->pool, error) == COOP_OK;
}

coop_burst_receiver *coop_burst_receiver_create(int samples_per_symbol, size_t max_symbols,
                                                coop_error *error)
{
    coop_burst_receiver *rx = coop_alloc(1, sizeof *rx, error);
    if (rx && init(rx, samples_per_symbol, max_symbols, error))
        return rx;
    coop_burst_receiver_destroy(rx);
    return NULL;
}

void coop_burst_receiver_destroy(coop_burst_receiver *receiver)
{
    if (!receiver)
        return;
    coop_bcjr_destroy(receiver->listener.decoder);
    coop_air_trainer_release(&receiver->listener.trainer);
    coop_air_search_release(&receiver->search);
    coop_pool_release(&receiver->pool);
    coop_free(receiver);
}

void coop_burst_receiver_expect(coop_burst_receiver *receiver, int scheme, int hop,
                                const coop_air_alphabet *alphabet)
{
    receiver->expected_scheme = scheme;
    receiver->alphabets[hop] = *alphabet;
}

static bool is_too_long(const coop_burst_receiver *rx, const coop_air_arrival *arrival)
{
    return coop_burst_length(&arrival->header) > rx->max_symbols;
}

static void examine(coop_burst_receiver *rx, const coop_air_candidate *candidate)
{
    const int sps = rx->listener.front.oversampling;
    const coop_air_track *track = &candidate->track;
    if (rx->pending_count == MAX_PENDING || fabs(track->time - rx->read_from) < COOP_AIR_PREAMBLE)
        return;
    coop_air_arrival *arrival = &rx->pending[rx->pending_count];
    *arrival = (coop_air_arrival){.track = *track};
    if (coop_air_acquire(&rx->listener, candidate->is_clear, arrival)) {
        rx->pending_count++;
        rx->read_from = track->time;
        rx->read_until = track->time + (double)coop_burst_length(&arrival->header);
        if (!is_too_long(rx, arrival))
            coop_air_search_rest(&rx->search, rx->read_until);
    } else if (candidate->is_clear && track->time > rx->read_until) {
        rx->unread = (coop_burst_unread){rx->unread.count + 1, track->time * sps,
                                         track->carrier / sps, track->inverted};
    }
}

size_t coop_burst_receiver_push(coop_burst_receiver *receiver, const coop_complex *samples,
                                size_t count)
{
    coop_air_front_end *front = &receiver->listener.front;
    const int64_t end = front->end;
    const size_t taken = coop_air_front_end_push(front, samples, count);
    if (front->end == end)
        return taken;
    coop_air_search_step(&receiver->search, front->raw);
    coop_air_candidate candidate;
    while (coop_air_search_take(&receiver->search, (double)front->end - COOP_BURST_HEAD - MARGIN,
                                &candidate))
        examine(receiver, &candidate);
    return taken;
}

void coop_burst_receiver_skip(coop_burst_receiver *receiver, double from, double until)
{
    receiver->search.skip_from = from / receiver->search.oversampling;
    receiver->search.skip_until = until / receiver->search.oversampling;
}

static bool is_complete(const coop_burst_receiver *rx, const coop_air_arrival *arrival)
{
    const double length = (double)coop_burst_length(&arrival->header) * (1 + COOP_AIR_MAX_CLOCK);
    return is_too_long(rx, arrival) ||
           arrival->track.time + length + MARGIN <= (double)rx->listener.front.end;
}

static const coop_air_alphabet *alphabet_of(const coop_burst_receiver *rx,
                                            const coop_burst_header *header)
{
    const coop_air_alphabet *alphabet = &rx->alphabets[header->hop];
    return header->pilots && header->scheme == rx->expected_scheme && alphabet->real[1] > 0
               ? alphabet
               : NULL;
}

/// Returns the power of the images that it removed.
static double read_symbols(coop_burst_receiver *rx, coop_air_arrival *arrival)
{
    const size_t length = coop_burst_length(&arrival->header);
    coop_air_arrival_read(&rx->listener, arrival, 0, rx->symbols, length);
    rx->listener.format.kernels->rotate(
        rx->symbols, 0, 0, (float)(1 / sqrt(arrival->quality.noise)), rx->symbols, length);
    if (arrival->header.pilots)
        coop_air_follow_pilots(&rx->payload);
    return coop_air_remove_images(&rx->listener, arrival, rx->symbols, &rx->payload);
}

static void read_payload(coop_burst_receiver *rx, coop_air_arrival *arrival, coop_burst *burst)
{
    const coop_burst_header *header = &arrival->header;
    coop_air_quality *quality = &arrival->quality;
    coop_air_payload *payload = &rx->payload;
    burst->payload = payload->symbols = rx->symbols + COOP_BURST_HEAD;
    payload->count = coop_burst_length(header) - COOP_BURST_HEAD;
    payload->pilots = payload->count - header->symbols;
    payload->alphabet = alphabet_of(rx, header);
    if (payload->count == 0)
        return;
    coop_air_follow_clock(&rx->listener, arrival);
    burst->image = read_symbols(rx, arrival);
    // The receiver's image has misled the pilots, and any equaliser: it has echoes of its own.
    if (burst->image > 0) {
        coop_air_reacquire(&rx->listener, arrival);
        read_symbols(rx, arrival);
    }
    if (!header->pilots)
        return;
    quality->noise *= coop_air_follow_phase(payload, quality->radial_noise / quality->noise);
    quality->noise *= coop_air_cancel_echoes(&arrival->equaliser, &rx->listener.trainer, payload);
    quality->signal = fmax(payload->power, 0.01) * quality->noise;
    coop_air_drop_pilots(payload);
    burst->gains = payload->gains;
}

static void extract(coop_burst_receiver *rx, coop_air_arrival *arrival)
{
    coop_burst *burst = &rx->burst;
    const coop_air_track *track = &arrival->track;
    *burst = (coop_burst){.header = arrival->header, .inverted = track->inverted};
    if (!is_too_long(rx, arrival))
        read_payload(rx, arrival, burst);
    const int sps = rx->listener.front.oversampling;
    burst->timing =
        (coop_burst_timing){track->time * sps, track->carrier / sps, track->phase, track->clock};
    burst->snr = arrival->quality.signal / arrival->quality.noise;
    burst->noise_power = arrival->quality.noise;
    burst->doppler = arrival->quality.doppler;
    burst->echo = arrival->equaliser.echo;
    burst->echo_spread = arrival->equaliser.spread;
    burst->echo_loss = fmax(arrival->equaliser.loss, 1);
}

const coop_burst *coop_burst_receiver_next(coop_burst_receiver *receiver)
{
    for (int i = 0; i < receiver->pending_count; i++) {
        if (!is_complete(receiver, &receiver->pending[i]))
            continue;
        extract(receiver, &receiver->pending[i]);
        for (receiver->pending_count--; i < receiver->pending_count; i++)
            receiver->pending[i] = receiver->pending[i + 1];
        return &receiver->burst;
    }
    return NULL;
}

const coop_burst_unread *coop_burst_receiver_unread(const coop_burst_receiver *receiver)
{
    return &receiver->unread;
}

bool coop_burst_receiver_read_as(const coop_burst_receiver *receiver,
                                 const coop_burst_timing *timing, bool inverted,
                                 coop_complex *symbols, size_t count)
{
    const coop_air_front_end *front = &receiver->listener.front;
    const int sps = front->oversampling;
    const coop_air_track track = {timing->time / sps, timing->carrier * sps, timing->phase,
                                  timing->clock, inverted};
    if (!isfinite(track.carrier + track.phase) || !(fabs(track.clock) <= 1e-3) ||
        !coop_air_front_end_holds(front, &track, count))
        return false;
    coop_air_front_end_read(front, &track, symbols, count);
    return true;
}

bool coop_burst_receiver_read(const coop_burst_receiver *receiver, const coop_burst_timing *timing,
                              coop_complex *symbols, size_t count)
{
    return coop_burst_receiver_read_as(receiver, timing, false, symbols, count);
}
