// SPDX-License-Identifier: GPL-3.0-or-later
// The mapper and the demapper alone. Their frame is one symbol.
#include "ttchm/state.h"

static coop_status init(void *state, const void *config, coop_error *error)
{
    return coop_ttchm_state_init(state, config, 0, error);
}

static void mapper_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = 2;
}

static void map(void *state, const void *config, size_t symbols, const void *const *in,
                void *const *out)
{
    const coop_hm *hm = &((coop_ttchm_state *)state)->hm;
    const bool layered = ((const coop_ttchm_config *)config)->modulation == COOP_TTCHM_HM_16QAM;
    hm->kernels->map(hm, in[0], layered ? in[1] : NULL, out[0], symbols);
}

const coop_stage_class coop_ttchm_mapper_stage = {
    .name = "ttchm_mapper",
    .title = "HM16QAM Mapper (or 4QAM)",
    .doc = "Hierarchical 16QAM or plain 4QAM, of unit mean energy. Each layer gives two bits per "
           "symbol, I first, and a 1 of L1 is the positive side.",
    .parameters = "modulation ratio labels",
    .inputs = {{"l1", COOP_ITEM_BIT, "The base layer, which picks the quadrant."},
               {"l2", COOP_ITEM_BIT, "The second layer, which picks the point within it.",
                .when = "modulation=hm-16qam"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The symbols.", .agrees = "ratio labels"}},
    .shape = mapper_shape,
    .init = init,
    .process = map,
    COOP_TTCHM_STAGE,
};

static void demapper_shape(const void *config, coop_shape *frame)
{
    frame->in[2] = frame->out[0] = frame->out[1] = 2;
}

static void demap(void *state, const void *config, size_t symbols, const void *const *in,
                  void *const *out)
{
    const coop_hm *hm = &((coop_ttchm_state *)state)->hm;
    const coop_ttchm_layer layer = ((const coop_ttchm_config *)config)->layer;
    hm->kernels->demap(hm, layer, in[0], in[1], layer == COOP_TTCHM_L2_GIVEN_L1 ? in[2] : NULL,
                       out[0], symbols);
    hm->kernels->decide(out[0], out[1], 2 * symbols);
}

static coop_status inspect(const void *state, const void *config, size_t symbols,
                           const void *const *in, coop_error *finding)
{
    const coop_ttchm_config *c = config;
    return coop_ttchm_check_snr(c, c->layer != COOP_TTCHM_4QAM, in, symbols, finding);
}

const coop_stage_class coop_ttchm_demapper_stage = {
    .name = "ttchm_demapper",
    .title = "HM16QAM Demapper (or 4QAM)",
    .doc = "The LLRs of one layer, from the received symbols and their channel gains. Turn on the "
           "Flat Channel's gain output, and give this block the same SNR.",
    .parameters = "layer snr_db ratio labels l1_metric",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From a channel.", .agrees = "ratio labels"},
               COOP_TTCHM_GAIN_PORT,
               {"l1", COOP_ITEM_BIT, "The coded bits of L1.", .when = "layer=l2-given-l1"}},
    .outputs = {{"llr", COOP_ITEM_FLOAT, "ln P(1)/P(0), two per symbol, within +-10000."},
                {"bits", COOP_ITEM_BIT, "Their signs, for a link without a code."}},
    .shape = demapper_shape,
    .init = init,
    .process = demap,
    .inspect = inspect,
    COOP_TTCHM_STAGE,
};
