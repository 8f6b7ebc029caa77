// SPDX-License-Identifier: GPL-3.0-or-later
// A tapped delay line whose taps are drawn for each frame. The line keeps the end of the frame
// before, so the convolution is linear and a prefix that is too short shows.
#include "channel/multipath_kernels.h"
#include "core/common_params.h"
#include "core/support.h"

#include <coop/channel.h>

#include <complex.h>
#include <string.h>

#define FIELD(member) COOP_FIELD(coop_multipath_config, member)

static const coop_param params[] = {
    {FIELD(profile), COOP_REALS, "1,0.8,0.6", "Tap profile",
     "Relative RMS amplitudes of taps one sample apart. Their powers are scaled to add up to the "
     "path gain.",
     .min = 0, .max = 1e6, .min_count = 1, .max_count = COOP_MAX_LIST},
    {FIELD(delay), COOP_INT, "0", "Delay", "Samples before the first tap.", .min = 0,
     .max = COOP_MULTIPATH_MAX_DELAY},
    {FIELD(frame_length), COOP_INT, "1200", "Frame length",
     "Samples that share one set of taps. For JBD it must be blocks x (subcarriers + prefix).",
     .min = 1, .max = 1 << 24},
    {FIELD(gain), COOP_REAL, "1", "Path gain", "The mean power gain, as a ratio.", .min = 0,
     .max = 1e12, .flags = COOP_LIVE},
    COOP_PARAM_SNR(coop_multipath_config, "20",
                   "Sets the noise power to 10^(-SNR/10), whatever the signal and the path gain."),
    {FIELD(noise), COOP_BOOL, "true", "Add noise",
     "Turn this off on all but one of the paths that meet at one receiver."},
    {FIELD(fading), COOP_BOOL, "true", "Fading",
     "Draws Rayleigh taps for each frame. Otherwise the taps are the profile itself."},
    {FIELD(path), COOP_INT, "auto", "Path",
     "Channels with one seed and path draw the same taps, which makes a link reciprocal. auto is "
     "the stream.",
     .min = 0, .max = INT_MAX, .flags = COOP_AUTO},
    {FIELD(chain_phase), COOP_REAL, "0", "RF-chain phase (deg)",
     "Turns each frame by a random angle up to this, either way. It is not reciprocal.", .min = 0,
     .max = 180, .flags = COOP_LIVE},
    {FIELD(carrier_offset), COOP_REAL, "0", "Carrier offset", "In cycles per sample.", .min = -0.5,
     .max = 0.5, .flags = COOP_LIVE},
    {FIELD(prefix), COOP_INT, "auto", "Cyclic prefix",
     "Refuses a delay and taps that reach past this many samples. auto takes any.", .min = 0,
     .max = 1e6, .flags = COOP_AUTO},
    {FIELD(csi), COOP_BOOL, "false", "Taps output", "Adds an output with each frame's taps."},
    COOP_PARAM_SEED(coop_multipath_config),
    COOP_PARAM_STREAM(coop_multipath_config),
    {0},
};

/// The lag of the last tap.
static int reach(const coop_multipath_config *c)
{
    return c->delay + c->profile.count - 1;
}

static double profile_power(const coop_multipath_config *c)
{
    double power = 0;
    for (int l = 0; l < c->profile.count; l++)
        power += c->profile.at[l] * c->profile.at[l];
    return power;
}

static coop_status resolve(void *config, coop_error *error)
{
    coop_multipath_config *c = config;
    if (c->path == COOP_AUTO_INT)
        c->path = c->stream;
    if (c->prefix == COOP_AUTO_INT)
        c->prefix = reach(c);
    if (c->prefix < reach(c))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "prefix=%d is too short for a delay of %d and %d taps: use prefix=%d",
                         c->prefix, c->delay, c->profile.count, reach(c));
    if (profile_power(c) < 1e-30)
        return coop_fail(error, COOP_BAD_PARAMETER, "profile needs a tap above zero");
    return COOP_OK;
}

const coop_table coop_multipath_table = {sizeof(coop_multipath_config), params, resolve};

typedef struct {
    const coop_multipath_kernels *kernels;
    coop_noise *noise, *scatter;
    coop_random chain;
    coop_complex *line; ///< `reach` earlier samples, then the frame
    float amplitudes[COOP_MAX_LIST];
    float noise_amplitude;
    uint32_t phase, step;
} multipath;

