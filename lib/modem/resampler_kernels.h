// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loop of the resampler.
#pragma once

#include "core/dispatch.h"

enum { COOP_RESAMPLER_TAP_MULTIPLE = 8 };

/// A time in input samples: whole + part / parts.
typedef struct {
    size_t whole;
    uint64_t part;
} coop_resampler_time;

typedef struct {
    /// phases + 1 rows of `taps` pairs: each tap stands twice, for both parts of a sample.
    float *rows;
    size_t phases, taps;
    uint64_t parts;
    coop_resampler_time step;
} coop_resampler_bank;

typedef struct {
    /// Filters in[time.whole ...] and steps on, while time.whole < end. Returns how many it made.
    size_t (*run)(const coop_resampler_bank *bank, coop_resampler_time *time,
                  const coop_complex *in, size_t end, coop_complex *out, size_t room);
} coop_resampler_kernels;

COOP_SIMD_DECLARE(coop_resampler_kernels, coop_resampler_kernels);
