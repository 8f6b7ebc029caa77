// SPDX-License-Identifier: GPL-3.0-or-later
#include "textbook/model.h"

int coop_textbook_symbol_bits(const coop_textbook_config *config)
{
    return config->modulation == COOP_TEXTBOOK_64QAM ? 6 : 1 + config->modulation;
}

double coop_textbook_mean_gain(const coop_textbook_config *config, int hop)
{
    const double lengths[] = {1, config->distance, 1 - config->distance};
    return config->variance.at[hop] *
           (isnan(config->distance) ? 1 : pow(lengths[hop], -config->path_loss));
}

coop_textbook_model coop_textbook_model_of(const coop_textbook_config *config)
{
    coop_textbook_model m = {.symbol_bits = coop_textbook_symbol_bits(config),
                             .source_energy = 1,
                             .noise = coop_from_db(-config->snr_db)};
    if (config->protocol != COOP_TEXTBOOK_DIRECT) {
        m.relays = config->relays;
        m.senders = config->selection == COOP_TEXTBOOK_BEST ? 1 : m.relays;
        m.source_energy = config->phi;
        m.relay_energy = (1 - config->phi) / m.senders;
    }
    for (int hop = 0; hop < COOP_TEXTBOOK_HOPS; hop++)
        m.mean_snr[hop] = (hop == COOP_TEXTBOOK_RD ? m.relay_energy : m.source_energy) *
                          coop_textbook_mean_gain(config, hop) / m.noise;
    m.needed_snr = expm1(M_LN2 * (1 + m.senders) * config->rate);
    m.step = m.symbol_bits == 1 ? 1 : sqrt(1.5 / ((1 << m.symbol_bits) - 1));
    return m;
}
