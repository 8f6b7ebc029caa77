// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/model.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_randist.h>

/// Resolves a copy, and refuses it with `needs` unless `covers` accepts it.
static bool prepare(coop_jbd_config *c, bool (*covers)(const coop_jbd_config *), const char *needs,
                    coop_error *error)
{
    if (coop_config_resolve(&coop_jbd_table, c, error) != COOP_OK)
        return false;
    if (covers(c))
        return true;
    coop_fail(error, COOP_BAD_PARAMETER, "%s", needs);
    return false;
}

static bool is_plain_bpsk(const coop_jbd_config *c)
{
    return c->code == COOP_JBD_CODE_NONE && c->psk == 2;
}

double coop_jbd_ber_high_snr(const coop_jbd_config *config, coop_error *error)
{
    coop_jbd_config c = *config;
    if (!prepare(&c, is_plain_bpsk, "(15) needs code=none and psk=2", error))
        return NAN;
    return coop_jbd_noise_of(&c) * (1 / c.power + 1 / (2 * c.relays * c.relay_power));
}

static bool has_exact_rate(const coop_jbd_config *c)
{
    return c->code == COOP_JBD_CODE_NONE && c->psk <= 4 && c->gain <= COOP_JBD_GAIN_AVERAGE &&
           c->detector != COOP_JBD_DETECTOR_FRAME && c->carrier_offset == 0 &&
           (c->exchange == COOP_JBD_TWO_WAY || c->gain == COOP_JBD_GAIN_FIXED);
}

/// Given the sum of the downlinks' powers, which has a gamma distribution, the partner's gain is
/// Rayleigh. The variable is the logarithm of that sum.
static double weighted_rate(double log_sum, void *config)
{
    const coop_jbd_config *c = config;
    const double noise = coop_jbd_noise_of(c), sum = exp(log_sum);
    const double gain = sum * coop_jbd_constant_gain(c, noise);
    // The rates are (1 - sqrt(1 - gap)) / 2, written to keep their digits at any SNR.
    const double miss = 1 / (1 + c->power * gain / (noise * (1 + gain)));
    double gap = c->detector == COOP_JBD_DETECTOR_COHERENT ? miss : miss * (2 - miss);
    if (c->psk == 4)
        gap = 2 * gap / (1 + gap);
    return gap / (2 + 2 * sqrt(fmax(1 - gap, 0))) * sum * gsl_ran_gamma_pdf(sum, c->relays, 1);
}

/// Integrates weighted_rate in short pieces, each by the 21-point Gauss-Kronrod rule.
double coop_jbd_ber_genie(const coop_jbd_config *config, coop_error *error)
{
    coop_jbd_config c = *config;
    if (!prepare(&c, has_exact_rate,
                 "the exact rate needs code=none, psk=2 or 4, a fixed gain, no carrier offset, and "
                 "the differential or the coherent detector",
                 error))
        return NAN;
    const gsl_function integrand = {weighted_rate, &c};
    double total = 0;
    for (int start = -80; start < 6; start += 2) {
        double part, unused[3];
        gsl_integration_qk21(&integrand, start, start + 2, &part, unused, unused + 1, unused + 2);
        total += part;
    }
    return total;
}

static bool has_code(const coop_jbd_config *c)
{
    return c->code != COOP_JBD_CODE_NONE;
}

double coop_jbd_pep_bound(const coop_jbd_config *config, double distance, coop_error *error)
{
    coop_jbd_config c = *config;
    if (!prepare(&c, has_code, "(20) needs a code: use alamouti, real2 or real4", error))
        return NAN;
    if (!(distance > 0)) {
        coop_fail(error, COOP_BAD_PARAMETER, "distance=%g must be above 0", distance);
        return NAN;
    }
    const double noise = coop_jbd_noise_of(&c), group = coop_jbd_group(c.code);
    const double omega = sqrt(2 / group) * (2 * c.power + noise) * c.relays * c.relay_power / noise;
    if (omega <= M_E) {
        coop_fail(error, COOP_BAD_PARAMETER, "(20) needs a higher SNR: Omega is only %g", omega);
        return NAN;
    }
    return pow(16 * c.relays * log(omega) / (omega * group), c.relays) / distance;
}

double coop_jbd_theory(const void *config)
{
    const coop_jbd_config *c = config;
    if (c->estimator == COOP_JBD_ESTIMATOR_GENIE || c->exchange == COOP_JBD_ONE_WAY)
        if (has_exact_rate(c))
            return coop_jbd_ber_genie(c, NULL);
    const bool as_analysed = c->gain == COOP_JBD_GAIN_SUBCARRIER && is_plain_bpsk(c) &&
                             c->detector == COOP_JBD_DETECTOR_DIFFERENTIAL &&
                             c->estimator != COOP_JBD_ESTIMATOR_NONE && c->carrier_offset == 0;
    const double rate = as_analysed ? coop_jbd_ber_high_snr(c, NULL) : NAN;
    return rate < 0.5 ? rate : NAN;
}
