// SPDX-License-Identifier: GPL-3.0-or-later
// The two halves of a receiver: one removes the user's own echo, the other reads the partner.
#pragma once

#include "jbd/robust.h"

/// Starts zeroed.
typedef struct {
    coop_jbd_signature own;
    coop_jbd_grid received;
    coop_jbd_tracker echo;
    coop_jbd_robust robust;
} coop_jbd_canceller;

coop_status coop_jbd_canceller_init(coop_jbd_canceller *canceller, coop_jbd_frame *frame,
                                    const coop_jbd_config *c, coop_error *error);

/// One frame, into `echo.rest`. Only the genie reads `true_gains`.
void coop_jbd_cancel(coop_jbd_canceller *canceller, const coop_jbd_config *c,
                     const coop_complex *samples, const uint8_t *own_bits,
                     const coop_complex *true_gains);

/// Starts zeroed.
typedef struct {
    const coop_jbd_frame *frame;
    const coop_jbd_detector_kernels *kernels;
    coop_jbd_signature signature; ///< the partner's
    coop_jbd_grid symbols;
    coop_jbd_window window;
    coop_jbd_tracker partner; ///< for the pilot waveform
} coop_jbd_reader;

coop_status coop_jbd_reader_init(coop_jbd_reader *reader, coop_jbd_frame *frame,
                                 const coop_jbd_config *c, coop_error *error);

/// One frame. Only the coherent detector reads `true_gains`; `symbols` may be NULL.
void coop_jbd_read(coop_jbd_reader *reader, const coop_jbd_config *c, coop_jbd_grid rest,
                   const coop_complex *true_gains, uint8_t *bits, coop_complex *symbols);
