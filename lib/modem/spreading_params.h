// SPDX-License-Identifier: GPL-3.0-or-later
// The table entries of a code family, for every configuration that names one.
#pragma once

#include <coop/modem/spreading.h>

// clang-format off
#define COOP_PARAMS_SPREADING(config_type)                                                         \
    {COOP_FIELD(config_type, codes), COOP_CHOICE, "random", "Codes",                               \
     "The family of spreading codes. In step, walsh codes are orthogonal, and gold codes "         \
     "correlate by -1/chips.",                                                                     \
     .choices = "random|gold|walsh"},                                                              \
    {COOP_FIELD(config_type, chips), COOP_INT, "auto", "Chips",                                    \
     "Chips per symbol: a power of 2 for walsh, and 31, 63, 127, 511, 1023 or 2047 for gold. "     \
     "auto is 256, or 127 for gold.",                                                              \
     .min = 1, .max = COOP_MAX_CHIPS, .flags = COOP_AUTO},                                         \
    {COOP_FIELD(config_type, candidates), COOP_INT, "4096", "Candidates",                          \
     "Each random code is the one of this many draws that correlates least with the codes "        \
     "before it. 1 selects nothing.",                                                              \
     .min = 1, .max = 65536, .when = "codes=random"},                                              \
    {COOP_FIELD(config_type, code_seed), COOP_SEED, "1", "Code seed",                              \
     "Draws the random codes. Both ends need the same.", .when = "codes=random"}
// clang-format on

static inline int coop_resolve_chips(int codes, int chips)
{
    if (chips != COOP_AUTO_INT)
        return chips;
    return codes == COOP_CODES_GOLD ? 127 : 256;
}
