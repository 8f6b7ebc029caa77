// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/estimation.h"

enum { HEAD = COOP_BURST_HEAD, PREAMBLE = COOP_AIR_PREAMBLE, BLOCK = 16, BLOCKS = HEAD / BLOCK };

/// Runs of the header over which its phase is taken to hold, at first and at a second try.
enum { STEADY_SIDE = 3, RESTLESS_SIDE = 1 };

/// Real clocks differ by far less. The limit keeps a burst of noise inside the symbols kept.
static const double max_clock = COOP_AIR_MAX_CLOCK;

static void block_gains(const coop_air_format *format, const coop_complex *known,
                        const coop_complex *heard, int blocks, coop_complex *gains)
{
    for (int b = 0; b < blocks; b++)
        gains[b] =
            format->kernels->correlate(known + b * BLOCK, heard + b * BLOCK, BLOCK) / (float)BLOCK;
}

/// Removes the carrier left in the first `count` symbols, from the turn over `lag` blocks.
static void refine_carrier(const coop_air_format *format, const coop_complex *known, int count,
                           int lag, coop_air_track *track, coop_complex *heard)
{
    coop_complex gains[BLOCKS];
    block_gains(format, known, heard, count / BLOCK, gains);
    const double carrier =
        cargf(format->kernels->correlate(gains, gains + lag, count / BLOCK - lag)) /
        (2 * M_PI * lag * BLOCK);
    track->carrier += carrier;
    format->kernels->rotate(heard, 0, -carrier, 1, heard, HEAD);
}

/// Every estimate but the powers is free of scale, and floats are safest near 1.
static void read_head_at_unit_power(const coop_air_listener *listener,
                                    const coop_air_arrival *arrival, coop_complex *heard)
{
    const coop_air_kernels *kernels = listener->format.kernels;
    coop_air_arrival_read(listener, arrival, 0, heard, HEAD);
    const float level = sqrtf(kernels->energy(heard, 0, BLOCKS * BLOCK) / HEAD) + 1e-18F;
    kernels->rotate(heard, 0, 0, 1 / level, heard, HEAD);
}

/// The header is BPSK, so its squares give the phase but for a sign, which carries on from the
/// preamble. `heard` is scaled to a gain near 1. A phase is the mean over `side` runs each way.
static void soften_header(const coop_air_format *format, const coop_complex *heard, int side,
                          float *soft)
{
    enum { RUN = 12, RUNS = COOP_AIR_HEADER_SYMBOLS / RUN, SIDE = STEADY_SIDE };
    coop_complex squares[RUNS + 2 * SIDE] = {0};
    for (int i = -SIDE * RUN; i < COOP_AIR_HEADER_SYMBOLS; i++) {
        const coop_complex y =
            heard[PREAMBLE + i] * (i < 0 ? conjf(format->preamble[PREAMBLE + i]) : 1);
        squares[(i + SIDE * RUN) / RUN] += y * y;
    }
    coop_complex gain =
        format->kernels->correlate(format->preamble + PREAMBLE - side * RUN,
                                   heard + PREAMBLE - side * RUN, (size_t)side * RUN);
    for (int r = 0; r < RUNS; r++) {
        coop_complex sum = 0;
        for (int j = SIDE - side; j <= SIDE + side; j++)
            sum += squares[r + j];
        const coop_complex root = csqrtf(sum / (float)((2 * side + 1) * RUN));
        gain = crealf(conjf(gain) * root) < 0 ? -root : root;
        for (int i = r * RUN; i < (r + 1) * RUN; i++)
            soft[i] = 4 * crealf(conjf(gain) * heard[PREAMBLE + i]) * (float)format->signs[i];
    }
}

/// Whether the signs of the soft values form a codeword, which is then the likeliest one.
static bool is_codeword(const coop_air_format *format, const float *bits, const float *parity)
{
    uint8_t coded[COOP_AIR_HEADER_STEPS];
    for (int step = 0; step < COOP_AIR_HEADER_STEPS; step++)
        coded[step] = bits[step] > 0;
    unsigned faults = coop_trellis_encode(&format->trellis, coded, coded, COOP_AIR_HEADER_STEPS);
    for (int step = 0; step < COOP_AIR_HEADER_STEPS; step++)
        faults |= coded[step] ^ (parity[step] > 0);
    return faults == 0;
}

