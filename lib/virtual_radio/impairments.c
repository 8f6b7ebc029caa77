// SPDX-License-Identifier: GPL-3.0-or-later
// docs/virtual-radio.md defines each impairment.
#include "virtual_radio/impairments.h"

#include "core/support.h"
#include "virtual_radio/models.h"

#include <coop/channel.h>

#include <complex.h>

struct coop_impairments {
    const medium_node *node;
    const coop_medium_kernels *kernels;
    coop_direction direction;
    bool mixes, jitters;
    coop_iq_map map;

    /// The walk takes one stride a tile, so that it crosses a gap without drawing its samples.
    coop_noise *strides, *steps;
    int64_t walked;  ///< tiles
    double walk;     ///< where that led, at a variance of 1 a sample
    double residual; ///< of the locked loop, at a variance of 1
    int64_t tile;    ///< the one that `phases` is for
    uint32_t phases[MEDIUM_TILE];
};

static void fill_auto(double *value, double typical)
{
    if (isnan(*value))
        *value = typical;
}

coop_status coop_impairments_resolve(coop_medium_node_config *node, coop_error *error)
{
    const coop_radio_flaws *flaws =
        &coop_radio_models[node->typical ? node->model : COOP_RADIO_IDEAL].flaws;
    fill_auto(&node->drift, flaws->drift);
    fill_auto(&node->phase_noise_db, flaws->phase_noise_db);
    fill_auto(&node->iq_gain_db, flaws->iq_gain_db);
    fill_auto(&node->iq_degrees, flaws->iq_degrees);
    fill_auto(&node->dc_db, flaws->dc_db);
    fill_auto(&node->carrier_leak_db, flaws->carrier_leak_db);
    fill_auto(&node->saturation_db, flaws->saturation_db);
    if (node->tone_db.count != node->tone_hz.count)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "tone_db has %d values and tone_hz has %d: each tone needs both",
                         node->tone_db.count, node->tone_hz.count);
    return COOP_OK;
}

static double amplitude_of(double level_db)
{
    return level_db > COOP_RADIO_NONE_DB ? sqrt(coop_from_db(level_db)) : 0;
}

/// The Q branch has another gain than the I branch, and its carrier is not at a right angle.
static coop_iq_map iq_map(const coop_medium_node_config *node, coop_direction direction)
{
    const double ratio = amplitude_of(node->iq_gain_db), skew = node->iq_degrees * M_PI / 180;
    const double i_gain = sqrt(2 / (1 + ratio * ratio));
    const float i = (float)i_gain, q = (float)(i_gain * ratio * cos(skew));
    const float cross = (float)(-i_gain * ratio * sin(skew));
    if (direction == COOP_TRANSMIT) {
        const float leak = (float)amplitude_of(node->carrier_leak_db);
        return node->tx_inverted ? (coop_iq_map){cross, i, q, 0, leak}
                                 : (coop_iq_map){i, cross, 0, q, leak};
    }
    const float dc = (float)amplitude_of(node->dc_db);
    return node->rx_inverted ? (coop_iq_map){cross, q, i, 0, dc}
                             : (coop_iq_map){i, 0, cross, q, dc};
}

coop_impairments *coop_impairments_create(const medium_shared *shared, int node,
                                          coop_direction direction,
                                          const coop_medium_kernels *kernels, coop_error *error)
{
    coop_impairments *chain = coop_alloc(1, sizeof *chain, error);
    if (!chain)
        return NULL;
    const coop_medium_node_config *config = &shared->nodes[node].config;
    chain->node = &shared->nodes[node];
    chain->kernels = kernels;
    chain->direction = direction;
    chain->map = iq_map(config, direction);
    chain->mixes = chain->map.ii != 1 || chain->map.qq != 1 || chain->map.offset != 0;
    chain->jitters = config->linewidth_hz > 0 || config->phase_noise_db > COOP_RADIO_NONE_DB;
    chain->tile = -1;
    // The streams below COOP_MEDIUM_MAX_NODES are the receivers' noise.
    coop_key key = {shared->config.seed, COOP_MEDIUM_MAX_NODES + 4 * node + 2 * direction,
                    COOP_RANDOM_NOISE};
    chain->strides = coop_noise_create(key, error);
    key.stream++;
    chain->steps = coop_noise_create(key, error);
    if (chain->strides && chain->steps)
        return chain;
    coop_impairments_destroy(chain);
    return NULL;
}

