// SPDX-License-Identifier: GPL-3.0-or-later
// Sample type, errors and the instruction set.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#include <complex>
typedef std::complex<float> coop_complex;
#define COOP_BEGIN_C extern "C" {
#define COOP_END_C }
#else
typedef float _Complex coop_complex;
#define COOP_BEGIN_C
#define COOP_END_C
#endif

/// libcoop exports what stands between these two, and nothing else.
#ifdef SWIG
#define COOP_BEGIN_DECLS
#define COOP_END_DECLS
#else
#define COOP_BEGIN_DECLS COOP_BEGIN_C _Pragma("GCC visibility push(default)")
#define COOP_END_DECLS _Pragma("GCC visibility pop") COOP_END_C
#endif

COOP_BEGIN_DECLS

typedef enum { COOP_OK, COOP_BAD_PARAMETER, COOP_NO_MEMORY, COOP_FAILED } coop_status;

/// A function that can fail takes one of these last, and writes it only on failure. NULL is
/// allowed.
typedef struct {
    coop_status status;
    char message[400];
} coop_error;

typedef enum { COOP_SIMD_GENERIC, COOP_SIMD_AVX2, COOP_SIMD_AVX512 } coop_simd;

/// The best instruction set that this processor and this build have.
coop_simd coop_simd_best(void);

/// The instruction set for new objects: the best, unless the variable COOP_SIMD names another.
coop_status coop_simd_choose(coop_simd *simd, coop_error *error);

/// As COOP_SIMD spells it.
const char *coop_simd_name(coop_simd simd);

/// The clock that this core runs at now, from timing a chain of one-cycle operations.
double coop_measure_clock_hz(void);

/// Of the library that is loaded, as MAJOR.MINOR.PATCH.
const char *coop_version(void);

COOP_END_DECLS