static bool decode_header(const coop_air_format *format, coop_bcjr *decoder,
                          const coop_complex *heard, int side, coop_burst_header *header)
{
    float soft[COOP_AIR_HEADER_SYMBOLS];
    float bits[COOP_AIR_HEADER_STEPS], parity[COOP_AIR_HEADER_STEPS],
        learnt[COOP_AIR_HEADER_STEPS] = {0};
    soften_header(format, heard, side, soft);
    for (int step = 0; step < COOP_AIR_HEADER_STEPS; step++) {
        bits[step] = soft[coop_air_header_place(step, 0)];
        parity[step] = soft[coop_air_header_place(step, 1)] + soft[coop_air_header_place(step, 2)];
    }
    if (!is_codeword(format, bits, parity))
        coop_bcjr_decode(decoder, bits, parity, learnt, NULL);
    uint8_t bytes[COOP_BURST_HEADER_BYTES] = {0};
    for (int i = 0; i < 8 * COOP_BURST_HEADER_BYTES; i++)
        bytes[i / 8] |= (bits[i] + learnt[i] > 0) << i % 8;
    return coop_burst_header_parse(bytes, header);
}

/// How well the head fits `shift` symbols later. Short sums keep fading from cancelling it.
static double fit_at(const coop_air_front_end *front, coop_air_track track, double shift,
                     const coop_complex *known)
{
    enum { RUN = HEAD / 4 };
    coop_complex heard[HEAD];
    track.time += shift;
    coop_air_front_end_read(front, &track, heard, HEAD);
    double sum = 0;
    for (int i = 0; i < HEAD; i += RUN)
        sum += cabsf(front->kernels->correlate(known + i, heard + i, RUN));
    return sum;
}

/// Returns how far it moved, in symbols.
static double refine_time(const coop_air_front_end *front, coop_air_track *track,
                          const coop_complex *known)
{
    const double step = 0.25;
    const double early = fit_at(front, *track, -step, known), now = fit_at(front, *track, 0, known),
                 late = fit_at(front, *track, step, known);
    if (!(2 * now > early + late))
        return 0;
    const double move =
        fmin(fmax(step * (late - early) / (2 * (2 * now - early - late)), -0.5), 0.5);
    track->time += move;
    return fabs(move);
}

coop_air_quality coop_air_measure(const coop_air_format *format, const coop_complex *known,
                                  const coop_complex *heard)
{
    // A transmitter's IQ image spoils the chirps but not the header, so the noise is the header's.
    enum { LAG = 4, FIRST_NOISE_BLOCK = PREAMBLE / BLOCK };
    coop_complex gains[BLOCKS];
    block_gains(format, known, heard, BLOCKS, gains);
    double signal = 0, noise = 0, radial = 0, movement = 0;
    for (int b = 0; b < BLOCKS; b++) {
        const double power = coop_air_power(gains[b]);
        signal += power / BLOCKS;
        if (b >= LAG)
            movement += coop_air_power(gains[b] - gains[b - LAG]) / (double)(BLOCKS - LAG);
        if (b < FIRST_NOISE_BLOCK)
            continue;
        const coop_complex back = conjf(gains[b]) / (float)sqrt(power + 1e-60);
        for (int i = b * BLOCK; i < (b + 1) * BLOCK; i++) {
            const coop_complex miss = heard[i] * crealf(known[i]) - gains[b];
            noise += coop_air_power(miss);
            radial += 2 * crealf(miss * back) * crealf(miss * back);
        }
    }
    const double freedom = (BLOCKS - FIRST_NOISE_BLOCK) * (BLOCK - 1.0);
    noise /= freedom;
    coop_air_quality quality = {.noise = fmax(noise, 1e-6 * signal + 1e-36)};
    quality.radial_noise = fmin(fmax(radial / freedom, 0.01 * quality.noise), quality.noise);
    quality.signal = fmax(signal - noise / BLOCK, 0.01 * quality.noise);
    // Jakes: E|h(t + T) - h(t)|^2 = 2 (pi f T)^2 E|h|^2. Noise and its scatter are left out.
    movement = fmax(movement - 1.3 * 2 * noise / BLOCK, 0);
    quality.doppler = sqrt(movement / (2 * quality.signal)) / (M_PI * LAG * BLOCK);
    return quality;
}

