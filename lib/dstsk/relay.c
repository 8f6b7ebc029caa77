// SPDX-License-Identifier: GPL-3.0-or-later
// A relay decodes each user, and encodes all their data as one frame with a bit per user in each
// block (21). It sends one column of (23).
#include "core/noise_check.h"
#include "dstsk/frames.h"

#include <string.h>

typedef struct {
    coop_dstsk_receiver receiver;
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
    if (coop_dstsk_receiver_init(&relay->receiver, coop_dstsk_codebook_dpsk(c->psk, NULL), 1, c,
                                 error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    relay->bits = coop_alloc(c->users, coop_dstsk_data_bits(c), error);
    return relay->bits ? COOP_OK : COOP_NO_MEMORY;
}

static void retune(void *state, const void *config)
{
    coop_dstsk_decoder_retune(((dstsk_relay *)state)->receiver.decoder, config, NULL);
}

/// A wrong column jams the other relay's, so a relay that knows of an error leaves the frame to
/// that one. But where most users fail, it has probably failed too, and the first relay sends its
/// guess.
static bool forwards(const coop_dstsk_config *c, int failures)
{
    return failures == 0 || c->relays == 1 || (c->column == 0 && 2 * failures > c->users);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const dstsk_relay *relay = state;
    const coop_dstsk_config *c = config;
    const size_t data_bits = coop_dstsk_data_bits(c);
    for (size_t f = 0; f < frames; f++) {
        const void *decided[COOP_DSTSK_MAX_USERS];
        int failures = 0;
        for (int k = 0; k < c->users; k++) {
            const coop_complex *heard =
                (const coop_complex *)in[k] + f * coop_dstsk_source_samples(c);
            void *bits =
                c->decisions ? (uint8_t *)out[1 + k] + f * data_bits : relay->bits + k * data_bits;
            failures += !coop_dstsk_receive(&relay->receiver, &heard, 0, &bits);
            decided[k] = bits;
        }
        void *column = (coop_complex *)out[0] + f * coop_dstsk_array_samples(c);
        if (forwards(c, failures))
            coop_dstsk_send(&relay->sender, decided, 0, c->column, 1, &column);
        else
            memset(column, 0, coop_dstsk_array_samples(c) * sizeof(coop_complex));
    }
}

static coop_status inspect(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding)
{
    const coop_dstsk_config *c = config;
    return coop_check_differential_snr(c->snr_db, in[0], frames * coop_dstsk_source_samples(c), 1,
                                       c->doppler, finding);
}

static void release(void *state)
{
    dstsk_relay *relay = state;
    coop_dstsk_receiver_release(&relay->receiver);
    coop_dstsk_sender_release(&relay->sender);
    coop_free(relay->bits);
}

const coop_stage_class coop_dstsk_relay_stage = {
    .name = "dstsk_relay",
    .title = "DSTSK Relay (Decode and Forward)",
    .group = "DSTSK",
    .doc = "Decodes every user, encodes their data together, and sends its own column of the DSTSK "
           "blocks. It forwards its errors too, unless a CRC shows them. Give it the SNR, path "
           "gain and Doppler of the "
           "first hop.",
    .table = &coop_dstsk_stage_table,
    .parameters = "column users " COOP_DSTSK_CHANNEL_NAMES
                  " psk relays frame_bits decisions " COOP_DSTSK_MATRIX_NAMES
                  " " COOP_DSTSK_DECODER_NAMES " " COOP_DSTSK_CODE_NAMES,
    .inputs = {{"user", COOP_ITEM_COMPLEX, "Each user's despread symbols.", "users",
                .agrees = COOP_DSTSK_SOURCE_NAMES}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "This relay's column, slot by slot.",
                 .agrees = "column " COOP_DSTSK_ARRAY_NAMES},
                {"bits", COOP_ITEM_BIT, "What it decoded of each user.", "users",
                 "decisions=true"}},
    .starts_frames = true,
    .state_size = sizeof(dstsk_relay),
    .shape = shape,
    .init = init,
    .retune = retune,
    .process = process,
    .inspect = inspect,
    .release = release,
};