static void shape(const void *config, coop_shape *frame)
{
    const coop_multipath_config *c = config;
    frame->in[0] = frame->out[0] = c->frame_length;
    frame->out[1] = c->profile.count;
    frame->memory = (reach(c) + c->frame_length - 1) / c->frame_length;
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    multipath *channel = state;
    const coop_multipath_config *c = config;
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    channel->kernels = COOP_SIMD_SELECT(coop_multipath_kernels, simd);
    channel->noise = coop_noise_create((coop_key){0}, error);
    channel->scatter = coop_noise_create((coop_key){0}, error);
    channel->line = coop_alloc(reach(c) + c->frame_length, sizeof(coop_complex), error);
    return channel->noise && channel->scatter && channel->line ? COOP_OK : COOP_NO_MEMORY;
}

static void retune(void *state, const void *config)
{
    multipath *channel = state;
    const coop_multipath_config *c = config;
    const double scale = sqrt(c->gain / profile_power(c));
    for (int l = 0; l < c->profile.count; l++)
        channel->amplitudes[l] = (float)(scale * c->profile.at[l]);
    channel->noise_amplitude = (float)sqrt(coop_from_db(-c->snr_db));
    channel->step = (uint32_t)llround(c->carrier_offset * 0x1p32);
}

static void reset(void *state, const void *config)
{
    multipath *channel = state;
    const coop_multipath_config *c = config;
    coop_noise_reset(channel->noise, (coop_key){c->seed, c->stream, COOP_RANDOM_NOISE});
    coop_noise_reset(channel->scatter, (coop_key){c->seed, c->path, COOP_RANDOM_FADING});
    channel->chain = coop_random_start((coop_key){c->seed, c->stream, COOP_RANDOM_PHASE});
    channel->phase = 0;
    memset(channel->line, 0, reach(c) * sizeof(coop_complex));
}

static void draw_taps(multipath *channel, const coop_multipath_config *c, coop_complex *taps)
{
    const double degrees = (2 * coop_random_uniform(&channel->chain) - 1) * c->chain_phase;
    const coop_complex turn = c->chain_phase > 0 ? cexpf(I * (float)(degrees * M_PI / 180)) : 1;
    coop_noise_generate(channel->scatter, 1, taps, c->profile.count);
    for (int l = 0; l < c->profile.count; l++)
        taps[l] = (c->fading ? taps[l] : 1) * channel->amplitudes[l] * turn;
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    multipath *channel = state;
    const coop_multipath_config *c = config;
    const size_t length = c->frame_length, tap_count = c->profile.count;
    coop_complex *frame = channel->line + reach(c);
    for (size_t f = 0; f < frames; f++) {
        const coop_complex *sent = (const coop_complex *)in[0] + f * length;
        coop_complex *received = (coop_complex *)out[0] + f * length;
        coop_complex own_taps[COOP_MAX_LIST];
        coop_complex *taps = c->csi ? (coop_complex *)out[1] + f * tap_count : own_taps;
        draw_taps(channel, c, taps);
        if (channel->step || channel->phase)
            channel->kernels->rotate(sent, channel->phase, channel->step, frame, length);
        else
            memcpy(frame, sent, length * sizeof *frame);
        channel->phase += channel->step * (uint32_t)length;
        if (c->noise)
            coop_noise_generate(channel->noise, channel->noise_amplitude, received, length);
        else
            memset(received, 0, length * sizeof *received);
        channel->kernels->convolve(taps, tap_count, frame - c->delay, received, length);
        memmove(channel->line, channel->line + length, reach(c) * sizeof *frame);
    }
}

static void release(void *state)
{
    multipath *channel = state;
    coop_noise_destroy(channel->noise);
    coop_noise_destroy(channel->scatter);
    coop_free(channel->line);
}

/// Taps that two channels share on purpose have a `path` of their own.
static unsigned draws(const void *config)
{
    const coop_multipath_config *c = config;
    return (unsigned)c->noise << COOP_RANDOM_NOISE |
           (unsigned)(c->fading && c->path == c->stream) << COOP_RANDOM_FADING |
           (unsigned)(c->chain_phase > 0) << COOP_RANDOM_PHASE;
}

const coop_stage_class coop_multipath_channel_stage = {
    .name = "multipath_channel",
    .title = "Multipath Channel (Rayleigh)",
    .group = "Channels",
    .doc = "A delay, a linear convolution with taps that hold for a frame, and noise. Give the two "
           "directions of a link the same path to make it reciprocal.",
    .table = &coop_multipath_table,
    .parameters = "profile delay snr_db noise path frame_length gain fading chain_phase "
                  "carrier_offset prefix csi seed stream",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "The transmitted samples.",
                .agrees = "frame_length <prefix"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The received samples."},
                {"taps", COOP_ITEM_COMPLEX,
                 "Each frame's taps, with the path gain and the RF-chain phase.",
                 .when = "csi=true"}},
    .state_size = sizeof(multipath),
    .shape = shape,
    .init = init,
    .retune = retune,
    .reset = reset,
    .process = process,
    .release = release,
    .draws = draws,
};
