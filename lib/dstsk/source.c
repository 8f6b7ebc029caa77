// SPDX-License-Identifier: GPL-3.0-or-later
// The stages that send their own data: a source, and an array that needs no first hop.
#include "dstsk/frames.h"

static void source_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_dstsk_data_bits(config);
    frame->out[0] = coop_dstsk_source_samples(config);
}

static coop_status source_init(void *state, const void *config, coop_error *error)
{
    const coop_dstsk_config *c = config;
    return coop_dstsk_sender_init(state, coop_dstsk_codebook_dpsk(c->psk, error), 1, c, error);
}

static void transmitter_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_dstsk_data_bits(config);
    frame->out[0] = coop_dstsk_array_samples(config);
}

static coop_status transmitter_init(void *state, const void *config, coop_error *error)
{
    const coop_dstsk_config *c = config;
    return coop_dstsk_sender_init(state, coop_dstsk_codebook_for_frame(c, error), c->users, c,
                                  error);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const coop_dstsk_sender *sender = state;
    for (size_t f = 0; f < frames; f++)
        coop_dstsk_send(sender, in, f, 0, sender->book.slots, out);
}

static void release(void *state)
{
    coop_dstsk_sender_release(state);
}

#define SENDER_PARTS                                                                               \
    .group = "DSTSK", .table = &coop_dstsk_stage_table, .starts_frames = true,                     \
    .state_size = sizeof(coop_dstsk_sender), .process = process, .release = release

const coop_stage_class coop_dstsk_source_stage = {
    .name = "dstsk_source",
    .title = "DSTSK Source (DPSK)",
    .doc = "One user: the RSC-URC code at rate 1/2, then DBPSK or DQPSK at power 1. Send the "
           "output to a DSTSK Uplink, or spread it with the code of the user's number.",
    .parameters = COOP_DSTSK_SOURCE_NAMES,
    .inputs = {{"bits", COOP_ITEM_BIT, "The data: frame_bits / 2 per frame, less any CRC."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "Per frame, a reference symbol and then the others.",
                 .agrees = COOP_DSTSK_SOURCE_NAMES}},
    .shape = source_shape,
    .init = source_init,
    SENDER_PARTS,
};

const coop_stage_class coop_dstsk_transmitter_stage = {
    .name = "dstsk_transmitter",
    .title = "DSTSK Transmitter (Space Time)",
    .doc = "What an array sends when its relays make no error. It is also a transmitter with two "
           "antennas, for DSTSK without relays.",
    .parameters = COOP_DSTSK_ARRAY_NAMES,
    .inputs = {{"bits", COOP_ITEM_BIT, "Each user's data: frame_bits / 2 per frame, less any CRC.",
                "users"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "Each relay's column, slot by slot.", "relays",
                 .agrees = COOP_DSTSK_ARRAY_NAMES}},
    .shape = transmitter_shape,
    .init = transmitter_init,
    SENDER_PARTS,
};
