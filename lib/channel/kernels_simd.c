// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/kernels.h"
#include "core/simd_math.h"

typedef vu threefry_word;
#include "core/threefry.h"

/// Complex numbers per vector, where they stay interleaved.
enum { PAIRS = LANES / 2 };

/// xoshiro128++ (Blackman and Vigna, "Scrambled linear pseudorandom number generators").
INLINE vu next_word(vu s[4])
{
    const vu word = rotate_left(s[0] + s[3], 7) + s[0];
    const vu shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate_left(s[3], 11);
    return word;
}

/// -ln u, with u uniform on 2^39 levels: the angle's spare byte carries the tail to 7.4 sigma.
INLINE vf exponential(vu radius, vu angle)
{
    const vf fine = vf_from_vi((vi)(angle & 0xFF)) * 0x1p-39F + 0x1p-40F;
    return -vf_log(vf_from_vi((vi)(radius & INT32_MAX)) * 0x1p-31F + fine);
}

/// The angle covers half the circle, and the top bit of `radius` picks the half.
INLINE vc on_circle(vf length, vu radius, vu angle)
{
    const vf half_turns = vf_from_vi((vi)((angle & ~0xFFU) | 0x80)) * 0x1p-32F;
    return vc_scale(vc_half_turn(half_turns), vf_flip(length, radius));
}

/// A point at radius sqrt(-2 ln u) and a uniform angle has two independent Gaussian coordinates.
static void box_muller(const uint32_t *radius, const uint32_t *angle, float *cosine, float *sine,
                       size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        vu r, a;
        memcpy(&r, radius + i, sizeof r);
        memcpy(&a, angle + i, sizeof a);
        const vc pair = on_circle(vf_sqrt(2 * exponential(r, a)), r, a);
        vf_store(cosine + i, pair.re);
        vf_store(sine + i, pair.im);
    }
}

// Every instruction set runs the same 16 generators, seeded by counter for each tile. Three short
// loops overlap in the processor far better than one long chain.
static void gaussian_tile(coop_key key, uint64_t tile, float amplitude, coop_complex *out)
{
    enum { GENERATORS = 16, STEPS = COOP_NOISE_TILE / GENERATORS };
    for (int first = 0; first < GENERATORS; first += LANES) {
        vu state[4] = {(vu){0} + (uint32_t)tile, (vu){0} + (uint32_t)(tile >> 32),
                       (vu)vi_lane() + first, (vu){0} + 1};
        threefry(key, state);
        vu radius[STEPS], angle[STEPS];
        vf energy[STEPS];
        for (int step = 0; step < STEPS; step++) {
            radius[step] = next_word(state);
            angle[step] = next_word(state);
        }
        for (int step = 0; step < STEPS; step++)
            energy[step] = exponential(radius[step], angle[step]);
        // All the values are independent, so they need no interleaving to become I and Q.
        float *to = (float *)out + first;
        for (int step = 0; step < STEPS; step++, to += 2 * GENERATORS) {
            const vc pair = on_circle(vf_sqrt(energy[step]), radius[step], angle[step]);
            vf_store(to, pair.re * amplitude);
            vf_store(to + GENERATORS, pair.im * amplitude);
        }
    }
}

/// The recursion as a prefix sum within each vector, so that only the carry is serial.
static void ar1_tile(double leak, coop_complex before, coop_complex *samples)
{
    // In slow fading 1 - leak is lost in a float, so the carry is h - (1 - alpha^k) h.
    float powers[PAIRS + 1];
    vf carry_leak = {0};
    double power = 1;
    for (int k = 1; k <= PAIRS; k++) {
        power *= 1 - leak;
        powers[k] = (float)power;
        carry_leak[2 * k - 2] = carry_leak[2 * k - 1] = (float)(1 - power);
    }
    const vi part = vi_lane() & 1;
    vf carry = vf_permute(vf_load_some((const float *)&before, 2), part);
    for (float *at = (float *)samples; at < (float *)(samples + COOP_FADING_TILE); at += LANES) {
        vf sum = vf_load(at);
#pragma GCC unroll 3
        for (int lag = 1; lag < PAIRS; lag *= 2)
            sum += powers[lag] * vf_permute2((vf){0}, sum, vi_lane() + (LANES - 2 * lag));
        sum = carry + (sum - carry_leak * carry);
        vf_store(at, sum);
        carry = vf_permute(sum, part + (LANES - 2));
    }
}

