// SPDX-License-Identifier: GPL-3.0-or-later
// The constellation and the code, which the stages, the link and the theory share.
#pragma once

#include "core/support.h"

#include <coop/ttchm.h>

/// The levels of an axis are +-a +-b.
typedef struct {
    double a, b;
} coop_ttchm_levels;

coop_ttchm_levels coop_ttchm_levels_of(double ratio);

/// On 4QAM, TTCM is a punctured binary turbo code. Natural mapping sends data + parity, which is
/// the parity of the code whose feedforward polynomial is the sum of both.
coop_turbo_code coop_ttchm_turbo_code(const coop_ttchm_config *c);

/// Per frame, for a resolved configuration.
size_t coop_ttchm_symbols(const coop_ttchm_config *c);

/// The scheme's `theory`: NaN but for one uncoded hop of 4QAM or L1.
double coop_ttchm_theory(const void *config);
