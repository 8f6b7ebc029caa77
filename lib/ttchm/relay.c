// SPDX-License-Identifier: GPL-3.0-or-later
// The relay decodes L2 from the sums (17), and sends it again on 4QAM. With `cancel`, which goes
// beyond the paper, it first decodes L1 and keeps only the points that agree with it.
#include "ttchm/state.h"

#include <string.h>

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = frame->out[0] = frame->out[2] = coop_ttchm_symbols(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    return coop_ttchm_state_init(state, config, COOP_TTCHM_ENCODES | COOP_TTCHM_DECODES, error);
}

/// Sends the frame just decoded, unless its CRC has failed.
static void forward(coop_ttchm_state *stage, bool valid, coop_complex *out)
{
    if (stage->crc && !valid) {
        memset(out, 0, stage->symbols * sizeof *out);
        return;
    }
    coop_turbo_encode(stage->encoder, stage->block, stage->coded[1]);
    stage->hm.kernels->map(&stage->hm, stage->coded[1], NULL, out, stage->symbols);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    coop_ttchm_state *stage = state;
    const coop_ttchm_config *c = config;
    const bool both = c->mode == COOP_TTCHM_RELAY_BOTH;
    for (size_t f = 0, at = 0; f < frames; f++, at += stage->symbols) {
        const coop_complex *received = (const coop_complex *)in[0] + at;
        const coop_complex *gains = (const coop_complex *)in[1] + at;
        const bool l1_valid = (c->cancel || both) && coop_ttchm_decode_l1(stage, received, gains);
        if (both)
            forward(stage, l1_valid, (coop_complex *)out[2] + at);
        coop_ttchm_demap_l2(stage, received, gains, c->cancel && l1_valid, stage->llrs);
        const bool valid = coop_ttchm_decode(stage, stage->llrs);
        forward(stage, valid, (coop_complex *)out[0] + at);
        ((uint8_t *)out[1])[f] = valid;
    }
}

const coop_stage_class coop_ttchm_relay_stage = {
    .name = "ttchm_relay",
    .title = "TTCHM Relay (Decode and Forward)",
    .doc = "Decodes L2, encodes it again and sends it on 4QAM of unit energy. With a CRC, it sends "
           "zeros in place of a frame that fails. Send the output through a Flat Channel to the "
           "TTCHM Destination (Relayed). At ratio 3, L2 needs about 17 dB in fast Rayleigh fading, "
           "and more in slow, so raise the path gain of the channel from the source.",
    .parameters = "snr_db ratio labels l1_metric cancel mode " COOP_TTCHM_DECODER_NAMES,
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From the source-relay channel.",
                .agrees = COOP_TTCHM_SOURCE_NAMES},
               COOP_TTCHM_GAIN_PORT},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "L2, for the second time slot.",
                 .agrees = COOP_TTCHM_CODE_NAMES},
                COOP_TTCHM_VALID_PORT,
                {"l1", COOP_ITEM_COMPLEX, "L1, for a third time slot.", .when = "mode=relay-both",
                 .agrees = COOP_TTCHM_CODE_NAMES}},
    .starts_frames = true,
    .shape = shape,
    .init = init,
    .process = process,
    .inspect = coop_ttchm_inspect_source,
    COOP_TTCHM_STAGE,
};
