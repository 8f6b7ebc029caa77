// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/frame.h"

/// Part of the waveform, like the order in which a signature is drawn: never change it.
enum { SIGNATURE_SEED = 0x4A4244 };

coop_status coop_jbd_frame_init(coop_jbd_frame *frame, const coop_jbd_config *c, coop_error *error)
{
    if (coop_simd_choose(&frame->simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    frame->kernels = COOP_SIMD_SELECT(coop_jbd_frame_kernels, frame->simd);
    frame->layout = (coop_jbd_layout){c->code, c->psk, c->waveform == COOP_JBD_WAVEFORM_PILOT,
                                      coop_jbd_carriers(c), c->blocks / coop_jbd_group(c->code)};
    frame->block_samples = c->subcarriers + c->prefix;
    frame->conjugated = c->code == COOP_JBD_CODE_NONE;
    frame->line = coop_pool_take(&frame->pool, frame->layout.carriers, sizeof *frame->line);
    const coop_ofdm_format format = coop_jbd_ofdm(c);
    frame->ofdm = coop_ofdm_create(&format, error);
    return frame->ofdm ? coop_pool_status(&frame->pool, error) : COOP_NO_MEMORY;
}

void coop_jbd_frame_release(coop_jbd_frame *frame)
{
    coop_ofdm_destroy(frame->ofdm);
    coop_pool_release(&frame->pool);
}

coop_jbd_grid coop_jbd_take_grid(coop_jbd_frame *frame, size_t carriers, size_t rows)
{
    const size_t floats = 2 * coop_round_up(carriers, COOP_JBD_TILE) * rows;
    return (coop_jbd_grid){coop_pool_take(&frame->pool, floats, sizeof(float)), rows};
}

coop_jbd_signature coop_jbd_take_signature(coop_jbd_frame *frame, const coop_jbd_config *c,
                                           int user)
{
    const size_t carriers = frame->layout.carriers, bits = coop_jbd_frame_bits(c);
    const coop_jbd_signature signature = {
        coop_pool_take(&frame->pool, bits + COOP_JBD_TILE, 1),
        coop_pool_take(&frame->pool, carriers + COOP_JBD_TILE, sizeof(float))};
    if (frame->pool.failed)
        return signature;
    coop_random random = coop_random_start((coop_key){SIGNATURE_SEED, user, COOP_RANDOM_GENERAL});
    for (size_t k = 0; k < carriers; k++)
        signature.reference[k] = c->scramble && coop_random_word(&random) & 1 ? -1 : 1;
    uint32_t word = 0;
    for (size_t i = 0; c->scramble && i < bits; i++) {
        word = i % 32 ? word >> 1 : coop_random_word(&random);
        signature.flips[i] = word & 1;
    }
    return signature;
}

void coop_jbd_read_rows(const coop_jbd_frame *frame, const coop_complex *in, size_t rows,
                        coop_jbd_grid grid)
{
    const size_t carriers = frame->layout.carriers;
    for (size_t row = 0; row < rows; row++)
        frame->kernels->put_row(in + row * carriers, carriers, frame->conjugated, grid, row);
}

void coop_jbd_write_rows(const coop_jbd_frame *frame, coop_jbd_grid grid, size_t rows,
                         coop_complex *out)
{
    const size_t carriers = frame->layout.carriers;
    for (size_t row = 0; row < rows; row++)
        frame->kernels->get_row(grid, row, frame->conjugated, out + row * carriers, carriers);
}
