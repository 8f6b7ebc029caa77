// SPDX-License-Identifier: GPL-3.0-or-later
// Received symbols as a constellation shows them.
#pragma once

#include "core/support.h"

typedef struct {
    coop_complex *symbols;
    size_t room;
} coop_view;

/// Divides by `gains`, or with none scales to a mean power of 1. Returns how many it wrote.
size_t coop_view_equalised(const coop_view *view, const coop_complex *symbols,
                           const coop_complex *gains, size_t count);

/// Each symbol times the conjugate of the one before, at a mean power of 1. Returns how many.
size_t coop_view_steps(const coop_view *view, const coop_complex *symbols, size_t count);
