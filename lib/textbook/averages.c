// SPDX-License-Identifier: GPL-3.0-or-later
#include "textbook/averages.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_bessel.h>

/// The trapezoid rule after x = end / (1 + exp(-t)), where it converges exponentially. GSL's
/// adaptive rules would abort the process on an integrand that they find hard.
double coop_textbook_integral(coop_textbook_function f, double end)
{
    enum { STEPS = 360 };
    const double step = 0.1;
    double sum = 0;
    for (int i = -STEPS; i <= STEPS; i++) {
        const double odds = exp(i * step), share = odds / (1 + odds);
        sum += f.at(f.context, end * share) * share / (1 + odds);
    }
    return sum * step * end;
}

static double k_factor_of(const coop_textbook_law *law)
{
    return law->config->fading == COOP_TEXTBOOK_RICIAN ? law->config->k_factor : 0;
}

static double m_of(const coop_textbook_law *law)
{
    return law->config->fading == COOP_TEXTBOOK_NAKAGAMI ? law->config->m : 1;
}

/// With fading, g is gamma-distributed with this scale, and the shape m plus a Poisson number whose
/// mean is K.
static double scale_of(const coop_textbook_law *law)
{
    return law->mean / (m_of(law) + k_factor_of(law));
}

double coop_textbook_mgf(const coop_textbook_law *law, double s)
{
    if (law->config->fading == COOP_TEXTBOOK_NO_FADING)
        return exp(-s * law->mean);
    const double x = s * scale_of(law);
    return exp(-m_of(law) * log1p(x) - k_factor_of(law) * x / (1 + x));
}

static double gamma_cdf(double shape, double x)
{
    return x > 10 * shape + 100 ? 1 : gsl_cdf_gamma_P(x, shape, 1);
}

double coop_textbook_cdf(const coop_textbook_law *law, int count, double x)
{
    if (count == 0 || law->config->fading == COOP_TEXTBOOK_NO_FADING)
        return count * law->mean < x;
    const double k = count * k_factor_of(law), y = x / scale_of(law);
    if (k == 0 || y <= 0)
        return gamma_cdf(count * m_of(law), y);
    // Downwards, each gamma distribution function is the last plus a Poisson probability.
    const int last = (int)(k + 10 * sqrt(k) + 20);
    double sum = 0, below = gamma_cdf(count + last + 1, y);
    for (int j = last; j >= 0; j--) {
        below += gsl_ran_poisson_pdf(count + j, y);
        sum += gsl_ran_poisson_pdf(j, k) * below;
    }
    return fmin(sum, 1);
}

static double density(const coop_textbook_law *law, double x)
{
    const double scale = scale_of(law), k = k_factor_of(law), y = x / scale;
    if (k == 0)
        return gsl_ran_gamma_pdf(x, m_of(law), scale);
    return exp(-pow(sqrt(y) - sqrt(k), 2)) * gsl_sf_bessel_I0_scaled(2 * sqrt(k * y)) / scale;
}

typedef struct {
    const coop_textbook_law *law;
    coop_textbook_function cdf;
    double limit;
} convolution;

static double convolution_at(const void *context, double g)
{
    const convolution *c = context;
    return density(c->law, g) * c->cdf.at(c->cdf.context, c->limit - g);
}

double coop_textbook_sum_cdf(const coop_textbook_law *law, coop_textbook_function cdf, double x)
{
    if (law->config->fading == COOP_TEXTBOOK_NO_FADING)
        return law->mean < x ? cdf.at(cdf.context, x - law->mean) : 0;
    const convolution c = {law, cdf, x};
    const double end = fmin(x, 200 * law->mean); // no g is larger
    return fmin(coop_textbook_integral((coop_textbook_function){convolution_at, &c}, end), 1);
}

typedef struct {
    coop_textbook_function mgf;
    double distance;
} boundary;

static double craig_at(const void *context, double angle)
{
    const boundary *b = context;
    return b->mgf.at(b->mgf.context, pow(b->distance / sin(angle), 2));
}

/// Craig's form: up to pi/2 it is the probability of crossing a line at this distance.
static double craig(coop_textbook_function mgf, double distance, double end)
{
    const boundary b = {mgf, distance};
    const coop_textbook_function integrand = {craig_at, &b};
    // The integrand peaks at pi/2, and is symmetric about it.
    if (end > M_PI_2)
        return 2 * craig(mgf, distance, M_PI_2) - craig(mgf, distance, M_PI - end);
    return coop_textbook_integral(integrand, end) / M_PI;
}

/// The probability that the phase errs by more than `angle`, either way.
static double phase_error(coop_textbook_function mgf, double angle)
{
    return craig(mgf, sin(angle), M_PI - angle);
}

static int gray_distance(int a, int b)
{
    return __builtin_popcount((a ^ b) ^ (a ^ b) >> 1);
}

double coop_textbook_error_rate(const coop_textbook_model *model, coop_metric metric,
                                coop_textbook_function mgf)
{
    if (model->symbol_bits == 1)
        return craig(mgf, 1, M_PI_2);
    if (model->symbol_bits == 3) {
        // A neighbour has one wrong bit, and the further points have two on average.
        const double wrong = phase_error(mgf, M_PI / 8);
        return metric == COOP_METRIC_SER ? wrong : (wrong + phase_error(mgf, 3 * M_PI / 8)) / 3;
    }
    const int axis_bits = model->symbol_bits / 2, levels = 1 << axis_bits;
    if (metric == COOP_METRIC_SER) {
        const double q = 1 - 1.0 / levels;
        return 4 * q * (craig(mgf, model->step, M_PI_2) - q * craig(mgf, model->step, M_PI_4));
    }
    // Crossing the nth boundary above a level changes the number of wrong bits; below is the same.
    double sum = 0;
    for (int n = 1; n < levels; n++) {
        int change = 0;
        for (int sent = 0; sent + n < levels; sent++)
            change += gray_distance(sent, sent + n) - gray_distance(sent, sent + n - 1);
        if (change)
            sum += change * craig(mgf, (2 * n - 1) * model->step, M_PI_2);
    }
    return 2 * sum / (levels * axis_bits);
}
