// SPDX-License-Identifier: GPL-3.0-or-later
#include "fec/turbo_fixed.h"

/// max(a, b) + ln(1 + exp(-|a - b|)), the second term from a table with steps of half a nat. This
/// is (19) of the paper in coop/ttchm.h.
INLINE vcell either(vcell a, vcell b)
{
    static const int8_t table[16] = {9, 6, 4, 3, 2, 1, 1, 0};
    const vcell most = larger(a, b), step = (most - smaller(a, b)) >> 3;
#if LANES >= 8
    int64_t entries;
    memcpy(&entries, table, sizeof entries);
    const vcell index = smaller(step, (vcell){0} + 7);
    return most + ((vcell)X86(shuffle_epi8)((vinteger){0} + entries, (vinteger)index) & 0xFF);
#else
    vcell sum = most;
    FOR_UNROLLED (cell i = 0; i < 7; i++)
        sum += (step <= i) & (cell)(table[i] - table[i + 1]);
    return sum;
#endif
}

#include "fec/turbo_iterate.h"

const coop_turbo_kernels COOP_SIMD_EXPORT(coop_turbo_approx_log_map) = {
    .cell_size = sizeof(cell), .parts = PARTS, .overlap = 24, .block_rows = 128, .decode = decode};
