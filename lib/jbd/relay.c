// SPDX-License-Identifier: GPL-3.0-or-later
// The relay (2) works on samples. Conjugating a block and reversing it in time conjugates every
// subcarrier, so a user's delay to the relay cancels against the same delay back.
#include "core/noise_check.h"
#include "jbd/frame.h"

#include <complex.h>
#include <string.h>

typedef struct {
    coop_jbd_frame frame;
    float constant_gain;
    float *gains;          ///< the amplitude gain of each carrier
    coop_complex *spectra; ///< the frame's carriers, when each has a gain of its own
    coop_complex *levelled;
} jbd_relay;

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->out[0] = coop_jbd_frame_samples(config);
    frame->out[1] = coop_jbd_carriers(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    jbd_relay *relay = state;
    const coop_jbd_config *c = config;
    coop_pool *pool = &relay->frame.pool;
    relay->gains = coop_pool_take(pool, coop_jbd_carriers(c), sizeof(float));
    if (c->gain == COOP_JBD_GAIN_SUBCARRIER) {
        relay->spectra =
            coop_pool_take(pool, c->blocks * coop_jbd_carriers(c), sizeof(coop_complex));
        relay->levelled = coop_pool_take(pool, coop_jbd_frame_samples(c), sizeof(coop_complex));
    }
    return coop_jbd_frame_init(&relay->frame, c, error);
}

static void retune(void *state, const void *config)
{
    const coop_jbd_config *c = config;
    ((jbd_relay *)state)->constant_gain =
        (float)sqrt(coop_jbd_constant_gain(c, coop_from_db(-c->snr_db)));
}

/// The amplitude gain that brings `count` values of this energy to the relay's power.
static float gain_for(const coop_jbd_config *c, double energy, size_t count)
{
    return energy > 0 ? (float)sqrt(c->relay_power * (double)count / energy) : 0;
}

static float frame_gain(const coop_jbd_frame *frame, const coop_jbd_config *c,
                        const coop_complex *heard)
{
    double energy = 0;
    for (int block = 0; block < c->blocks; block++)
        energy += frame->kernels->energy(
            (const float *)(heard + block * frame->block_samples + c->prefix),
            2 * (size_t)c->subcarriers);
    return gain_for(c, energy, (size_t)c->blocks * c->subcarriers);
}

/// Brings each subcarrier to the relay's power over the frame, which is the gain behind (15).
static void level_carriers(const jbd_relay *relay, const coop_jbd_config *c,
                           const coop_complex *heard)
{
    const coop_jbd_frame *frame = &relay->frame;
    const size_t carriers = frame->layout.carriers;
    float *gains = relay->gains;
    memset(gains, 0, carriers * sizeof *gains);
    for (int block = 0; block < c->blocks; block++) {
        coop_complex *spectrum = relay->spectra + block * carriers;
        coop_ofdm_demodulate(frame->ofdm, heard + block * frame->block_samples, spectrum);
        for (size_t k = 0; k < carriers; k++)
            gains[k] += crealf(spectrum[k]) * crealf(spectrum[k]) +
                        cimagf(spectrum[k]) * cimagf(spectrum[k]);
    }
    for (size_t k = 0; k < carriers; k++)
        gains[k] = gain_for(c, gains[k], c->blocks);
    for (int block = 0; block < c->blocks; block++) {
        for (size_t k = 0; k < carriers; k++)
            frame->line[k] = relay->spectra[block * carriers + k] * gains[k];
        coop_ofdm_modulate(frame->ofdm, frame->line, 1,
                           relay->levelled + block * frame->block_samples);
    }
}

/// Applies this relay's dispersion matrix, such as (22) or (24). It only reorders and negates the
/// blocks of a group.
static void disperse(const coop_jbd_frame *frame, const coop_jbd_config *c,
                     const coop_complex *heard, float gain, coop_complex *out)
{
    const int group = coop_jbd_group(c->code), column = (c->relay - 1) % group;
    for (int block = 0; block < c->blocks; block++)
        frame->kernels->forward(
            heard + (block ^ column) * frame->block_samples + c->prefix, c->subcarriers, c->prefix,
            coop_jbd_negates(block & (group - 1), column) ? -gain : gain,
            coop_jbd_relay_conjugates(c->code, column), out + block * frame->block_samples);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const jbd_relay *relay = state;
    const coop_jbd_config *c = config;
    const size_t samples = coop_jbd_frame_samples(c), carriers = relay->frame.layout.carriers;
    const bool by_carrier = c->gain == COOP_JBD_GAIN_SUBCARRIER;
    for (size_t f = 0; f < frames; f++) {
        const coop_complex *heard = (const coop_complex *)in[0] + f * samples;
        float gain = relay->constant_gain;
        if (c->gain == COOP_JBD_GAIN_FRAME)
            gain = frame_gain(&relay->frame, c, heard);
        if (by_carrier)
            level_carriers(relay, c, heard);
        disperse(&relay->frame, c, by_carrier ? relay->levelled : heard, by_carrier ? 1 : gain,
                 (coop_complex *)out[0] + f * samples);
        for (size_t k = 0; c->csi && k < carriers; k++)
            ((float *)out[1])[f * carriers + k] = by_carrier ? relay->gains[k] : gain;
    }
}

static coop_status inspect(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding)
{
    // OFDM's envelope varies as noise does, so this only finds more noise than there is power.
    const coop_jbd_config *c = config;
    if (c->gain != COOP_JBD_GAIN_AVERAGE)
        return COOP_OK;
    return coop_check_differential_snr(c->snr_db, in[0], frames * coop_jbd_frame_samples(c), 1, NAN,
                                       finding);
}

static void release(void *state)
{
    coop_jbd_frame_release(&((jbd_relay *)state)->frame);
}

const coop_stage_class coop_jbd_relay_stage = {
    .name = "jbd_relay",
    .title = "JBD Relay (Two Way Amplify)",
    .group = "JBD",
    .doc = "Amplifies the sum of both users, and gives each block a new prefix. Without a code it "
           "conjugates each block and reverses it in time. With one, it sends its own column of "
           "the code.",
    .table = &coop_jbd_stage_table,
    .parameters =
        "code relay blocks gain relay_power subcarriers prefix guard null_dc power snr_db csi",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "The sum of both users' signals at this relay.",
                .agrees = "!user " COOP_JBD_FRAME_NAMES}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The frame to send to both users.",
                 .agrees = "relay frame_length " COOP_JBD_FRAME_NAMES},
                {"gain", COOP_ITEM_FLOAT, "Per frame, the amplitude gain of each carrier.",
                 .when = "csi=true"}},
    .starts_frames = true,
    .state_size = sizeof(jbd_relay),
    .shape = shape,
    .init = init,
    .retune = retune,
    .process = process,
    .forwards_frames = true,
    .inspect = inspect,
    .release = release,
};
