// SPDX-License-Identifier: GPL-3.0-or-later
// A user encodes each subcarrier differentially along the frame, and sends the OFDM blocks (1).
#include "jbd/frame.h"

typedef struct {
    coop_jbd_frame frame;
    coop_jbd_signature signature;
    coop_jbd_grid sent;
} jbd_user;

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_jbd_frame_bits(config);
    frame->out[0] = coop_jbd_frame_samples(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    jbd_user *user = state;
    const coop_jbd_config *c = config;
    const coop_status status = coop_jbd_frame_init(&user->frame, c, error);
    if (status != COOP_OK)
        return status;
    user->signature = coop_jbd_take_signature(&user->frame, c, c->user);
    user->sent = coop_jbd_take_grid(&user->frame, coop_jbd_carriers(c), c->blocks);
    return coop_pool_status(&user->frame.pool, error);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const jbd_user *user = state;
    const coop_jbd_frame *frame = &user->frame;
    const coop_jbd_config *c = config;
    const float amplitude = (float)sqrt(c->power);
    coop_complex *samples = out[0];
    for (size_t f = 0; f < frames; f++) {
        frame->kernels->encode(&frame->layout, &user->signature,
                               (const uint8_t *)in[0] + f * coop_jbd_frame_bits(c), user->sent);
        for (size_t block = 0; block < user->sent.rows; block++, samples += frame->block_samples) {
            frame->kernels->get_row(user->sent, block, false, frame->line, frame->layout.carriers);
            coop_ofdm_modulate(frame->ofdm, frame->line, amplitude, samples);
        }
    }
}

static void release(void *state)
{
    coop_jbd_frame_release(&((jbd_user *)state)->frame);
}

const coop_stage_class coop_jbd_user_stage = {
    .name = "jbd_user",
    .title = "JBD User (OFDM)",
    .group = "JBD",
    .doc =
        "Differential PSK, or a differential space-time code, on each OFDM subcarrier. Users 1 (a) "
        "and 2 (b) send at once. Give the same bits to this user's own JBD Receiver. Give each "
        "Multipath Channel the frame length blocks x (subcarriers + prefix): 1200 by default, "
        "and 16000 with a code. The two directions of a link share their path and delay, and "
        "only one of the paths into a node adds noise.",
    .table = &coop_jbd_stage_table,
    .parameters = "user code blocks psk " COOP_JBD_FORMAT_NAMES " power",
    .inputs = {{"bits", COOP_ITEM_BIT, "The data, in frames."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The frame's OFDM blocks, each after its prefix.",
                 .agrees = "user frame_length " COOP_JBD_USER_NAMES}},
    .starts_frames = true,
    .state_size = sizeof(jbd_user),
    .shape = shape,
    .init = init,
    .process = process,
    .release = release,
};
