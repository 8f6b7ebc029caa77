// SPDX-License-Identifier: GPL-3.0-or-later
// Channel gains: Gaussian scatter with the model's autocorrelation, plus a constant line of sight
// that has k_factor times its power. Nakagami gains have no line of sight.
#include "channel/jakes.h"
#include "core/support.h"

struct coop_fader {
    coop_complex tile[COOP_FADING_TILE]; ///< unit-power scatter
    coop_jakes jakes;
    coop_channel_config config;
    const coop_channel_kernels *kernels;
    coop_noise *noise;
    size_t unused;       ///< samples left in the tile, or in the block of block fading
    coop_complex held;   ///< AR(1)'s last value, or the block's
    size_t blocks_drawn; ///< in the tile, and not yet begun
    double ar1_leak;
    float scatter, line_of_sight;
};

double coop_fading_correlation(coop_fading fading, double doppler, int lag)
{
    return fading == COOP_FADING_AR1 ? pow(j0(2 * M_PI * doppler), fabs((double)lag))
                                     : j0(2 * M_PI * doppler * lag);
}

static void derive_constants(coop_fader *fader)
{
    const coop_channel_config *c = &fader->config;
    const double scattered = c->fading == COOP_FADING_NONE       ? 0
                             : c->fading == COOP_FADING_NAKAGAMI ? 1
                                                                 : 1 / (1 + c->k_factor);
    fader->scatter = (float)sqrt(c->gain * scattered);
    fader->line_of_sight = (float)sqrt(c->gain * (1 - scattered));
    fader->ar1_leak = 1 - coop_fading_correlation(COOP_FADING_AR1, c->doppler, 1);
}

coop_fader *coop_fader_create(const coop_channel_config *config, coop_error *error)
{
    // The table allows 0, so that a caller who does not know of m may leave it there.
    if (config->fading == COOP_FADING_NAKAGAMI && config->m < 0.5) {
        coop_fail(error, COOP_BAD_PARAMETER,
                  "m=%g is not allowed with fading=nakagami: it must be in [0.5, 100]", config->m);
        return NULL;
    }
    coop_fader *fader = coop_alloc(1, sizeof *fader, error);
    if (!fader)
        return NULL;
    fader->config = *config;
    if (coop_config_resolve(&coop_channel_table, &fader->config, error) == COOP_OK)
        fader->noise = coop_noise_create((coop_key){0}, error);
    if (!fader->noise) {
        coop_fader_destroy(fader);
        return NULL;
    }
    fader->kernels = coop_channel_choose_kernels(error);
    derive_constants(fader);
    coop_fader_reset(fader, config->seed);
    return fader;
}

void coop_fader_reset(coop_fader *fader, uint64_t seed)
{
    coop_noise_reset(fader->noise, (coop_key){seed, fader->config.stream, COOP_RANDOM_FADING});
    fader->unused = fader->blocks_drawn = 0;
    if (fader->config.fading == COOP_FADING_JAKES)
        coop_jakes_start(&fader->jakes, fader->kernels, fader->noise);
    if (fader->config.fading == COOP_FADING_AR1)
        coop_noise_generate(fader->noise, 1, &fader->held, 1);
}

void coop_fader_destroy(coop_fader *fader)
{
    if (fader)
        coop_noise_destroy(fader->noise);
    coop_free(fader);
}

coop_status coop_fader_retune(coop_fader *fader, const coop_channel_config *config,
                              coop_error *error)
{
    coop_channel_config changed = fader->config;
    changed.doppler = config->doppler;
    changed.k_factor = config->k_factor;
    changed.gain = config->gain;
    if (coop_config_resolve(&coop_channel_table, &changed, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    fader->config = changed;
    derive_constants(fader);
    return COOP_OK;
}

static void draw_nakagami_tile(coop_fader *fader)
{
    coop_complex trials[3 * COOP_NAKAGAMI_TRIALS];
    const float m = (float)fader->config.m;
    for (size_t filled = 0; filled < COOP_FADING_TILE;) {
        coop_noise_generate(fader->noise, 1, trials, (m < 1 ? 3 : 2) * COOP_NAKAGAMI_TRIALS);
        fader->kernels->nakagami_trials(m, trials);
        for (size_t i = 0; i < COOP_NAKAGAMI_TRIALS && filled < COOP_FADING_TILE; i++) {
            fader->tile[filled] = trials[i];
            filled += trials[i] != 0;
        }
    }
}

static void next_tile(coop_fader *fader)
{
    if (fader->config.fading == COOP_FADING_NAKAGAMI) {
        draw_nakagami_tile(fader);
    } else if (fader->config.fading == COOP_FADING_JAKES) {
        coop_jakes_tile(&fader->jakes, fader->kernels, fader->noise, fader->config.doppler,
                        fader->tile);
    } else {
        // AR(1): h = alpha h_before + sqrt(1 - alpha^2) w, where alpha = 1 - leak.
        const double leak = fader->ar1_leak;
        coop_noise_generate(fader->noise, (float)sqrt(leak * (2 - leak)), fader->tile,
                            COOP_FADING_TILE);
        fader->kernels->ar1_tile(leak, fader->held, fader->tile);
        fader->held = fader->tile[COOP_FADING_TILE - 1];
    }
    fader->unused = COOP_FADING_TILE;
}

static void generate_tiled(coop_fader *fader, coop_complex *out, size_t count)
{
    for (size_t taken; count > 0; out += taken, count -= taken) {
        if (fader->unused == 0)
            next_tile(fader);
        taken = coop_min_size(count, fader->unused);
        fader->kernels->affine(fader->tile + COOP_FADING_TILE - fader->unused, fader->scatter,
                               fader->line_of_sight, out, taken);
        fader->unused -= taken;
    }
}

static void fill(coop_complex value, coop_complex *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = value;
}

/// Draws a tile of blocks at a time, since blocks can be as short as one sample.
static coop_complex next_block(coop_fader *fader)
{
    if (fader->blocks_drawn == 0) {
        if (fader->config.fading == COOP_FADING_NAKAGAMI)
            draw_nakagami_tile(fader);
        else
            coop_noise_generate(fader->noise, 1, fader->tile, COOP_FADING_TILE);
        fader->blocks_drawn = COOP_FADING_TILE;
    }
    return fader->tile[COOP_FADING_TILE - fader->blocks_drawn--];
}

static void generate_blocks(coop_fader *fader, coop_complex *out, size_t count)
{
    for (size_t taken; count > 0; out += taken, count -= taken) {
        if (fader->unused == 0) {
            fader->held = next_block(fader);
            fader->unused = fader->config.block_length;
        }
        taken = coop_min_size(count, fader->unused);
        fill(fader->held * fader->scatter + fader->line_of_sight, out, taken);
        fader->unused -= taken;
    }
}

void coop_fader_generate(coop_fader *fader, coop_complex *out, size_t count)
{
    switch (fader->config.fading) {
    case COOP_FADING_NONE:
        fill(fader->line_of_sight, out, count);
        break;
    case COOP_FADING_RAYLEIGH:
        coop_noise_generate(fader->noise, fader->scatter, out, count);
        if (fader->line_of_sight != 0)
            fader->kernels->affine(out, 1, fader->line_of_sight, out, count);
        break;
    case COOP_FADING_BLOCK:
        generate_blocks(fader, out, count);
        break;
    case COOP_FADING_NAKAGAMI:
        (fader->config.block_length > 1 ? generate_blocks : generate_tiled)(fader, out, count);
        break;
    default:
        generate_tiled(fader, out, count);
    }
}
