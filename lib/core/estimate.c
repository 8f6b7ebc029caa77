// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"

#include <coop/core/estimate.h>

/// Where a line on a logarithmic scale, from `above` at left[0] to `below` at left[1], meets the
/// target. A line to zero drops at once.
static double crossing(const coop_curve_point *left, double above, double below, double target)
{
    const double part = below > 0 ? log(above / target) / log(above / below) : 0;
    return left[0].snr_db + part * (left[1].snr_db - left[0].snr_db);
}

/// Where the intervals' lower ends fall below the target for good.
static double lowest_snr(const coop_curve_point *points, size_t count, double target)
{
    for (size_t i = count; i-- > 0;)
        if (points[i].ber_low >= target)
            return i + 1 == count
                       ? points[i].snr_db
                       : crossing(&points[i], points[i].ber_low, points[i + 1].ber_low, target);
    return -INFINITY;
}

/// Where their upper ends first do, among the points that stay below it.
static double highest_snr(const coop_curve_point *points, size_t first_below, size_t count,
                          double target)
{
    for (size_t i = first_below; i < count; i++)
        if (points[i].ber_high < target)
            return i == 0 ? points[i].snr_db
                          : crossing(&points[i - 1], points[i - 1].ber_high, points[i].ber_high,
                                     target);
    return INFINITY;
}

static coop_status check_curve(const coop_curve_point *points, size_t count, double target,
                               coop_error *error)
{
    if (!(target > 0 && target < 1))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "target_ber=%g is not allowed: it must be in (0, 1)", target);
    for (size_t i = 0; i < count; i++) {
        const coop_curve_point *p = &points[i];
        if (!isfinite(p->snr_db) || (i > 0 && p->snr_db <= points[i - 1].snr_db))
            return coop_fail(error, COOP_BAD_PARAMETER, "the SNRs must rise, but %g dB does not",
                             p->snr_db);
        if (!(0 <= p->ber_low && p->ber_low <= p->ber && p->ber <= p->ber_high &&
              isfinite(p->ber_high)))
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "the error rate at %g dB is negative or outside its interval",
                             p->snr_db);
    }
    return COOP_OK;
}

coop_estimate coop_snr_for_ber(const coop_curve_point *points, size_t count, double target_ber,
                               coop_error *error)
{
    if (check_curve(points, count, target_ber, error) != COOP_OK)
        return (coop_estimate){NAN, -INFINITY, INFINITY};
    size_t first_below = count;
    while (first_below > 0 && points[first_below - 1].ber < target_ber)
        first_below--;
    coop_estimate snr = {NAN, lowest_snr(points, count, target_ber),
                         highest_snr(points, first_below, count, target_ber)};
    if (first_below == 0 || first_below == count)
        return snr;
    const coop_curve_point *left = &points[first_below - 1], *right = left + 1;
    // A point without errors gives no slope, so take the middle of what is still possible.
    snr.value = right->ber > 0 ? crossing(left, left->ber, right->ber, target_ber)
                               : (left->snr_db + fmin(right->snr_db, snr.high)) / 2;
    return snr;
}

/// Adds the margins in quadrature. Each side has its own sum, since the intervals are skewed.
coop_estimate coop_estimate_difference(coop_estimate a, coop_estimate b)
{
    const double value = a.value - b.value;
    if (!isfinite(value))
        return (coop_estimate){value, fmax(a.low - b.high, -INFINITY),
                               fmin(a.high - b.low, INFINITY)};
    return (coop_estimate){value, value - hypot(a.value - a.low, b.high - b.value),
                           value + hypot(a.high - a.value, b.value - b.low)};
}

static coop_estimate apply(double (*function)(double), coop_estimate x)
{
    return (coop_estimate){function(x.value), function(x.low), function(x.high)};
}

/// The difference of the logarithms.
coop_estimate coop_estimate_ratio(coop_estimate a, coop_estimate b)
{
    return apply(exp, coop_estimate_difference(apply(log, a), apply(log, b)));
}
