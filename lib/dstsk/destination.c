// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/frames.h"

typedef struct {
    coop_dstsk_decoder *decoder;
    uint8_t *data;
} dstsk_destination;

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_dstsk_array_samples(config);
    frame->out[0] = coop_dstsk_data_bits(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    dstsk_destination *destination = state;
    const coop_dstsk_config *c = config;
    const coop_dstsk_codebook book = coop_dstsk_codebook_for_frame(c, error);
    if (!book.slots)
        return COOP_BAD_PARAMETER;
    destination->decoder =
        coop_dstsk_decoder_create(&book, c, (size_t)c->users * c->frame_bits, error);
    if (!destination->decoder)
        return COOP_BAD_PARAMETER;
    destination->data = coop_alloc(c->users, coop_dstsk_data_bits(c), error);
    return destination->data ? COOP_OK : COOP_NO_MEMORY;
}

static void retune(void *state, const void *config)
{
    coop_dstsk_decoder_retune(((dstsk_destination *)state)->decoder, config, NULL);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const dstsk_destination *destination = state;
    const coop_dstsk_config *c = config;
    const size_t users = c->users, data_bits = coop_dstsk_data_bits(c);
    const uint8_t *data = destination->data;
    for (size_t f = 0; f < frames; f++) {
        const coop_complex *antennas[COOP_DSTSK_MAX_ANTENNAS] = {0};
        for (int a = 0; a < c->antennas; a++)
            antennas[a] = (const coop_complex *)in[a] + f * coop_dstsk_array_samples(c);
        coop_dstsk_decode(destination->decoder, antennas, destination->data);
        for (size_t k = 0; k < users; k++)
            coop_dstsk_get_user(data, k, users, (uint8_t *)out[k] + f * data_bits, data_bits);
    }
}

static void release(void *state)
{
    dstsk_destination *destination = state;
    coop_dstsk_decoder_destroy(destination->decoder);
    coop_free(destination->data);
}

const coop_stage_class coop_dstsk_destination_stage = {
    .name = "dstsk_destination",
    .title = "DSTSK Destination",
    .group = "DSTSK",
    .doc = "The three-stage decoder of an array's frames, which needs no channel gains. Give it "
           "the SNR, path gain and Doppler of the second hop.",
    .table = &coop_dstsk_stage_table,
    .parameters = "users antennas " COOP_DSTSK_CHANNEL_NAMES
                  " relays frame_bits " COOP_DSTSK_MATRIX_NAMES " " COOP_DSTSK_DECODER_NAMES,
    .inputs = {{"antenna", COOP_ITEM_COMPLEX, "Each antenna's despread slots.", "antennas"}},
    .outputs = {{"bits", COOP_ITEM_BIT, "Each user's data.", "users"}},
    .state_size = sizeof(dstsk_destination),
    .shape = shape,
    .init = init,
    .retune = retune,
    .process = process,
    .release = release,
};
