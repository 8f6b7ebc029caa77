// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_radio/mixer.h"

#include "core/support.h"
#include "virtual_radio/models.h"
#include "virtual_radio/rate_change.h"

#include <coop/channel.h>

#include <complex.h>

enum { SPAN = MEDIUM_TILE + COOP_DELAY_TAPS + 4, KNOTS = 256 };

/// Holds the filter of the greatest change of rate, and a few outputs' worth besides.
enum { LONG_SPAN = (COOP_DELAY_TAPS + 8) * MEDIUM_MAX_RATIO * MEDIUM_MAX_RATIO };

typedef struct {
    int64_t begin, position;
    double frequency, amplitude, rate, speed, lag;
    medium_ring ring;
} observed;

typedef struct {
    const medium_path *path;
    coop_complex gain; ///< the loss and the three fixed phases
    coop_fader *fader; ///< one value per segment of the medium's time; NULL without fading
    int64_t knots_end;
    coop_complex knots[KNOTS + 1]; ///< the values up to knots_end
} arrival;

struct coop_mixer {
    const medium_shared *shared;
    int node;
    const coop_medium_kernels *kernels;
    coop_noise *noise;
    coop_impairments *impairments;
    observed receiver, senders[COOP_MEDIUM_MAX_NODES];
    coop_complex span[LONG_SPAN];
    coop_complex resampled[SPAN]; ///< a tile, behind the zeros that the delay filter reaches into
    int arrival_count;
    arrival *arrivals;
};

static bool add_arrival(coop_mixer *mixer, const medium_path *path, coop_error *error)
{
    const medium_shared *shared = mixer->shared;
    arrival *a = &mixer->arrivals[mixer->arrival_count++];
    const double phase = path->config.phase + shared->nodes[path->sender].config.tx_phase +
                         shared->nodes[path->receiver].config.rx_phase;
    a->path = path;
    a->gain = (coop_complex)(sqrt(coop_from_db(-path->config.loss_db)) * cexp(I * phase));
    if (path->config.doppler_hz == 0)
        return true;
    coop_channel_config fading = coop_channel_with(COOP_FADING_JAKES, 1, 0, path->fading_stream);
    fading.doppler = path->config.doppler_hz / shared->config.rate * COOP_DELAY_SEGMENT;
    fading.k_factor = path->config.k_factor;
    fading.seed = shared->config.seed;
    a->fader = coop_fader_create(&fading, error);
    return a->fader != NULL;
}

coop_mixer *coop_mixer_create(const medium_shared *shared, int node, coop_error *error)
{
    coop_simd simd;
    coop_mixer *mixer =
        coop_simd_choose(&simd, error) == COOP_OK ? coop_alloc(1, sizeof *mixer, error) : NULL;
    if (!mixer)
        return NULL;
    mixer->shared = shared;
    mixer->node = node;
    mixer->kernels = COOP_SIMD_SELECT(coop_medium_kernels, simd);
    mixer->noise =
        coop_noise_create((coop_key){shared->config.seed, node, COOP_RANDOM_NOISE}, error);
    mixer->arrivals = coop_alloc(shared->path_count + 1, sizeof(arrival), error);
    mixer->impairments = coop_impairments_create(shared, node, COOP_RECEIVE, mixer->kernels, error);
    bool good = mixer->noise && mixer->impairments && mixer->arrivals;
    for (int i = 0; good && i < shared->path_count; i++)
        if (shared->paths[i].receiver == node)
            good = add_arrival(mixer, &shared->paths[i], error);
    if (good)
        return mixer;
    coop_mixer_destroy(mixer);
    return NULL;
}

void coop_mixer_destroy(coop_mixer *mixer)
{
    if (!mixer)
        return;
    for (int i = 0; mixer->arrivals && i < mixer->arrival_count; i++)
        coop_fader_destroy(mixer->arrivals[i].fader);
    coop_noise_destroy(mixer->noise);
    coop_impairments_destroy(mixer->impairments);
    coop_free(mixer->arrivals);
    coop_free(mixer);
}

