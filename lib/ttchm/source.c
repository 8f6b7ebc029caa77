// SPDX-License-Identifier: GPL-3.0-or-later
// The source encodes each layer on its own. L1 picks the quadrant of a 16QAM symbol, and L2 the
// point in it (15).
#include "ttchm/state.h"

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = ((const coop_ttchm_config *)config)->frame_bits;
    frame->out[0] = coop_ttchm_symbols(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    return coop_ttchm_state_init(state, config, COOP_TTCHM_ENCODES, error);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    coop_ttchm_state *stage = state;
    for (size_t f = 0; f < frames; f++) {
        for (int layer = 0; layer < 2; layer++)
            coop_ttchm_encode(stage, (const uint8_t *)in[layer] + f * stage->bits,
                              stage->coded[layer]);
        stage->hm.kernels->map(&stage->hm, stage->coded[0], stage->coded[1],
                               (coop_complex *)out[0] + f * stage->symbols, stage->symbols);
    }
}

const coop_stage_class coop_ttchm_source_stage = {
    .name = "ttchm_source",
    .title = "TTCHM Source (Turbo, 16QAM)",
    .doc = "Encodes two layers, and sends them on one hierarchical 16QAM of unit mean energy. Send "
           "the output through one Flat Channel to the TTCHM Destination (Direct), and through "
           "another to the TTCHM Relay.",
    .parameters = COOP_TTCHM_SOURCE_NAMES,
    .inputs = {{"l1", COOP_ITEM_BIT, "The base layer, in frames."},
               {"l2", COOP_ITEM_BIT, "The second layer, in frames."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The symbols of the first time slot.",
                 .agrees = COOP_TTCHM_SOURCE_NAMES}},
    .starts_frames = true,
    .shape = shape,
    .init = init,
    .process = process,
    COOP_TTCHM_STAGE,
};
