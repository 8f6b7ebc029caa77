// SPDX-License-Identifier: GPL-3.0-or-later
// Sets up the turbo decoder: lays the frame out in windows, and turns the interleaver into moves
// between the rows of the two sides. turbo_iterate.h has the iterations.
#include "fec/turbo.h"

static size_t row_cells(const coop_turbo_decoder *d)
{
    return COOP_WINDOWS * d->kernels->parts;
}

static void *take_rows(coop_turbo_decoder *d, size_t rows, size_t margin)
{
    const size_t row_size = row_cells(d) * d->kernels->cell_size;
    char *first = coop_pool_take(&d->pool, rows + 2 * margin, row_size);
    return first ? first + margin * row_size : NULL;
}

static void allocate(coop_turbo_decoder *d)
{
    const size_t states = d->code.states, width = row_cells(d);
    const size_t rows = coop_shuffle_room(d->rows * width, d->kernels->cell_size) / width;
    for (coop_turbo_side *side = d->sides; side < d->sides + 2; side++) {
        side->systematic = take_rows(d, rows, 1);
        side->parity = take_rows(d, rows, d->overlap);
        side->input = take_rows(d, rows, d->overlap);
        side->from = coop_pool_take(&d->pool, d->rows * d->kernels->parts, sizeof *side->from);
        side->alpha = take_rows(d, states, 1);
        side->betas = take_rows(d, d->blocks * states, 1);
        side->inner_alpha = take_rows(d, states, 0);
        side->inner_beta = take_rows(d, states, 0);
    }
    d->spare = take_rows(d, rows, d->overlap);
    d->scratch = take_rows(d, coop_max_size((d->rows / d->blocks + 1) * states, 2 * d->rows), 0);
}

static uint32_t cell_of(const coop_turbo_decoder *d, uint32_t padded_position)
{
    const uint32_t step = padded_position % d->steps, window = padded_position / d->steps;
    if (step < d->rows)
        return step * row_cells(d) + window;
    return (step - (d->steps - d->rows)) * row_cells(d) + COOP_WINDOWS + window;
}

static uint32_t rotated(uint32_t first, size_t window)
{
    return first - first % COOP_WINDOWS + (uint32_t)((first + window) % COOP_WINDOWS);
}

/// Where the first cell of a line would come from, if the line is a rotated one of the other side.
/// It has at most two strays, so two of any four cells agree.
static uint32_t first_source(const uint32_t *line)
{
    for (size_t a = 0; a < 4; a++)
        for (size_t b = 0; b < a; b++)
            if (rotated(line[b], a - b) == line[a])
                return rotated(line[b], COOP_WINDOWS - b);
    return line[0];
}

/// `sources` has the other side's cell for each. Returns false if there are too many strays.
static bool find_rotations(coop_turbo_side *side, const uint32_t *sources, size_t cells)
{
    for (uint32_t line = 0; line < cells; line += COOP_WINDOWS) {
        const uint32_t first = side->from[line / COOP_WINDOWS] = first_source(sources + line);
        for (uint32_t cell = line; cell < line + COOP_WINDOWS; cell++) {
            if (sources[cell] == rotated(first, cell))
                continue;
            if (side->stray_count == COOP_TURBO_MAX_STRAYS)
                return false;
            side->strays[side->stray_count++] = (coop_turbo_stray){cell, sources[cell]};
        }
    }
    return true;
}

static coop_status route(coop_turbo_decoder *d, const uint32_t *order, coop_error *error)
{
    const size_t cells = d->rows * row_cells(d), padding = d->padding;
    uint32_t *const plain_of = coop_alloc(2 * cells, sizeof *plain_of, error);
    if (!plain_of)
        return COOP_FAILED;
    uint32_t *const mixed_of = plain_of + cells;
    for (uint32_t cell = 0; cell < cells; cell++)
        plain_of[cell] = mixed_of[cell] = cell;
    for (size_t i = 0; i < d->bits; i++) {
        const uint32_t mixed = cell_of(d, i + padding), plain = cell_of(d, order[i] + padding);
        plain_of[mixed] = plain;
        mixed_of[plain] = mixed;
    }
    const bool rotates = find_rotations(&d->sides[0], mixed_of, cells) &&
                         find_rotations(&d->sides[1], plain_of, cells);
    if (!rotates)
        d->shuffle = coop_shuffle_create(plain_of, cells, d->kernels->cell_size, error);
    coop_free(plain_of);
    return rotates || d->shuffle ? COOP_OK : COOP_FAILED;
}

static coop_status set_up(coop_turbo_decoder *d, const coop_turbo_code *code,
                          const coop_turbo_options *options, coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error))
        return COOP_BAD_PARAMETER;
    if ((unsigned)options->algorithm > COOP_TURBO_MAX_LOG_8BIT || options->iterations < 1 ||
        (options->algorithm >= COOP_TURBO_MAX_LOG &&
         !(options->extrinsic_scale > 0 && options->extrinsic_scale <= 1)))
        return coop_fail(
            error, COOP_BAD_PARAMETER,
            "algorithm=%d, iterations=%d, extrinsic_scale=%g is not allowed: they must "
            "be from 0 to 3, at least 1, and in (0, 1]",
            (int)options->algorithm, options->iterations, options->extrinsic_scale);
    coop_interleaver *interleaver = coop_turbo_interleaver(code, error);
    if (!interleaver)
        return COOP_FAILED;
    const coop_turbo_kernels *const kernels[] = {COOP_SIMD_SELECT(coop_turbo_map, simd),
                                                 COOP_SIMD_SELECT(coop_turbo_approx_log_map, simd),
                                                 COOP_SIMD_SELECT(coop_turbo_max_log, simd),
                                                 COOP_SIMD_SELECT(coop_turbo_max_log_8bit, simd)};
    d->kernels = kernels[options->algorithm];
    d->options = *options;
    d->code = coop_branches_of(&code->trellis);
    d->bits = code->bits;
    d->tail = code->terminated ? code->trellis.memory : 0;
    d->steps = coop_max_size((d->bits + COOP_WINDOWS - 1) / COOP_WINDOWS, COOP_MIN_WINDOW_STEPS);
    d->padding = d->steps * COOP_WINDOWS - d->bits;
    const size_t parts = d->kernels->parts;
    d->rows = (d->steps + parts - 1) / parts;
    d->overlap =
        coop_min_size(d->kernels->overlap * d->code.states / 8, COOP_MIN_WINDOW_STEPS / parts);
    d->blocks = coop_max_size(1, d->rows / (d->kernels->block_rows * d->code.states / 8));
    allocate(d);
    coop_status status = coop_pool_status(&d->pool, error);
    if (status == COOP_OK)
        status = route(d, coop_interleaver_order(interleaver), error);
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
    if (!decoder)
        return;
    coop_shuffle_destroy(decoder->shuffle);
    coop_pool_release(&decoder->pool);
    coop_free(decoder);
}

coop_turbo_outcome coop_turbo_decode(coop_turbo_decoder *decoder, const float *codeword,
                                     uint8_t *bits, float *llrs)
{
    return decoder->kernels->decode(decoder, codeword, bits, llrs);
}
