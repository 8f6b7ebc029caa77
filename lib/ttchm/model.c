// SPDX-License-Identifier: GPL-3.0-or-later
#include "ttchm/model.h"

/// (11) and (12) on one axis: a = alpha / sqrt(2) and b = alpha delta1, which gives unit energy.
coop_ttchm_levels coop_ttchm_levels_of(double ratio)
{
    const double b = 1 / sqrt(2 * (1 + (1 + ratio) * (1 + ratio)));
    return (coop_ttchm_levels){(1 + ratio) * b, b};
}

static unsigned from_octal(int digits)
{
    return digits / 10 * 8 + digits % 10;
}

coop_turbo_code coop_ttchm_turbo_code(const coop_ttchm_config *c)
{
    coop_turbo_code code = {.bits = c->frame_bits + (c->crc ? COOP_CRC_BITS : 0),
                            .terminated = c->terminate,
                            .interleaver = c->interleaver,
                            .interleaver_seed = c->interleaver_seed};
    const unsigned feedback = from_octal(c->feedback), feedforward = from_octal(c->feedforward);
    coop_trellis_init(&code.trellis, feedback,
                      c->mapping == COOP_TTCHM_GRAY ? feedforward : feedforward ^ feedback, NULL);
    return code;
}

size_t coop_ttchm_symbols(const coop_ttchm_config *c)
{
    const coop_turbo_code code = coop_ttchm_turbo_code(c);
    return coop_turbo_pairs(&code);
}
