// SPDX-License-Identifier: GPL-3.0-or-later
// The destination, as one stage for each time slot.
#include "ttchm/state.h"

#include <string.h>

static void direct_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = coop_ttchm_symbols(config);
    frame->out[0] = ((const coop_ttchm_config *)config)->frame_bits;
    frame->out[1] = 2 * frame->in[0];
}

static coop_status init_direct(void *state, const void *config, coop_error *error)
{
    const bool cancel = ((const coop_ttchm_config *)config)->cancel;
    return coop_ttchm_state_init(state, config,
                                 COOP_TTCHM_DECODES | (cancel ? COOP_TTCHM_ENCODES : 0), error);
}

static void receive_direct(void *state, const void *config, size_t frames, const void *const *in,
                           void *const *out)
{
    coop_ttchm_state *stage = state;
    const coop_ttchm_config *c = config;
    for (size_t f = 0, at = 0; f < frames; f++, at += stage->symbols) {
        const coop_complex *received = (const coop_complex *)in[0] + at;
        const coop_complex *gains = (const coop_complex *)in[1] + at;
        const bool valid = coop_ttchm_decode_l1(stage, received, gains);
        memcpy((uint8_t *)out[0] + f * stage->bits, stage->block, stage->bits);
        coop_ttchm_demap_l2(stage, received, gains, c->cancel && valid, (float *)out[1] + 2 * at);
        ((uint8_t *)out[2])[f] = valid;
    }
}

const coop_stage_class coop_ttchm_destination_direct_stage = {
    .name = "ttchm_destination_direct",
    .title = "TTCHM Destination (Direct)",
    .doc = "The first time slot: delivers L1 without waiting for the relay. What it heard of L2 "
           "can go to the TTCHM Destination (Relayed) or, on a link good enough to need no relay, "
           "to a TTCM Decoder.",
    .parameters = "snr_db ratio labels l1_metric cancel " COOP_TTCHM_DECODER_NAMES,
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From the source-destination channel.",
                .agrees = COOP_TTCHM_SOURCE_NAMES},
               COOP_TTCHM_GAIN_PORT},
    .outputs = {{"l1", COOP_ITEM_BIT, "The base layer."},
                {"l2_llr", COOP_ITEM_FLOAT, "The LLRs of the coded bits of L2.",
                 .agrees = COOP_TTCHM_CODE_NAMES},
                COOP_TTCHM_VALID_PORT},
    .shape = direct_shape,
    .init = init_direct,
    .process = receive_direct,
    .inspect = coop_ttchm_inspect_source,
    COOP_TTCHM_STAGE,
};

static void relayed_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = coop_ttchm_symbols(config);
    frame->in[2] = 2 * frame->in[0];
    frame->out[0] = ((const coop_ttchm_config *)config)->frame_bits;
}

static coop_status init_relayed(void *state, const void *config, coop_error *error)
{
    return coop_ttchm_state_init(state, config, COOP_TTCHM_DECODES, error);
}

static void receive_relayed(void *state, const void *config, size_t frames, const void *const *in,
                            void *const *out)
{
    coop_ttchm_state *stage = state;
    const coop_ttchm_config *c = config;
    const coop_hm *hm = &stage->hm;
    const size_t symbols = stage->symbols;
    for (size_t f = 0, at = 0; f < frames; f++, at += symbols) {
        const coop_complex *received = (const coop_complex *)in[0] + at;
        const coop_complex *gains = (const coop_complex *)in[1] + at;
        // A silent relay leaves only noise, which would drown what the direct link gave.
        if (c->crc && c->combine && hm->kernels->presence(hm, received, gains, symbols) < 0)
            memset(stage->llrs, 0, 2 * symbols * sizeof *stage->llrs);
        else
            hm->kernels->demap(hm, COOP_TTCHM_4QAM, received, gains, NULL, stage->llrs, symbols);
        if (c->combine)
            hm->kernels->add(stage->llrs, (const float *)in[2] + 2 * at, 2 * symbols);
        ((uint8_t *)out[1])[f] = coop_ttchm_decode(stage, stage->llrs);
        memcpy((uint8_t *)out[0] + f * stage->bits, stage->block, stage->bits);
    }
}

static coop_status inspect_relayed(const void *state, const void *config, size_t frames,
                                   const void *const *in, coop_error *finding)
{
    const coop_ttchm_state *stage = state;
    // With a CRC the relay may be silent, and its missing symbols would count as noise.
    if (stage->crc && stage->hm.kernels->presence(&stage->hm, in[0], in[1], stage->symbols) < 0)
        return COOP_OK;
    const size_t symbols = (stage->crc ? 1 : frames) * stage->symbols;
    return coop_ttchm_check_snr(config, false, in, symbols, finding);
}

const coop_stage_class coop_ttchm_destination_relayed_stage = {
    .name = "ttchm_destination_relayed",
    .title = "TTCHM Destination (Relayed)",
    .doc = "The second time slot: decodes the layer that the relay forwards. With Combine and a "
           "CRC, it notices a silent relay and decodes from the direct link alone.",
    .parameters = "snr_db combine " COOP_TTCHM_DECODER_NAMES,
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From the relay-destination channel.",
                .agrees = COOP_TTCHM_CODE_NAMES},
               COOP_TTCHM_GAIN_PORT,
               {"llr", COOP_ITEM_FLOAT, "The same layer's LLRs from the direct link.",
                .when = "combine=true", .agrees = COOP_TTCHM_CODE_NAMES}},
    .outputs = {{"bits", COOP_ITEM_BIT, "The forwarded layer."}, COOP_TTCHM_VALID_PORT},
    .shape = relayed_shape,
    .init = init_relayed,
    .process = receive_relayed,
    .inspect = inspect_relayed,
    COOP_TTCHM_STAGE,
};