const coop_medium_kernels *coop_mixer_kernels(const coop_mixer *mixer)
{
    return mixer->kernels;
}

static observed observe(const medium_shared *shared, int index, coop_direction direction)
{
    const medium_node *node = &shared->nodes[index];
    const medium_stream *stream = &node->streams[direction];
    return (observed){.begin = stream->begin,
                      .position = stream->position,
                      .frequency = stream->frequency + node->config.carrier_hz,
                      .amplitude = stream->amplitude,
                      .rate = node->rate,
                      .speed = node->speed,
                      .lag = node->lag,
                      .ring = coop_shared_ring(shared, index)};
}

void coop_mixer_observe(coop_mixer *mixer)
{
    mixer->receiver = observe(mixer->shared, mixer->node, COOP_RECEIVE);
    for (int i = 0; i < mixer->shared->node_count; i++)
        mixer->senders[i] = observe(mixer->shared, i, COOP_TRANSMIT);
}

/// Copies a span of a ring, with zeros around what was written. False if all of it is silent.
static bool gather(const observed *sent, int64_t first, size_t length, coop_complex *span)
{
    const medium_ring *ring = &sent->ring;
    const int64_t begin = first > sent->begin ? first : sent->begin;
    const int64_t end =
        first + (int64_t)length < sent->position ? first + (int64_t)length : sent->position;
    bool loud = false;
    for (int64_t i = begin; i < end; i = (i | (MEDIUM_TILE - 1)) + 1)
        loud |= atomic_load_explicit(&ring->loud[(i & (ring->size - 1)) / MEDIUM_TILE],
                                     memory_order_relaxed);
    if (!loud)
        return false;
    const size_t skipped = begin - first, count = end - begin, at = begin & (ring->size - 1);
    const size_t before_wrap = coop_min_size(count, ring->size - at);
    memset(span, 0, skipped * sizeof *span);
    memcpy(span + skipped, ring->samples + at, before_wrap * sizeof *span);
    memcpy(span + skipped + before_wrap, ring->samples, (count - before_wrap) * sizeof *span);
    memset(span + skipped + count, 0, (length - skipped - count) * sizeof *span);
    return true;
}

/// A function of time alone, so that both directions of a link, and a restarted node, agree.
static coop_complex fading_at(arrival *a, double time)
{
    if (!a->fader)
        return 1;
    const double place = time / COOP_DELAY_SEGMENT;
    const int64_t knot = (int64_t)place;
    for (; knot + 1 >= a->knots_end; a->knots_end += KNOTS) {
        a->knots[0] = a->knots[KNOTS];
        coop_fader_generate(a->fader, a->knots + 1, KNOTS);
    }
    const coop_complex *pair = a->knots + (knot - a->knots_end + KNOTS + 1);
    return pair[0] + (float)(place - (double)knot) * (pair[1] - pair[0]);
}

/// The turns by which drift has moved a path's carriers apart, at a time of the medium.
static double drift_at(const medium_shared *shared, const medium_path *path, double time)
{
    const double seconds = time / shared->config.rate;
    return coop_drift_turns(&shared->nodes[path->sender].config, seconds) -
           coop_drift_turns(&shared->nodes[path->receiver].config, seconds);
}

/// Where our samples fall among a sender's: sample j at j ratio - lag.
typedef struct {
    double ratio, lag;
} timing;

/// Fills the tile of `resampled`. `shift` is in turns per sample of the sender, and comes before
/// the filter. False if all is silent.
static bool resample(coop_mixer *mixer, const observed *sent, timing at, double shift,
                     int64_t first)
{
    const double reach = coop_rate_change_reach(at.ratio);
    const size_t most = (size_t)fmin((LONG_SPAN - 2 * reach - 4) / at.ratio, MEDIUM_TILE);
    coop_complex *out = mixer->resampled + COOP_DELAY_TAPS / 2 - 1;
    bool loud = false;
    for (size_t done = 0, count; done < MEDIUM_TILE; done += count) {
        count = coop_min_size(most, MEDIUM_TILE - done);
        const double place = (double)(first + (int64_t)done) * at.ratio - at.lag;
        const double from = floor(place - reach);
        const size_t length = (size_t)((double)count * at.ratio + 2 * reach) + 3;
        if (!gather(sent, (int64_t)from, length, mixer->span)) {
            memset(out + done, 0, count * sizeof *out);
            continue;
        }
        loud = true;
        if (shift != 0)
            coop_rate_change_shift(mixer->span, length, shift * (from + at.lag), shift);
        coop_rate_change(mixer->span, place - from, at.ratio, out + done, count);
    }
    return loud;
}

