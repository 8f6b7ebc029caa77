// SPDX-License-Identifier: GPL-3.0-or-later
// Moves a frame into the turbo decoder's rows, between them and out again. It follows the header
// that defines the arithmetic.
#pragma once

enum { ROW = COOP_WINDOWS };

INLINE vcell cells_load(const cell *from)
{
    vcell x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void cells_store(cell *to, vcell x)
{
    memcpy(to, &x, sizeof x);
}

INLINE void copy_row(cell *to, const cell *from)
{
    FOR_UNROLLED (size_t i = 0; i < ROW; i += CELLS)
        cells_store(to + i, cells_load(from + i));
}

/// Tiles of LANES rows cover a window; the last slides back to end with it.
INLINE size_t tile_start(const coop_turbo_decoder *d, size_t row)
{
    return coop_min_size(row, d->rows - LANES);
}

/// The LLRs (parity, data) of a run that starts in the padding.
static vc padded_pairs(const float *codeword, ptrdiff_t position)
{
    vc pairs = {vf_all(-MAX_CHANNEL_LLR), vf_all(-MAX_CHANNEL_LLR)};
    for (ptrdiff_t i = -position; i < LANES; i++) {
        pairs.re[i] = codeword[2 * (position + i)];
        pairs.im[i] = codeword[2 * (position + i) + 1];
    }
    return pairs;
}

/// The second code's parity goes to `odd_parity`, still in the first code's order.
static void load_frame(const coop_turbo_decoder *d, const float *codeword, cell *systematic,
                       cell *even_parity, cell *odd_parity)
{
    const size_t rows = d->rows, padding = d->padding;
    for (size_t next = 0; next < rows; next += LANES) {
        const size_t row = tile_start(d, next);
        for (size_t window = 0; window < ROW; window += LANES) {
            vf parity[LANES], data[LANES];
            FOR_UNROLLED (size_t i = 0; i < LANES; i++) {
                const ptrdiff_t at = (ptrdiff_t)((window + i) * rows + row - padding);
                const vc pairs = __builtin_expect(at >= 0, 1)
                                     ? vc_load_some((const coop_complex *)codeword + at, LANES)
                                     : padded_pairs(codeword, at);
                parity[i] = pairs.re;
                data[i] = pairs.im;
            }
            vf_transpose(parity);
            vf_transpose(data);
            vi position = (vi_lane() + (int)window) * (int)rows + (int)(row - padding);
            for (size_t i = 0; i < LANES; i++, position += 1) {
                const size_t at = (row + i) * ROW + window;
                const vi odd = -(position & 1);
                cells_from_llrs(systematic + at, data[i]);
                cells_from_llrs(even_parity + at, (vf)((vi)parity[i] & ~odd));
                cells_from_llrs(odd_parity + at, (vf)((vi)parity[i] & odd));
            }
        }
    }
}

/// Writes `llrs` if it is given, and otherwise `bits`.
static void store_frame(const coop_turbo_decoder *d, const cell *posterior, uint8_t *bits,
                        float *llrs)
{
    const size_t rows = d->rows, padding = d->padding;
    for (size_t next = 0; next < rows; next += LANES) {
        const size_t row = tile_start(d, next);
        for (size_t window = 0; window < ROW; window += LANES) {
            vf tile[LANES];
            FOR_UNROLLED (size_t i = 0; i < LANES; i++)
                tile[i] = signs_from_cells(posterior + (row + i) * ROW + window);
            for (size_t i = 0; llrs && i < LANES; i++)
                tile[i] = llrs_from_cells(posterior + (row + i) * ROW + window);
            vf_transpose(tile);
            for (size_t i = 0; i < LANES; i++) {
                const size_t at = (window + i) * rows + row;
                const size_t skip = at < padding ? padding - at : 0;
                if (skip >= LANES)
                    continue;
                const vf values = skip ? vf_permute(tile[i], vi_lane() + (int)skip) : tile[i];
                if (llrs)
                    vf_store_some(llrs + (at + skip - padding), values, LANES - skip);
                else
                    vi_store_bits(bits + (at + skip - padding), values > 0, LANES - skip);
            }
        }
    }
}

/// to[i] = from[(i + turn) % ROW]. It may read the rows on either side.
INLINE void rotate_row(cell *to, const cell *from, unsigned turn)
{
    static const cell index[ROW] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                    16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    FOR_UNROLLED (size_t i = 0; i < ROW; i += CELLS) {
#if LANES == 16
        if (sizeof(cell) == 2) {
            const vinteger lanes = (vinteger)(cells_load(index) + (cell)turn);
            cells_store(to, (vcell)_mm512_permutexvar_epi16(lanes, (vinteger)cells_load(from)));
        } else {
            cells_store(to + i,
                        (vcell)vf_permute2((vf)cells_load(from), (vf)cells_load(from + LANES),
                                           vi_lane() + (int)(i + turn)));
        }
        (void)index;
#else
        const vi before_end = (vi)(cells_load(index + i) < (cell)(ROW - turn));
        cells_store(to + i, (vcell)vf_select(before_end, (vf)cells_load(from + i + turn),
                                             (vf)cells_load(from + i + turn - ROW)));
#endif
    }
}

/// Brings the other side's cells into the order of `side`.
static void interleave(const coop_turbo_decoder *d, const coop_turbo_side *side,
                       const cell *restrict from, cell *restrict to)
{
    const uint32_t *source = side->from;
    const size_t rows = d->rows;
    if (d->rotates) {
        for (size_t row = 0; row < rows; row++)
            rotate_row(to + row * ROW, from + (source[row] - source[row] % ROW), source[row] % ROW);
        for (size_t i = 0; i < side->stray_count; i++)
            to[side->strays[i].to] = from[side->strays[i].from];
        return;
    }
    for (size_t row = 0; row < rows; row++, source += ROW, to += ROW)
        FOR_UNROLLED (size_t i = 0; i < ROW; i++)
            to[i] = from[source[i]];
}

/// Repeats the neighbouring windows before and after each. Before the frame come zeros for certain,
/// and after it the cells `beyond`.
static void fill_margins(const coop_turbo_decoder *d, cell *cells, cell zero, const cell *beyond)
{
    const size_t rows = d->rows, overlap = d->overlap;
    cell *before = cells - overlap * ROW, *after = cells + rows * ROW;
    for (size_t i = 0; i < overlap; i++) {
        copy_row(before + i * ROW, before + (rows + i) * ROW - 1);
        copy_row(after + i * ROW, cells + i * ROW + 1);
        before[i * ROW] = zero;
        after[i * ROW + ROW - 1] = beyond[i];
    }
}
