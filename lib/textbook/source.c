// SPDX-License-Identifier: GPL-3.0-or-later
#include "textbook/state.h"

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_textbook_symbol_bits(config);
}

static void process(void *state, const void *config, size_t symbols, const void *const *in,
                    void *const *out)
{
    const coop_textbook_state *s = state;
    s->kernels->modulate(&s->constants, in[0], s->constants.source_amplitude, out[0], symbols);
}

const coop_stage_class coop_textbook_source_stage = {
    .name = "textbook_source",
    .title = "PSK/QAM Source",
    .doc = "Maps bits to Gray-coded BPSK, QPSK, 8-PSK, 16-QAM or 64-QAM, with the source's share "
           "of the energy. Send the output through one Flat Channel to each receiver.",
    .parameters = "protocol modulation phi",
    .inputs = {{"bits", COOP_ITEM_BIT, "One bit per byte."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "One sample per symbol.",
                 .agrees = "protocol modulation"}},
    .state_size = sizeof(coop_textbook_state),
    .shape = shape,
    .init = coop_textbook_init,
    .process = process,
    COOP_TEXTBOOK_STAGE_PARTS,
};
