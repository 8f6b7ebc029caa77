// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "daf/model.h"

/// Averages f over the unit exponential. In ln(lambda) the integrand is smooth and dies at both
/// ends, so the trapezoid rule converges geometrically: this step gives 12 digits.
static double average_over_fading(double (*f)(double lambda, const void *context),
                                  const void *context)
{
    const double step = 0.25;
    double sum = 0;
    for (int i = -280; i <= 16; i++) {
        const double lambda = exp(i * step);
        sum += f(lambda, context) * lambda * exp(-lambda) * step;
    }
    return sum;
}

/// (33), the chance that exponentials with means a and b sum to less than two with means c and d,
/// rearranged to have neither a pole nor a subtraction.
static double race(double a, double b, double c, double d)
{
    if (b == 0)
        return c / (a + c);
    if (a == 0)
        return d / (b + d);
    return (c * (c + b * d / (b + d)) / (b + c) + a * d / (a + d) * d / (b + d)) / (a + c);
}

typedef struct {
    coop_daf_model model;
    coop_daf_weights weights;
} weighted_model;

/// (33) with the variances (29), at a relay-destination power of lambda times its mean.
static double conditional_ber(double lambda, const void *context)
{
    const coop_daf_model *m = &((const weighted_model *)context)->model;
    const coop_daf_weights *w = &((const weighted_model *)context)->weights;
    const double noise = 1 + m->x * lambda, signal = m->x * lambda * m->gamma1;
    return race(w->direct * (1 + (1 + m->alpha0) * m->gamma0),
                w->relay * (noise + (1 + m->alpha) * signal),
                w->direct * (1 + (1 - m->alpha0) * m->gamma0),
                w->relay * (noise + (1 - m->alpha) * signal));
}

/// (38) by quadrature. Its closed form overflows at high SNR, and has a pole at one ratio of the
/// weights.
static double ber_with(const coop_daf_config *config, coop_daf_weights weights)
{
    const double largest = fmax(weights.direct, weights.relay);
    const weighted_model context = {coop_daf_model_of(config),
                                    {weights.direct / largest, weights.relay / largest}};
    return average_over_fading(conditional_ber, &context);
}

static bool has_fixed_weights(const coop_daf_config *config)
{
    return config->combiner != COOP_DAF_ML && !coop_daf_has_window(config);
}

double coop_daf_theory(const void *config)
{
    const coop_daf_config *c = config;
    if (c->relays != 1 || !has_fixed_weights(c))
        return NAN;
    const coop_daf_model model = coop_daf_model_of(c);
    return ber_with(c, coop_daf_weights_of(&model, c->combiner));
}

enum { ANY_CONFIG = 0, ONE_RELAY = 1, FIXED_WEIGHTS = 2 };

static bool resolve(coop_daf_config *config, int needs, coop_error *error)
{
    if (coop_config_resolve(&coop_daf_table, config, error) != COOP_OK)
        return false;
    if ((needs & ONE_RELAY) && config->relays != 1)
        return !coop_fail(error, COOP_BAD_PARAMETER,
                          "relays=%d is not allowed: the theory covers one relay", config->relays);
    if ((needs & FIXED_WEIGHTS) && !has_fixed_weights(config))
        return !coop_fail(error, COOP_BAD_PARAMETER,
                          "combiner=%s has no fixed weights: choose dml, cdd, sc or tvd",
                          config->combiner == COOP_DAF_ML     ? "ml"
                          : config->combiner == COOP_DAF_MSDD ? "msdd"
                                                              : "msdd-map");
    return true;
}

coop_daf_weights coop_daf_combiner_weights(const coop_daf_config *config, coop_error *error)
{
    coop_daf_config c = *config;
    if (!resolve(&c, FIXED_WEIGHTS, error))
        return (coop_daf_weights){NAN, NAN};
    const coop_daf_model model = coop_daf_model_of(&c);
    return coop_daf_weights_of(&model, c.combiner);
}

double coop_daf_relay_gain(const coop_daf_config *config, coop_error *error)
{
    coop_daf_config c = *config;
    return resolve(&c, ANY_CONFIG, error) ? sqrt(coop_daf_model_of(&c).gain_squared) : NAN;
}

double coop_daf_ber_with_weights(const coop_daf_config *config, double direct_weight,
                                 double relay_weight, coop_error *error)
{
    coop_daf_config c = *config;
    if (!resolve(&c, ONE_RELAY, error))
        return NAN;
    const double sum = direct_weight + relay_weight;
    if (direct_weight >= 0 && relay_weight >= 0 && sum > 0 && isfinite(sum))
        return ber_with(&c, (coop_daf_weights){direct_weight, relay_weight});
    coop_fail(error, COOP_BAD_PARAMETER,
              "weights %g, %g are not allowed: they must be finite, not negative and not both 0",
              direct_weight, relay_weight);
    return NAN;
}

double coop_daf_ber(const coop_daf_config *config, coop_error *error)
{
    coop_daf_config c = *config;
    return resolve(&c, ONE_RELAY | FIXED_WEIGHTS, error) ? coop_daf_theory(&c) : NAN;
}

/// conditional_ber with DML's weights and no noise. Its average is (49), whose closed form loses
/// every digit to cancellation in slow fading.
static double conditional_floor(double lambda, const void *context)
{
    const coop_daf_model *m = context;
    return race(m->alpha0 / (1 - m->alpha0), lambda * m->alpha / (1 - m->alpha),
                m->alpha0 / (1 + m->alpha0), lambda * m->alpha / (1 + m->alpha));
}

double coop_daf_floor(const coop_daf_config *config, coop_error *error)
{
    coop_daf_config c = *config;
    if (!resolve(&c, ONE_RELAY, error))
        return NAN;
    const coop_daf_model model = coop_daf_model_of(&c);
    if (model.alpha0 == 1 || model.alpha == 1)
        return 0;
    return average_over_fading(conditional_floor, &model);
}

static double ber_at_phi(double phi, coop_daf_config *config)
{
    config->phi = phi;
    return coop_daf_theory(config);
}

double coop_daf_best_phi(const coop_daf_config *config, coop_error *error)
{
    coop_daf_config c = *config;
    if (!resolve(&c, ONE_RELAY | FIXED_WEIGHTS, error))
        return NAN;
    // Ever finer grids: the minimum can lie at either end, where a bracketing search refuses.
    double best = 0.5, lowest = ber_at_phi(best, &c);
    for (int digits = 1; digits <= 6; digits++) {
        const double centre = best, step = pow(10, -digits);
        for (int i = -9; i <= 9; i++) {
            const double phi = centre + i * step;
            const double ber = phi > step / 2 && phi < 1 - step / 2 ? ber_at_phi(phi, &c) : 1;
            if (ber < lowest) {
                lowest = ber;
                best = phi;
            }
        }
    }
    return best;
}
