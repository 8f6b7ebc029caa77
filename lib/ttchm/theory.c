// SPDX-License-Identifier: GPL-3.0-or-later
// Given the fading, I and Q are two independent real channels, so every integral has two
// dimensions. The integrands are smooth and die at both ends, which suits the trapezoid rule.
#include "ttchm/model.h"

#include <gsl/gsl_roots.h>

#define LOWEST_DB (-50.0)
#define HIGHEST_DB 200.0

/// One bit of an axis whose levels are +-a +-b, in noise of unit variance.
typedef enum { ALONE, L1_EXACT, L1_CENTRES, L2_MIRRORED } bit_metric;

static double log_add(double p, double q)
{
    return fmax(p, q) + log1p(exp(-fabs(p - q)));
}

static double log_cosh_twice(double x)
{
    return log_add(x, -x);
}

/// What the decoder misses of the bit, in nats, when a + fine was sent and y came.
static double loss(bit_metric metric, double a, double b, double fine, double y)
{
    const double outer = a + b, inner = a - b, cross = 2 * a * b;
    double llr = 2 * a * y;
    if (metric == L1_EXACT)
        llr = log_add(outer * y, inner * y + cross) - log_add(-outer * y, cross - inner * y);
    else if (metric == L2_MIRRORED)
        llr = copysign(1, fine) * (log_cosh_twice(outer * y) - log_cosh_twice(inner * y) - cross);
    return log_add(0, -llr);
}

/// The expectation in (25), over the noise and the logarithm of the fading power. In bits per
/// symbol, so for both axes.
static double information(bit_metric metric, double a, double b, double snr)
{
    const double fade_step = 0.4, noise_step = 0.25;
    double missed = 0;
    for (int i = -(int)((16 + log1p(snr)) / fade_step); i <= 8; i++) {
        const double power = exp(i * fade_step), scale = sqrt(2 * power * snr);
        double sum = 0;
        for (int k = -26; k <= 26; k++) {
            const double noise = k * noise_step, fine = metric == ALONE ? 0 : b * scale;
            double both = loss(metric, a * scale, b * scale, fine, a * scale + fine + noise);
            both += metric == ALONE
                        ? both
                        : loss(metric, a * scale, b * scale, -fine, a * scale - fine + noise);
            sum += both * exp(-noise * noise / 2);
        }
        missed += (sum * noise_step / sqrt(2 * M_PI) / M_LN2 - 2) * power * exp(-power) * fade_step;
    }
    return -missed;
}

static double rate_at(const coop_ttchm_config *c, coop_ttchm_rate rate, double snr)
{
    const coop_ttchm_levels level = coop_ttchm_levels_of(c->ratio);
    const double a = level.a, b = level.b;
    if (rate == COOP_TTCHM_RATE_4QAM)
        return information(ALONE, M_SQRT1_2, 0, snr);
    if (rate == COOP_TTCHM_RATE_PAPER_L1)
        return information(ALONE, a, 0, snr);
    if (rate == COOP_TTCHM_RATE_L2_GIVEN_L1)
        return information(ALONE, b, 0, snr);
    if (rate == COOP_TTCHM_RATE_L1)
        return information(L1_EXACT, a, b, snr);
    if (rate == COOP_TTCHM_RATE_L1_CENTRES)
        return fmax(0, information(L1_CENTRES, a, b, snr));
    if (rate == COOP_TTCHM_RATE_L2 && c->labels == COOP_TTCHM_MIRRORED)
        return information(L2_MIRRORED, a, b, snr);
    // (28) by the chain rule (29): I(L1; Y) + I(L2; Y | L1).
    const double whole = information(L1_EXACT, a, b, snr) + information(ALONE, b, 0, snr);
    // With shifted labels (27) is I(L1; Y | L2), which makes (32) I(L2; Y).
    return rate == COOP_TTCHM_RATE_16QAM ? whole : whole - information(ALONE, a, 0, snr);
}

static bool is_valid(const coop_ttchm_config *config, coop_ttchm_rate rate, coop_error *error)
{
    coop_ttchm_config c = *config;
    if ((unsigned)rate > COOP_TTCHM_RATE_L2_GIVEN_L1)
        return !coop_fail(error, COOP_BAD_PARAMETER,
                          "rate=%d is not allowed: it must be from 0 to %d", (int)rate,
                          COOP_TTCHM_RATE_L2_GIVEN_L1);
    return coop_config_resolve(&coop_ttchm_table, &c, error) == COOP_OK;
}

double coop_ttchm_capacity(const coop_ttchm_config *config, coop_ttchm_rate rate, coop_error *error)
{
    return is_valid(config, rate, error) ? rate_at(config, rate, coop_from_db(config->snr_db))
                                         : NAN;
}