static void jakes_filter(const coop_jakes_filters *filters, const coop_complex *white,
                         coop_complex *base)
{
    enum { VECTORS = 4 };
    _Static_assert(COOP_JAKES_TAPS % PAIRS == 0, "the taps must fill whole vectors");
    const vi zip = (vi_lane() >> 2) * 2 + (vi_lane() & 1) + (vi_lane() >> 1 & 1) * LANES;
    for (int first = 0; first < COOP_JAKES_SEGMENT / 2; first += VECTORS * PAIRS) {
        vf even[VECTORS] = {{0}}, odd[VECTORS] = {{0}};
        // Taps that lie a vector apart share all their inputs but one, which saves unaligned loads.
        for (int lane = 0; lane < PAIRS; lane++) {
            const float *from = (const float *)(white + first + lane);
            vf x[VECTORS] = {{0}, vf_load(from), vf_load(from + LANES), vf_load(from + 2 * LANES)};
            from += (VECTORS - 1) * LANES;
#pragma GCC unroll 4
            for (int tap = lane; tap < COOP_JAKES_TAPS + lane; tap += PAIRS, from += LANES) {
                FOR_UNROLLED (int v = 0; v < VECTORS; v++) {
                    x[v] = v + 1 < VECTORS ? x[v + 1] : vf_load(from);
                    even[v] += filters->doppler[0][tap] * x[v];
                    odd[v] += filters->doppler[1][tap] * x[v];
                }
            }
        }
#pragma GCC unroll 4
        for (int v = 0; v < VECTORS; v++) {
            float *to = (float *)(base + 2 * (first + v * PAIRS));
            vf_store(to, vf_permute2(even[v], odd[v], zip));
            vf_store(to + LANES, vf_permute2(even[v], odd[v], zip + PAIRS));
        }
    }
}

static void jakes_fit(const coop_jakes_filters *filters, const coop_complex *base,
                      coop_complex *terms, size_t stride)
{
    for (int first = 0; first < COOP_JAKES_SEGMENT; first += PAIRS) {
        // About the middle of an interval, even terms have symmetric taps and odd ones the
        // opposite.
        vf sums[COOP_JAKES_TERMS] = {{0}};
#pragma GCC unroll 8
        for (int tap = 0; tap < COOP_JAKES_SPAN / 2; tap++) {
            const vf early = vf_load((const float *)(base + first + tap));
            const vf late = vf_load((const float *)(base + first + COOP_JAKES_SPAN - 1 - tap));
#pragma GCC unroll 8
            for (int t = 0; t < COOP_JAKES_TERMS; t++)
                sums[t] += filters->resampler[t][tap] * (t % 2 ? early - late : early + late);
        }
#pragma GCC unroll 8
        for (int t = 0; t < COOP_JAKES_TERMS; t++)
            vf_store((float *)(terms + t * stride + first), sums[t]);
    }
}

/// `reach` is how many vectors of intervals one vector of samples can fall in.
INLINE void evaluate_tile(const coop_complex *terms, size_t stride, uint64_t phase, uint64_t step,
                          coop_complex *out, int reach)
{
    enum { FRACTION_BITS = 26, DROPPED_BITS = 32 - FRACTION_BITS };
    const vi offsets = (vi_lane() >> 1) * (int32_t)(step >> DROPPED_BITS);
    for (int i = 0; i < COOP_FADING_TILE; i += PAIRS, phase += PAIRS * step) {
        const vi position = offsets + (int32_t)((uint32_t)phase >> DROPPED_BITS);
        const vi index = (position >> FRACTION_BITS) * 2 + (vi_lane() & 1);
        const vf x = vf_from_vi(position & ((1 << FRACTION_BITS) - 1)) * 0x1p-26F - 0.5F;
        vf sum = {0};
#pragma GCC unroll 8
        for (int t = COOP_JAKES_TERMS - 1; t >= 0; t--) {
            const float *from = (const float *)(terms + t * stride + (phase >> 32));
            const vf term = reach == 1 ? vf_permute(vf_load(from), index)
                                       : vf_permute2(vf_load(from), vf_load(from + LANES), index);
            sum = t == COOP_JAKES_TERMS - 1 ? term : sum * x + term;
        }
        vf_store((float *)(out + i), sum);
    }
}

