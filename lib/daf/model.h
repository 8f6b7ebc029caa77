// SPDX-License-Identifier: GPL-3.0-or-later
// The second-order statistics that the combiners and the theory share.
#pragma once

#include <coop/daf.h>

enum { COOP_DAF_SD, COOP_DAF_SR, COOP_DAF_RD };

/// In units of the noise power N0.
typedef struct {
    double noise_power;           ///< N0 itself
    double gamma0, gamma1;        ///< mean SNR of SD and SR
    double gain_squared;          ///< A^2
    double x;                     ///< A^2 times the variance of RD
    double alpha0, alpha1, alpha; ///< lag-1 correlation of SD, of SR, and of both relay hops
} coop_daf_model;

/// `config` is resolved.
static inline bool coop_daf_has_window(const coop_daf_config *config)
{
    return config->combiner == COOP_DAF_MSDD || config->combiner == COOP_DAF_MSDD_MAP;
}

coop_daf_model coop_daf_model_of(const coop_daf_config *config);

/// The genie and multiple-symbol combiners get DML's weights.
coop_daf_weights coop_daf_weights_of(const coop_daf_model *model, coop_daf_combiner combiner);

/// (38), or NaN for several relays and for combiners without fixed weights.
double coop_daf_theory(const void *config);
