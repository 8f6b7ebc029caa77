// SPDX-License-Identifier: GPL-3.0-or-later
// Outage depends on the gains alone: it is what an ideal code would lose.
#include "textbook/state.h"

static size_t frame_symbols(const coop_textbook_config *c)
{
    return c->frame_bits / coop_textbook_symbol_bits(c);
}

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = frame->in[2] = frame_symbols(config);
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const coop_textbook_state *s = state;
    const coop_textbook_constants *k = &s->constants;
    const size_t symbols = frame_symbols(config);
    coop_textbook_branches gains = {.direct_gain = in[0]};
    for (int r = 0; r < k->relays; r++) {
        gains.second_gain[r] = in[1 + r];
        gains.first_gain[r] = in[1 + k->relays + r];
    }
    for (size_t f = 0; f < frames; f++) {
        const coop_textbook_outages found =
            s->kernels->count_outages(k, &gains, f * symbols, symbols);
        ((float *)out[0])[f] = (float)found.outages / (float)symbols;
        ((int32_t *)out[1])[f] = found.outages;
        if (k->protocol == COOP_TEXTBOOK_INCREMENTAL)
            ((int32_t *)out[2])[f] = found.direct_outages;
    }
}

const coop_stage_class coop_textbook_outage_stage = {
    .name = "textbook_outage",
    .title = "Outage Probability",
    .doc = "Counts the symbols whose Rayleigh, Rician or Nakagami gains do not support the rate "
           "under a protocol, and gives one item per frame.",
    .parameters = "protocol modulation snr_db relays selection phi variance rate frame_bits",
    .inputs = {{"gain_sd", COOP_ITEM_COMPLEX, "The source-destination channel's gain output."},
               {"gain_rd", COOP_ITEM_COMPLEX, "That of each relay-destination channel.", "relays",
                COOP_TEXTBOOK_WHEN_RELAYED},
               {"gain_sr", COOP_ITEM_COMPLEX, "That of each source-relay channel.", "relays",
                COOP_TEXTBOOK_WHEN_RELAYED}},
    .outputs = {{"outage", COOP_ITEM_FLOAT, "The share of this frame's symbols in outage."},
                {"outages", COOP_ITEM_INT, "Symbols in outage in this frame."},
                {"relayed", COOP_ITEM_INT, "Symbols of this frame that need the relays.",
                 .when = "protocol=incremental"}},
    .state_size = sizeof(coop_textbook_state),
    .shape = shape,
    .init = coop_textbook_init,
    .process = process,
    COOP_TEXTBOOK_STAGE_PARTS,
};
