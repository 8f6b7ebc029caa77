// SPDX-License-Identifier: GPL-3.0-or-later
// The dispersion matrices that are built in.
#pragma once

#include <coop/dstsk/codebook.h>

typedef struct {
    coop_dstsk_matrices matrices;
    int users, dispersions;
    bool chosen;      ///< what dispersions=auto takes for these matrices and users
    const char *text; ///< as in a matrix file
} coop_dstsk_set;

/// Ends with an entry that has no text.
extern const coop_dstsk_set coop_dstsk_sets[];

int coop_dstsk_best_dispersions(int matrices, int users);
