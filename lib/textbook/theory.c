// SPDX-License-Identifier: GPL-3.0-or-later
// Exact error rates and outage. The destination's SNR is g0 plus an independent term from the
// relays: the error rates need that term's E exp(-s g), and the outage its distribution function.
#include "textbook/averages.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_bessel.h>

enum { GRID = 450 };
static const double grid_start = -35, grid_step = 0.1;

typedef struct {
    coop_textbook_config c;
    coop_textbook_model m;
    coop_textbook_law direct, first, second;
    double silent; ///< the probability that a relay of selective-df sends nothing
    /// One slot's distribution function, on a logarithmic grid of SNRs.
    double snr[GRID], cdf[GRID];
} network;

static bool amplifies(const network *n)
{
    return n->c.protocol == COOP_TEXTBOOK_AF || n->c.protocol == COOP_TEXTBOOK_AF_FIXED ||
           n->c.protocol == COOP_TEXTBOOK_INCREMENTAL;
}

static bool fades(const network *n)
{
    return n->c.fading != COOP_TEXTBOOK_NO_FADING;
}

static bool is_rayleigh(const network *n)
{
    return n->c.fading == COOP_TEXTBOOK_RAYLEIGH ||
           (n->c.fading == COOP_TEXTBOOK_RICIAN && n->c.k_factor == 0) ||
           (n->c.fading == COOP_TEXTBOOK_NAKAGAMI && n->c.m == 1);
}

/// An amplifying relay's term without fading, where both gains are the same.
static double steady_term(const network *n)
{
    return n->first.mean * n->second.mean / (n->first.mean + n->second.mean + 1);
}

/// ln(z K1(z)), which is near 0 for the small z of a high SNR.
static double log_z_k1(double z)
{
    if (z < 1e-3)
        return z > 0 ? z * z / 2 * (log(z / 2) + M_EULER - 0.5) : 0;
    return log(z * gsl_sf_bessel_K1_scaled(z)) - z;
}

/// Of one amplifying relay's term, in Rayleigh fading.
static double amplified_cdf(const network *n, double x)
{
    const double a = n->first.mean, b = n->second.mean;
    if (n->c.protocol == COOP_TEXTBOOK_AF_FIXED)
        return -expm1(log_z_k1(2 * sqrt(x * (a + 1) / (a * b))) - x / a);
    return -expm1(log_z_k1(2 * sqrt(x * (x + 1) / (a * b))) - x / a - x / b);
}

/// Of the term that arrives in one relay slot: one relay's, or the best of all.
static double slot_cdf(const network *n, double x)
{
    const double one = amplifies(n)
                           ? amplified_cdf(n, x)
                           : n->silent + (1 - n->silent) * coop_textbook_cdf(&n->second, 1, x);
    return pow(one, (double)n->m.relays / n->m.senders);
}

static bool needs_grid(const network *n)
{
    return fades(n) && (amplifies(n) || n->m.senders < n->m.relays);
}

static double slot_mgf(const network *n, double s)
{
    if (needs_grid(n)) {
        // By parts, E exp(-s g) is the integral of s exp(-s x) P(g < x).
        double sum = 0;
        for (int i = 0; i < GRID && s * n->snr[i] < 200; i++)
            sum += s * n->snr[i] * exp(-s * n->snr[i]) * n->cdf[i];
        return sum * grid_step;
    }
    if (amplifies(n))
        return exp(-s * steady_term(n));
    const double silent = pow(n->silent, (double)n->m.relays / n->m.senders);
    return silent + (1 - silent) * coop_textbook_mgf(&n->second, s);
}

static double link_mgf(const void *law, double s)
{
    return coop_textbook_mgf(law, s);
}

static double combined_mgf(const void *context, double s)
{
    const network *n = context;
    const double direct = coop_textbook_mgf(&n->direct, s);
    const double relayed = pow(slot_mgf(n, s), n->m.senders);
    if (n->c.protocol != COOP_TEXTBOOK_INCREMENTAL)
        return direct * relayed;
    if (!fades(n))
        return n->direct.mean < n->m.needed_snr ? direct * relayed : direct;
    // The part of the Rayleigh average that lies above the needed SNR gets no help.
    const double exponent = -n->m.needed_snr * (s + 1 / n->direct.mean);
    return direct * (exp(exponent) - expm1(exponent) * relayed);
}

static double two_branch_mgf(const void *context, double s)
{
    const network *n = context;
    return coop_textbook_mgf(&n->direct, s) * coop_textbook_mgf(&n->second, s);
}

/// A wrong relay leaves BPSK the margin (g0 - g2) / (g0 + g2) of its amplitude. Given the margin,
/// g0 + g2 is the sum of two equal Rayleigh branches. This takes a margin and its opposite.
static double wrong_relay_at(const void *context, double margin)
{
    const network *n = context;
    double sum = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        const double share = (1 + sign * margin) / 2;
        const double mean = 1 / (share / n->direct.mean + (1 - share) / n->second.mean);
        const double g = margin * margin * mean, p = 0.5 / (1 + g + sqrt(g * (1 + g)));
        sum += sign * p * p * (3 - 2 * p) * mean * mean;
    }
    return sum / (2 * n->direct.mean * n->second.mean);
}

