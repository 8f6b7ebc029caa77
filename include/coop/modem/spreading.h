// SPDX-License-Identifier: GPL-3.0-or-later
// Direct-sequence spreading for users whose symbols arrive in step.
//
// A spreader multiplies each symbol by a code of unit energy, and a despreader correlates with it.
// Codes are Gold sequences, Walsh rows, or random draws chosen to correlate least with the codes
// before them.
#pragma once

#include <coop/core.h>

COOP_BEGIN_DECLS

enum { COOP_MAX_CODES = 32, COOP_MAX_CHIPS = 4096 };

typedef enum { COOP_CODES_RANDOM, COOP_CODES_GOLD, COOP_CODES_WALSH } coop_code_family;

/// A family of spreading codes, and one member of it.
typedef struct {
    int codes; ///< a coop_code_family
    int chips;
    int candidates;
    uint64_t code_seed;
    int code;
} coop_spreading_config;

extern const coop_table coop_spreading_table;
extern const coop_stage_class coop_spreader_stage, coop_despreader_stage;

/// Writes the family's first `count` codes, one after the other, as chips of +-1/sqrt(chips). A
/// code does not depend on `count`.
coop_status coop_spreading_codes(const coop_spreading_config *config, size_t count, float *chips,
                                 coop_error *error);

/// Writes the count x count matrix of the codes' inner products: what a despreader passes of each
/// other signal, and the covariance of the despreaders' noise.
coop_status coop_spreading_correlations(const coop_spreading_config *config, size_t count,
                                        double *correlations, coop_error *error);

COOP_END_DECLS
