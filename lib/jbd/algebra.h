// SPDX-License-Identifier: GPL-3.0-or-later
// Codewords and PSK on vectors of subcarriers. `code` is a constant wherever these are used.
#pragma once

#include "core/simd.h"
#include "jbd/kernels.h"

/// Calls function(code, layout, ...) with the layout's code as a constant.
#define WITH_CODE(function, layout, ...)                                                           \
    ((layout)->code == COOP_JBD_CODE_NONE ? function(COOP_JBD_CODE_NONE, layout, __VA_ARGS__)      \
     : (layout)->code == COOP_JBD_CODE_ALAMOUTI                                                    \
         ? function(COOP_JBD_CODE_ALAMOUTI, layout, __VA_ARGS__)                                   \
     : (layout)->code == COOP_JBD_CODE_REAL2 ? function(COOP_JBD_CODE_REAL2, layout, __VA_ARGS__)  \
                                             : function(COOP_JBD_CODE_REAL4, layout, __VA_ARGS__))

INLINE vc cell_load(coop_jbd_grid grid, size_t carrier, size_t row)
{
    const float *cell = coop_jbd_cell(grid, carrier, row);
    return (vc){vf_load(cell), vf_load(cell + COOP_JBD_TILE)};
}

INLINE void cell_store(coop_jbd_grid grid, size_t carrier, size_t row, vc x)
{
    float *cell = coop_jbd_cell(grid, carrier, row);
    vf_store(cell, x.re);
    vf_store(cell + COOP_JBD_TILE, x.im);
}

INLINE vc vc_select(vi mask, vc yes, vc no)
{
    return (vc){vf_select(mask, yes.re, no.re), vf_select(mask, yes.im, no.im)};
}

INLINE vc conjugate_if(bool wanted, vc x)
{
    return (vc){x.re, wanted ? -x.im : x.im};
}

/// The T blocks of one group.
typedef struct {
    vc at[COOP_JBD_MAX_GROUP];
} vgroup;

#define FOR_BLOCKS(t, code) FOR_UNROLLED (int t = 0; (t) < coop_jbd_group(code); (t)++)

INLINE vgroup group_load(int code, coop_jbd_grid grid, size_t carrier, size_t index)
{
    vgroup x = {0};
    FOR_BLOCKS (t, code)
        x.at[t] = cell_load(grid, carrier, index * coop_jbd_group(code) + t);
    return x;
}

INLINE void group_store(int code, coop_jbd_grid grid, size_t carrier, size_t index, vgroup x)
{
    FOR_BLOCKS (t, code)
        cell_store(grid, carrier, index * coop_jbd_group(code) + t, x.at[t]);
}

INLINE vgroup group_all(int code, vf value)
{
    vgroup x = {0};
    FOR_BLOCKS (t, code)
        x.at[t].re = value;
    return x;
}

INLINE vgroup group_scale(int code, vgroup x, vf scale)
{
    FOR_BLOCKS (t, code)
        x.at[t] = vc_scale(x.at[t], scale);
    return x;
}

/// a + scale b
INLINE vgroup group_add(int code, vgroup a, vf scale, vgroup b)
{
    FOR_BLOCKS (t, code)
        a.at[t] = vc_add(a.at[t], vc_scale(b.at[t], scale));
    return a;
}

INLINE vgroup group_subtract(int code, vgroup a, vgroup b)
{
    FOR_BLOCKS (t, code)
        a.at[t] = vc_subtract(a.at[t], b.at[t]);
    return a;
}

INLINE vf group_norm(int code, vgroup x)
{
    vf sum = vc_norm(x.at[0]);
    FOR_UNROLLED (int t = 1; t < coop_jbd_group(code); t++)
        sum += vc_norm(x.at[t]);
    return sum;
}

/// Starts or continues a sum with a term that has the sign of entry (row, column).
INLINE vc accumulate(bool first, vc sum, int row, int column, vc term)
{
    if (first)
        return coop_jbd_negates(row, column) ? (vc){-term.re, -term.im} : term;
    return coop_jbd_negates(row, column) ? vc_subtract(sum, term) : vc_add(sum, term);
}

/// Entry (row, column) of the codeword of x without its sign, or its conjugate, times v.
INLINE vc times_entry(int code, vgroup x, int row, int column, bool conjugate, vc v)
{
    const vc entry = x.at[row ^ column];
    if (code == COOP_JBD_CODE_REAL2 || code == COOP_JBD_CODE_REAL4)
        return vc_scale(v, entry.re);
    return conjugate != (column == 1) ? vc_correlate(entry, v) : vc_multiply(entry, v);
}

