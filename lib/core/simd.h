// SPDX-License-Identifier: GPL-3.0-or-later
// Vector types for *_simd.c files, as wide as the instruction set that they are compiled for.
//
// A result must not depend on the lane that it falls in, or it would depend on the chunk size. So
// finish a loop with the `_some` loads and stores, never with a scalar copy of its body.
#pragma once

#include "core/dispatch.h"

#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#if defined(COOP_BUILD_AVX512)
#define LANES 16
#define COOP_SIMD_EXPORT(name) name##_avx512
#define X86(operation) _mm512_##operation
#elif defined(COOP_BUILD_AVX2)
#define LANES 8
#define COOP_SIMD_EXPORT(name) name##_avx2
#define X86(operation) _mm256_##operation
#else
#define LANES 4
#define COOP_SIMD_EXPORT(name) name##_generic
#ifdef __x86_64__
#define X86(operation) _mm_##operation
#endif
#endif

// Inlined, unrolled and instrumented as well, the kernels take minutes to compile.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define INLINE static inline
#define FOR_UNROLLED(...) for (__VA_ARGS__)
#else
#define INLINE static inline __attribute__((always_inline))
/// For a loop whose length is a constant once it is inlined.
#define FOR_UNROLLED(...) _Pragma("GCC unroll 32") for (__VA_ARGS__)
#endif

typedef float vf __attribute__((vector_size(4 * LANES)));
typedef int32_t vi __attribute__((vector_size(4 * LANES)));
typedef uint32_t vu __attribute__((vector_size(4 * LANES)));
typedef uint8_t vbits __attribute__((vector_size(LANES)));

/// LANES complex numbers.
typedef struct {
    vf re, im;
} vc;

INLINE vf vf_all(float x)
{
    return x - (vf){0};
}

/// 0, 1, 2, ...
INLINE vi vi_lane(void)
{
#if LANES == 16
    return (vi){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
#elif LANES == 8
    return (vi){0, 1, 2, 3, 4, 5, 6, 7};
#else
    return (vi){0, 1, 2, 3};
#endif
}

INLINE vf vf_from_vi(vi x)
{
    return __builtin_convertvector(x, vf);
}

INLINE vf vf_load(const float *from)
{
    vf x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void vf_store(float *to, vf x)
{
    memcpy(to, &x, sizeof x);
}

/// Loads min(count, LANES) floats; the other lanes are zero.
INLINE vf vf_load_some(const float *from, size_t count)
{
    if (__builtin_expect(count >= LANES, 1))
        return vf_load(from);
#if LANES == 16
    return _mm512_maskz_loadu_ps((__mmask16)((1U << count) - 1), from);
#else
    float lanes[LANES] = {0};
    memcpy(lanes, from, count * sizeof(float));
    return vf_load(lanes);
#endif
}

INLINE void vf_store_some(float *to, vf x, size_t count)
{
    if (__builtin_expect(count >= LANES, 1)) {
        vf_store(to, x);
        return;
    }
#if LANES == 16
    _mm512_mask_storeu_ps(to, (__mmask16)((1U << count) - 1), x);
#else
    float lanes[LANES];
    vf_store(lanes, x);
    memcpy(to, lanes, count * sizeof(float));
#endif
}

/// The lowest bit of min(count, LANES) bytes, one per lane.
INLINE vi vi_load_bits(const uint8_t *from, size_t count)
{
    uint8_t lanes[16] = {0};
    if (__builtin_expect(count >= LANES, 1))
        memcpy(lanes, from, LANES);
    else
        memcpy(lanes, from, count);
#if LANES == 16
    return (vi)_mm512_cvtepu8_epi32(_mm_loadu_si128((const __m128i *)lanes)) & 1;
#elif LANES == 8
    return (vi)_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)lanes)) & 1;
#else
    return (vi){lanes[0], lanes[1], lanes[2], lanes[3]} & 1;
#endif
}

/// Stores the lowest bit of min(count, LANES) lanes, such as those of a comparison, as bytes.
INLINE void vi_store_bits(uint8_t *to, vi x, size_t count)
{
#if LANES == 8
    const __m256i bits = (__m256i)(x & 1);
    const __m128i halves =
        _mm_packs_epi32(_mm256_castsi256_si128(bits), _mm256_extracti128_si256(bits, 1));
    const int64_t bytes = _mm_cvtsi128_si64(_mm_packs_epi16(halves, halves));
#else
    const vbits bytes = __builtin_convertvector(x & 1, vbits);
#endif
    if (__builtin_expect(count >= LANES, 1)) {
        memcpy(to, &bytes, LANES);
    } else {
        uint8_t lanes[LANES];
        memcpy(lanes, &bytes, LANES);
        memcpy(to, lanes, count);
    }
}