/// Whether neighbours explain more of what the gains leave than they would of noise. The header
/// alone is asked, since a chirp's echo looks much like a change of gain.
static bool has_echoes(const coop_air_format *format, const coop_complex *known,
                       const coop_complex *heard, const coop_air_quality *quality)
{
    enum { LAGS = COOP_AIR_ECHO_REACH, COUNT = BLOCKS * BLOCK - PREAMBLE };
    coop_complex gains[BLOCKS], left[COUNT];
    block_gains(format, known, heard, BLOCKS, gains);
    const float unit = (float)(1 / sqrt(quality->signal * quality->noise));
    for (int i = 0; i < COUNT; i++) {
        const coop_complex gain = gains[(PREAMBLE + i) / BLOCK];
        left[i] = (heard[PREAMBLE + i] - gain * crealf(known[PREAMBLE + i])) * (conjf(gain) * unit);
    }
    double explained = 0;
    for (int lag = -LAGS; lag <= LAGS; lag++)
        explained +=
            coop_air_power(format->kernels->correlate(known + PREAMBLE + lag, left, COUNT));
    // Noise alone passes the first in 1 burst of 5,000, and no scheme minds echoes 35 dB down.
    const double echoes = explained / (COUNT * COUNT) * quality->noise;
    return explained > 2.15 * (2 * LAGS) * COUNT && echoes > 3e-4 * quality->signal;
}

/// The phase of each symbol of the head, between those of its blocks.
static void wander_of(const coop_air_format *format, const coop_complex *known,
                      const coop_complex *heard, float *radians)
{
    coop_complex gains[BLOCKS];
    float phases[BLOCKS];
    block_gains(format, known, heard, BLOCKS, gains);
    phases[0] = cargf(gains[0]);
    for (int b = 1; b < BLOCKS; b++)
        phases[b] = phases[b - 1] + cargf(gains[b] * conjf(gains[b - 1]));
    for (int i = 0; i < HEAD; i++) {
        const float place = fminf(fmaxf(((float)i + 0.5F) / BLOCK - 0.5F, 0), BLOCKS - 1.001F);
        const int b = (int)place;
        radians[i] = phases[b] + (place - (float)b) * (phases[b + 1] - phases[b]);
    }
}

/// Echoes bias the carrier and hide the phase's wander, and both blur the echoes. So it trains,
/// measures those two behind the equaliser, and trains again.
static void equalise(coop_air_listener *listener, const coop_complex *known,
                     coop_air_arrival *arrival)
{
    const coop_air_format *format = &listener->format;
    coop_air_arrival trained = *arrival;
    coop_complex heard[HEAD];
    float wander[HEAD];
    for (int pass = 0; pass < 3; pass++) {
        if (pass > 0) {
            read_head_at_unit_power(listener, &trained, heard);
            refine_carrier(format, known, HEAD, 4, &trained.track, heard);
            refine_carrier(format, known, HEAD, 18, &trained.track, heard);
            wander_of(format, known, heard, wander);
        }
        coop_air_equaliser_train(&trained.equaliser, &listener->trainer, &listener->front,
                                 &trained.track, known, HEAD, pass > 0 ? wander : NULL);
    }
    coop_air_arrival_read(listener, &trained, 0, heard, HEAD);
    trained.quality = coop_air_measure(format, known, heard);
    // Its taps' errors take noise from the head that they were fitted to, and add it to the
    // payload.
    const double flattery = 1 + 2 * (2.0 * COOP_AIR_ECHO_REACH + 1) / HEAD;
    // And noise that it has gathered near 0 Hz passes for a change of gain.
    const double hidden =
        fmax(trained.quality.signal / trained.equaliser.snr / trained.quality.noise, 1);
    trained.quality.noise *= flattery * hidden;
    trained.quality.radial_noise *= flattery * hidden;
    if (trained.quality.signal / trained.quality.noise >
        arrival->quality.signal / arrival->quality.noise)
        *arrival = trained;
}

static void measure_channel(coop_air_listener *listener, const coop_complex *known,
                            coop_air_arrival *arrival)
{
    const coop_air_format *format = &listener->format;
    coop_air_track *track = &arrival->track;
    coop_complex heard[HEAD];
    arrival->equaliser = (coop_air_equaliser){0};
    coop_air_front_end_read(&listener->front, track, heard, HEAD);
    arrival->quality = coop_air_measure(format, known, heard);
    track->phase += cargf(format->kernels->correlate(known, heard, PREAMBLE)) / (2 * M_PI);
    if (has_echoes(format, known, heard, &arrival->quality))
        equalise(listener, known, arrival);
}

