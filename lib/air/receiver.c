// SPDX-License-Identifier: GPL-3.0-or-later
// Finds bursts. A carrier offset only moves a chirp's correlation peak: earlier for the rising
// chirp and later for the falling one. So one correlator finds bursts at any offset, and the two
// peaks give the time and the carrier.
#include "air/estimation.h"

enum {
    CHIRP = COOP_AIR_CHIRP,
    STEP = COOP_BURST_STEP,
    MARGIN = 8,                       ///< symbols searched on each side of a step
    MAX_SHIFT = 24,                   ///< of the second peak from its nominal place, in symbols
    LOOKAHEAD = COOP_BURST_HEAD + 24, ///< a header is read as soon as its preamble is found
    MAX_PENDING = 16
};

// Shares of the energy. Noise passes the first at 1 point in 6,000, and both at 1 in 10 million.
static const float first_threshold = 0.13F, sum_threshold = 0.32F;

struct coop_burst_receiver {
    coop_air_format format;
    coop_air_front_end front;
    coop_pool pool;
    coop_bcjr *decoder;
    size_t max_symbols;
    double quiet_until; ///< the rest of a preamble that was found holds no other
    coop_air_arrival pending[MAX_PENDING];
    int pending_count;
    coop_complex *symbols, *gains;
    double _Complex *pilot_sums;
    coop_burst burst;
};

coop_burst_receiver *coop_burst_receiver_create(int samples_per_symbol, size_t max_symbols,
                                                coop_error *error)
{
    coop_burst_receiver *rx = coop_alloc(1, sizeof *rx, error);
    if (!rx)
        return NULL;
    if (coop_air_format_init(&rx->format, samples_per_symbol, max_symbols, error) == COOP_OK &&
        (rx->decoder = coop_bcjr_create(&rx->format.trellis, COOP_AIR_HEADER_STEPS, true, error))) {
        rx->max_symbols = max_symbols;
        rx->quiet_until = -INFINITY;
        coop_air_front_end_init(&rx->front, rx->format.kernels, samples_per_symbol,
                                max_symbols + max_symbols / 500 + 2 * COOP_BURST_DELAY, &rx->pool);
        rx->symbols = coop_pool_take(&rx->pool, max_symbols, sizeof *rx->symbols);
        rx->gains = coop_pool_take(&rx->pool, max_symbols, sizeof *rx->gains);
        rx->pilot_sums = coop_pool_take(&rx->pool, coop_air_pilot_count(max_symbols) + 1,
                                        sizeof *rx->pilot_sums);
        if (coop_pool_status(&rx->pool, error) == COOP_OK)
            return rx;
    }
    coop_burst_receiver_destroy(rx);
    return NULL;
}

void coop_burst_receiver_destroy(coop_burst_receiver *receiver)
{
    if (!receiver)
        return;
    coop_bcjr_destroy(receiver->decoder);
    coop_pool_release(&receiver->pool);
    coop_free(receiver);
}

/// The shares along a chirp at 2 * count points, half a symbol apart, from symbol `first`.
static void match(const coop_burst_receiver *rx, const coop_complex *chirp, int64_t first,
                  int count, float *shares)
{
    float halves[2][STEP + 2 * MARGIN];
    for (int half = 0; half < 2; half++)
        rx->format.kernels->match(coop_air_front_end_at(&rx->front, first, half), chirp,
                                  halves[half], count);
    for (int k = 0; k < count; k++) {
        shares[2 * k] = halves[0][k];
        shares[2 * k + 1] = halves[1][k];
    }
}

/// The time of the peak near point i, in symbols from point 0.
static double peak_time(const float *shares, int i)
{
    const double early = sqrtf(shares[i - 1]), now = sqrtf(shares[i]), late = sqrtf(shares[i + 1]);
    const double bend = 2 * now - early - late;
    return (i + (bend > 0 ? (late - early) / (2 * bend) : 0)) / 2;
}

