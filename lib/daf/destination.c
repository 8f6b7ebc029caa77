// SPDX-License-Identifier: GPL-3.0-or-later
// The destination. Every combiner but msdd weighs Re(conj(y[k - 1]) y[k]) of each branch, as in
// (16); sc keeps the largest term, and the others add them. msdd extends the Gaussian model behind
// DML from two samples to a window.
#include "core/noise_check.h"
#include "core/support.h"
#include "daf/kernels.h"
#include "daf/model.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

typedef struct {
    const coop_daf_kernels *kernels;
    coop_pool pool;
    float *llr, *scratch;
    float direct_scale, relay_scale;
    coop_daf_genie genie;
    coop_daf_pair_weights pairs[2];
    int window;
} daf_destination;

static void shape(const void *config, coop_shape *frame)
{
    const size_t bits = ((const coop_daf_config *)config)->frame_bits;
    frame->in[0] = frame->in[1] = frame->in[2] = bits + 1;
    frame->out[0] = frame->out[1] = bits;
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    daf_destination *destination = state;
    const coop_daf_config *c = config;
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    destination->kernels = COOP_SIMD_SELECT(coop_daf_kernels, simd);
    destination->window = (int)coop_min_size(c->window, c->frame_bits + 1);
    destination->llr = coop_pool_take(&destination->pool, c->frame_bits, sizeof(float));
    if (coop_daf_has_window(c))
        destination->scratch =
            coop_pool_take(&destination->pool, COOP_DAF_MSDD_SCRATCH, sizeof(float));
    return coop_pool_status(&destination->pool, error);
}

static double correlation(const coop_daf_config *c, bool relayed, int lag)
{
    const double *doppler = c->doppler.at;
    if (!relayed)
        return coop_fading_correlation(c->fading, doppler[COOP_DAF_SD], lag);
    return coop_fading_correlation(c->fading, doppler[COOP_DAF_SR], lag) *
           coop_fading_correlation(c->fading, doppler[COOP_DAF_RD], lag);
}

/// Takes a branch as Gaussian, and inverts its covariance over one window.
static void match_pairs(const coop_daf_config *c, const coop_daf_model *m, bool relayed, int window,
                        coop_daf_pair_weights *pairs)
{
    const double signal = relayed ? m->x * m->gamma1 : m->gamma0;
    // Float metrics cannot resolve a prediction error more than 60 dB below the signal.
    const double noise = fmax(relayed ? 1 + m->x : 1, 1e-6 * signal);
    double covariance[COOP_DAF_MAX_WINDOW][COOP_DAF_MAX_WINDOW];
    for (int i = 0; i < window; i++)
        for (int j = 0; j < window; j++)
            covariance[i][j] = signal * correlation(c, relayed, i - j) + (i == j ? noise : 0);
    gsl_matrix_view view =
        gsl_matrix_view_array_with_tda(covariance[0], window, window, COOP_DAF_MAX_WINDOW);
    gsl_linalg_cholesky_decomp1(&view.matrix);
    gsl_linalg_cholesky_invert(&view.matrix);
    for (int j = 1; j < window; j++)
        for (int i = 0; i < j; i++)
            pairs->weight[i][j] = (float)(-2 * covariance[i][j] / m->noise_power);
}

static void retune(void *state, const void *config)
{
    daf_destination *destination = state;
    const coop_daf_config *c = config;
    const coop_daf_model m = coop_daf_model_of(c);
    const coop_daf_weights weights = coop_daf_weights_of(&m, c->combiner);
    destination->direct_scale = (float)(-4 * weights.direct / m.noise_power);
    destination->relay_scale = (float)(-4 * weights.relay / m.noise_power);
    const double level = m.gain_squared * (1 + m.gamma1);
    const double coherent = m.gain_squared * m.alpha1 * m.gamma1;
    // All three terms are divided by `level`, which keeps them within a float at any SNR.
    destination->genie =
        (coop_daf_genie){.scale = (float)(coherent / level / m.noise_power),
                         .floor = (float)(1 / level),
                         .coupling = (float)(m.gain_squared * (1 + (1 - m.alpha1) * m.gamma1) *
                                             (1 + coherent / level))};
    if (coop_daf_has_window(c)) {
        match_pairs(c, &m, false, destination->window, &destination->pairs[0]);
        match_pairs(c, &m, true, destination->window, &destination->pairs[1]);
    }
}

