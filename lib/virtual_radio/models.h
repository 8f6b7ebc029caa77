// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <coop/radio_models.h>

#define COOP_RADIO_NAMES "ideal|hackrf|rtlsdr|airspy|pluto|lime|bladerf|b200"

/// Indexed by coop_radio_kind.
extern const coop_radio_model coop_radio_models[];

/// The samples that its receiver hands over at once, at this rate.
int coop_radio_receive_buffer(const coop_radio_model *model, double rate);
