// SPDX-License-Identifier: GPL-3.0-or-later
// The destination runs the three-stage decoder on the blocks (26) of one array, and parts the data
// by user.
#include "core/noise_check.h"
#include "dstsk/frames.h"

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_dstsk_array_samples(config);
    frame->out[0] = coop_dstsk_data_bits(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    const coop_dstsk_config *c = config;
    return coop_dstsk_receiver_init(state, coop_dstsk_codebook_for_frame(c, error), c->users, c,
                                    error);
}

static void retune(void *state, const void *config)
{
    coop_dstsk_decoder_retune(((coop_dstsk_receiver *)state)->decoder, config, NULL);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const coop_dstsk_config *c = config;
    for (size_t f = 0; f < frames; f++) {
        const coop_complex *antennas[COOP_DSTSK_MAX_ANTENNAS] = {0};
        for (int a = 0; a < c->antennas; a++)
            antennas[a] = (const coop_complex *)in[a] + f * coop_dstsk_array_samples(c);
        coop_dstsk_receive(state, antennas, f, out);
    }
}

static coop_status inspect(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding)
{
    const coop_dstsk_config *c = config;
    return coop_check_differential_snr(c->snr_db, in[0], frames * coop_dstsk_array_samples(c),
                                       c->relays, c->doppler, finding);
}

static void release(void *state)
{
    coop_dstsk_receiver_release(state);
}

const coop_stage_class coop_dstsk_destination_stage = {
    .name = "dstsk_destination",
    .title = "DSTSK Destination",
    .group = "DSTSK",
    .doc = "The three-stage decoder of an array's frames, which needs no channel gains. Give it "
           "the SNR, path gain and Doppler of the second hop.",
    .table = &coop_dstsk_stage_table,
    .parameters =
        "users antennas " COOP_DSTSK_CHANNEL_NAMES " relays frame_bits " COOP_DSTSK_MATRIX_NAMES
        " " COOP_DSTSK_DECODER_NAMES " " COOP_DSTSK_CODE_NAMES,
    .inputs = {{"antenna", COOP_ITEM_COMPLEX, "Each antenna's despread slots.", "antennas",
                .agrees = COOP_DSTSK_ARRAY_NAMES}},
    .outputs = {{"bits", COOP_ITEM_BIT, "Each user's data.", "users"}},
    .state_size = sizeof(coop_dstsk_receiver),
    .shape = shape,
    .init = init,
    .retune = retune,
    .process = process,
    .inspect = inspect,
    .release = release,
};
