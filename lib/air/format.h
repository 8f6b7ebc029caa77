// SPDX-License-Identifier: GPL-3.0-or-later
// What the transmitter and the receiver agree on.
#pragma once

#include "air/kernels.h"

#include <coop/air/burst.h>
#include <coop/fec.h>

#include <complex.h>

enum {
    COOP_AIR_PREAMBLE = 2 * COOP_AIR_CHIRP,
    COOP_AIR_HEADER_STEPS = 8 * COOP_BURST_HEADER_BYTES + 4,
    COOP_AIR_HEADER_SYMBOLS = 3 * COOP_AIR_HEADER_STEPS,
    COOP_AIR_PILOT_SPACING = 16,
    COOP_AIR_MAX_PILOTS = COOP_BURST_MAX_PAYLOAD / (COOP_AIR_PILOT_SPACING - 1) + 2
};

/// A chirp's frequency moves by this many cycles per symbol in each symbol.
#define COOP_AIR_SWEEP (0.75 / COOP_AIR_CHIRP)
#define COOP_AIR_ROLL_OFF 0.35
/// How far off a carrier is looked for, in cycles per sample.
#define COOP_AIR_MAX_CARRIER 0.16

typedef struct {
    const coop_air_kernels *kernels;
    coop_complex preamble[COOP_AIR_PREAMBLE];
    /// +-1: the cover of the header's symbols, then the pilots.
    int8_t signs[COOP_AIR_HEADER_SYMBOLS + COOP_AIR_MAX_PILOTS];
    coop_trellis trellis;
} coop_air_format;

/// Also checks the arguments that both ends are created with.
coop_status coop_air_format_init(coop_air_format *format, int samples_per_symbol,
                                 size_t max_symbols, coop_error *error);

/// The root raised cosine of unit energy, `time` symbols from its centre.
double coop_air_pulse(double time);

/// Which symbol of the header carries copy 0 (the bit), 1 or 2 (its parity) of a trellis step.
static inline int coop_air_header_place(int step, int copy)
{
    return (3 * step + copy) * 37 % COOP_AIR_HEADER_SYMBOLS;
}

/// Writes the COOP_BURST_HEAD symbols that start a burst.
void coop_air_head(const coop_air_format *format, const coop_burst_header *header,
                   coop_complex *symbols);

/// A pilot comes first, and one follows every run of data, also a short last one.
static inline size_t coop_air_pilot_count(size_t payload)
{
    return (payload + COOP_AIR_PILOT_SPACING - 2) / (COOP_AIR_PILOT_SPACING - 1) + 1;
}

static inline float coop_air_power(coop_complex x)
{
    return crealf(x) * crealf(x) + cimagf(x) * cimagf(x);
}
