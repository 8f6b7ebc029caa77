// SPDX-License-Identifier: GPL-3.0-or-later
// What every stage of JBD starts from: the frame's sizes, its OFDM and its memory.
#pragma once

#include "jbd/kernels.h"

/// Starts zeroed. After taking memory, check `pool` before using any.
typedef struct {
    coop_pool pool;
    coop_simd simd;
    const coop_jbd_frame_kernels *kernels;
    coop_jbd_layout layout;
    coop_ofdm *ofdm;
    size_t block_samples;
    bool conjugated;    ///< a receiver's grids hold the conjugate of what it hears
    coop_complex *line; ///< one block's carriers
} coop_jbd_frame;

coop_status coop_jbd_frame_init(coop_jbd_frame *frame, const coop_jbd_config *c, coop_error *error);
void coop_jbd_frame_release(coop_jbd_frame *frame);

coop_jbd_grid coop_jbd_take_grid(coop_jbd_frame *frame, size_t carriers, size_t rows);
coop_jbd_signature coop_jbd_take_signature(coop_jbd_frame *frame, const coop_jbd_config *c,
                                           int user);

/// Between a receiver's grid and the first `rows` rows of carriers on a port.
void coop_jbd_read_rows(const coop_jbd_frame *frame, const coop_complex *in, size_t rows,
                        coop_jbd_grid grid);
void coop_jbd_write_rows(const coop_jbd_frame *frame, coop_jbd_grid grid, size_t rows,
                         coop_complex *out);

/// The parameters on which the two ends of a link must agree.
#define COOP_JBD_FORMAT_NAMES "subcarriers prefix guard null_dc waveform scramble"
#define COOP_JBD_FRAME_NAMES "code blocks subcarriers prefix guard null_dc"
#define COOP_JBD_USER_NAMES "code blocks psk " COOP_JBD_FORMAT_NAMES
