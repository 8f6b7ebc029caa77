// SPDX-License-Identifier: GPL-3.0-or-later
// What the link needs to know of its channels.
#pragma once

#include "dstsk/frames.h"

/// The amplitude that a relay's despreader k passes of each user, and of the other array.
typedef struct {
    double user[COOP_DSTSK_MAX_USERS][COOP_DSTSK_MAX_USERS];
    double array[COOP_DSTSK_MAX_USERS];
} coop_dstsk_leakage;

coop_status coop_dstsk_find_leakage(const coop_dstsk_config *c, coop_dstsk_leakage *leakage,
                                    coop_error *error);