static bool read_header(coop_air_listener *listener, bool is_clear, coop_air_arrival *arrival,
                        coop_complex *heard)
{
    const coop_air_format *format = &listener->format;
    read_head_at_unit_power(listener, arrival, heard);
    refine_carrier(format, format->preamble, PREAMBLE, 4, &arrival->track, heard);
    return decode_header(format, listener->decoder, heard, STEADY_SIDE, &arrival->header) ||
           (is_clear &&
            decode_header(format, listener->decoder, heard, RESTLESS_SIDE, &arrival->header));
}

bool coop_air_acquire(coop_air_listener *listener, bool is_clear, coop_air_arrival *arrival)
{
    const coop_air_format *format = &listener->format;
    coop_air_track *track = &arrival->track;
    coop_complex heard[HEAD], known[HEAD];
    const coop_air_track rough = *track;
    if (!read_header(listener, is_clear, arrival, heard)) {
        if (!is_clear)
            return false;
        *track = rough;
        // The chirps cover only part of the band, but that is enough for the header's code.
        coop_air_equaliser_train(&arrival->equaliser, &listener->trainer, &listener->front, track,
                                 format->preamble, PREAMBLE, NULL);
        if (!read_header(listener, is_clear, arrival, heard))
            return false;
    }
    coop_air_head(format, &arrival->header, known);
    refine_carrier(format, known, HEAD, 4, track, heard);
    refine_carrier(format, known, HEAD, 18, track, heard);
    // The parabola is true only near the peak.
    if (refine_time(&listener->front, track, known) > 0.06)
        refine_time(&listener->front, track, known);
    measure_channel(listener, known, arrival);
    return true;
}

void coop_air_reacquire(coop_air_listener *listener, coop_air_arrival *arrival)
{
    coop_complex known[HEAD];
    coop_air_head(&listener->format, &arrival->header, known);
    arrival->track.image = arrival->image;
    measure_channel(listener, known, arrival);
}

void coop_air_arrival_read(const coop_air_listener *listener, const coop_air_arrival *arrival,
                           double first, coop_complex *symbols, size_t count)
{
    const coop_air_track track = coop_air_track_after(&arrival->track, first);
    coop_air_equaliser_read(&arrival->equaliser, &listener->front, &track, symbols, count);
}

void coop_air_follow_clock(const coop_air_listener *listener, coop_air_arrival *arrival)
{
    enum { RUN = 256, POINTS = 3 };
    // Power swings once per symbol, and peaks at the symbols (Oerder and Meyr). A line through the
    // time that the head gave is fitted to those peaks, starting from a prior of no drift.
    const double anchor = HEAD / 2.0, swing = POINTS * COOP_AIR_ROLL_OFF / (2 * M_PI) * RUN;
    const size_t length = coop_burst_length(&arrival->header);
    double moment = 0, inertia = 400.0 * 400.0, clock = 0;
    // Every other run is enough, unless echoes have weakened the swing or the burst is short.
    const size_t stride = arrival->equaliser.count > 0 || length < 8 * RUN ? RUN : 2 * RUN;
    for (size_t i = HEAD; i + RUN <= length; i += stride) {
        const double lever = (double)i + RUN / 2.0 - anchor;
        double power[POINTS];
        for (int point = 0; point < POINTS; point++) {
            coop_complex heard[RUN];
            coop_air_arrival_read(listener, arrival,
                                  (double)i + lever * clock + (point - 1.0) / POINTS, heard, RUN);
            power[point] = listener->format.kernels->energy(heard, 0, RUN);
        }
        const double _Complex line =
            power[1] - (power[0] + power[2]) / 2 + I * (sqrt(0.75) * (power[2] - power[0]));
        const double weight = fmin(cabs(line) / (swing * arrival->quality.signal), 1.5);
        moment += weight * lever * (lever * clock + carg(line) / (2 * M_PI));
        inertia += weight * lever * lever;
        clock = fmin(fmax(moment / inertia, -max_clock), max_clock);
    }
    arrival->track = coop_air_track_after(&arrival->track, -anchor * clock);
    arrival->track.clock = clock;
}