typedef struct {
    const coop_ttchm_config *config;
    coop_ttchm_rate rate;
    double bits;
    double direct; ///< the SNR of a second, independently faded copy of the 4QAM; 0 for none
} target;

static double surplus(double snr_db, void *context)
{
    const target *t = context;
    double snr = coop_from_db(snr_db);
    if (t->direct == 0)
        return rate_at(t->config, t->rate, snr) - t->bits;
    // The density of a sum of two exponentials is a difference of theirs, with a pole if they
    // match.
    if (fabs(snr / t->direct - 1) < 1e-5)
        snr = t->direct * (1 + 1e-5);
    const double own = rate_at(t->config, t->rate, snr);
    const double other = rate_at(t->config, t->rate, t->direct);
    return (snr * own - t->direct * other) / (snr - t->direct) - t->bits;
}

/// Brackets the SNR that gives `bits`, and closes in by Brent's method.
static double solve(target t, coop_error *error)
{
    // Upward in steps, since the rate of a mismatched metric dips on its way up.
    double high = LOWEST_DB;
    while (t.bits > 0 && high <= HIGHEST_DB && !(surplus(high, &t) >= 0))
        high += high < 0 ? 50 : 5;
    if (!(t.bits > 0) || high > HIGHEST_DB) {
        coop_fail(
            error, COOP_BAD_PARAMETER,
            "bits=%g is not allowed: it must be above 0, and reached at some SNR with ratio=%g",
            t.bits, t.config->ratio);
        return NAN;
    }
    if (high == LOWEST_DB)
        return high;
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function function = {surplus, &t};
    gsl_root_fsolver_set(solver, &function, high > 0 ? high - 5 : LOWEST_DB, high);
    for (int i = 0;
         i < 100 && gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) > 1e-5; i++)
        gsl_root_fsolver_iterate(solver);
    const double root = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return root;
}

double coop_ttchm_threshold(const coop_ttchm_config *config, coop_ttchm_rate rate, double bits,
                            coop_error *error)
{
    return is_valid(config, rate, error) ? solve((target){config, rate, bits}, error) : NAN;
}

double coop_ttchm_combined_threshold(const coop_ttchm_config *config, double bits,
                                     coop_error *error)
{
    if (!is_valid(config, COOP_TTCHM_RATE_4QAM, error))
        return NAN;
    const double b = coop_ttchm_levels_of(config->ratio).b;
    const double direct = 2 * b * b * coop_from_db(config->snr_db);
    return solve((target){config, COOP_TTCHM_RATE_4QAM, bits, direct}, error);
}

coop_ttchm_powers coop_ttchm_allocate(double l1_db, double l2_db, double relayed_db,
                                      double distance, coop_error *error)
{
    if (!(fabs(l1_db) <= HIGHEST_DB && fabs(l2_db) <= HIGHEST_DB &&
          fabs(relayed_db) <= HIGHEST_DB && distance >= 0 && distance < 1)) {
        coop_fail(error, COOP_BAD_PARAMETER,
                  "SNRs of %g, %g and %g dB at distance=%g are not allowed: they must be within "
                  "+-200 dB, and the distance in [0, 1)",
                  l1_db, l2_db, relayed_db, distance);
        return (coop_ttchm_powers){NAN, NAN, NAN, NAN};
    }
    // (36), unless a farther relay saves more than the source then has to add.
    if (distance == 0)
        distance = fmin(
            0.999, fmax(pow(10, (l1_db - l2_db) / 20), 1 / (1 + coop_from_db(l2_db - relayed_db))));
    const double source_db = fmax(l1_db, l2_db + 2 * coop_to_db(distance));
    const double relay_db = relayed_db + 2 * coop_to_db(1 - distance);
    return (coop_ttchm_powers){distance, source_db, relay_db,
                               coop_to_db((coop_from_db(source_db) + coop_from_db(relay_db)) / 2)};
}

/// The chance that noise carries a level of an axis across zero. In Rayleigh fading it is
/// (1 - sqrt(x / (1 + x))) / 2, written here without the subtraction.
static double sign_error(double level, double snr)
{
    const double x = level * level * snr;
    return 0.5 / (1 + x + sqrt(x * (1 + x)));
}

double coop_ttchm_theory(const void *config)
{
    const coop_ttchm_config *c = config;
    const coop_ttchm_levels level = coop_ttchm_levels_of(c->ratio);
    const double snr = coop_from_db(c->snr_db);
    if (c->code == COOP_TTCHM_UNCODED && c->hop == COOP_TTCHM_HOP_4QAM)
        return sign_error(M_SQRT1_2, snr);
    if (c->code == COOP_TTCHM_UNCODED && c->hop == COOP_TTCHM_HOP_L1)
        return (sign_error(level.a + level.b, snr) + sign_error(level.a - level.b, snr)) / 2;
    return NAN;
}