/// Lane i is lane index[i] of a followed by b.
INLINE vf vf_permute2(vf a, vf b, vi index)
{
#ifdef __clang__
    vf x = {0};
    for (int i = 0; i < LANES; i++)
        x[i] = index[i] & LANES ? b[index[i] & (LANES - 1)] : a[index[i] & (LANES - 1)];
    return x;
#else
    return __builtin_shuffle(a, b, index);
#endif
}

INLINE vf vf_permute(vf a, vi index)
{
#ifdef __clang__
    return vf_permute2(a, a, index);
#else
    return __builtin_shuffle(a, index);
#endif
}

/// `mask` is the result of a comparison.
INLINE vf vf_select(vi mask, vf yes, vf no)
{
    return (vf)((mask & (vi)yes) | (~mask & (vi)no));
}

INLINE vf vf_abs(vf x)
{
    return (vf)((vi)x & INT32_MAX);
}

/// Negates x where the top bit of `sign` is set.
INLINE vf vf_flip(vf x, vu sign)
{
    return (vf)((vu)x ^ (sign & 0x80000000U));
}

/// Gives b where either is NaN, on every instruction set; so does vf_min.
INLINE vf vf_max(vf a, vf b)
{
#ifdef X86
    return X86(max_ps)(a, b);
#else
    return vf_select(a > b, a, b);
#endif
}

INLINE vf vf_min(vf a, vf b)
{
#ifdef X86
    return X86(min_ps)(a, b);
#else
    return vf_select(a < b, a, b);
#endif
}

/// Limits x to +-limit, and turns NaN into 0.
INLINE vf vf_clamp(vf x, float limit)
{
    const vf bounded = vf_min(vf_max(x, vf_all(-limit)), vf_all(limit));
    return (vf)((vi)bounded & (vf_abs(x) >= 0));
}

INLINE vf vf_sqrt(vf x)
{
#if defined(X86)
    return X86(sqrt_ps)(x);
#elif defined(__aarch64__)
    return vsqrtq_f32(x);
#else
    for (int i = 0; i < LANES; i++)
        x[i] = __builtin_sqrtf(x[i]);
    return x;
#endif
}

INLINE float vf_sum(vf x)
{
#pragma GCC unroll 4
    for (int step = LANES / 2; step > 0; step /= 2)
        x += vf_permute(x, vi_lane() ^ step);
    return x[0];
}

/// Loads min(count, LANES) complex numbers, and parts real from imaginary.
INLINE vc vc_load_some(const coop_complex *from, size_t count)
{
    const float *floats = (const float *)from;
    const vf low = vf_load_some(floats, 2 * count);
    const vf high = 2 * count > LANES ? vf_load_some(floats + LANES, 2 * count - LANES) : (vf){0};
    return (vc){vf_permute2(low, high, 2 * vi_lane()), vf_permute2(low, high, 2 * vi_lane() + 1)};
}

INLINE void vc_store_some(coop_complex *to, vc x, size_t count)
{
    float *floats = (float *)to;
    const vi zip = (vi_lane() >> 1) + (vi_lane() & 1) * LANES;
    vf_store_some(floats, vf_permute2(x.re, x.im, zip), 2 * count);
    if (2 * count > LANES)
        vf_store_some(floats + LANES, vf_permute2(x.re, x.im, zip + LANES / 2), 2 * count - LANES);
}

INLINE vc vc_add(vc a, vc b)
{
    return (vc){a.re + b.re, a.im + b.im};
}

INLINE vc vc_subtract(vc a, vc b)
{
    return (vc){a.re - b.re, a.im - b.im};
}

INLINE vc vc_scale(vc a, vf scale)
{
    return (vc){a.re * scale, a.im * scale};
}

INLINE vc vc_multiply(vc a, vc b)
{
    return (vc){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/// Re(conj(a) b)
INLINE vf vc_dot(vc a, vc b)
{
    return a.re * b.re + a.im * b.im;
}

/// conj(a) b
INLINE vc vc_correlate(vc a, vc b)
{
    return (vc){vc_dot(a, b), a.re * b.im - a.im * b.re};
}

INLINE vf vc_norm(vc a)
{
    return vc_dot(a, a);
}
