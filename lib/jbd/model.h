// SPDX-License-Identifier: GPL-3.0-or-later
// What follows from a resolved configuration.
#pragma once

#include "core/support.h"

#include <coop/jbd.h>

enum { COOP_JBD_MAX_GROUP = 4 };

/// The receiver's table: the stages', without the choices that need the true channels.
extern const coop_table coop_jbd_blind_table;

/// T, the blocks of one codeword. It is also the number of branches of a channel estimate.
static inline int coop_jbd_group(int code)
{
    return code == COOP_JBD_CODE_NONE ? 1 : code == COOP_JBD_CODE_REAL4 ? 4 : 2;
}

/// In all of (21) to (24) and (B.2), entry (row, column) of the codeword of x is x[row ^ column]
/// with this sign. Relay r builds column r, so the matrix D of a vector is its codeword too.
static inline bool coop_jbd_negates(int row, int column)
{
    return (0x428E >> (4 * row + column)) & 1;
}

static inline bool coop_jbd_relay_conjugates(int code, int column)
{
    return code == COOP_JBD_CODE_NONE || (code == COOP_JBD_CODE_ALAMOUTI && column == 1);
}

static inline int coop_jbd_symbol_bits(int psk)
{
    return psk == 8 ? 3 : psk / 2;
}

static inline coop_ofdm_format coop_jbd_ofdm(const coop_jbd_config *c)
{
    return (coop_ofdm_format){c->subcarriers, c->prefix, c->guard, c->null_dc};
}

static inline size_t coop_jbd_carriers(const coop_jbd_config *c)
{
    const coop_ofdm_format format = coop_jbd_ofdm(c);
    return coop_ofdm_carriers(&format);
}

static inline size_t coop_jbd_frame_samples(const coop_jbd_config *c)
{
    return (size_t)c->blocks * (c->subcarriers + c->prefix);
}

static inline size_t coop_jbd_frame_symbols(const coop_jbd_config *c)
{
    return (c->blocks - coop_jbd_group(c->code)) * coop_jbd_carriers(c);
}

static inline size_t coop_jbd_frame_bits(const coop_jbd_config *c)
{
    return coop_jbd_frame_symbols(c) * coop_jbd_symbol_bits(c->psk);
}

/// Between a user and a relay, counted from 0. A short list repeats.
static inline int coop_jbd_delay(const coop_jbd_config *c, int user, int relay)
{
    const coop_ints *delays = user == COOP_JBD_USER_A ? &c->delay_a : &c->delay_b;
    return delays->at[relay % delays->count];
}

static inline double coop_jbd_noise_of(const coop_jbd_config *c)
{
    return coop_from_db(-c->snr_db) * (c->snr_axis == COOP_JBD_AXIS_USER ? 2.0 / 3 : 1);
}

/// P_r G_r of a gain that is fixed or average.
static inline double coop_jbd_constant_gain(const coop_jbd_config *c, double noise_power)
{
    return c->relay_power / (c->gain == COOP_JBD_GAIN_AVERAGE ? 2 * c->power + noise_power : 1);
}

/// The scheme's `theory`.
double coop_jbd_theory(const void *config);
