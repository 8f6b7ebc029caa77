// SPDX-License-Identifier: GPL-3.0-or-later
#include "fec/turbo.h"

static void *take_rows(coop_turbo_decoder *d, size_t rows, size_t margin)
{
    const size_t row_size = COOP_WINDOWS * d->kernels->cell_size;
    char *first = coop_pool_take(&d->pool, rows + 2 * margin, row_size);
    return first ? first + margin * row_size : NULL;
}

static void allocate(coop_turbo_decoder *d)
{
    for (coop_turbo_side *side = d->sides; side < d->sides + 2; side++) {
        side->systematic = take_rows(d, d->rows, 1);
        side->parity = take_rows(d, d->rows, d->overlap);
        side->input = take_rows(d, d->rows, d->overlap);
        side->output = take_rows(d, d->rows, 1);
        side->from = coop_pool_take(&d->pool, d->rows * COOP_WINDOWS, sizeof *side->from);
        side->alpha = take_rows(d, d->code.states, 1);
        side->betas = take_rows(d, d->blocks * d->code.states, 1);
    }
    d->forward = take_rows(d, (d->rows / d->blocks + 1) * d->code.states, 0);
}

static uint32_t cell_of(const coop_turbo_decoder *d, size_t padded_position)
{
    return (uint32_t)(padded_position % d->rows * COOP_WINDOWS + padded_position / d->rows);
}

static uint32_t rotated(uint32_t first, size_t window)
{
    return first - first % COOP_WINDOWS + (uint32_t)((first + window) % COOP_WINDOWS);
}

/// Where the first cell of a row would come from, if the row is a rotated one of the other side.
/// It has at most two strays, so two of any four cells agree.
static uint32_t first_source(const uint32_t *row)
{
    for (size_t a = 0; a < 4; a++)
        for (size_t b = 0; b < a; b++)
            if (rotated(row[b], a - b) == row[a])
                return rotated(row[b], COOP_WINDOWS - b);
    return row[0];
}

/// Returns false if there are too many.
static bool find_strays(coop_turbo_side *side, size_t rows)
{
    for (uint32_t row = 0; row < rows * COOP_WINDOWS; row += COOP_WINDOWS) {
        const uint32_t first = first_source(side->from + row);
        for (uint32_t cell = row; cell < row + COOP_WINDOWS; cell++) {
            if (side->from[cell] == rotated(first, cell))
                continue;
            if (side->stray_count == COOP_TURBO_MAX_STRAYS)
                return false;
            side->strays[side->stray_count++] = (coop_turbo_stray){cell, side->from[cell]};
        }
    }
    return true;
}

static void route(coop_turbo_decoder *d, const uint32_t *order)
{
    const size_t cells = d->rows * COOP_WINDOWS;
    for (size_t i = 0; i < cells; i++) {
        const uint32_t mixed = cell_of(d, i);
        const uint32_t plain =
            i < d->padding ? mixed : cell_of(d, order[i - d->padding] + d->padding);
        d->sides[1].from[mixed] = plain;
        d->sides[0].from[plain] = mixed;
    }
    d->rotates = find_strays(&d->sides[0], d->rows) && find_strays(&d->sides[1], d->rows);
    for (size_t row = 0; d->rotates && row < d->rows; row++)
        for (int side = 0; side < 2; side++)
            d->sides[side].from[row] = first_source(d->sides[side].from + row * COOP_WINDOWS);
}

static coop_status set_up(coop_turbo_decoder *d, const coop_turbo_code *code,
                          const coop_turbo_options *options, coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error))
        return COOP_BAD_PARAMETER;
    if ((unsigned)options->algorithm > COOP_TURBO_MAX_LOG || options->iterations < 1 ||
        (options->algorithm == COOP_TURBO_MAX_LOG &&
         !(options->extrinsic_scale > 0 && options->extrinsic_scale <= 1)))
        return coop_fail(
            error, COOP_BAD_PARAMETER,
            "algorithm=%d, iterations=%d, extrinsic_scale=%g is not allowed: they must "
            "be from 0 to 2, at least 1, and in (0, 1]",
            (int)options->algorithm, options->iterations, options->extrinsic_scale);
    coop_interleaver *interleaver = coop_turbo_interleaver(code, error);
    if (!interleaver)
        return COOP_FAILED;
    const coop_turbo_kernels *const kernels[] = {COOP_SIMD_SELECT(coop_turbo_map, simd),
                                                 COOP_SIMD_SELECT(coop_turbo_approx_log_map, simd),
                                                 COOP_SIMD_SELECT(coop_turbo_max_log, simd)};
    d->kernels = kernels[options->algorithm];
    d->options = *options;
    d->code = coop_branches_of(&code->trellis);
    d->bits = code->bits;
    d->tail = code->terminated ? code->trellis.memory : 0;
    d->rows = coop_max_size((d->bits + COOP_WINDOWS - 1) / COOP_WINDOWS, COOP_MIN_WINDOW_STEPS);
    d->padding = d->rows * COOP_WINDOWS - d->bits;
    d->overlap = coop_min_size(d->kernels->overlap * d->code.states / 8, COOP_MIN_WINDOW_STEPS);
    d->blocks = coop_max_size(1, d->rows / (d->kernels->block_rows * d->code.states / 8));
    allocate(d);
    const coop_status status = coop_pool_status(&d->pool, error);
    if (status == COOP_OK)
        route(d, coop_interleaver_order(interleaver));
    coop_interleaver_destroy(interleaver);
    return status;
}

coop_turbo_decoder *coop_turbo_decoder_create(const coop_turbo_code *code,
                                              const coop_turbo_options *options, coop_error *error)
{
    coop_turbo_decoder *decoder = coop_alloc(1, sizeof *decoder, error);
    if (decoder && set_up(decoder, code, options, error) == COOP_OK)
        return decoder;
    coop_turbo_decoder_destroy(decoder);
    return NULL;
}

void coop_turbo_decoder_destroy(coop_turbo_decoder *decoder)
{
    if (decoder)
        coop_pool_release(&decoder->pool);
    coop_free(decoder);
}

coop_turbo_outcome coop_turbo_decode(coop_turbo_decoder *decoder, const float *codeword,
                                     uint8_t *bits, float *llrs)
{
    return decoder->kernels->decode(decoder, codeword, bits, llrs);
}
