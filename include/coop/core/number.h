// SPDX-License-Identifier: GPL-3.0-or-later
// Numbers as people type them, such as 2.4M, 915 MHz or 10 dB. docs/inputs.md lists the forms.
#pragma once

#include <coop/core/param.h>

COOP_BEGIN_DECLS

/// What a number measures, which decides the units and SI prefixes that may follow it.
typedef enum {
    COOP_UNIT_NONE,
    COOP_UNIT_COUNT,
    COOP_UNIT_DECIBEL,
    COOP_UNIT_HERTZ,
    COOP_UNIT_SECOND,
    COOP_UNIT_PPM
} coop_unit;

/// One typed number as the C locale writes it, with every digit kept: "2.4 MS/s" gives "2.4e6".
/// Text that is no number, has another unit, or can be read in two ways gives "" and an error.
coop_text coop_number_plain(const char *text, coop_unit unit, coop_error *error);

/// The unit of a numeric parameter: its name ends in _db, _hz, _s, _ppm, rate or frequency.
coop_unit coop_param_unit(const coop_param *param);

COOP_END_DECLS