/// D(x) v
INLINE vgroup code_apply(int code, vgroup x, vgroup v)
{
    vgroup y = {0};
    FOR_BLOCKS (t, code)
        FOR_BLOCKS (r, code)
            y.at[t] = accumulate(r == 0, y.at[t], t, r, times_entry(code, x, t, r, false, v.at[r]));
    return y;
}

/// D(x)^H y
INLINE vgroup code_undo(int code, vgroup x, vgroup y)
{
    vgroup v = {0};
    FOR_BLOCKS (r, code)
        FOR_BLOCKS (t, code)
            v.at[r] = accumulate(t == 0, v.at[r], t, r, times_entry(code, x, t, r, true, y.at[t]));
    return v;
}

/// The u for which Re(y^H D(x) v) is Re(x^H u), so that each symbol is decided alone.
INLINE vgroup code_match(int code, vgroup v, vgroup y)
{
    vgroup u = {0};
    FOR_BLOCKS (r, code)
        FOR_BLOCKS (t, code) {
            const vc term = conjugate_if(code == COOP_JBD_CODE_ALAMOUTI && r == 1,
                                         vc_correlate(v.at[r], y.at[t]));
            u.at[t ^ r] = accumulate(r == 0, u.at[t ^ r], t, r, term);
        }
    return u;
}

/// 1 / sqrt(T), which makes a codeword unitary.
INLINE float code_scale(int code)
{
    return code == COOP_JBD_CODE_NONE ? 1 : code == COOP_JBD_CODE_REAL4 ? 0.5F : 0.707106781F;
}

/// Gray labels, each bit in the top bit of a lane.
typedef struct {
    vu bit[3];
} vlabel;

#define COS_PI_8 0.923879533F
#define SIN_PI_8 0.382683432F

INLINE vlabel psk_label(int psk, vc x)
{
    if (psk == 2)
        return (vlabel){{(vu)x.re}};
    if (psk == 4)
        return (vlabel){{(vu)(x.re + x.im), (vu)(x.re - x.im)}};
    const vc turned = vc_multiply(x, (vc){vf_all(COS_PI_8), vf_all(SIN_PI_8)});
    return (vlabel){{(vu)turned.im, (vu)turned.re, (vu)(vf_abs(turned.re) - vf_abs(turned.im))}};
}

INLINE vc psk_point(int psk, vlabel label, float size)
{
    if (psk == 2)
        return (vc){vf_flip(vf_all(size), label.bit[0]), {0}};
    if (psk == 4) {
        const vf sum = vf_flip(vf_all(size / 2), label.bit[0]);
        const vf difference = vf_flip(vf_all(size / 2), label.bit[1]);
        return (vc){sum + difference, sum - difference};
    }
    const vi steep = (vi)label.bit[2] < 0;
    const vf large = vf_all(size * COS_PI_8), small = vf_all(size * SIN_PI_8);
    const vc turned = {vf_flip(vf_select(steep, small, large), label.bit[1]),
                       vf_flip(vf_select(steep, large, small), label.bit[0])};
    return vc_correlate((vc){vf_all(COS_PI_8), vf_all(SIN_PI_8)}, turned);
}

INLINE vc psk_slice(int psk, vc x)
{
    return psk_point(psk, psk_label(psk, x), 1);
}

/// The unitary codeword nearest to the symbols u.
INLINE vgroup code_slice(int code, int psk, vgroup u)
{
    const int order = code == COOP_JBD_CODE_REAL2 || code == COOP_JBD_CODE_REAL4 ? 2 : psk;
    FOR_BLOCKS (t, code)
        u.at[t] = psk_point(order, psk_label(order, u.at[t]), code_scale(code));
    return u;
}

/// The gains of a path during one group.
INLINE vgroup path_at(int code, const coop_jbd_path *path, size_t carrier, size_t index)
{
    vgroup gains = group_load(code, path->gains, carrier, 0);
    FOR_UNROLLED (int j = 1; j < COOP_JBD_MAX_TERMS; j++)
        if (j < path->terms)
            gains = group_add(code, gains, vf_all(path->polynomials[index][j]),
                              group_load(code, path->gains, carrier, j));
    return gains;
}
