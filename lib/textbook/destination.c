// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h"
#include "core/noise_check.h"
#include "textbook/state.h"

static void shape(const void *config, coop_shape *frame)
{
    frame->out[0] = coop_textbook_symbol_bits(config);
}

static void process(void *state, const void *config, size_t symbols, const void *const *in,
                    void *const *out)
{
    const coop_textbook_state *s = state;
    const int relays = s->constants.relays;
    coop_textbook_branches branches = {.direct = in[0], .direct_gain = in[1]};
    for (int r = 0; r < relays; r++) {
        branches.relayed[r] = in[2 + r];
        branches.second_gain[r] = in[2 + relays + r];
        branches.first_gain[r] = in[2 + 2 * relays + r];
    }
    s->kernels->detect(&s->constants, &branches, out[0], symbols);
}

static coop_status inspect(const void *state, const void *config, size_t symbols,
                           const void *const *in, coop_error *finding)
{
    enum { MAX_BITS = 6, MAX_POINTS = 1 << MAX_BITS };
    const coop_textbook_state *s = state;
    const int size = s->constants.symbol_bits;
    uint8_t bits[MAX_POINTS * MAX_BITS + 8];
    coop_complex points[MAX_POINTS];
    for (int label = 0; label < 1 << size; label++)
        coop_unpack_byte(label, bits + (size_t)label * size);
    s->kernels->modulate(&s->constants, bits, s->constants.source_amplitude, points, 1U << size);
    return coop_check_coherent_snr(((const coop_textbook_config *)config)->snr_db, in[0], in[1],
                                   symbols, points, 1 << size, 0, finding);
}

const coop_stage_class coop_textbook_destination_stage = {
    .name = "textbook_destination",
    .title = "MRC Destination",
    .doc = "Adds the direct copy of each PSK or QAM symbol and the relays' copies, or the best "
           "relay's, by maximal-ratio combining, and decides. Give it the SNR that the channels "
           "have, and turn on their gain outputs.",
    .parameters = "protocol modulation snr_db relays selection phi variance rate",
    .inputs = {{"direct", COOP_ITEM_COMPLEX, "From the source-destination channel.",
                .agrees = "protocol modulation"},
               {"gain_sd", COOP_ITEM_COMPLEX, "That channel's gain output."},
               {"relay", COOP_ITEM_COMPLEX, "From each relay-destination channel.", "relays",
                COOP_TEXTBOOK_WHEN_RELAYED},
               {"gain_rd", COOP_ITEM_COMPLEX, "Those channels' gain outputs.", "relays",
                COOP_TEXTBOOK_WHEN_RELAYED},
               {"gain_sr", COOP_ITEM_COMPLEX, "From each relay.", "relays",
                COOP_TEXTBOOK_WHEN_RELAYED}},
    .outputs = {{"bits", COOP_ITEM_BIT, "The decisions."}},
    .state_size = sizeof(coop_textbook_state),
    .shape = shape,
    .init = coop_textbook_init,
    .process = process,
    .inspect = inspect,
    COOP_TEXTBOOK_STAGE_PARTS,
};
