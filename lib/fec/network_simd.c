// SPDX-License-Identifier: GPL-3.0-or-later
// Runs the Benes network of shuffle.h, in place in its output.
#include "core/simd_lanes.h"
#include "fec/shuffle.h"

#if LANES >= 8

enum { VECTOR = sizeof(vinteger), GROUP = COOP_NETWORK_GROUP, STAGES = COOP_NETWORK_GROUP_STAGES };

/// Vectors `stride` apart, and the mask of their first pair in the next stage.
typedef struct {
    char *vectors;
    const uint8_t *masks;
    ptrdiff_t to_next_stage;
    size_t stride;
    bool words;
} subnetwork;

INLINE size_t mask_size(bool words)
{
    return words ? VECTOR / 16 : VECTOR / 8;
}

INLINE vinteger load(const void *from)
{
    vinteger x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void store(void *to, vinteger x)
{
    memcpy(to, &x, sizeof x);
}

INLINE vinteger permute_bytes(vinteger x, const uint8_t *indices)
{
    const int pieces = LANES / 4, piece = 4 / pieces;
    const vi lane = vi_lane(), exchange = lane % 4 / piece * 4 + lane / 4 * piece + lane % piece;
    x = (vinteger)vf_permute((vf)X86(shuffle_epi8)(x, load(indices)), exchange);
    return X86(shuffle_epi8)(x, load(indices + VECTOR));
}

/// The permutations inside the group of vectors from the one numbered `first`.
INLINE void permute_group(vinteger *x, const uint8_t *indices, size_t first, bool words)
{
#if LANES == 16
    if (words) {
        FOR_UNROLLED (size_t i = 0; i < GROUP; i += 2) {
            const uint8_t *shared = indices + (first + i) * (VECTOR / 2);
            const vinteger a = x[i], b = x[i + 1];
            x[i] = _mm512_permutex2var_epi16(a, load(shared), b);
            x[i + 1] = _mm512_permutex2var_epi16(a, load(shared + 1), b);
        }
        return;
    }
#endif
    FOR_UNROLLED (size_t i = 0; i < GROUP; i++)
        x[i] = permute_bytes(x[i], indices + (first + i) * 2 * VECTOR);
}

INLINE void swap_lanes(const subnetwork *n, size_t pair, vinteger *low, vinteger *high)
{
    const uint8_t *mask = n->masks + pair * n->stride * mask_size(n->words);
    const vinteger a = *low, b = *high;
    uint32_t bits;
    memcpy(&bits, mask, sizeof bits);
#if LANES == 16
    if (n->words) {
        *low = _mm512_mask_blend_epi16(bits, a, b);
        *high = _mm512_mask_blend_epi16(bits, b, a);
        return;
    }
    uint64_t wide;
    memcpy(&wide, mask, sizeof wide);
    *low = _mm512_mask_blend_epi8(wide, a, b);
    *high = _mm512_mask_blend_epi8(wide, b, a);
#else
    const vinteger signs = (vinteger)(((vu){0} + bits) << (vu)vi_lane());
    *low = _mm256_blendv_epi8(a, b, signs);
    *high = _mm256_blendv_epi8(b, a, signs);
#endif
}

INLINE void run_stages(subnetwork *n, vinteger *x, int count, int stages, bool inwards,
                       bool outermost)
{
    FOR_UNROLLED (int stage = 0; stage < stages; stage++, n->masks += n->to_next_stage) {
        const int apart = 1 << (inwards ? stage : stages - 1 - stage);
        if (apart == 1 && n->words && outermost)
            continue;
        FOR_UNROLLED (int pair = 0; pair < count / 2; pair++) {
            const int low = pair / apart * 2 * apart + pair % apart;
            swap_lanes(n, pair, x + low, x + low + apart);
        }
    }
}

/// All the stages of `count` vectors that fit in the registers.
INLINE void run_middle(subnetwork n, int count)
{
    const int sorted = count % 3 ? 2 : 3, apart = count / sorted, stages = __builtin_ctz(apart);
    vinteger x[COOP_NETWORK_MAX_MIDDLE];
    FOR_UNROLLED (int i = 0; i < count; i++)
        x[i] = load(n.vectors + i * n.stride * VECTOR);
    run_stages(&n, x, count, stages, true, false);
    FOR_UNROLLED (int step = 0; step < 2 * sorted - 3; step++, n.masks += n.to_next_stage)
        FOR_UNROLLED (int pair = 0; pair < apart; pair++)
            swap_lanes(&n, pair, x + step % 2 * apart + pair, x + (step % 2 + 1) * apart + pair);
    run_stages(&n, x, count, stages, false, false);
    FOR_UNROLLED (int i = 0; i < count; i++)
        store(n.vectors + i * n.stride * VECTOR, x[i]);
}

/// Four stages of `count` vectors. The outermost have `indices`, and the first of all has `in`.
INLINE void run_groups(subnetwork n, size_t count, bool inwards, const uint8_t *indices,
                       const char *in)
{
    const bool outermost = n.stride == 1;
    for (size_t first = 0; first < count; first += GROUP) {
        vinteger x[GROUP];
        FOR_UNROLLED (size_t i = 0; i < GROUP; i++)
            x[i] = load((outermost && inwards ? in : n.vectors) + (first + i) * n.stride * VECTOR);
        if (outermost && inwards)
            permute_group(x, indices, first, n.words);
        subnetwork group = n;
        group.masks += first / 2 * n.stride * mask_size(n.words);
        run_stages(&group, x, GROUP, STAGES, inwards, outermost);
        if (outermost && !inwards)
            permute_group(x, indices, first, n.words);
        FOR_UNROLLED (size_t i = 0; i < GROUP; i++)
            store(n.vectors + (first + i) * n.stride * VECTOR, x[i]);
    }
}

/// The one that starts at the vector `first` and the stage `stage`.
INLINE subnetwork part_of(subnetwork n, size_t first, size_t stride, int stage)
{
    return (subnetwork){n.vectors + first * VECTOR,
                        n.masks + stage * n.to_next_stage + first * mask_size(n.words),
                        n.to_next_stage, stride, n.words};
}

INLINE void run_middles(subnetwork whole, size_t stride, int stage, size_t count)
{
    for (size_t first = 0; first < stride; first++) {
        const subnetwork n = part_of(whole, first, stride, stage);
        FOR_UNROLLED (int size = 2; size < COOP_NETWORK_MAX_MIDDLE; size *= 2) {
            if (count == (size_t)size)
                run_middle(n, size);
            if (count == (size_t)size / 2 * 3)
                run_middle(n, size / 2 * 3);
        }
    }
}

INLINE void run_network(const coop_network *network, bool words, const void *in, void *out)
{
    const size_t vectors = network->vectors, groups = vectors / GROUP;
    const int stages = 2 * __builtin_ctzll(vectors) + (vectors % 3 ? -1 : 3);
    const subnetwork whole = {out, network->masks, network->to_next_stage, 1, words};
    run_groups(whole, vectors, true, network->first_indices, in);
    if (groups <= COOP_NETWORK_MAX_MIDDLE) {
        run_middles(whole, GROUP, STAGES, groups);
    } else {
        for (size_t first = 0; first < GROUP; first++)
            run_groups(part_of(whole, first, GROUP, STAGES), groups, true, NULL, NULL);
        run_middles(whole, (size_t)GROUP * GROUP, 2 * STAGES, groups / GROUP);
        for (size_t first = 0; first < GROUP; first++)
            run_groups(part_of(whole, first, GROUP, stages - 2 * STAGES), groups, false, NULL,
                       NULL);
    }
    run_groups(part_of(whole, 0, 1, stages - STAGES), vectors, false, network->last_indices, NULL);
}

static void run(const coop_network *network, const void *in, void *out)
{
    if (LANES == 16 && network->words)
        run_network(network, true, in, out);
    else
        run_network(network, false, in, out);
}

const coop_network_kernels COOP_SIMD_EXPORT(coop_network_kernels) = {VECTOR, LANES / 8, run};

#else

// SSE2 cannot permute bytes by an index, so the baseline has no network.
const coop_network_kernels COOP_SIMD_EXPORT(coop_network_kernels) = {0, 0, NULL};

#endif
