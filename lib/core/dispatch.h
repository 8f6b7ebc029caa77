// SPDX-License-Identifier: GPL-3.0-or-later
// Each *_simd.c file is compiled once per instruction set, and exports one table of kernels.
#pragma once

#include <coop/core/base.h>

#ifdef __x86_64__
#define COOP_SIMD_DECLARE(type, name) extern const type name##_generic, name##_avx2, name##_avx512
/// A pointer to the table `name` for the instruction set `simd`.
#define COOP_SIMD_SELECT(name, simd)                                                               \
    ((simd) == COOP_SIMD_AVX512 ? &name##_avx512                                                   \
     : (simd) == COOP_SIMD_AVX2 ? &name##_avx2                                                     \
                                : &name##_generic)
#else
#define COOP_SIMD_DECLARE(type, name) extern const type name##_generic
#define COOP_SIMD_SELECT(name, simd) ((void)(simd), &name##_generic)
#endif
