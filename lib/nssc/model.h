// SPDX-License-Identifier: GPL-3.0-or-later
// The two constellations, which the stages and the theory share.
#pragma once

#include <coop/nssc.h>

enum { COOP_NSSC_SD, COOP_NSSC_SR, COOP_NSSC_RD, COOP_NSSC_LINKS };

/// A QPSK codeword is two BPSK codewords at half the power, one on each axis.
typedef struct {
    int axes;
    int strong;      ///< the layer, 0 or 1, that has more of the source's power
    double alpha[2]; ///< the amplitude of each layer on one axis, at the source
    double beta[2];  ///< the same at the relay
} coop_nssc_model;

coop_nssc_model coop_nssc_model_of(const coop_nssc_config *config);
