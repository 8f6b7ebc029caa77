// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/// The state of both error counters, in bits or in symbols.
typedef struct {
    double errors, counted, per_frame;
} coop_counter_state;
