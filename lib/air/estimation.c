// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/estimation.h"

#include <string.h>

enum { HEAD = COOP_BURST_HEAD, PREAMBLE = COOP_AIR_PREAMBLE, BLOCK = 16, BLOCKS = HEAD / BLOCK };

/// Real clocks differ by far less. The limit keeps a burst of noise inside the symbols kept.
static const double max_clock = 4e-4;

static coop_complex correlate(const coop_complex *known, const coop_complex *heard, int count)
{
    coop_complex sum = 0;
    for (int i = 0; i < count; i++)
        sum += conjf(known[i]) * heard[i];
    return sum;
}

/// The carrier left in the first `count` symbols, from the turn over `lag` blocks.
static double carrier_left(const coop_complex *known, const coop_complex *heard, int count, int lag)
{
    coop_complex gains[BLOCKS];
    for (int b = 0; b < count / BLOCK; b++)
        gains[b] = correlate(known + b * BLOCK, heard + b * BLOCK, BLOCK);
    return cargf(correlate(gains, gains + lag, count / BLOCK - lag)) / (2 * M_PI * lag * BLOCK);
}

static void remove_carrier(const coop_air_format *format, double carrier, coop_air_track *track,
                           coop_complex *heard)
{
    track->carrier += carrier;
    format->kernels->rotate(heard, 0, -carrier, 1, heard, HEAD);
}

/// The header is BPSK, so its squares give the phase but for a sign, which carries on from the
/// preamble. `heard` is scaled to a gain near 1.
static void soften_header(const coop_air_format *format, const coop_complex *heard, float *soft)
{
    enum { RUN = 12, RUNS = COOP_AIR_HEADER_SYMBOLS / RUN, SIDE = 3 };
    coop_complex squares[RUNS + 2 * SIDE] = {0};
    for (int i = -SIDE * RUN; i < COOP_AIR_HEADER_SYMBOLS; i++) {
        const coop_complex y =
            heard[PREAMBLE + i] * (i < 0 ? conjf(format->preamble[PREAMBLE + i]) : 1);
        squares[(i + SIDE * RUN) / RUN] += y * y;
    }
    coop_complex gain = correlate(format->preamble + PREAMBLE - SIDE * RUN,
                                  heard + PREAMBLE - SIDE * RUN, SIDE * RUN);
    for (int r = 0; r < RUNS; r++) {
        coop_complex sum = 0;
        for (int j = 0; j <= 2 * SIDE; j++)
            sum += squares[r + j];
        const coop_complex root = csqrtf(sum / ((2 * SIDE + 1) * RUN));
        gain = crealf(conjf(gain) * root) < 0 ? -root : root;
        for (int i = r * RUN; i < (r + 1) * RUN; i++)
            soft[i] = 4 * crealf(conjf(gain) * heard[PREAMBLE + i]) * (float)format->signs[i];
    }
}

static bool decode_header(const coop_air_format *format, coop_bcjr *decoder,
                          const coop_complex *heard, coop_burst_header *header)
{
    float soft[COOP_AIR_HEADER_SYMBOLS];
    float bits[COOP_AIR_HEADER_STEPS], parity[COOP_AIR_HEADER_STEPS], learnt[COOP_AIR_HEADER_STEPS];
    soften_header(format, heard, soft);
    for (int step = 0; step < COOP_AIR_HEADER_STEPS; step++) {
        bits[step] = soft[coop_air_header_place(step, 0)];
        parity[step] = soft[coop_air_header_place(step, 1)] + soft[coop_air_header_place(step, 2)];
    }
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
        sum += cabsf(correlate(known + i, heard + i, RUN));
    return sum;
}

static void refine_time(const coop_air_front_end *front, coop_air_track *track,
                        const coop_complex *known)
{
    const double step = 0.25;
    const double early = fit_at(front, *track, -step, known), now = fit_at(front, *track, 0, known),
                 late = fit_at(front, *track, step, known);
    if (2 * now > early + late)
        track->time +=
            fmin(fmax(step * (late - early) / (2 * (2 * now - early - late)), -0.5), 0.5);
}

/// Sets the powers, the Doppler and the phase from the gain of each block and what that leaves.
static void measure(const coop_complex *known, const coop_complex *heard, coop_air_arrival *arrival)
{
    enum { LAG = 4 };
    coop_complex gains[BLOCKS];
    double signal = 0, noise = 0, movement = 0;
    for (int b = 0; b < BLOCKS; b++) {
        gains[b] = correlate(known + b * BLOCK, heard + b * BLOCK, BLOCK) / (float)BLOCK;
        signal += coop_air_power(gains[b]) / (double)BLOCKS;
        for (int i = b * BLOCK; i < (b + 1) * BLOCK; i++)
            noise += coop_air_power(heard[i] - gains[b] * known[i]) / (BLOCKS * (BLOCK - 1.0));
        if (b >= LAG)
            movement += coop_air_power(gains[b] - gains[b - LAG]) / (double)(BLOCKS - LAG);
    }
    arrival->noise_power = fmax(noise, 1e-6 * signal + 1e-36);
    arrival->signal_power = fmax(signal - noise / BLOCK, 0.01 * arrival->noise_power);
    // Jakes: E|h(t + T) - h(t)|^2 = 2 (pi f T)^2 E|h|^2. Noise and its scatter are left out.
    movement = fmax(movement - 1.3 * 2 * noise / BLOCK, 0);
    arrival->doppler = sqrt(movement / (2 * arrival->signal_power)) / (M_PI * LAG * BLOCK);
    arrival->track.phase = cargf(correlate(known, heard, PREAMBLE)) / (2 * M_PI);
}

