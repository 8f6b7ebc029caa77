// SPDX-License-Identifier: GPL-3.0-or-later
#include "soapy/mixer.h"

#include "channel/kernels.h"
#include "core/support.h"

#include <complex.h>

_Static_assert((int)MEDIUM_TILE == (int)COOP_NOISE_TILE, "noise is drawn a tile at a time");

enum { SPAN = MEDIUM_TILE + COOP_DELAY_TAPS + 4, KNOTS = 256 };

typedef struct {
    int64_t position;
    double frequency, amplitude;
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
    const coop_channel_kernels *channel_kernels;
    observed receiver, senders[COOP_MEDIUM_MAX_NODES];
    coop_complex span[SPAN];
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
    mixer->channel_kernels = COOP_SIMD_SELECT(coop_channel_kernels, simd);
    mixer->arrivals = coop_alloc(shared->path_count + 1, sizeof(arrival), error);
    bool good = mixer->arrivals != NULL;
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
    coop_free(mixer->arrivals);
    coop_free(mixer);
}

const coop_medium_kernels *coop_mixer_kernels(const coop_mixer *mixer)
{
    return mixer->kernels;
}

static observed observe(const medium_node *node, coop_direction direction)
{
    const medium_stream *stream = &node->streams[direction];
    return (observed){stream->position, stream->frequency + node->config.carrier_hz,
                      stream->amplitude};
}

void coop_mixer_observe(coop_mixer *mixer)
{
    mixer->receiver = observe(&mixer->shared->nodes[mixer->node], COOP_RECEIVE);
    for (int i = 0; i < mixer->shared->node_count; i++)
        mixer->senders[i] = observe(&mixer->shared->nodes[i], COOP_TRANSMIT);
}

/// Copies a span of a ring, with zeros past what was written. False if all of it is silent.
static bool gather(const medium_ring *ring, int64_t first, int64_t written, coop_complex *span)
{
    const int64_t end = first + SPAN < written ? first + SPAN : written;
    bool loud = false;
    for (int64_t tile = first / MEDIUM_TILE; first < end && tile * MEDIUM_TILE < end; tile++)
        loud |=
            atomic_load_explicit(&ring->loud[tile % COOP_COUNT(ring->loud)], memory_order_relaxed);
    if (!loud)
        return false;
    const size_t count = end - first, at = first % MEDIUM_RING;
    const size_t before_wrap = coop_min_size(count, MEDIUM_RING - at);
    memcpy(span, ring->samples + at, before_wrap * sizeof *span);
    memcpy(span + before_wrap, ring->samples, (count - before_wrap) * sizeof *span);
    memset(span + count, 0, (SPAN - count) * sizeof *span);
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

static uint32_t as_phase(double turns)
{
    return (uint32_t)(uint64_t)((turns - floor(turns)) * 0x1p32 + 0.5);
}

static void add_arrival_tile(coop_mixer *mixer, arrival *a, int64_t first, coop_complex *out)
{
    const medium_shared *shared = mixer->shared;
    const medium_node *sender = &shared->nodes[a->path->sender];
    const observed *sent = &mixer->senders[a->path->sender];
    const double period = 1 / shared->nodes[mixer->node].speed;
    const double shift = (sent->frequency - mixer->receiver.frequency) / shared->config.rate;
    // Our sample j falls at the sender's j ratio - lag.
    const double ratio = sender->speed * period;
    const double lag = a->path->config.delay * sender->speed + fmod(sender->config.latency, 1);
    const int64_t span_first = (int64_t)((double)first * ratio - lag) - COOP_DELAY_TAPS / 2;
    if (fabs(shift) > 0.5 ||
        !gather(&shared->rings[a->path->sender], span_first, sent->position, mixer->span))
        return;

    const coop_complex fixed = a->gain * (float)sent->amplitude;
    const double middle = (COOP_DELAY_SEGMENT - 1) / 2.0;
    for (int i = 0; i < MEDIUM_TILE; i += COOP_DELAY_SEGMENT) {
        const double j = (double)(first + i);
        const double place = (j + middle) * ratio - middle - lag - (double)span_first;
        const int whole = (int)place;
        coop_path_gain gain = {.gain = fixed * fading_at(a, j * period),
                               .phase = as_phase(shift * j * period),
                               .step = as_phase(shift * period)};
        gain.slope = (fixed * fading_at(a, (j + COOP_DELAY_SEGMENT) * period) - gain.gain) /
                     COOP_DELAY_SEGMENT;
        mixer->kernels->add_path(mixer->span + whole - (COOP_DELAY_TAPS / 2 - 1),
                                 coop_delay_taps(place - whole), &gain, out + i);
    }
}

void coop_mixer_tile(coop_mixer *mixer, int64_t first, coop_complex *out)
{
    const medium_shared *shared = mixer->shared;
    const double noise = sqrt(coop_from_db(shared->nodes[mixer->node].config.noise_db));
    mixer->channel_kernels->gaussian_tile(
        (coop_key){shared->config.seed, mixer->node, COOP_RANDOM_NOISE}, first / MEDIUM_TILE,
        (float)noise, out);
    for (int i = 0; i < mixer->arrival_count; i++)
        add_arrival_tile(mixer, &mixer->arrivals[i], first, out);
    mixer->kernels->digitise(out, MEDIUM_TILE, (float)mixer->receiver.amplitude,
                             (float)(1 << (shared->config.bits - 1)));
}
