// SPDX-License-Identifier: GPL-3.0-or-later
// Finds each carrier's echo together with the partner's symbols, where channels hold still and
// there is no code. It needs neither many blocks to average over, nor many carriers.
//
// With the user's own symbols taken off, a carrier holds z[m] = error + nu w[m] + noise, where w is
// a sequence of PSK points. Given w all is Gaussian, so each w has an exact likelihood. The
// variances come from all carriers together, by MacKay's fixed-point updates.
#pragma once

#include "jbd/kernels.h"

enum {
    COOP_JBD_MAX_SEQUENCES = 64, ///< up to so many, all are tried
    COOP_JBD_GUESSES = 4,        ///< tried in their place
    COOP_JBD_FIT_ROWS = 4
};

typedef struct {
    int sequences;
    coop_jbd_grid fits;    ///< COOP_JBD_FIT_ROWS for each sequence
    coop_jbd_grid scratch; ///< z and w of each block, for one tile
} coop_jbd_search;

typedef struct {
    /// Corrects constant `gains` by what they left in `rest`, and writes 1 / their variance. No
    /// variance counts as less than `least_power`.
    void (*correct)(const coop_jbd_search *search, const coop_jbd_layout *layout,
                    coop_jbd_grid rest, coop_jbd_grid sent, float least_power, coop_jbd_grid gains,
                    float *weights);
    /// The mean over the carriers of ln (the energy that differential decisions leave of `rest`).
    float (*log_misfit)(const coop_jbd_layout *layout, coop_jbd_grid rest, float least_power);
} coop_jbd_search_kernels;

COOP_SIMD_DECLARE(coop_jbd_search_kernels, coop_jbd_search_kernels);

static inline int coop_jbd_sequences(const coop_jbd_layout *layout)
{
    const double all = pow(layout->psk, (double)layout->groups - 1);
    return all <= COOP_JBD_MAX_SEQUENCES ? (int)all : COOP_JBD_GUESSES;
}
