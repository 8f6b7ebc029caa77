// SPDX-License-Identifier: GPL-3.0-or-later
// The equivalent squared distances, and the bound (4) on their least. (7) to (12) are one set of
// formulas with each mapping's beta.
#include "core/support.h"
#include "nssc/model.h"

static bool is_power(const char *name, double power, coop_error *error)
{
    if (power >= 0 && isfinite(power))
        return true;
    coop_fail(error, COOP_BAD_PARAMETER, "%s=%g is not allowed: it must be finite and at least 0",
              name, power);
    return false;
}

static double square(double x)
{
    return x * x;
}

coop_nssc_distances coop_nssc_squared_distances(const coop_nssc_config *config, double power_sd,
                                                double power_sr, double power_rd, coop_error *error)
{
    coop_nssc_config resolved = *config;
    if (coop_config_resolve(&coop_nssc_table, &resolved, error) != COOP_OK ||
        !is_power("power_sd", power_sd, error) || !is_power("power_sr", power_sr, error) ||
        !is_power("power_rd", power_rd, error))
        return (coop_nssc_distances){NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    const coop_nssc_model m = coop_nssc_model_of(&resolved);
    const double *alpha = m.alpha, *beta = m.beta;
    coop_nssc_distances d = {
        .d1 = 4 * (power_sd * square(alpha[0] - alpha[1]) + power_rd * square(beta[0] - beta[1])),
        .d2 = 4 * (power_sd * square(alpha[0] + alpha[1]) + power_rd * square(beta[0] + beta[1])),
        .d3 = 4 * (power_sd * square(alpha[0]) + power_rd * square(beta[0])),
        .d4 = 4 * (power_sd * square(alpha[1]) + power_rd * square(beta[1])),
        .broadcast = 4 * (power_sd + power_sr / 2) *
                     fmin(square(alpha[0] - alpha[1]), square(alpha[1 - m.strong]))};
    d.multiple_access = fmin(fmin(d.d1, d.d2), fmin(d.d3, d.d4));
    d.minimum = fmin(d.broadcast, d.multiple_access);
    return d;
}

double coop_nssc_pairwise_bound(const coop_nssc_config *config, double power_sd, double power_sr,
                                double power_rd, coop_error *error)
{
    const double distance =
        coop_nssc_squared_distances(config, power_sd, power_sr, power_rd, error).minimum;
    return 4 * exp(-distance * coop_from_db(config->snr_db) / 4);
}
