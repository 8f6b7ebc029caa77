// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of superposition relaying. They know the layers as strong (0) and weak (1) at
// the source. A point is numbered 2 strong + weak by its bits, which is its order on the line.
#pragma once

#include "core/dispatch.h"
#include "nssc/model.h"

enum { COOP_NSSC_POINTS = 4, COOP_NSSC_DECODERS = COOP_NSSC_MAP + 1, COOP_NSSC_GROUP = 16 };

/// coop_nssc_model with the strong layer first.
typedef struct {
    int axes;
    float alpha[2], beta[2];
    float source[COOP_NSSC_POINTS], relay[COOP_NSSC_POINTS];
} coop_nssc_points;

typedef struct {
    coop_nssc_points points;
    bool switched; ///< the relay gives the weak layer more power
    float delta;
    float snr;
    /// For robust and map: 1 over the power of noise and estimation error, given the point sent.
    float precision[COOP_NSSC_LINKS][COOP_NSSC_POINTS];
    float log_spread[COOP_NSSC_LINKS][COOP_NSSC_POINTS]; ///< ln(snr / precision) / 2
} coop_nssc_receiver;

typedef struct {
    const coop_complex *direct, *relayed, *gain[COOP_NSSC_LINKS];
    uint8_t *bits[2];
    float *llr[2]; ///< both NULL for hard output
} coop_nssc_ports;

/// `count` codewords, a multiple of COOP_NSSC_GROUP.
typedef void coop_nssc_decode(const coop_nssc_receiver *receiver, const coop_nssc_ports *ports,
                              size_t count);

typedef struct {
    coop_nssc_decode *decode[COOP_NSSC_DECODERS];
} coop_nssc_decoders;

typedef struct {
    void (*modulate)(const coop_nssc_points *points, const uint8_t *strong, const uint8_t *weak,
                     coop_complex *out, size_t count);
    void (*forward)(const coop_nssc_points *points, const coop_complex *heard,
                    const coop_complex *gain, coop_complex *out, size_t count);
    /// `count` is even, here and below.
    void (*alamouti_encode)(const coop_complex *in, coop_complex *first, coop_complex *second,
                            size_t count);
    void (*alamouti_combine)(const coop_complex *in, const coop_complex *first_gain,
                             const coop_complex *second_gain, coop_complex *out, coop_complex *gain,
                             size_t count);
} coop_nssc_kernels;

COOP_SIMD_DECLARE(coop_nssc_decoders, coop_nssc_decoders);
COOP_SIMD_DECLARE(coop_nssc_kernels, coop_nssc_kernels);
