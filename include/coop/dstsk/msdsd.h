// SPDX-License-Identifier: GPL-3.0-or-later
// Soft-in soft-out multiple-symbol differential detection of one frame of DPSK or DSTSK.
//
// Given its codewords, a window of samples is Gaussian, with a covariance that only the Doppler and
// the SNR set, (9) and (10). A bit's LLR compares the sequences in which it is 1 with those in
// which it is 0 (20), found by a sphere search, (17) to (19), or by scoring them all. A third form
// tracks the fading through long windows with Kalman filters. Equation numbers are those of the
// paper in coop/dstsk.h.
#pragma once

#include <coop/dstsk/codebook.h>

COOP_BEGIN_DECLS

typedef struct coop_msdsd coop_msdsd;

/// A frame has `blocks` codewords after its reference. It reads antennas, window, detector,
/// algorithm, budget, clip, gain, snr_db and doppler.
coop_msdsd *coop_msdsd_create(const coop_dstsk_codebook *book, const coop_dstsk_config *config,
                              size_t blocks, coop_error *error);
void coop_msdsd_destroy(coop_msdsd *msdsd);

/// Takes a new gain, snr_db and doppler for the next frame.
coop_status coop_msdsd_retune(coop_msdsd *msdsd, const coop_dstsk_config *config,
                              coop_error *error);

/// Takes slots x (blocks + 1) samples from each antenna. NaN counts as 0.
void coop_msdsd_load(coop_msdsd *msdsd, const coop_complex *const *antennas);

/// One LLR per bit, in and out; as often as needed for one frame. Priors are limited to +-30, and
/// NaN counts as 0. A NULL `prior` is all zeros.
void coop_msdsd_detect(coop_msdsd *msdsd, const float *prior, float *extrinsic);

typedef struct {
    bool sphere, log_map; ///< the form that was chosen
    double tree_nodes;    ///< what an exhaustive walk expands in one window
    uint64_t searches;    ///< windows that the sphere search has visited since creation
    uint64_t nodes;       ///< that it expanded in all of them
    uint64_t most_nodes;  ///< and in the worst one
    bool tracking;        ///< the third form, which has no tree
} coop_msdsd_effort;

/// Which form runs, and what the sphere search has spent so far.
coop_msdsd_effort coop_msdsd_effort_of(const coop_msdsd *msdsd);

COOP_END_DECLS
