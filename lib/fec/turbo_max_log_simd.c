// SPDX-License-Identifier: GPL-3.0-or-later
#include "fec/turbo_fixed.h"

/// Max-log-MAP: ln(e^a + e^b) is taken as max(a, b), (18) of the paper in coop/ttchm.h.
INLINE vcell either(vcell a, vcell b)
{
    return larger(a, b);
}

#include "fec/turbo_iterate.h"

const coop_turbo_kernels COOP_SIMD_EXPORT(coop_turbo_max_log) = {
    .cell_size = sizeof(cell), .parts = PARTS, .overlap = 16, .block_rows = 64, .decode = decode};
