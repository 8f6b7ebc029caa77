// SPDX-License-Identifier: GPL-3.0-or-later
// What follows from a configuration, for the stages and the theory.
#pragma once

#include "core/support.h"

#include <coop/textbook.h>

COOP_BEGIN_C

#define COOP_TEXTBOOK_WHEN_RELAYED "protocol=af|af-fixed|df|selective-df|cmrc|incremental|hybrid"

enum { COOP_TEXTBOOK_SD, COOP_TEXTBOOK_SR, COOP_TEXTBOOK_RD, COOP_TEXTBOOK_HOPS };

typedef struct {
    int symbol_bits;
    int relays;  ///< 0 for direct
    int senders; ///< of them, those that have a slot
    double source_energy, relay_energy, noise;
    double mean_snr[COOP_TEXTBOOK_HOPS];
    double needed_snr; ///< the least that supports the rate
    double step;       ///< half the distance between neighbours on an axis of unit-energy QAM
} coop_textbook_model;

/// Whether a relay knows which of its blocks are right.
static inline bool coop_textbook_checks_blocks(int protocol)
{
    return protocol == COOP_TEXTBOOK_SELECTIVE_DF || protocol == COOP_TEXTBOOK_HYBRID;
}

int coop_textbook_symbol_bits(const coop_textbook_config *config);
/// The variance times the path gain.
double coop_textbook_mean_gain(const coop_textbook_config *config, int hop);
coop_textbook_model coop_textbook_model_of(const coop_textbook_config *config);

COOP_END_C
