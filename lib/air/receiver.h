// SPDX-License-Identifier: GPL-3.0-or-later
// What nodes use of the burst receiver, beyond its public functions.
#pragma once

#include "air/kernels.h"

#include <coop/air/burst.h>

COOP_BEGIN_C

/// Says what the payloads with pilots of one hop of a scheme are made of. It knows one scheme's.
void coop_burst_receiver_expect(coop_burst_receiver *receiver, int scheme, int hop,
                                const coop_air_alphabet *alphabet);

/// Looks for no burst between these samples, in place of any such span before.
void coop_burst_receiver_skip(coop_burst_receiver *receiver, double from, double until);

/// As coop_burst_receiver_read, of a signal whose spectrum may be inverted.
bool coop_burst_receiver_read_as(const coop_burst_receiver *receiver,
                                 const coop_burst_timing *timing, bool inverted,
                                 coop_complex *symbols, size_t count);

COOP_END_C
