// SPDX-License-Identifier: GPL-3.0-or-later
// The registry of the numbers by which bursts name their scheme. A header has room for 15.
#pragma once

/// The numbers are on the air: never change one.
typedef enum {
    COOP_AIR_DAF = 1,
    COOP_AIR_NSSC = 2,
    COOP_AIR_TTCHM = 3,
    COOP_AIR_JBD = 4,
    COOP_AIR_DSTSK = 5
} coop_air_scheme;

/// By their numbers, for messages.
#define COOP_AIR_SCHEME_NAMES "", "daf", "nssc", "ttchm", "jbd", "dstsk"
