// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/frames.h"

typedef struct {
    coop_dstsk_decoder *decoder;
    coop_dstsk_sender sender;
    uint8_t *bits;
} dstsk_relay;

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_dstsk_source_samples(config);
    frame->out[0] = coop_dstsk_array_samples(config);
    frame->out[1] = coop_dstsk_data_bits(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    dstsk_relay *relay = state;
    const coop_dstsk_config *c = config;
    if (c->column >= c->relays)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "column=%d is not allowed with relays=%d: it must be 0", c->column,
                         c->relays);
    if (coop_dstsk_sender_init(&relay->sender, coop_dstsk_codebook_for_frame(c, error), c->users, c,
                               error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    const coop_dstsk_codebook heard = coop_dstsk_codebook_dpsk(c->psk, NULL);
    relay->decoder = coop_dstsk_decoder_create(&heard, c, c->frame_bits, error);
    if (!relay->decoder)
        return COOP_BAD_PARAMETER;
    relay->bits = coop_alloc(c->users, coop_dstsk_data_bits(c), error);
    return relay->bits ? COOP_OK : COOP_NO_MEMORY;
}

static void retune(void *state, const void *config)
{
    coop_dstsk_decoder_retune(((dstsk_relay *)state)->decoder, config, NULL);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const dstsk_relay *relay = state;
    const coop_dstsk_config *c = config;
    const size_t data_bits = coop_dstsk_data_bits(c);
    for (size_t f = 0; f < frames; f++) {
        const void *decided[COOP_DSTSK_MAX_USERS];
        for (int k = 0; k < c->users; k++) {
            const coop_complex *heard =
                (const coop_complex *)in[k] + f * coop_dstsk_source_samples(c);
            uint8_t *bits =
                c->decisions ? (uint8_t *)out[1 + k] + f * data_bits : relay->bits + k * data_bits;
            coop_dstsk_decode(relay->decoder, &heard, bits);
            decided[k] = bits;
        }
        void *column = (coop_complex *)out[0] + f * coop_dstsk_array_samples(c);
        coop_dstsk_send(&relay->sender, decided, 0, c->column, 1, &column);
    }
}

static void release(void *state)
{
    dstsk_relay *relay = state;
    coop_dstsk_decoder_destroy(relay->decoder);
    coop_dstsk_sender_release(&relay->sender);
    coop_free(relay->bits);
}

const coop_stage_class coop_dstsk_relay_stage = {
    .name = "dstsk_relay",
    .title = "DSTSK Relay",
    .group = "DSTSK",
    .doc = "Decodes every user, encodes their data together, and sends its own column of the DSTSK "
           "blocks. It forwards its errors too. Give it the SNR, path gain and Doppler of the "
           "first hop.",
    .table = &coop_dstsk_stage_table,
    .parameters =
        "column users " COOP_DSTSK_CHANNEL_NAMES
        " psk relays frame_bits decisions " COOP_DSTSK_MATRIX_NAMES " " COOP_DSTSK_DECODER_NAMES,
    .inputs = {{"user", COOP_ITEM_COMPLEX, "Each user's despread symbols.", "users"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "This relay's column, slot by slot."},
                {"bits", COOP_ITEM_BIT, "What it decoded of each user.", "users",
                 "decisions=true"}},
    .starts_frames = true,
    .state_size = sizeof(dstsk_relay),
    .shape = shape,
    .init = init,
    .retune = retune,
    .process = process,
    .release = release,
};
