// SPDX-License-Identifier: GPL-3.0-or-later
// Quantities read from measured curves, with their 95% intervals. docs/studies.md has the methods.
//
// A curve is interpolated linearly in the logarithm of its error rate, and so are the ends of its
// intervals. Two independent estimates combine their margins in quadrature, each side on its own.
#pragma once

#include <coop/core/base.h>

COOP_BEGIN_DECLS

/// `value` is NaN where the data give only bounds, and a bound that they do not give is infinite.
typedef struct {
    double value, low, high;
} coop_estimate;

typedef struct {
    double snr_db, ber, ber_low, ber_high;
} coop_curve_point;

/// The SNR at which a curve falls below `target_ber` for good. The SNRs must rise.
coop_estimate coop_snr_for_ber(const coop_curve_point *points, size_t count, double target_ber,
                               coop_error *error);

/// a - b, for independent estimates.
coop_estimate coop_estimate_difference(coop_estimate a, coop_estimate b);

/// a / b, for independent estimates that are not negative.
coop_estimate coop_estimate_ratio(coop_estimate a, coop_estimate b);

COOP_END_DECLS
