// SPDX-License-Identifier: GPL-3.0-or-later
// The source: DBPSK at amplitude sqrt(phi), the transmitted term of (1) and (2).
#include "core/support.h"
#include "daf/kernels.h"

typedef struct {
    const coop_daf_kernels *kernels;
} daf_source;

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = ((const coop_daf_config *)config)->frame_bits;
    frame->out[0] = frame->in[0] + 1;
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    coop_simd simd;
    const coop_status status = coop_simd_choose(&simd, error);
    ((daf_source *)state)->kernels = COOP_SIMD_SELECT(coop_daf_kernels, simd);
    return status;
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const daf_source *source = state;
    const coop_daf_config *c = config;
    const size_t bits = c->frame_bits;
    for (size_t f = 0; f < frames; f++)
        source->kernels->modulate((const uint8_t *)in[0] + f * bits, (float)sqrt(c->phi),
                                  (coop_complex *)out[0] + f * (bits + 1), bits);
}

const coop_stage_class coop_daf_source_stage = {
    .name = "daf_source",
    .title = "D-AF Source (Differential BPSK)",
    .group = "D-AF",
    .doc = "Differential BPSK at the source's share of a total power of 1. A bit of 1 flips the "
           "sign. Send the output through one Flat Channel to the D-AF Destination, and through "
           "another to each D-AF Relay.",
    .table = &coop_daf_table,
    .parameters = "relays phi frame_bits",
    .inputs = {{"bits", COOP_ITEM_BIT, "The data, in frames."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "Per frame, a reference symbol and then one per bit.",
                 .agrees = "relays phi frame_bits"}},
    .starts_frames = true,
    .state_size = sizeof(daf_source),
    .shape = shape,
    .init = init,
    .process = process,
};
