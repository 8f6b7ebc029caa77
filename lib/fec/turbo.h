// SPDX-License-Identifier: GPL-3.0-or-later
// The turbo decoder's memory. The frame is cut into COOP_WINDOWS windows, and a line holds one step
// of each, so bit i is in window (i + padding) / steps. The padding comes first and is known to be
// 0. A row is a line or, where windows are decoded as two parts, a line of each part. The parts of
// an odd window both have its middle step, and the first part's is the one that counts.
#pragma once

#include "core/dispatch.h"
#include "core/support.h"
#include "fec/branches.h"
#include "fec/shuffle.h"
#include "fec/windows.h"

/// Each cell of padding puts itself and at most one other out of step.
enum { COOP_TURBO_MAX_STRAYS = 2 * COOP_WINDOWS };

typedef struct {
    uint32_t to, from;
} coop_turbo_stray;

/// One of the two component decoders. Its arrays hold the kernel's own type of number.
typedef struct {
    void *systematic;
    /// These two have `overlap` more rows at each end, which repeat the neighbouring windows. A
    /// pass replaces its input with systematic plus extrinsic, which is the other side's input.
    void *parity, *input;
    /// If the decoder has no `shuffle`, the other side's cell for the first of each of its own
    /// lines. The cells that this gets wrong are listed as strays.
    uint32_t *from;
    coop_turbo_stray strays[COOP_TURBO_MAX_STRAYS];
    size_t stray_count;
    /// State metrics left by the last iteration, `overlap` rows from where they are needed: for the
    /// start of the next window, and for the end of each block. Block 0's are for the window
    /// before.
    void *alpha, *betas;
    void *inner_alpha, *inner_beta; ///< the same, between the parts of a window
} coop_turbo_side;

typedef struct {
    size_t cell_size;
    size_t parts;               ///< 1 or 2
    size_t overlap, block_rows; ///< for 8 states; 16 take longer to forget
    coop_turbo_outcome (*decode)(const coop_turbo_decoder *decoder, const float *codeword,
                                 uint8_t *bits, float *llrs);
} coop_turbo_kernels;

COOP_SIMD_DECLARE(coop_turbo_kernels, coop_turbo_map);
COOP_SIMD_DECLARE(coop_turbo_kernels, coop_turbo_approx_log_map);
COOP_SIMD_DECLARE(coop_turbo_kernels, coop_turbo_max_log);
COOP_SIMD_DECLARE(coop_turbo_kernels, coop_turbo_max_log_8bit);

struct coop_turbo_decoder {
    const coop_turbo_kernels *kernels;
    coop_turbo_options options;
    coop_branches code;
    size_t bits, tail, padding, steps, rows, overlap;
    size_t blocks;         ///< per part; one block's forward metrics fit in the cache
    coop_shuffle *shuffle; ///< NULL if interleaving moves whole lines, and rotates them
    coop_turbo_side sides[2];
    void *spare; ///< like a side's `input`
    /// The forward metrics during a pass, and the padded frame in its own order before and after.
    void *scratch;
    coop_pool pool;
};

/// Also checks the code.
coop_interleaver *coop_turbo_interleaver(const coop_turbo_code *code, coop_error *error);
