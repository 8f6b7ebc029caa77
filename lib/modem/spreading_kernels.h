// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of spreading. `code` holds each chip twice, once per part of a complex sample.
#pragma once

#include "core/dispatch.h"

typedef struct {
    void (*spread)(const float *code, size_t chips, const coop_complex *symbols, coop_complex *out,
                   size_t count);
    void (*despread)(const float *code, size_t chips, const coop_complex *in, coop_complex *symbols,
                     size_t count);
} coop_spreading_kernels;

COOP_SIMD_DECLARE(coop_spreading_kernels, coop_spreading_kernels);