bool coop_air_acquire(const coop_air_format *format, const coop_air_front_end *front,
                      coop_bcjr *decoder, coop_air_arrival *arrival)
{
    coop_air_track *track = &arrival->track;
    coop_complex heard[HEAD], known[HEAD];
    coop_air_front_end_read(front, track, heard, HEAD);
    // Every estimate but the powers is free of scale, and floats are safest near 1.
    const float level = sqrtf(format->kernels->energy(heard, 0, BLOCKS * BLOCK) / HEAD) + 1e-18F;
    format->kernels->rotate(heard, 0, 0, 1 / level, heard, HEAD);
    remove_carrier(format, carrier_left(format->preamble, heard, PREAMBLE, 4), track, heard);
    if (!decode_header(format, decoder, heard, &arrival->header))
        return false;
    coop_air_head(format, &arrival->header, known);
    remove_carrier(format, carrier_left(known, heard, HEAD, 4), track, heard);
    remove_carrier(format, carrier_left(known, heard, HEAD, 18), track, heard);
    refine_time(front, track, known);
    refine_time(front, track, known);
    coop_air_front_end_read(front, track, heard, HEAD);
    measure(known, heard, arrival);
    return true;
}

void coop_air_follow_clock(const coop_air_front_end *front, coop_air_arrival *arrival)
{
    enum { RUN = 256 };
    // Power swings once per symbol, and peaks at the symbols (Oerder and Meyr). A line through the
    // time that the head gave is fitted to those peaks, starting from a prior of no drift.
    const double anchor = HEAD / 2.0, swing = 2 * COOP_AIR_ROLL_OFF / M_PI * RUN;
    const size_t length = coop_burst_length(&arrival->header);
    double moment = 0, inertia = 400.0 * 400.0, clock = 0;
    for (size_t i = HEAD; i + RUN <= length; i += RUN) {
        const double lever = (double)i + RUN / 2.0 - anchor;
        double power[4];
        for (int quarter = 0; quarter < 4; quarter++) {
            const coop_air_track part = {.time = arrival->track.time + (double)i + lever * clock +
                                                 (quarter - 1) / 4.0};
            coop_complex heard[RUN];
            coop_air_front_end_read(front, &part, heard, RUN);
            power[quarter] = front->kernels->energy(heard, 0, RUN);
        }
        const double _Complex line = power[1] - power[3] + I * (power[2] - power[0]);
        const double weight = fmin(cabs(line) / (swing * arrival->signal_power), 1.5);
        moment += weight * lever * (lever * clock + carg(line) / (2 * M_PI));
        inertia += weight * lever * lever;
        clock = fmin(fmax(moment / inertia, -max_clock), max_clock);
    }
    arrival->track.time -= anchor * clock;
    arrival->track.phase -= anchor * clock * arrival->track.carrier;
    arrival->track.clock = clock;
}

/// The mean of the pilots within `side` of pilot i, with or without that one.
static coop_complex mean_around(const double _Complex *sums, size_t pilots, size_t i, size_t side,
                                bool with_own)
{
    const size_t from = i > side ? i - side : 0, to = coop_min_size(i + side + 1, pilots);
    const double _Complex sum = sums[to] - sums[from] - (with_own ? 0 : sums[i + 1] - sums[i]);
    return sum / (double)(to - from - !with_own);
}

/// The window that best predicts each pilot from the others: long in noise, short in fast fading.
static size_t best_side(const double _Complex *sums, size_t pilots)
{
    size_t best = 1;
    double least = INFINITY;
    for (size_t side = 1; side < pilots && side <= 128; side *= 2) {
        double miss = 0;
        for (size_t i = 0; i < pilots; i++)
            miss +=
                coop_air_power(sums[i + 1] - sums[i] - mean_around(sums, pilots, i, side, false));
        if (miss < least) {
            least = miss;
            best = side;
        }
    }
    return best;
}

double coop_air_use_pilots(const coop_air_format *format, coop_complex *symbols, size_t payload,
                           coop_complex *gains, double _Complex *sums)
{
    enum { RUN = COOP_AIR_PILOT_SPACING - 1 };
    const size_t pilots = coop_air_pilot_count(payload);
    sums[0] = 0;
    for (size_t i = 0; i < pilots; i++)
        sums[i + 1] = sums[i] + symbols[i + coop_min_size(i * RUN, payload)] *
                                    (float)format->signs[COOP_AIR_HEADER_SYMBOLS + i];
    const size_t side = best_side(sums, pilots);
    coop_complex before = mean_around(sums, pilots, 0, side, true);
    double power = coop_air_power(before);
    for (size_t i = 1; i < pilots; i++) {
        const size_t first = (i - 1) * RUN, count = coop_min_size(RUN, payload - first);
        const coop_complex after = mean_around(sums, pilots, i, side, true);
        const coop_complex slope = (after - before) / (float)(count + 1);
        memmove(symbols + first, symbols + first + i, count * sizeof *symbols);
        for (int k = 0; k < (int)count; k++)
            gains[first + k] = before + slope * (float)(k + 1);
        power += coop_air_power(after);
        before = after;
    }
    return power / (double)pilots;
}
