// SPDX-License-Identifier: GPL-3.0-or-later
// EXIT curves and achievable rates of one hop, by simulation and without interference.
//
// A curve gives one decoder Gaussian priors of known information, and measures the information of
// its extrinsic LLRs against the bits that were sent.
#pragma once

#include <coop/dstsk/msdsd.h>

COOP_BEGIN_DECLS

typedef struct coop_dstsk_exit coop_dstsk_exit;

/// One hop of a link of coop_dstsk_scheme, at its SNR: the first, or else the one to the
/// destination. Each figure is a mean over the same `frames` frames.
coop_dstsk_exit *coop_dstsk_exit_create(const coop_link *link, bool first_hop, size_t frames,
                                        uint64_t seed, coop_error *error);
void coop_dstsk_exit_destroy(coop_dstsk_exit *chart);

/// The extrinsic information of the detector and the URC together, for Gaussian priors with
/// information `prior` in [0, 1].
double coop_dstsk_exit_inner(coop_dstsk_exit *chart, double prior);

/// The same of the RSC decoder, about its coded bits.
double coop_dstsk_exit_outer(coop_dstsk_exit *chart, double prior);

/// The real decoder: the inner and then the outer extrinsic information of each iteration.
void coop_dstsk_exit_trajectory(coop_dstsk_exit *chart, double *steps, size_t count);

/// The mutual information between a window's samples and its bits, per coded bit.
double coop_dstsk_exit_rate(coop_dstsk_exit *chart);

/// What the detector spends in the real decoder. With `silent` it hears nothing but the noise.
coop_msdsd_effort coop_dstsk_exit_effort(coop_dstsk_exit *chart, bool silent);

COOP_END_DECLS