static void add_arrival_tile(coop_mixer *mixer, arrival *a, int64_t first, coop_complex *out)
{
    const observed *sent = &mixer->senders[a->path->sender], *self = &mixer->receiver;
    const double offset = sent->frequency - self->frequency + a->path->config.shift_hz;
    const double period = 1 / self->speed;
    if (fabs(offset) > fmax(sent->rate, self->rate) / 2)
        return;
    double shift = offset / mixer->shared->config.rate;
    timing at = {sent->speed * period, a->path->config.delay * sent->speed + sent->lag};
    const bool same_rate = sent->rate == self->rate, is_narrower = self->rate < sent->rate;
    const int64_t span_first = (int64_t)((double)first * at.ratio - at.lag) - COOP_DELAY_TAPS / 2;
    if (same_rate ? !gather(sent, span_first, SPAN, mixer->span)
                  : !resample(mixer, sent, at, is_narrower ? shift / sent->speed : 0, first))
        return;
    if (is_narrower)
        shift = 0;

    const coop_complex fixed = a->gain * (float)sent->amplitude;
    const double middle = (COOP_DELAY_SEGMENT - 1) / 2.0;
    double drifted = drift_at(mixer->shared, a->path, (double)first * period);
    for (int i = 0; i < MEDIUM_TILE; i += COOP_DELAY_SEGMENT) {
        const double j = (double)(first + i), before = drifted;
        drifted = drift_at(mixer->shared, a->path, (j + COOP_DELAY_SEGMENT) * period);
        const double drift = (drifted - before) / COOP_DELAY_SEGMENT;
        coop_path_gain gain = {.gain = fixed * fading_at(a, j * period),
                               .phase = coop_as_phase(shift * j * period + before),
                               .step = coop_as_phase(shift * period + drift)};
        gain.slope = (fixed * fading_at(a, (j + COOP_DELAY_SEGMENT) * period) - gain.gain) /
                     COOP_DELAY_SEGMENT;
        const double place = (j + middle) * at.ratio - middle - at.lag - (double)span_first;
        const int whole = (int)place;
        if (same_rate)
            mixer->kernels->add_path(mixer->span + whole - (COOP_DELAY_TAPS / 2 - 1),
                                     coop_delay_taps(place - whole), &gain, out + i);
        else
            mixer->kernels->add_path(mixer->resampled + i, coop_delay_taps(0), &gain, out + i);
    }
}

void coop_mixer_tile(coop_mixer *mixer, int64_t first, coop_complex *out)
{
    const coop_medium_config *medium = &mixer->shared->config;
    const coop_medium_node_config *node = &mixer->shared->nodes[mixer->node].config;
    // noise_db is a density, so that a node's rate does not change its links.
    const double noise = sqrt(coop_from_db(node->noise_db) * (mixer->receiver.rate / medium->rate));
    coop_noise_seek(mixer->noise, first);
    coop_noise_generate(mixer->noise, (float)noise, out, MEDIUM_TILE);
    for (int i = 0; i < mixer->arrival_count; i++)
        add_arrival_tile(mixer, &mixer->arrivals[i], first, out);
    coop_impairments_apply(mixer->impairments, first, out, MEDIUM_TILE);
    const int bits = coop_radio_models[node->model].bits;
    mixer->kernels->digitise(out, MEDIUM_TILE, (float)mixer->receiver.amplitude,
                             (float)(1 << ((bits > 0 ? bits : medium->bits) - 1)));
}
