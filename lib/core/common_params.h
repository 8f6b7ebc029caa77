// SPDX-License-Identifier: GPL-3.0-or-later
// Table entries that mean the same wherever they appear.
#pragma once

#include <coop/core/param.h>

#define COOP_PARAM_SEED(config_type)                                                               \
    {                                                                                              \
        COOP_FIELD(config_type, seed), COOP_SEED, "1", "Seed",                                     \
            "The same seed and stream repeat the same values.", .flags = COOP_BLOCK_ONLY           \
    }

#define COOP_PARAM_STREAM(config_type)                                                             \
    {                                                                                              \
        COOP_FIELD(config_type, stream), COOP_INT, "0", "Stream",                                  \
            "Blocks with one seed are independent when their streams differ.",                     \
            .min = 0, .max = INT_MAX, .flags = COOP_BLOCK_ONLY                                     \
    }

#define COOP_PARAM_SNR(config_type, initial_db, meaning)                                           \
    {                                                                                              \
        COOP_FIELD(config_type, snr_db), COOP_REAL, initial_db, "SNR (dB)", meaning,               \
            .min = -50, .max = 200, .flags = COOP_LIVE | COOP_BLOCK_ONLY                           \
    }

#define COOP_PARAM_SOFT(config_type)                                                               \
    {                                                                                              \
        COOP_FIELD(config_type, soft), COOP_BOOL, "false", "Soft output",                          \
            "Adds log-likelihood ratios, ln P(1)/P(0).", .flags = COOP_BLOCK_ONLY                  \
    }
