// SPDX-License-Identifier: GPL-3.0-or-later
// The bit and symbol error counters at the end of a stream, where a frame may be short.
#pragma once

#include <coop/core/stage.h>

COOP_BEGIN_DECLS

bool coop_stage_is_counter(const coop_stage *stage);

/// As coop_stage_process for one frame, of which only the first `bits` count. It overwrites the
/// rest of `received`. With 0 bits the rate stays as it was.
void coop_counter_process_part(coop_stage *counter, size_t bits, const uint8_t *sent,
                               uint8_t *received, float *rate, int32_t *errors);

COOP_END_DECLS