void coop_impairments_destroy(coop_impairments *chain)
{
    if (!chain)
        return;
    coop_noise_destroy(chain->strides);
    coop_noise_destroy(chain->steps);
    coop_free(chain);
}

/// Moves the walk to the start of a tile, and returns its stride across that tile.
static double walk_to(coop_impairments *chain, int64_t tile)
{
    if (tile < chain->walked) {
        chain->walked = 0;
        chain->walk = 0;
    }
    coop_noise_seek(chain->strides, chain->walked);
    for (;; chain->walked++) {
        coop_complex stride;
        coop_noise_generate(chain->strides, sqrtf(2 * MEDIUM_TILE), &stride, 1);
        if (chain->walked == tile)
            return crealf(stride);
        chain->walk += crealf(stride);
    }
}

/// A Wiener process, bridged between its strides, plus a first-order low-pass one.
static void draw_phases(coop_impairments *chain, int64_t tile)
{
    const coop_medium_node_config *config = &chain->node->config;
    const double rate = chain->node->rate;
    const double walk_radians = sqrt(2 * M_PI * config->linewidth_hz / rate);
    const double loop_radians = amplitude_of(config->phase_noise_db) * sqrt(M_PI * config->loop_hz);
    const double kept = exp(-2 * M_PI * config->loop_hz / rate), fresh = sqrt(1 - kept * kept);

    coop_complex steps[MEDIUM_TILE];
    coop_noise_seek(chain->steps, tile * MEDIUM_TILE);
    coop_noise_generate(chain->steps, sqrtf(2), steps, MEDIUM_TILE);
    double shortfall = walk_to(chain, tile);
    for (int i = 0; i < MEDIUM_TILE; i++)
        shortfall -= crealf(steps[i]);
    double phase = fmod(walk_radians * chain->walk, 2 * M_PI);
    for (int i = 0; i < MEDIUM_TILE; i++) {
        chain->residual = kept * chain->residual + fresh * cimagf(steps[i]);
        chain->phases[i] =
            (uint32_t)(int64_t)((phase + loop_radians * chain->residual) * (0x1p31 / M_PI));
        phase += walk_radians * (crealf(steps[i]) + shortfall / MEDIUM_TILE);
    }
    chain->tile = tile;
}

static void add_phase_noise(coop_impairments *chain, int64_t first, coop_complex *samples,
                            size_t count)
{
    if (!chain->jitters)
        return;
    if (chain->tile != first / MEDIUM_TILE)
        draw_phases(chain, first / MEDIUM_TILE);
    chain->kernels->rotate(samples, count, chain->phases + first % MEDIUM_TILE);
}

static void add_tones(const coop_impairments *chain, int64_t first, coop_complex *samples,
                      size_t count)
{
    const coop_medium_node_config *config = &chain->node->config;
    for (int i = 0; i < config->tone_hz.count; i++) {
        const double turns = config->tone_hz.at[i] / chain->node->rate;
        const uint32_t step = coop_as_phase(turns);
        if (fabs(turns) <= 0.5)
            chain->kernels->add_tone(samples, count, (float)amplitude_of(config->tone_db.at[i]),
                                     step * (uint32_t)first, step);
    }
}

bool coop_impairments_apply(coop_impairments *chain, int64_t first, coop_complex *samples,
                            size_t count)
{
    const coop_medium_node_config *config = &chain->node->config;
    if (chain->direction == COOP_RECEIVE) {
        add_tones(chain, first, samples, count);
        add_phase_noise(chain, first, samples, count);
    }
    if (chain->mixes)
        chain->kernels->map_iq(samples, count, &chain->map);
    if (chain->direction == COOP_RECEIVE)
        return chain->map.offset != 0 || config->tone_hz.count > 0;
    add_phase_noise(chain, first, samples, count);
    if (config->saturation_db < COOP_RADIO_LINEAR_DB)
        chain->kernels->compress(samples, count, (float)coop_from_db(config->saturation_db),
                                 (float)config->smoothness);
    return chain->map.offset != 0;
}

double coop_drift_turns(const coop_medium_node_config *node, double seconds)
{
    const double drifted = fmin(seconds, node->drift_s);
    return node->drift * drifted * (seconds - drifted / 2);
}
