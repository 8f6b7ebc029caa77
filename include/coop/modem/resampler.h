// SPDX-License-Identifier: GPL-3.0-or-later
// A polyphase resampler for any ratio. Output k is the input at time k from_rate / to_rate, less
// the delay, and can be pulled once the last sample at or before that undelayed time is pushed.
// Times are kept as exact fractions, so two resamplers with swapped rates never drift apart.
#pragma once

#include <coop/core/base.h>

COOP_BEGIN_DECLS

enum { COOP_RESAMPLER_BLOCK = 4096, COOP_RESAMPLER_MAX_RATIO = 1024 };

typedef struct coop_resampler coop_resampler;

/// Keeps a band of `bandwidth` around 0, at most 0.95 of the lower rate. Its ripple, its images
/// and all that would alias into it are about 80 dB down. A narrower band takes fewer taps.
coop_resampler *coop_resampler_create(double from_rate, double to_rate, double bandwidth,
                                      coop_error *error);
void coop_resampler_destroy(coop_resampler *resampler);
/// Forgets all samples, and starts again at time 0.
void coop_resampler_reset(coop_resampler *resampler);

/// In input samples.
double coop_resampler_delay(const coop_resampler *resampler);

/// Returns how many it took. There is room for COOP_RESAMPLER_BLOCK whenever all output has been
/// pulled. NULL `samples` are zeros.
size_t coop_resampler_push(coop_resampler *resampler, const coop_complex *samples, size_t count);

/// Returns how many it made, which is fewer than `room` only if it needs more input.
size_t coop_resampler_pull(coop_resampler *resampler, coop_complex *samples, size_t room);

/// How many more samples must be pushed before `count` can be pulled.
size_t coop_resampler_needs(const coop_resampler *resampler, size_t count);

COOP_END_DECLS
