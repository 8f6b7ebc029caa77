// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/kernels.h"
#include "core/support.h"

struct coop_noise {
    coop_complex tile[COOP_NOISE_TILE]; ///< at unit power, for a request that ends inside it
    size_t unused;
    uint64_t next_tile;
    coop_key key;
    const coop_channel_kernels *kernels;
};

const coop_channel_kernels *coop_channel_choose_kernels(coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return NULL;
    return COOP_SIMD_SELECT(coop_channel_kernels, simd);
}

coop_noise *coop_noise_create(coop_key key, coop_error *error)
{
    const coop_channel_kernels *kernels = coop_channel_choose_kernels(error);
    coop_noise *noise = kernels ? coop_alloc(1, sizeof *noise, error) : NULL;
    if (!noise)
        return NULL;
    noise->kernels = kernels;
    coop_noise_reset(noise, key);
    return noise;
}

void coop_noise_reset(coop_noise *noise, coop_key key)
{
    noise->key = key;
    noise->next_tile = 0;
    noise->unused = 0;
}

void coop_noise_seek(coop_noise *noise, uint64_t position)
{
    noise->next_tile = position / COOP_NOISE_TILE;
    noise->unused = (COOP_NOISE_TILE - position % COOP_NOISE_TILE) % COOP_NOISE_TILE;
    if (noise->unused > 0)
        noise->kernels->gaussian_tile(noise->key, noise->next_tile++, 1, noise->tile);
}

void coop_noise_destroy(coop_noise *noise)
{
    coop_free(noise);
}

void coop_noise_generate(coop_noise *noise, float amplitude, coop_complex *out, size_t count)
{
    for (size_t taken; count > 0; out += taken, count -= taken) {
        if (noise->unused == 0 && count >= COOP_NOISE_TILE) {
            noise->kernels->gaussian_tile(noise->key, noise->next_tile++, amplitude, out);
            taken = COOP_NOISE_TILE;
            continue;
        }
        if (noise->unused == 0) {
            noise->kernels->gaussian_tile(noise->key, noise->next_tile++, 1, noise->tile);
            noise->unused = COOP_NOISE_TILE;
        }
        taken = coop_min_size(count, noise->unused);
        noise->kernels->affine(noise->tile + COOP_NOISE_TILE - noise->unused, amplitude, 0, out,
                               taken);
        noise->unused -= taken;
    }
}
