// SPDX-License-Identifier: GPL-3.0-or-later
// The source, the relay and the Alamouti code.
#include "core/simd.h"
#include "nssc/kernels.h"

#include <float.h>
#include <math.h>

/// The top bit of `strong` and `weak` is set where that layer is negative.
INLINE vf superpose(const float amplitude[2], vu strong, vu weak)
{
    return vf_flip(vf_all(amplitude[0]), strong) + vf_flip(vf_all(amplitude[1]), weak);
}

/// The source's codeword in (1): alpha1 s1 + alpha2 s2 on each axis.
static void modulate(const coop_nssc_points *points, const uint8_t *strong, const uint8_t *weak,
                     coop_complex *out, size_t count)
{
    const coop_nssc_points p = *points;
    const size_t bits = count * p.axes;
    for (size_t i = 0; i < bits; i += LANES) {
        const size_t left = bits - i;
        const vf level = superpose(p.alpha, ~(vu)vi_load_bits(strong + i, left) << 31,
                                   ~(vu)vi_load_bits(weak + i, left) << 31);
        if (p.axes == 2)
            vf_store_some((float *)out + i, level, left);
        else
            vc_store_some(out + i, (vc){level, {0}}, left);
    }
}

/// The thresholds of the four points are 0 and +-`edge`.
INLINE vf remap(const float beta[2], vf matched, vf edge)
{
    const vu negative = (vu)(matched < 0);
    return superpose(beta, negative, negative ^ (vu)(vf_abs(matched) <= edge));
}

/// Slices conj(h) y to the nearest source point, and sends its layers as the codeword in (2).
static void forward(const coop_nssc_points *points, const coop_complex *heard,
                    const coop_complex *gain, coop_complex *out, size_t count)
{
    const coop_nssc_points p = *points;
    for (size_t i = 0; i < count; i += LANES) {
        const size_t left = count - i;
        const vc h = vc_load_some(gain + i, left);
        const vc matched = vc_correlate(h, vc_load_some(heard + i, left));
        const vf edge = p.alpha[0] * vc_norm(h);
        const vc sent = {remap(p.beta, matched.re, edge),
                         p.axes == 2 ? remap(p.beta, matched.im, edge) : (vf){0}};
        vc_store_some(out + i, sent, left);
    }
}

/// Exchanges the two slots of each pair.
INLINE vc partner(vc x)
{
    return (vc){vf_permute(x.re, vi_lane() ^ 1), vf_permute(x.im, vi_lane() ^ 1)};
}

INLINE vc by_slot(vc first, vc second)
{
    const vi is_first = (vi_lane() & 1) == 0;
    return (vc){vf_select(is_first, first.re, second.re), vf_select(is_first, first.im, second.im)};
}

/// For a pair (a, b), the first antenna sends a, -conj(b) and the second b, conj(a), each at half
/// the power.
static void alamouti_encode(const coop_complex *in, coop_complex *first, coop_complex *second,
                            size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        const size_t left = count - i;
        const vc own = vc_scale(vc_load_some(in + i, left), vf_all((float)M_SQRT1_2));
        const vc other = partner(own);
        vc_store_some(first + i, by_slot(own, (vc){-own.re, own.im}), left);
        vc_store_some(second + i, by_slot(other, (vc){other.re, -other.im}), left);
    }
}

/// The code's matched filter, scaled so that the noise keeps its power.
static void alamouti_combine(const coop_complex *in, const coop_complex *first_gain,
                             const coop_complex *second_gain, coop_complex *out, coop_complex *gain,
                             size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        const size_t left = count - i;
        const vc y = vc_load_some(in + i, left);
        const vc h1 = vc_load_some(first_gain + i, left), h2 = vc_load_some(second_gain + i, left);
        // A codeword leaves antenna 1 in its own slot, and antenna 2 in its partner's.
        const vc own = vc_correlate(h1, y), other = partner(vc_correlate(h2, y));
        const vc matched = by_slot((vc){own.re + other.re, own.im - other.im},
                                   (vc){other.re - own.re, other.im + own.im});
        const vf norm = vf_sqrt(vc_norm(h1) + vf_permute(vc_norm(h2), vi_lane() ^ 1));
        vc_store_some(out + i, vc_scale(matched, 1 / vf_max(norm, vf_all(FLT_MIN))), left);
        vc_store_some(gain + i, (vc){norm * (float)M_SQRT1_2, {0}}, left);
    }
}

const coop_nssc_kernels COOP_SIMD_EXPORT(coop_nssc_kernels) = {modulate, forward, alamouti_encode,
                                                               alamouti_combine};
