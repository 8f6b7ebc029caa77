// SPDX-License-Identifier: GPL-3.0-or-later
// Gray mapping on vectors. A label holds a symbol's bits, the first lowest.
//
// QAM has the bits of I, then those of Q. On each axis the first bit is the sign, and each later
// one says whether the point is in the inner half of what is left. 8-PSK has the two signs, then
// whether the point is nearer to the Q axis.
#pragma once

#include "core/bytes.h"
#include "core/simd.h"
#include "textbook/kernels.h"

enum { LABEL_ROOM = 8 * LANES };

INLINE vi load_labels(const uint8_t *bits, int symbol_bits, size_t count)
{
    if (symbol_bits == 1)
        return vi_load_bits(bits, count);
    // A label is read as eight bytes, which near the end of the caller's buffer would be too many.
    uint8_t padded[LABEL_ROOM];
    if (count < LANES + 8) {
        memset(padded, 0, sizeof padded);
        bits = memcpy(padded, bits, (count < LANES ? count : LANES) * symbol_bits);
    }
    vi labels = {0};
    FOR_UNROLLED (int lane = 0; lane < LANES; lane++)
        labels[lane] = (int32_t)coop_pack_byte(bits + lane * symbol_bits);
    return labels;
}

INLINE void store_labels(uint8_t *bits, vi labels, int symbol_bits, size_t count)
{
    if (symbol_bits == 1) {
        vi_store_bits(bits, labels, count);
        return;
    }
    uint8_t padded[LABEL_ROOM];
    uint8_t *to = count < LANES + 8 ? padded : bits;
    FOR_UNROLLED (int lane = 0; lane < LANES; lane++)
        coop_unpack_byte(labels[lane], to + lane * symbol_bits);
    if (to == padded)
        memcpy(bits, padded, (count < LANES ? count : LANES) * symbol_bits);
}

/// x where this bit of the label is 1, and -x where it is 0.
INLINE vf signed_by(vf x, vi labels, int bit)
{
    return vf_flip(x, (vu)~labels << (31 - bit));
}

/// An odd integer.
INLINE vf axis_level(vi labels, int axis_bits)
{
    vf size = vf_all(1);
    for (int bit = axis_bits - 1; bit > 0; bit--)
        size = (float)(1 << (axis_bits - bit)) - signed_by(size, labels, bit);
    return signed_by(size, labels, 0);
}

INLINE vi axis_label(vf x, vf step, int axis_bits)
{
    vi label = (x > 0) & 1;
    for (int bit = 1; bit < axis_bits; bit++) {
        x = step * (float)(1 << (axis_bits - bit)) - vf_abs(x);
        label |= (x > 0) & (1 << bit);
    }
    return label;
}

/// Of unit mean energy.
INLINE vc point_of(const coop_textbook_constants *k, vi labels)
{
    if (k->symbol_bits == 1)
        return (vc){axis_level(labels, 1), {0}};
    if (k->symbol_bits == 3) {
        const vf cosine = vf_all(0.92387953F), sine = vf_all(0.38268343F);
        const vi steep = (labels & 4) != 0;
        return (vc){signed_by(vf_select(steep, sine, cosine), labels, 0),
                    signed_by(vf_select(steep, cosine, sine), labels, 1)};
    }
    const int half = k->symbol_bits / 2;
    return (vc){axis_level(labels, half) * k->step, axis_level(labels >> half, half) * k->step};
}

/// The nearest point to z / gain.
INLINE vi label_of(const coop_textbook_constants *k, vc z, vf gain)
{
    if (k->symbol_bits == 1)
        return (z.re > 0) & 1;
    if (k->symbol_bits == 3)
        return ((z.re > 0) & 1) | ((z.im > 0) & 2) | ((vf_abs(z.im) > vf_abs(z.re)) & 4);
    const int half = k->symbol_bits / 2;
    return axis_label(z.re, gain * k->step, half) | axis_label(z.im, gain * k->step, half) << half;
}
