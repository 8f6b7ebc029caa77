// SPDX-License-Identifier: GPL-3.0-or-later
// Smooths noisy gains across subcarriers by fitting a few taps, at delays that it finds itself.
//
// This is weighted orthogonal least squares. It adds the tap that explains most, from candidates
// half a sample apart, until the best one explains no more than noise would. Two transforms give
// every inner product, because that of two taps depends only on the lag between them.
#pragma once

#include "jbd/kernels.h"
#include "modem/fft.h"

enum { COOP_JBD_MAX_TAPS = 32 };

/// Starts zeroed. Its arrays of one row are grids too; `lags` of them hold the candidates.
typedef struct {
    coop_fft to_delay, to_frequency;
    size_t size;            ///< of the transforms: twice the subcarriers
    size_t carriers, below; ///< `below` of them have negative frequencies
    size_t first_above;     ///< the frequency of the next
    size_t lags;            ///< candidates, centred on no delay; whole tiles
    int max_taps;
    float total_weight;
    float *shares;                  ///< each carrier's part of the total weight
    float *overlap_re, *overlap_im; ///< of two taps, for lags from -`lags`
    float *novelty;                 ///< per candidate: its energy outside the taps chosen
    coop_jbd_grid unexplained;      ///< per candidate: its match with what the taps leave
    coop_jbd_grid basis;            ///< per candidate: its match with each orthogonalised tap
    coop_complex *line;             ///< scratch, as long as the carriers or the lags
} coop_jbd_smoother;

typedef struct {
    /// Takes 1 / the variance of each carrier's gains.
    void (*weigh)(coop_jbd_smoother *smoother, const float *weights, float scale);
    /// Smooths one row in place. A tap must explain `threshold` times what noise does on average.
    void (*smooth)(const coop_jbd_smoother *smoother, float threshold, coop_jbd_grid gains,
                   size_t row);
    /// The same for row 0, but keeps only the taps, and of their imaginary part only what is sure.
    void (*fit_taps)(const coop_jbd_smoother *smoother, float threshold, coop_jbd_grid gains);
} coop_jbd_smoother_kernels;

COOP_SIMD_DECLARE(coop_jbd_smoother_kernels, coop_jbd_smoother_kernels);