static double df_error_rate(const network *n)
{
    if (n->m.symbol_bits > 1 || n->m.relays > 1 || (fades(n) && !is_rayleigh(n)))
        return NAN;
    const double a = n->direct.mean, b = n->second.mean;
    const double wrong = coop_textbook_error_rate(&n->m, COOP_METRIC_BER,
                                                  (coop_textbook_function){link_mgf, &n->first});
    const double after_right = coop_textbook_error_rate(
        &n->m, COOP_METRIC_BER, (coop_textbook_function){two_branch_mgf, n});
    const double after_wrong =
        fades(n)
            ? b / (a + b) + coop_textbook_integral((coop_textbook_function){wrong_relay_at, n}, 1)
            : erfc((a - b) / sqrt(a + b)) / 2;
    return (1 - wrong) * after_right + wrong * after_wrong;
}

static double error_rate(network *n, coop_metric metric)
{
    const coop_textbook_function first_hop = {link_mgf, &n->first};
    switch (n->c.protocol) {
    case COOP_TEXTBOOK_DIRECT:
        return coop_textbook_error_rate(&n->m, metric,
                                        (coop_textbook_function){link_mgf, &n->direct});
    case COOP_TEXTBOOK_DF:
        return df_error_rate(n);
    case COOP_TEXTBOOK_CMRC:
    case COOP_TEXTBOOK_HYBRID:
        return NAN;
    case COOP_TEXTBOOK_SELECTIVE_DF:
        // With QAM the relay and the destination both fail more often on the inner points.
        if (n->m.symbol_bits > 3 || n->c.block_length > 1)
            return NAN;
        n->silent = coop_textbook_error_rate(&n->m, COOP_METRIC_SER, first_hop);
        break;
    default:
        if (fades(n) && !is_rayleigh(n))
            return NAN;
    }
    for (int i = 0; needs_grid(n) && i < GRID; i++) {
        n->snr[i] = exp(grid_start + i * grid_step);
        n->cdf[i] = slot_cdf(n, n->snr[i]);
    }
    return coop_textbook_error_rate(&n->m, metric, (coop_textbook_function){combined_mgf, n});
}

/// Of the relays' whole term.
static double relayed_cdf(const void *context, double x)
{
    const network *n = context;
    if (amplifies(n) && !fades(n))
        return n->m.senders * steady_term(n) < x;
    if (n->m.senders == 1)
        return slot_cdf(n, x);
    double sum = 0;
    for (int sending = 0; sending <= n->m.senders; sending++) {
        const double weight = gsl_ran_binomial_pdf(n->m.senders - sending, n->silent, n->m.senders);
        sum += weight > 0 ? weight * coop_textbook_cdf(&n->second, sending, x) : 0;
    }
    return sum;
}

static double outage(network *n)
{
    const double needed = n->m.needed_snr, undecoded = coop_textbook_cdf(&n->first, 1, needed);
    const coop_textbook_function relayed = {relayed_cdf, n};
    switch (n->c.protocol) {
    case COOP_TEXTBOOK_DIRECT:
        return coop_textbook_cdf(&n->direct, 1, needed);
    case COOP_TEXTBOOK_DF:
    case COOP_TEXTBOOK_CMRC: {
        if (fades(n) && n->m.senders < n->m.relays)
            return NAN;
        const double any_undecoded = -expm1(n->m.senders * log1p(-undecoded));
        return any_undecoded +
               (1 - any_undecoded) * coop_textbook_sum_cdf(&n->direct, relayed, needed);
    }
    case COOP_TEXTBOOK_HYBRID:
        return NAN;
    case COOP_TEXTBOOK_SELECTIVE_DF:
        n->silent = undecoded;
        break;
    default:
        if (fades(n) && (!is_rayleigh(n) || n->m.senders > 1))
            return NAN;
    }
    return coop_textbook_sum_cdf(&n->direct, relayed, needed);
}

static double throughput(network *n)
{
    if (n->c.delivery != COOP_TEXTBOOK_BY_OUTAGE)
        return NAN;
    const double relayed = n->c.protocol == COOP_TEXTBOOK_INCREMENTAL
                               ? coop_textbook_cdf(&n->direct, 1, n->m.needed_snr)
                               : 1;
    return (1 + n->m.senders) * n->c.rate * (1 - outage(n)) / (1 + n->m.senders * relayed);
}

double coop_textbook_theory(const coop_textbook_config *config, coop_metric metric,
                            coop_error *error)
{
    network n = {.c = *config};
    if (coop_config_resolve(&coop_textbook_table, &n.c, error) != COOP_OK)
        return NAN;
    n.m = coop_textbook_model_of(&n.c);
    n.direct = (coop_textbook_law){&n.c, n.m.mean_snr[COOP_TEXTBOOK_SD]};
    n.first = (coop_textbook_law){&n.c, n.m.mean_snr[COOP_TEXTBOOK_SR]};
    n.second = (coop_textbook_law){&n.c, n.m.mean_snr[COOP_TEXTBOOK_RD]};
    return metric == COOP_METRIC_OUTAGE       ? outage(&n)
           : metric == COOP_METRIC_THROUGHPUT ? throughput(&n)
                                              : error_rate(&n, metric);
}