/// `ports` holds the direct branch, then each relay's, then for the genie each relay's gains.
static void combine(const daf_destination *destination, const coop_daf_config *c,
                    const coop_complex *const *ports, float *llr)
{
    const coop_daf_kernels *kernels = destination->kernels;
    const size_t bits = c->frame_bits;
    if (coop_daf_has_window(c)) {
        kernels->msdd(ports, 1 + c->relays, destination->pairs, destination->window,
                      c->combiner == COOP_DAF_MSDD_MAP, destination->scratch, llr, bits);
        return;
    }
    memset(llr, 0, bits * sizeof *llr);
    kernels->add_branch(ports[0], destination->direct_scale, llr, bits);
    for (int r = 1; r <= c->relays; r++) {
        if (c->combiner == COOP_DAF_ML)
            kernels->add_genie_branch(ports[r], ports[c->relays + r], &destination->genie, llr,
                                      bits);
        else if (c->combiner == COOP_DAF_SC)
            kernels->select_branch(ports[r], destination->relay_scale, llr, bits);
        else
            kernels->add_branch(ports[r], destination->relay_scale, llr, bits);
    }
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const daf_destination *destination = state;
    const coop_daf_config *c = config;
    const size_t bits = c->frame_bits;
    const int port_count = 1 + (c->combiner == COOP_DAF_ML ? 2 : 1) * c->relays;
    for (size_t f = 0; f < frames; f++) {
        const coop_complex *ports[1 + 2 * COOP_DAF_MAX_RELAYS] = {0};
        for (int p = 0; p < port_count; p++)
            ports[p] = (const coop_complex *)in[p] + f * (bits + 1);
        float *llr = c->soft ? (float *)out[1] + f * bits : destination->llr;
        combine(destination, c, ports, llr);
        destination->kernels->decide(llr, (uint8_t *)out[0] + f * bits, bits);
    }
}

static coop_status inspect(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding)
{
    const coop_daf_config *c = config;
    return coop_check_differential_snr(c->snr_db, in[0], frames * (c->frame_bits + 1), 1,
                                       c->doppler.at[COOP_DAF_SD], finding);
}

static void release(void *state)
{
    coop_pool_release(&((daf_destination *)state)->pool);
}

const coop_stage_class coop_daf_destination_stage = {
    .name = "daf_destination",
    .title = "D-AF Destination (Combiner)",
    .group = "D-AF",
    .doc = "Combines the direct and the relayed copies of each frame without knowing the channel "
           "gains. Give it the SNR, path gains and Dopplers that the channels have.",
    .table = &coop_daf_table,
    .parameters = "combiner window snr_db doppler relays variance phi fading frame_bits soft",
    .inputs = {{"direct", COOP_ITEM_COMPLEX, "From the source-destination channel.",
                .agrees = "relays phi frame_bits"},
               {"relay", COOP_ITEM_COMPLEX, "From each relay-destination channel.", "relays",
                .agrees = "relays phi frame_bits"},
               {"gain", COOP_ITEM_COMPLEX, "The gain output of each relay-destination channel.",
                "relays", "combiner=ml"}},
    .outputs = {{"bits", COOP_ITEM_BIT, "The decisions."},
                {"llr", COOP_ITEM_FLOAT, "ln P(1)/P(0) under the combiner's own model.",
                 .when = "soft=true"}},
    .state_size = sizeof(daf_destination),
    .shape = shape,
    .init = init,
    .retune = retune,
    .process = process,
    .inspect = inspect,
    .release = release,
};
