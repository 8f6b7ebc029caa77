// SPDX-License-Identifier: GPL-3.0-or-later
// A linear code over GF(256), on ISA-L's kernels. Its coefficients are drawn, where a Reed-Solomon
// code would run out of rows at 256 frames: so each pass brings repair frames that no earlier one
// did. The price is that 1 group in 255 needs a frame more than it lost.
#include "core/support.h"

#include <coop/transfer.h>

#include <isa-l/erasure_code.h>
#include <string.h>

enum { TABLE_BYTES = 32, MAX_ROWS = 2 * COOP_REPAIR_GROUP };

/// Never 0, so that any one repair frame mends any one loss. The mixer is SplitMix64's.
static uint8_t coefficient(uint32_t key, size_t member)
{
    uint64_t x = ((uint64_t)key << 8 | member) + 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return (uint8_t)(1 + (x ^ x >> 31) % 255);
}

static bool check_sizes(size_t frames, size_t most_frames, size_t frame_bytes, size_t rows,
                        coop_error *error)
{
    if (frames >= 1 && frames <= most_frames && frame_bytes >= 1 &&
        frame_bytes <= COOP_NODE_MAX_FRAME_BYTES && rows <= MAX_ROWS)
        return true;
    coop_fail(error, COOP_BAD_PARAMETER,
              "cannot repair %zu frames of %zu bytes with %zu rows: the limits are %zu, %d and %d",
              frames, frame_bytes, rows, most_frames, COOP_NODE_MAX_FRAME_BYTES, MAX_ROWS);
    return false;
}

coop_status coop_repair_encode(const uint8_t *data, size_t frames, size_t frame_bytes,
                               uint16_t session, size_t first_row, size_t rows, uint8_t *repair,
                               coop_error *error)
{
    if (!check_sizes(frames, coop_stripe_limit(frame_bytes), frame_bytes, rows, error))
        return COOP_BAD_PARAMETER;
    uint8_t *matrix = coop_alloc(rows * COOP_REPAIR_GROUP + 1, 1 + TABLE_BYTES, error);
    if (!matrix)
        return COOP_NO_MEMORY;
    uint8_t *tables = matrix + rows * COOP_REPAIR_GROUP, *in[COOP_REPAIR_GROUP], *out[MAX_ROWS];
    const size_t groups = coop_stripe_make(0, (uint32_t)frames).groups;
    for (size_t group = 0, tabled = 0; group < groups && rows > 0; group++) {
        size_t members = 0;
        for (size_t i = group; i < frames; i += groups)
            in[members++] = (uint8_t *)data + i * frame_bytes;
        if (members != tabled) {
            for (size_t row = 0; row < rows; row++) {
                const uint32_t key = (uint32_t)session << 16 | (first_row + row) % COOP_REPAIR_ROWS;
                for (size_t member = 0; member < members; member++)
                    matrix[row * members + member] = coefficient(key, member);
            }
            ec_init_tables((int)members, (int)rows, matrix, tables);
            tabled = members;
        }
        for (size_t row = 0; row < rows; row++)
            out[row] = repair + (row * groups + group) * frame_bytes;
        ec_encode_data((int)frame_bytes, (int)members, (int)rows, tables, in, out);
    }
    coop_free(matrix);
    return COOP_OK;
}

/// Each row is a frame's bytes, and then the coefficient of each lost frame in them.
typedef struct {
    uint8_t *rows[MAX_ROWS];
    size_t count, frame_bytes, lost, width;
    uint8_t *matrix, *tables, *spare;
} equations;

/// Takes the frames that are present out of each repair frame.
static void set_up(equations *e, uint8_t *data, const uint8_t *present, size_t frames,
                   const uint8_t *repair, const uint32_t *keys)
{
    uint8_t *in[COOP_REPAIR_GROUP], *known = e->matrix;
    size_t members = 0;
    for (size_t member = 0; member < frames; member++)
        if (present[member])
            in[members++] = data + member * e->frame_bytes;
    for (size_t row = 0; row < e->count; row++) {
        uint8_t *unknown = e->rows[row] + e->frame_bytes;
        for (size_t member = 0; member < frames; member++)
            *(present[member] ? known++ : unknown++) = coefficient(keys[row], member);
    }
    if (members > 0) {
        ec_init_tables((int)members, (int)e->count, e->matrix, e->tables);
        ec_encode_data((int)e->frame_bytes, (int)members, (int)e->count, e->tables, in, e->rows);
    }
    for (size_t row = 0, size = e->frame_bytes; row < e->count; row++) {
        uint8_t *restrict sum = e->rows[row];
        for (size_t i = 0; i < size; i++)
            sum[i] ^= repair[row * size + i];
    }
}

/// Gauss-Jordan elimination. ISA-L's own inversion is scalar, and cannot choose among spare rows.
static bool solve(equations *e)
{
    for (size_t pivot = 0; pivot < e->lost; pivot++) {
        const size_t column = e->frame_bytes + pivot;
        size_t found = pivot;
        while (found < e->count && e->rows[found][column] == 0)
            found++;
        if (found == e->count)
            return false;
        uint8_t *chosen = e->rows[found];
        e->rows[found] = e->rows[pivot];
        // The chosen row is added to zeros in its own place, which scales it in the same call.
        e->rows[pivot] = memset(e->spare, 0, e->width);
        const uint8_t inverse = gf_inv(chosen[column]);
        for (size_t row = 0; row < e->count; row++)
            e->matrix[row] = row == pivot ? inverse : gf_mul(e->rows[row][column], inverse);
        ec_init_tables(1, (int)e->count, e->matrix, e->tables);
        ec_encode_data_update((int)e->width, 1, (int)e->count, 0, e->tables, chosen, e->rows);
        e->spare = chosen;
    }
    return true;
}

bool coop_repair_mend(uint8_t *data, const uint8_t *present, size_t frames, size_t frame_bytes,
                      const uint8_t *repair, const uint32_t *keys, size_t count, coop_error *error)
{
    if (!check_sizes(frames, COOP_REPAIR_GROUP, frame_bytes, count, error))
        return false;
    equations e = {.count = count, .frame_bytes = frame_bytes};
    for (size_t member = 0; member < frames; member++)
        e.lost += !present[member];
    if (e.lost == 0 || e.lost > count)
        return e.lost == 0;
    e.width = coop_round_up(frame_bytes + e.lost, 64);
    const size_t rows_size = (count + 1) * e.width;
    uint8_t *memory = coop_alloc(rows_size + count * frames * (1 + TABLE_BYTES), 1, error);
    if (!memory)
        return false;
    for (size_t row = 0; row < count; row++)
        e.rows[row] = memory + row * e.width;
    e.spare = memory + count * e.width;
    e.tables = memory + rows_size;
    e.matrix = e.tables + count * frames * TABLE_BYTES;
    set_up(&e, data, present, frames, repair, keys);
    const bool is_solved = solve(&e);
    for (size_t member = 0, row = 0; is_solved && member < frames; member++)
        if (!present[member])
            memcpy(data + member * frame_bytes, e.rows[row++], frame_bytes);
    coop_free(memory);
    return is_solved;
}
