// SPDX-License-Identifier: GPL-3.0-or-later
#include "fec/turbo_ratios.h"

#include "fec/turbo_iterate.h"

const coop_turbo_kernels COOP_SIMD_EXPORT(coop_turbo_map) = {sizeof(cell), 32, 1024, decode};