static void jakes_tile(const coop_complex *terms, size_t stride, uint64_t phase, uint64_t step,
                       coop_complex *out)
{
    if (step >> 32 == 0)
        evaluate_tile(terms, stride, phase, step, out, 1);
    else
        evaluate_tile(terms, stride, phase, step, out, 2);
}

static void affine(const coop_complex *in, float scale, float offset, coop_complex *out,
                   size_t count)
{
    const vf real_offset = vf_from_vi(~vi_lane() & 1) * offset;
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const size_t left = 2 * count - i;
        vf_store_some((float *)out + i,
                      vf_load_some((const float *)in + i, left) * scale + real_offset, left);
    }
}

static void multiply_add(const coop_complex *gain, const coop_complex *in, coop_complex *out,
                         size_t count)
{
    const vu real_lanes = (vu)~vi_lane() << 31;
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const size_t left = 2 * count - i;
        const vf h = vf_load_some((const float *)gain + i, left);
        const vf x = vf_load_some((const float *)in + i, left);
        vf sum = vf_load_some((float *)out + i, left);
        sum += vf_permute(h, vi_lane() & ~1) * x;
        sum += vf_permute(h, vi_lane() | 1) * vf_flip(vf_permute(x, vi_lane() ^ 1), real_lanes);
        vf_store_some((float *)out + i, sum, left);
    }
}

static void scale_add(float scale, const coop_complex *in, coop_complex *out, size_t count)
{
    for (size_t i = 0; i < 2 * count; i += LANES) {
        const size_t left = 2 * count - i;
        const vf x = vf_load_some((const float *)in + i, left);
        vf_store_some((float *)out + i, vf_load_some((float *)out + i, left) + scale * x, left);
    }
}

/// Marsaglia and Tsang, "A simple method for generating gamma variables". A complex Gaussian's
/// power is the -ln u that their test needs, and its phase is independent of that.
static void nakagami_trials(float m, coop_complex *gaussians)
{
    const float d = (m < 1 ? m + 1 : m) - 1.0F / 3, c = __builtin_sqrtf(2 / (9 * d));
    for (coop_complex *at = gaussians; at < gaussians + COOP_NAKAGAMI_TRIALS; at += LANES) {
        const vc carrier = vc_load_some(at, LANES);
        const vf x = vc_load_some(at + COOP_NAKAGAMI_TRIALS, LANES).re; // of variance 1/2
        const vf threshold = vf_max(vc_norm(carrier), vf_all(1e-30F));
        const vf root = vf_max(1 + c * x, vf_all(1e-10F)), v = root * root * root;
        const vi accepted = x * x + d * (1 - v + vf_log(v)) + threshold > 0;
        vf power = v * (d / m);
        if (m < 1)
            power *= vf_exp(vc_norm(vc_load_some(at + 2 * COOP_NAKAGAMI_TRIALS, LANES)) / -m);
        const vf scale = vf_select(accepted, vf_sqrt(power / threshold), (vf){0});
        vc_store_some(at, vc_scale(carrier, scale), LANES);
    }
}

const coop_channel_kernels COOP_SIMD_EXPORT(coop_channel_kernels) = {
    gaussian_tile, box_muller, ar1_tile,     jakes_filter, jakes_fit,
    jakes_tile,    affine,     multiply_add, scale_add,    nakagami_trials};
