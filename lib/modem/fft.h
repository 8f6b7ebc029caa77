// SPDX-License-Identifier: GPL-3.0-or-later
// One FFTW transform, whose result depends on its input alone.
#pragma once

#include <coop/core.h>

/// Starts zeroed. The transform is not scaled, and leaves `in` as it is.
typedef struct {
    coop_complex *in, *out;
    void *plan;
} coop_fft;

typedef enum { COOP_FFT_FORWARD, COOP_FFT_INVERSE } coop_fft_direction;

/// `in` starts zeroed. Call coop_fft_release after a failure too.
coop_status coop_fft_init(coop_fft *fft, size_t size, coop_fft_direction direction,
                          coop_error *error);
void coop_fft_run(const coop_fft *fft);
void coop_fft_release(coop_fft *fft);