static void examine(coop_burst_receiver *rx, double rising_time, float rising_share)
{
    float shares[4 * MAX_SHIFT];
    const int64_t first = (int64_t)floor(rising_time) + CHIRP - MAX_SHIFT;
    match(rx, rx->format.preamble + CHIRP, first, 2 * MAX_SHIFT, shares);
    int best = 1;
    for (int i = 2; i < 4 * MAX_SHIFT - 1; i++)
        if (shares[i] > shares[best])
            best = i;
    // A strong first peak alone is a sidelobe or another system's chirp.
    if (rising_share + shares[best] < sum_threshold || shares[best] < rising_share / 4 ||
        shares[best] < shares[best - 1] || shares[best] < shares[best + 1])
        return;
    const double shift = ((double)first + peak_time(shares, best) - CHIRP - rising_time) / 2;
    coop_air_arrival arrival = {
        .track = {.time = rising_time + shift, .carrier = shift * COOP_AIR_SWEEP}};
    if (rx->pending_count < MAX_PENDING &&
        coop_air_acquire(&rx->format, &rx->front, rx->decoder, &arrival)) {
        rx->pending[rx->pending_count++] = arrival;
        rx->quiet_until = arrival.track.time + COOP_AIR_PREAMBLE;
    }
}

static void search_step(coop_burst_receiver *rx)
{
    float shares[2 * (STEP + 2 * MARGIN)];
    const int64_t first = rx->front.end - LOOKAHEAD - STEP - MARGIN;
    match(rx, rx->format.preamble, first, STEP + 2 * MARGIN, shares);
    for (int i = 2 * MARGIN; i < 2 * (MARGIN + STEP); i++) {
        const float share = shares[i];
        if (share > first_threshold && share > shares[i - 1] && share >= shares[i + 1] &&
            (double)first + i / 2.0 > rx->quiet_until)
            examine(rx, (double)first + peak_time(shares, i), share);
    }
}

size_t coop_burst_receiver_push(coop_burst_receiver *receiver, const coop_complex *samples,
                                size_t count)
{
    const int64_t end = receiver->front.end;
    const size_t taken = coop_air_front_end_push(&receiver->front, samples, count);
    if (receiver->front.end != end)
        search_step(receiver);
    return taken;
}

static bool is_too_long(const coop_burst_receiver *rx, const coop_air_arrival *arrival)
{
    return coop_burst_length(&arrival->header) > rx->max_symbols;
}

static bool is_complete(const coop_burst_receiver *rx, const coop_air_arrival *arrival)
{
    const double length = (double)coop_burst_length(&arrival->header);
    return is_too_long(rx, arrival) ||
           arrival->track.time + length * 1.0005 + MARGIN <= (double)rx->front.end;
}

static void extract(coop_burst_receiver *rx, coop_air_arrival *arrival)
{
    const coop_burst_header *header = &arrival->header;
    coop_burst *burst = &rx->burst;
    *burst = (coop_burst){.header = *header,
                          .snr = arrival->signal_power / arrival->noise_power,
                          .noise_power = arrival->noise_power,
                          .doppler = arrival->doppler};
    if (!is_too_long(rx, arrival)) {
        const size_t length = coop_burst_length(header);
        coop_complex *payload = rx->symbols + COOP_BURST_HEAD;
        coop_air_follow_clock(&rx->front, arrival);
        coop_air_front_end_read(&rx->front, &arrival->track, rx->symbols, length);
        rx->format.kernels->rotate(payload, 0, 0, (float)(1 / sqrt(arrival->noise_power)), payload,
                                   length - COOP_BURST_HEAD);
        burst->payload = payload;
        if (header->pilots) {
            burst->snr = fmax(0.01, coop_air_use_pilots(&rx->format, payload, header->symbols,
                                                        rx->gains, rx->pilot_sums));
            burst->gains = rx->gains;
        }
    }
    const int sps = rx->front.oversampling;
    const coop_air_track *track = &arrival->track;
    burst->timing =
        (coop_burst_timing){track->time * sps, track->carrier / sps, track->phase, track->clock};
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

bool coop_burst_receiver_read(const coop_burst_receiver *receiver, const coop_burst_timing *timing,
                              coop_complex *symbols, size_t count)
{
    const int sps = receiver->front.oversampling;
    const coop_air_track track = {timing->time / sps, timing->carrier * sps, timing->phase,
                                  timing->clock};
    if (!isfinite(track.carrier + track.phase) || !(fabs(track.clock) <= 1e-3) ||
        !coop_air_front_end_holds(&receiver->front, &track, count))
        return false;
    coop_air_front_end_read(&receiver->front, &track, symbols, count);
    return true;
}
