// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"

#include <stdlib.h>
#include <strings.h>

const char *coop_simd_name(coop_simd simd)
{
    return simd == COOP_SIMD_AVX512 ? "avx512" : simd == COOP_SIMD_AVX2 ? "avx2" : "generic";
}

coop_simd coop_simd_best(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return COOP_SIMD_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return COOP_SIMD_AVX2;
#endif
    return COOP_SIMD_GENERIC;
}

coop_status coop_simd_choose(coop_simd *simd, coop_error *error)
{
    const char *wanted = getenv("COOP_SIMD");
    *simd = coop_simd_best();
    if (!wanted || !*wanted)
        return COOP_OK;
    for (coop_simd level = COOP_SIMD_GENERIC; level <= COOP_SIMD_AVX512; level++) {
        if (strcasecmp(wanted, coop_simd_name(level)) != 0)
            continue;
        if (level > *simd)
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "COOP_SIMD=%s is not allowed: this processor stops at %s", wanted,
                             coop_simd_name(*simd));
        *simd = level;
        return COOP_OK;
    }
    return coop_fail(error, COOP_BAD_PARAMETER,
                     "COOP_SIMD=%.60s is not allowed: it must be one of generic, avx2, avx512",
                     wanted);
}
