// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/algebra.h"

static void put_row(const coop_complex *in, size_t carriers, bool conjugate, coop_jbd_grid grid,
                    size_t row)
{
    for (size_t k = 0; k < carriers; k += LANES)
        cell_store(grid, k, row, conjugate_if(conjugate, vc_load_some(in + k, carriers - k)));
}

static void get_row(coop_jbd_grid grid, size_t row, bool conjugate, coop_complex *out,
                    size_t carriers)
{
    for (size_t k = 0; k < carriers; k += LANES)
        vc_store_some(out + k, conjugate_if(conjugate, cell_load(grid, k, row)), carriers - k);
}

/// A block's bits lie in planes: the first bit of every carrier, then the second, then the third.
INLINE vlabel load_label(const uint8_t *bits, const uint8_t *flips, int planes, size_t carriers,
                         size_t block, size_t k)
{
    vlabel label = {0};
    FOR_UNROLLED (int b = 0; b < 3; b++) {
        const size_t first = (block * planes + b) * carriers + k;
        if (b < planes)
            label.bit[b] =
                (vu)(vi_load_bits(bits + first, carriers - k) ^ vi_load_bits(flips + first, LANES))
                << 31;
    }
    return label;
}

/// Each group is its data's codeword times the group before, or, with a pilot, times the first.
INLINE void encode_as(int code, const coop_jbd_layout *layout, coop_jbd_signature signature,
                      const uint8_t *bits, coop_jbd_grid sent)
{
    const coop_jbd_layout l = *layout;
    const int planes = coop_jbd_symbol_bits(l.psk);
    for (size_t k = 0; k < l.carriers; k += LANES) {
        vgroup state = group_all(code, vf_load(signature.reference + k));
        group_store(code, sent, k, 0, state);
        for (size_t m = 1; m < l.groups; m++) {
            vgroup x = {0};
            FOR_BLOCKS (t, code) {
                const vlabel label = load_label(bits, signature.flips, planes, l.carriers,
                                                (m - 1) * coop_jbd_group(code) + t, k);
                x.at[t] = psk_point(l.psk, label, code_scale(code));
            }
            const vgroup next = code_apply(code, x, state);
            group_store(code, sent, k, m, next);
            if (!l.pilot)
                state = next;
        }
    }
}

static void encode(const coop_jbd_layout *layout, const coop_jbd_signature *signature,
                   const uint8_t *bits, coop_jbd_grid sent)
{
    WITH_CODE(encode_as, layout, *signature, bits, sent);
}

static void decide(const coop_jbd_layout *layout, const coop_jbd_signature *signature,
                   coop_jbd_grid symbols, uint8_t *bits)
{
    const coop_jbd_layout l = *layout;
    const uint8_t *flips = signature->flips;
    const int planes = coop_jbd_symbol_bits(l.psk);
    for (size_t k = 0; k < l.carriers; k += LANES)
        for (size_t block = 0; block < symbols.rows; block++) {
            const vlabel label = psk_label(l.psk, cell_load(symbols, k, block));
            FOR_UNROLLED (int b = 0; b < 3; b++) {
                const size_t first = (block * planes + b) * l.carriers + k;
                if (b < planes)
                    vi_store_bits(bits + first,
                                  (vi)(label.bit[b] >> 31) ^ vi_load_bits(flips + first, LANES),
                                  l.carriers - k);
            }
        }
}

static void forward(const coop_complex *body, size_t size, size_t prefix, float factor, bool mirror,
                    coop_complex *out)
{
    const float *from = (const float *)body;
    float *to = (float *)(out + prefix);
    if (mirror) {
        // Sample n comes from (size - n) mod size. The last vector overlaps the one before it.
        const vi reversed = (LANES - 1 - vi_lane()) ^ 1;
        const vf factors = vf_flip(vf_all(factor), (vu)vi_lane() << 31);
        to[0] = factor * from[0];
        to[1] = -factor * from[1];
        for (size_t i = 2; i < 2 * size; i += LANES) {
            const size_t at = coop_min_size(i, 2 * size - LANES);
            vf_store(to + at,
                     vf_permute(vf_load(from + 2 * size + 2 - LANES - at), reversed) * factors);
        }
    } else {
        for (size_t i = 0; i < 2 * size; i += LANES)
            vf_store_some(to + i, vf_load_some(from + i, 2 * size - i) * factor, 2 * size - i);
    }
    memcpy(out, out + size, prefix * sizeof *out);
}

static float energy(const float *values, size_t count)
{
    vf sum = {0};
    for (size_t i = 0; i < count; i += LANES) {
        const vf x = vf_load_some(values + i, count - i);
        sum += x * x;
    }
    return vf_sum(sum);
}

const coop_jbd_frame_kernels COOP_SIMD_EXPORT(coop_jbd_frame_kernels) = {put_row, get_row, encode,
                                                                         decide,  forward, energy};
