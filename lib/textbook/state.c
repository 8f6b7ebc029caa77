// SPDX-License-Identifier: GPL-3.0-or-later
#include "textbook/state.h"

coop_status coop_textbook_init(void *state, const void *config, coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    ((coop_textbook_state *)state)->kernels = COOP_SIMD_SELECT(coop_textbook_kernels, simd);
    return COOP_OK;
}

void coop_textbook_retune(void *state, const void *config)
{
    const coop_textbook_config *c = config;
    const coop_textbook_model m = coop_textbook_model_of(c);
    ((coop_textbook_state *)state)->constants = (coop_textbook_constants){
        .protocol = c->protocol,
        .relays = m.relays,
        .best = c->selection == COOP_TEXTBOOK_BEST,
        .symbol_bits = m.symbol_bits,
        .step = (float)m.step,
        .source_amplitude = (float)sqrt(m.source_energy),
        .relay_amplitude = (float)sqrt(m.relay_energy),
        .noise = (float)m.noise,
        .mean_heard = (float)((m.mean_snr[COOP_TEXTBOOK_SR] + 1) * m.noise),
        .needed = (float)fmin(m.needed_snr * m.noise, 1e38),
    };
}
