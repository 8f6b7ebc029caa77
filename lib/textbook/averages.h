// SPDX-License-Identifier: GPL-3.0-or-later
// Averages over fading, which the theory of every protocol shares.
#pragma once

#include "textbook/model.h"

typedef struct {
    double (*at)(const void *context, double x);
    const void *context;
} coop_textbook_function;

/// From 0 to `end`. It resolves features at every scale near both ends, and poles there.
double coop_textbook_integral(coop_textbook_function f, double end);

/// The distribution of one link's instantaneous SNR g.
typedef struct {
    const coop_textbook_config *config; ///< for its fading
    double mean;
} coop_textbook_law;

/// E exp(-s g)
double coop_textbook_mgf(const coop_textbook_law *law, double s);
/// The probability that the sum of `count` independent g is below x.
double coop_textbook_cdf(const coop_textbook_law *law, int count, double x);
/// The probability that g plus an independent term with this distribution function is below x.
double coop_textbook_sum_cdf(const coop_textbook_law *law, coop_textbook_function cdf, double x);

/// The bit or symbol error rate in Gaussian noise, when the SNR has this E exp(-s g).
double coop_textbook_error_rate(const coop_textbook_model *model, coop_metric metric,
                                coop_textbook_function mgf);
