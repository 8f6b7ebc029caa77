// SPDX-License-Identifier: GPL-3.0-or-later
// A payload while it is being refined, and the gains that its pilots give.
#pragma once

#include "air/format.h"
#include "core/support.h"

typedef struct {
    const coop_air_format *format;
    const coop_air_alphabet *alphabet; ///< NULL if unknown, and without pilots
    coop_complex *symbols;             ///< `count`, pilots among them, in noise of power 1
    size_t count, pilots;
    coop_complex *gains;    ///< at each symbol
    double power;           ///< their mean
    size_t side;            ///< a gain is the mean of the pilots within this many
    double _Complex *sums;  ///< of the gains that the pilots before each show
    coop_complex *spare[2]; ///< these have room for a whole burst
    float *reals[5];
} coop_air_payload;

/// Check the pool afterwards. The caller sets the members from `alphabet` to `pilots`.
void coop_air_payload_init(coop_air_payload *payload, const coop_air_format *format,
                           size_t max_symbols, coop_pool *pool);

static inline size_t coop_air_pilot_place(const coop_air_payload *payload, size_t pilot)
{
    return coop_min_size(pilot * COOP_AIR_PILOT_SPACING, payload->count - 1);
}

static inline float coop_air_pilot(const coop_air_payload *payload, size_t pilot)
{
    return (float)payload->format->signs[COOP_AIR_HEADER_SYMBOLS + pilot];
}

/// Sets the members from `gains` to `sums`.
void coop_air_follow_pilots(coop_air_payload *payload);

/// Brings symbols in noise of this power to noise of power 1, and follows any pilots anew.
void coop_air_scale(coop_air_payload *payload, double noise);

/// The mean of each symbol of the payload's alphabet, given these values and gains. Returns
/// their mean variance.
float coop_air_soften(const coop_air_payload *payload, const coop_complex *symbols,
                      const coop_complex *gains, double noise, coop_complex *means);

/// Closes the symbols and the gains up over the pilots.
void coop_air_drop_pilots(coop_air_payload *payload);
