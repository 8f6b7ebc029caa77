// SPDX-License-Identifier: GPL-3.0-or-later
// The flat channel, and its noise and fading as sources of their own.
#include "channel/kernels.h"
#include "core/support.h"

#include <string.h>

enum { CHUNK = 1024 };

typedef struct {
    coop_complex gains[CHUNK];
    coop_complex disturbance[CHUNK];
    const coop_channel_kernels *kernels;
    coop_fader *fader;
    coop_noise *noise, *estimation_noise;
    float noise_amplitude, estimate_share, disturbance_amplitude;
    coop_complex block_disturbance;
    uint64_t position;
} flat_channel;

static coop_status init(void *state, const void *config, coop_error *error)
{
    flat_channel *channel = state;
    coop_error cause = {COOP_OK, ""};
    channel->kernels = coop_channel_choose_kernels(&cause);
    channel->fader = coop_fader_create(config, &cause);
    channel->noise = coop_noise_create((coop_key){0}, &cause);
    channel->estimation_noise = coop_noise_create((coop_key){0}, &cause);
    return cause.status ? coop_fail(error, cause.status, "%s", cause.message) : COOP_OK;
}

static void retune(void *state, const void *config)
{
    flat_channel *channel = state;
    const coop_channel_config *c = config;
    coop_fader_retune(channel->fader, c, NULL);
    channel->noise_amplitude = (float)sqrt(coop_from_db(-c->snr_db));
    channel->estimate_share = (float)(1 - c->csi_error * c->csi_error);
    channel->disturbance_amplitude =
        (float)(c->csi_error * sqrt(channel->estimate_share * c->gain));
}

static void reset(void *state, const void *config)
{
    flat_channel *channel = state;
    const coop_channel_config *c = config;
    coop_fader_reset(channel->fader, c->seed);
    coop_noise_reset(channel->noise, (coop_key){c->seed, c->stream, COOP_RANDOM_NOISE});
    coop_noise_reset(channel->estimation_noise,
                     (coop_key){c->seed, c->stream, COOP_RANDOM_ESTIMATE});
    channel->block_disturbance = 0;
    channel->position = 0;
}

static void release(void *state)
{
    flat_channel *channel = state;
    coop_fader_destroy(channel->fader);
    coop_noise_destroy(channel->noise);
    coop_noise_destroy(channel->estimation_noise);
}

/// Block fading has one estimate per block, and every other model one per sample.
static void draw_estimation_noise(flat_channel *channel, const coop_channel_config *c, size_t count)
{
    if (c->fading != COOP_FADING_BLOCK && c->fading != COOP_FADING_NAKAGAMI) {
        coop_noise_generate(channel->estimation_noise, 1, channel->disturbance, count);
        return;
    }
    size_t left = (c->block_length - channel->position % c->block_length) % c->block_length;
    for (size_t i = 0; i < count; i++, left--) {
        if (left == 0) {
            coop_noise_generate(channel->estimation_noise, 1, &channel->block_disturbance, 1);
            left = c->block_length;
        }
        channel->disturbance[i] = channel->block_disturbance;
    }
}

/// Turns true gains into MMSE estimates, which are uncorrelated with their errors.
static void estimate(flat_channel *channel, const coop_channel_config *c, coop_complex *gains,
                     size_t count)
{
    draw_estimation_noise(channel, c, count);
    channel->kernels->affine(gains, channel->estimate_share, 0, gains, count);
    channel->kernels->scale_add(channel->disturbance_amplitude, channel->disturbance, gains, count);
}

static void pass_through(void *state, const void *config, size_t count, const void *const *in,
                         void *const *out)
{
    flat_channel *channel = state;
    const coop_channel_config *c = config;
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t n = coop_min_size(CHUNK, count - done);
        coop_complex *received = (coop_complex *)out[0] + done;
        coop_complex *gains = c->csi ? (coop_complex *)out[1] + done : channel->gains;
        coop_fader_generate(channel->fader, gains, n);
        if (c->noise)
            coop_noise_generate(channel->noise, channel->noise_amplitude, received, n);
        else
            memset(received, 0, n * sizeof *received);
        channel->kernels->multiply_add(gains, (const coop_complex *)in[0] + done, received, n);
        if (c->csi && c->csi_error > 0)
            estimate(channel, c, gains, n);
        channel->position += n;
    }
}

static void make_gains(void *state, const void *config, size_t count, const void *const *in,
                       void *const *out)
{
    coop_fader_generate(((flat_channel *)state)->fader, out[0], count);
}

static void make_noise(void *state, const void *config, size_t count, const void *const *in,
                       void *const *out)
{
    flat_channel *channel = state;
    coop_noise_generate(channel->noise, channel->noise_amplitude, out[0], count);
}

static unsigned channel_draws(const void *config)
{
    const coop_channel_config *c = config;
    return (unsigned)c->noise << COOP_RANDOM_NOISE | (unsigned)(c->fading != COOP_FADING_NONE)
                                                         << COOP_RANDOM_FADING;
}

static unsigned noise_draws(const void *config)
{
    return 1U << COOP_RANDOM_NOISE;
}

#define FLAT_CHANNEL_PARTS                                                                         \
    .group = "Channels", .table = &coop_channel_table, .state_size = sizeof(flat_channel),         \
    .init = init, .retune = retune, .reset = reset, .release = release

const coop_stage_class coop_channel_stage = {
    .name = "channel",
    .title = "Flat Channel",
    .doc = "y = h x + n: path gain, Gaussian fading and noise, at one sample per symbol. The "
           "fading is stationary from the first sample.",
    .parameters =
        "fading doppler block_length gain snr_db k_factor noise csi csi_error seed stream m",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "The transmitted samples x."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The received samples y."},
                {"gain", COOP_ITEM_COMPLEX, "h, path gain included.", .when = "csi=true"}},
    .process = pass_through,
    .draws = channel_draws,
    FLAT_CHANNEL_PARTS,
};

const coop_stage_class coop_fading_source_stage = {
    .name = "fading_source",
    .title = "Fading Source (Rayleigh)",
    .doc = "The gains of a Flat Channel that has the same parameters.",
    .parameters = "fading doppler block_length gain k_factor seed stream m",
    .outputs = {{"gain", COOP_ITEM_COMPLEX, "h, path gain included."}},
    .process = make_gains,
    FLAT_CHANNEL_PARTS,
};

const coop_stage_class coop_noise_source_stage = {
    .name = "noise_source",
    .title = "Gaussian Noise Source (AWGN)",
    .doc = "Circular complex Gaussian noise, with true tails beyond 6 sigma.",
    .parameters = "snr_db seed stream",
    .outputs = {{"noise", COOP_ITEM_COMPLEX, "The noise."}},
    .process = make_noise,
    .draws = noise_draws,
    FLAT_CHANNEL_PARTS,
};
