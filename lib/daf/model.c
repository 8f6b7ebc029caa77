// SPDX-License-Identifier: GPL-3.0-or-later
#include "daf/model.h"

#include "core/support.h"

/// The mean SNRs (5) and the correlations of (4). The relayed path has the product of its two
/// hops'.
coop_daf_model coop_daf_model_of(const coop_daf_config *config)
{
    const double *variance = config->variance.at, *doppler = config->doppler.at;
    coop_daf_model m = {.noise_power = coop_from_db(-config->snr_db)};
    m.gamma0 = config->phi * variance[COOP_DAF_SD] / m.noise_power;
    m.gamma1 = config->phi * variance[COOP_DAF_SR] / m.noise_power;
    m.gain_squared = (1 - config->phi) / config->relays / (m.noise_power * (m.gamma1 + 1));
    m.x = m.gain_squared * variance[COOP_DAF_RD];
    m.alpha0 = coop_fading_correlation(config->fading, doppler[COOP_DAF_SD], 1);
    m.alpha1 = coop_fading_correlation(config->fading, doppler[COOP_DAF_SR], 1);
    m.alpha = m.alpha1 * coop_fading_correlation(config->fading, doppler[COOP_DAF_RD], 1);
    return m;
}

/// (17) and (22), with the difference of squares factored so that nothing cancels.
static double dml_weight(double signal, double noise, double alpha)
{
    return alpha * signal / ((noise + (1 - alpha) * signal) * (noise + (1 + alpha) * signal));
}

/// The paper's baseline for time-varying channels: alpha over the mean noise of a differential
/// decision, in which the channel's change counts as noise.
static double tvd_weight(double signal, double noise, double alpha)
{
    return alpha / ((1 + alpha * alpha) * noise + (1 - alpha * alpha) * signal);
}

coop_daf_weights coop_daf_weights_of(const coop_daf_model *model, coop_daf_combiner combiner)
{
    const double signal = model->x * model->gamma1, noise = 1 + model->x;
    switch (combiner) {
    case COOP_DAF_CDD:
        return (coop_daf_weights){0.5, 0.5 / noise};
    case COOP_DAF_SC:
        return (coop_daf_weights){0.5, 0.5};
    case COOP_DAF_TVD:
        return (coop_daf_weights){tvd_weight(model->gamma0, 1, model->alpha0),
                                  tvd_weight(signal, noise, model->alpha)};
    default:
        return (coop_daf_weights){dml_weight(model->gamma0, 1, model->alpha0),
                                  dml_weight(signal, noise, model->alpha)};
    }
}
