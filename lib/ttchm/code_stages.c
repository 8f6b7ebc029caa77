// SPDX-License-Identifier: GPL-3.0-or-later
// The TTCM encoder and decoder alone.
#include "ttchm/state.h"

#include <string.h>

static void encoder_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = ((const coop_ttchm_config *)config)->frame_bits;
    frame->out[0] = 2 * coop_ttchm_symbols(config);
}

static coop_status init_encoder(void *state, const void *config, coop_error *error)
{
    return coop_ttchm_state_init(state, config, COOP_TTCHM_ENCODES, error);
}

static void encode(void *state, const void *config, size_t frames, const void *const *in,
                   void *const *out)
{
    coop_ttchm_state *stage = state;
    for (size_t f = 0; f < frames; f++)
        coop_ttchm_encode(stage, (const uint8_t *)in[0] + f * stage->bits,
                          (uint8_t *)out[0] + f * 2 * stage->symbols);
}

const coop_stage_class coop_ttchm_encoder_stage = {
    .name = "ttchm_encoder",
    .title = "TTCM Encoder",
    .doc = "Rate-1/2 turbo trellis-coded modulation, up to the labels of its 4QAM symbols. Send "
           "the output to an HM Mapper.",
    .parameters = COOP_TTCHM_CODE_NAMES,
    .inputs = {{"bits", COOP_ITEM_BIT, "The data, in frames."}},
    .outputs = {{"coded", COOP_ITEM_BIT, "Two bits per symbol, I first."}},
    .starts_frames = true,
    .shape = encoder_shape,
    .init = init_encoder,
    .process = encode,
    COOP_TTCHM_STAGE,
};

static void decoder_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = 2 * coop_ttchm_symbols(config);
    frame->out[0] = frame->out[2] = ((const coop_ttchm_config *)config)->frame_bits;
}

static coop_status init_decoder(void *state, const void *config, coop_error *error)
{
    return coop_ttchm_state_init(state, config, COOP_TTCHM_DECODES, error);
}

static void decode(void *state, const void *config, size_t frames, const void *const *in,
                   void *const *out)
{
    coop_ttchm_state *stage = state;
    const size_t bits = stage->bits;
    for (size_t f = 0; f < frames; f++) {
        ((uint8_t *)out[1])[f] =
            coop_ttchm_decode(stage, (const float *)in[0] + f * 2 * stage->symbols);
        memcpy((uint8_t *)out[0] + f * bits, stage->block, bits);
        if (stage->block_llrs)
            memcpy((float *)out[2] + f * bits, stage->block_llrs, bits * sizeof(float));
    }
}

const coop_stage_class coop_ttchm_decoder_stage = {
    .name = "ttchm_decoder",
    .title = "TTCM Decoder",
    .doc = "Decodes each frame as soon as it is complete. Give it the code that the TTCM Encoder "
           "has, and the LLRs of an HM Demapper.",
    .parameters = COOP_TTCHM_DECODER_NAMES " soft",
    .inputs = {{"llr", COOP_ITEM_FLOAT, "ln P(1)/P(0), two per symbol. NaN counts as 0."}},
    .outputs = {{"bits", COOP_ITEM_BIT, "The decisions."},
                COOP_TTCHM_VALID_PORT,
                {"llr", COOP_ITEM_FLOAT, "The a posteriori LLR of each decision.",
                 .when = "soft=true"}},
    .shape = decoder_shape,
    .init = init_decoder,
    .process = decode,
    COOP_TTCHM_STAGE,
};
