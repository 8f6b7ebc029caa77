// SPDX-License-Identifier: GPL-3.0-or-later
// Moves a frame into the turbo decoder's rows, between them and out again. It follows the header
// that defines the arithmetic.
#pragma once

#include "fec/turbo_tiles.h"

enum { LINE = COOP_WINDOWS, ROW = PARTS * LINE, LINE_CELLS = CELLS < LINE ? CELLS : LINE };

/// As much of a line as one vector holds.
typedef __typeof__((vmask){0}[0]) cell_bits;
typedef cell_bits vline __attribute__((vector_size(LINE_CELLS * sizeof(cell))));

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

INLINE vline line_load(const void *from)
{
    vline x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void line_store(cell *to, vline x)
{
    memcpy(to, &x, sizeof x);
}

INLINE void copy_line(cell *to, const cell *from)
{
    FOR_UNROLLED (size_t i = 0; i < LINE; i += LINE_CELLS)
        line_store(to + i, line_load(from + i));
}

/// 1 if the last step of a window's first part is also the first of its second.
INLINE size_t shared_rows(const coop_turbo_decoder *d)
{
    return PARTS == 1 ? 0 : d->steps % 2;
}

static void repeat_shared_row(const coop_turbo_decoder *d, cell *cells)
{
    if (shared_rows(d))
        copy_line(cells + LINE, cells + (d->rows - 1) * ROW);
}

/// The position in the padded frame of a lane's first row.
INLINE size_t lane_start(const coop_turbo_decoder *d, size_t lane)
{
    return lane % LINE * d->steps + lane / LINE * (d->steps - d->rows);
}

static void convert_llrs(cell *to, const float *llrs, size_t count)
{
    size_t i = 0;
    for (; i + LLRS_AT_ONCE <= count; i += LLRS_AT_ONCE)
        cells_from_llrs(to + i, llrs + i);
    if (i == count)
        return;
    float last_llrs[LLRS_AT_ONCE] = {0};
    cell last_cells[LLRS_AT_ONCE];
    memcpy(last_llrs, llrs + i, (count - i) * sizeof *llrs);
    cells_from_llrs(last_cells, last_llrs);
    memcpy(to + i, last_cells, (count - i) * sizeof *to);
}

/// The second code's parity goes to `odd_parity`, still in the first code's order.
static void load_frame(const coop_turbo_decoder *d, const float *codeword, cell zero,
                       cell *systematic, cell *even_parity, cell *odd_parity)
{
    const size_t rows = d->rows, steps = d->steps, padding = d->padding;
    cell *const pairs = d->scratch;
    for (size_t i = 0; i < 2 * padding; i++)
        pairs[i] = zero;
    convert_llrs(pairs + 2 * padding, codeword, 2 * d->bits);
    const vmask neutral = (vmask)((vcell){0} + NEUTRAL);
    for (size_t lane = 0; lane < ROW; lane += CELLS) {
        size_t starts[CELLS / TILE];
        cell_bits starts_odd[CELLS];
        for (size_t i = 0; i < CELLS; i++)
            starts_odd[i] = (lane_start(d, lane + i) + padding) % 2 ? -1 : 0;
        for (size_t i = 0; i < CELLS / TILE; i++)
            starts[i] = 2 * lane_start(d, lane + i * TILE);
        for (size_t next = 0; next < rows; next += TILE / 2) {
            // The last tiles slide back to end with the windows.
            const size_t row = coop_min_size(next, rows - TILE / 2);
            vcell tiles[TILE];
            FOR_UNROLLED (size_t i = 0; i < TILE; i++)
                tiles[i] = tiles_load(pairs + 2 * (i * steps + row), starts);
            transpose_tiles(tiles);
            vmask odd;
            memcpy(&odd, starts_odd, sizeof odd);
            odd = row % 2 ? ~odd : odd;
            FOR_UNROLLED (size_t i = 0; i < TILE / 2; i++, odd = ~odd) {
                const size_t at = (row + i) * ROW + lane;
                const vmask parity = (vmask)tiles[2 * i] ^ neutral;
                cells_store(even_parity + at, (vcell)((parity & ~odd) ^ neutral));
                cells_store(odd_parity + at, (vcell)((parity & odd) ^ neutral));
                cells_store(systematic + at, tiles[2 * i + 1]);
            }
        }
    }
}

/// `llrs` may be NULL.
static void store_frame(const coop_turbo_decoder *d, const cell *posterior, uint8_t *restrict bits,
                        float *llrs)
{
    const size_t rows = d->rows, steps = d->steps, count = d->bits;
    cell *const in_order = d->scratch;
    for (size_t lane = 0; lane < ROW; lane += CELLS) {
        size_t starts[CELLS / TILE];
        for (size_t i = 0; i < CELLS / TILE; i++)
            starts[i] = lane_start(d, lane + i * TILE);
        for (size_t next = 0; next < rows; next += TILE) {
            const size_t row = coop_min_size(next, rows - TILE);
            vcell tiles[TILE];
            FOR_UNROLLED (size_t i = 0; i < TILE; i++)
                tiles[i] = cells_load(posterior + (row + i) * ROW + lane);
            transpose_tiles(tiles);
            FOR_UNROLLED (size_t i = 0; i < TILE; i++)
                tiles_store(in_order + i * steps + row, starts, tiles[i]);
        }
    }
    const cell *const frame = in_order + d->padding;
    for (size_t i = 0; i < count; i++)
        bits[i] = frame[i] > NEUTRAL;
    if (llrs)
        llrs_from_cells(llrs, frame, count);
}

/// to[i] = from[(i + turn) % LINE]. It may read the lines on either side.
INLINE void rotate_line(cell *to, const cell *from, size_t turn)
{
#if LANES == 16
    static const int16_t lanes[LINE] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                        11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                        22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    if (sizeof(cell) == 2) {
        const vinteger index = _mm512_loadu_si512(lanes) + _mm512_set1_epi16((short)turn);
        cells_store(to, (vcell)_mm512_permutexvar_epi16(index, (vinteger)cells_load(from)));
        return;
    }
    if (sizeof(cell) == 4) {
        FOR_UNROLLED (size_t i = 0; i < LINE; i += CELLS)
            cells_store(to + i,
                        (vcell)vf_permute2((vf)cells_load(from), (vf)cells_load(from + LANES),
                                           vi_lane() + (int)(i + turn)));
        return;
    }
#endif
    static const cell_bits unwrapped[2 * LINE] = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
                                                  -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
                                                  -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
    FOR_UNROLLED (size_t i = 0; i < LINE; i += LINE_CELLS) {
        const vline ahead = line_load(from + i + turn), behind = line_load(from + i + turn - LINE);
        line_store(to + i, behind ^ ((ahead ^ behind) & line_load(unwrapped + i + turn)));
    }
}

/// Brings the other side's cells into the order of the side numbered `to_side`.
static void interleave(const coop_turbo_decoder *d, size_t to_side, const cell *from, cell *to)
{
    if (d->shuffle) {
        coop_shuffle_run(d->shuffle, to_side == 0, from, to);
        return;
    }
    const coop_turbo_side *side = &d->sides[to_side];
    const uint32_t *source = side->from;
    const size_t lines = d->rows * PARTS;
#pragma GCC unroll 4
    for (size_t line = 0; line < lines; line++) {
        const size_t first = source[line], turn = first % LINE;
        rotate_line(to + line * LINE, from + (first - turn), turn);
    }
    for (size_t i = 0; i < side->stray_count; i++)
        to[side->strays[i].to] = from[side->strays[i].from];
}

/// Repeats the neighbouring windows or parts before and after each. Before the frame come zeros for
/// certain, and after it every second cell of `beyond`.
static void fill_margins(const coop_turbo_decoder *d, cell *cells, cell zero, const cell *beyond)
{
    const size_t rows = d->rows, overlap = d->overlap, shared = shared_rows(d), last = ROW - LINE;
    repeat_shared_row(d, cells);
    cell *before = cells - overlap * ROW, *after = cells + rows * ROW;
    for (size_t i = 0; i < overlap; i++) {
        copy_line(before + i * ROW, before + (rows + i) * ROW + last - 1);
        copy_line(after + i * ROW + last, cells + i * ROW + 1);
        before[i * ROW] = zero;
        after[i * ROW + ROW - 1] = beyond[2 * i];
        if (PARTS > 1) {
            copy_line(before + i * ROW + last, before + (rows - shared + i) * ROW);
            copy_line(after + i * ROW, cells + (shared + i) * ROW + last);
        }
    }
}
