// SPDX-License-Identifier: GPL-3.0-or-later
// The TTCM encoder and decoder alone.
#include "core/support.h"
#include "ttchm/state.h"

#include <string.h>
#include <volk/volk.h>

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
    .title = "TTCM Encoder (Turbo)",
    .doc = "Rate-1/2 turbo trellis-coded modulation, up to the labels of its 4QAM symbols. Send "
           "the output to an HM16QAM Mapper.",
    .parameters = COOP_TTCHM_CODE_NAMES,
    .inputs = {{"bits", COOP_ITEM_BIT, "The data, in frames."}},
    .outputs = {{"coded", COOP_ITEM_BIT, "Two bits per symbol, I first.",
                 .agrees = COOP_TTCHM_CODE_NAMES}},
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

/// For y = +-A + noise the LLR is 2 A y / sigma^2, and both follow from y's second and fourth
/// moments. Their ratio is kept to where a code of rate 1/2 can work, for the sake of short frames.
static void to_llrs(const float *soft, float *llrs, size_t count)
{
    double second = 0, fourth = 0, used = 0;
    for (size_t i = 0; i < count; i++) {
        const double square = (double)soft[i] * soft[i];
        if (square > 0 && isfinite(square)) {
            second += square;
            fourth += square * square;
            used++;
        }
    }
    double scale = 1;
    if (used > 0) {
        const double kurtosis = used * fourth / (second * second);
        const double signal_share = fmin(sqrt(fmax((3 - kurtosis) / 2, 0.25)), 0.9);
        scale = 2 * sqrt(signal_share * used / second) / (1 - signal_share);
    }
    volk_32f_s32f_multiply_32f(llrs, soft, (float)scale, count);
}

static void decode(void *state, const void *config, size_t frames, const void *const *in,
                   void *const *out)
{
    coop_ttchm_state *stage = state;
    const size_t bits = stage->bits;
    for (size_t f = 0; f < frames; f++) {
        const float *llrs = (const float *)in[0] + f * 2 * stage->symbols;
        if (((const coop_ttchm_config *)config)->rescale) {
            to_llrs(llrs, stage->llrs, 2 * stage->symbols);
            llrs = stage->llrs;
        }
        ((uint8_t *)out[1])[f] = coop_ttchm_decode(stage, llrs);
        memcpy((uint8_t *)out[0] + f * bits, stage->block, bits);
        if (stage->block_llrs)
            memcpy((float *)out[2] + f * bits, stage->block_llrs, bits * sizeof(float));
    }
}

static coop_status inspect_llrs(const void *state, const void *config, size_t frames,
                                const void *const *in, coop_error *finding)
{
    const float *llrs = in[0];
    const size_t count = frames * 2 * ((const coop_ttchm_state *)state)->symbols;
    size_t zeros = 0, ones = 0, minus_ones = 0;
    for (size_t i = 0; i < count; i++) {
        zeros += llrs[i] == 0;
        ones += llrs[i] == 1;
        minus_ones += llrs[i] == -1;
    }
    if (ones > 0 && zeros > 0 && zeros + ones == count)
        return coop_fail(finding, COOP_BAD_PARAMETER,
                         "input llr holds only 0 and 1, but a bit of 0 needs a negative LLR");
    if (ones + minus_ones == count && !((const coop_ttchm_config *)config)->rescale)
        return coop_fail(finding, COOP_BAD_PARAMETER,
                         "rescale=false, but input llr holds only -1 and 1, which as LLRs say "
                         "little: use rescale=true");
    return COOP_OK;
}

const coop_stage_class coop_ttchm_decoder_stage = {
    .name = "ttchm_decoder",
    .title = "TTCM Decoder (Turbo)",
    .doc = "Decodes each frame as soon as it is complete. Give it the code that the TTCM Encoder "
           "has, and the LLRs of an HM16QAM Demapper.",
    .parameters = COOP_TTCHM_DECODER_NAMES " soft rescale",
    .inputs = {{"llr", COOP_ITEM_FLOAT, "ln P(1)/P(0), two per symbol. NaN counts as 0.",
                .agrees = COOP_TTCHM_CODE_NAMES}},
    .outputs = {{"bits", COOP_ITEM_BIT, "The decisions."},
                COOP_TTCHM_VALID_PORT,
                {"llr", COOP_ITEM_FLOAT, "The a posteriori LLR of each decision.",
                 .when = "soft=true"}},
    .shape = decoder_shape,
    .init = init_decoder,
    .process = decode,
    .inspect = inspect_llrs,
    COOP_TTCHM_STAGE,
};
