// SPDX-License-Identifier: GPL-3.0-or-later
// The power spectrum of one windowed block.
#pragma once

#include "air/cleanup_kernels.h"
#include "core/support.h"
#include "modem/fft.h"

/// Hann's is the sharper. Blackman and Harris's leaks less than -92 dB beyond four bins.
typedef enum { COOP_WINDOW_HANN, COOP_WINDOW_BLACKMAN_HARRIS } coop_window;

/// Starts zeroed.
typedef struct {
    const coop_cleanup_kernels *kernels;
    size_t size;
    coop_fft fft;
    float *window;
    float *powers; ///< from minus half the sample rate; their mean is a sample's power
} coop_periodogram;

/// `size` is a multiple of 16. Release it after a failure too.
coop_status coop_periodogram_init(coop_periodogram *periodogram, size_t size, coop_window window,
                                  coop_pool *pool, coop_error *error);
void coop_periodogram_release(coop_periodogram *periodogram);
void coop_periodogram_run(coop_periodogram *periodogram, const coop_complex *samples);

/// The frequency of a peak, in cycles per sample. `bin` has a neighbour on each side.
double coop_periodogram_peak(const float *powers, size_t size, size_t bin);
