// SPDX-License-Identifier: GPL-3.0-or-later
// The turbo decoder as exact MAP, which adds the probabilities of paths that meet.
#include "fec/turbo_ratios.h"

#include "fec/turbo_iterate.h"

const coop_turbo_kernels COOP_SIMD_EXPORT(coop_turbo_map) = {
    .cell_size = sizeof(cell), .parts = PARTS, .overlap = 32, .block_rows = 256, .decode = decode};
