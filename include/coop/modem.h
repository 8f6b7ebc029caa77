// SPDX-License-Identifier: GPL-3.0-or-later
// Modulation that no one scheme owns: OFDM, direct-sequence spreading and resampling.
#pragma once

#include <coop/modem/ofdm.h>
#include <coop/modem/resampler.h>
#include <coop/modem/spreading.h>

COOP_BEGIN_DECLS

extern const coop_module coop_modem_module;

COOP_END_DECLS
