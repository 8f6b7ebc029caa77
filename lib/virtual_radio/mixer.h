// SPDX-License-Identifier: GPL-3.0-or-later
// What one node hears: every path that ends at it, plus its noise, through its converter.
#pragma once

#include "virtual_radio/impairments.h"

/// In cycles per sample. Fading is drawn once a segment, and interpolated between.
#define COOP_MIXER_MAX_DOPPLER 1e-3

typedef struct coop_mixer coop_mixer;

coop_mixer *coop_mixer_create(const medium_shared *shared, int node, coop_error *error);
void coop_mixer_destroy(coop_mixer *mixer);
const coop_medium_kernels *coop_mixer_kernels(const coop_mixer *mixer);

/// Notes how far each node has written, and its tuning. Needs the lock.
void coop_mixer_observe(coop_mixer *mixer);

/// The tile that starts at sample `first`. Tiles come in order, with gaps allowed.
void coop_mixer_tile(coop_mixer *mixer, int64_t first, coop_complex *out);
