// SPDX-License-Identifier: GPL-3.0-or-later
// One depth-first search per window finds the best sequence and the best rival of each bit. A
// node's children are scored together in vector lanes, and visited best first.
//
// A path's cost is the partial distance (18), which each node raises by its prediction error and
// its prior (19). An LLR is a difference of two costs (20). docs/dstsk.md corrects the limits of
// the sums, and the sign of (20).
#include "core/simd.h"
#include "dstsk/msdsd.h"

#include <complex.h>

enum { MAX_WORDS = COOP_DSTSK_MAX_CODEWORDS, WORD_VECTORS = MAX_WORDS / LANES, MAX_BITS = 64 };

#define FAR 1e30F

/// Bit i of the label at level d is bit d * width + i of a sequence.
typedef struct {
    vf rival[MAX_BITS / LANES]; ///< the cost below which a sequence with that bit flipped matters
    vf prior[MAX_BITS / LANES];
    /// What the prior charges for that flip. A path that has not reached the bit still owes it, so
    /// strong priors do not widen the sphere.
    vf toll[MAX_BITS / LANES];
    vf prior_cost[COOP_MSDSD_MAX_DEPTH][WORD_VECTORS];
    /// Of the children of the path's nodes. The lowest bits hold the label, so that a minimum
    /// also tells which child it is.
    vf cost[COOP_MSDSD_MAX_DEPTH][WORD_VECTORS];
    coop_complex product[COOP_MSDSD_MAX_DEPTH][4]; ///< of the path's codewords so far
    /// Each block with that product taken out: a noisy look at the channel.
    coop_complex channel[COOP_MSDSD_MAX_DEPTH][COOP_MSDSD_MAX_VALUES];
    const coop_msdsd *m;
    const coop_complex *samples;
    int depth, word_vectors, bit_vectors;
    uint64_t best_sequence;
    float best;
    size_t nodes;
} search;

INLINE float lowest(vf x)
{
#pragma GCC unroll 4
    for (int step = LANES / 2; step > 0; step /= 2)
        x = vf_min(x, vf_permute(x, vi_lane() ^ step));
    return x[0];
}

/// Bit i is set where lane i of x is above `limit`.
INLINE uint64_t lanes_above(vf x, float limit)
{
#if LANES == 16
    return _mm512_cmp_ps_mask(x, vf_all(limit), _CMP_GT_OQ);
#elif defined(X86)
    return (uint64_t)X86(movemask_ps)((vf)(x > limit));
#else
    const vi bits = (x > limit) & (vi){1, 2, 4, 8};
    return (uint64_t)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

INLINE vi lanes_of(uint64_t bits, int vector)
{
    return ((int)(bits >> vector * LANES & 0xFFFF) & 1 << vi_lane()) != 0;
}

INLINE float norm(coop_complex z)
{
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

/// Steps along `label` to `level`, and predicts the next block as it would be without its codeword.
INLINE void predict(search *s, int slots, int antennas, int level, unsigned label,
                    coop_complex *prediction)
{
    const int values = slots * antennas;
    const coop_complex *x = s->m->codewords[label], *block = s->samples + level * values;
    coop_complex product[4] = {1, 0, 0, 1}, mean[COOP_MSDSD_MAX_VALUES] = {0};
    for (int i = 0; level > 0 && i < slots; i++)
        for (int j = 0; j < slots; j++) {
            const coop_complex *before = s->product[level - 1];
            product[i * slots + j] = x[i * slots] * before[j];
            if (slots == 2)
                product[i * slots + j] += x[i * slots + 1] * before[slots + j];
        }
    memcpy(s->product[level], product, sizeof product);
    const float *predictor = s->m->predictor[level + 1];
    for (int t = 0; t < slots; t++)
        for (int a = 0; a < antennas; a++) {
            coop_complex look = conjf(product[t]) * block[a];
            if (slots == 2)
                look += conjf(product[slots + t]) * block[antennas + a];
            s->channel[level][t * antennas + a] = look;
            mean[t * antennas + a] = predictor[level] * look;
        }
    for (int i = 0; i < level; i++)
        for (int v = 0; v < values; v++)
            mean[v] += predictor[i] * s->channel[i][v];
    for (int t = 0; t < slots; t++)
        for (int a = 0; a < antennas; a++) {
            prediction[t * antennas + a] = product[t * slots] * mean[a];
            if (slots == 2)
                prediction[t * antennas + a] += product[t * slots + 1] * mean[antennas + a];
        }
}

/// ||R - X P||^2 is ||R||^2 + ||P||^2 - 2 Re tr(X P R^H), which is linear in the entries of X.
INLINE void score_children(search *s, int slots, int antennas, int level, unsigned label,
                           float cost)
{
    const coop_complex *next = s->samples + (level + 1) * slots * antennas;
    coop_complex prediction[COOP_MSDSD_MAX_VALUES], weights[4] = {0};
    predict(s, slots, antennas, level, label, prediction);
    float energy = 0;
    for (int v = 0; v < slots * antennas; v++)
        energy += norm(next[v]) + norm(prediction[v]);
    for (int t = 0; t < slots; t++)
        for (int u = 0; u < slots; u++)
            for (int a = 0; a < antennas; a++)
                weights[t * slots + u] +=
                    next[t * antennas + a] * conjf(prediction[u * antennas + a]);
    for (int v = 0; v < s->word_vectors; v++) {
        vf real = {0}, imaginary = {0};
        for (int e = 0; e < slots * slots; e++) {
            real += vf_load(s->m->by_entry[2 * e] + v * LANES) * crealf(weights[e]);
            imaginary += vf_load(s->m->by_entry[2 * e + 1] + v * LANES) * cimagf(weights[e]);
        }
        const vf distance = vf_max(energy - 2 * (real + imaginary), vf_all(0));
        const vf total = distance * s->m->precision[level + 1] + (s->prior_cost[level][v] + cost);
        s->cost[level][v] = (vf)(((vi)total & -MAX_WORDS) | (vi_lane() + v * LANES));
    }
}

/// Expands the node at `level` that `label` leads to.
static void expand(search *s, int level, unsigned label, float cost)
{
    s->nodes++;
    if (s->m->book.slots == 1 && s->m->antennas == 1)
        score_children(s, 1, 1, level, label, cost);
    else if (s->m->book.slots == 1)
        score_children(s, 1, 2, level, label, cost);
    else if (s->m->antennas == 1)
        score_children(s, 2, 1, level, label, cost);
    else
        score_children(s, 2, 2, level, label, cost);
}

/// The least cost above `floor` of the children at `level`, or FAR.
INLINE float next_cheapest(const search *s, int level, float floor)
{
    vf least = vf_all(FAR);
    for (int v = 0; v < s->word_vectors; v++)
        least = vf_select(s->cost[level][v] > floor, vf_min(least, s->cost[level][v]), least);
    return lowest(least);
}

/// The least cost of the children among `labels`, one bit each.
INLINE float cheapest_of(const search *s, int level, uint64_t labels)
{
    vf least = vf_all(FAR);
    for (int v = 0; v < s->word_vectors; v++)
        least = vf_select(lanes_of(labels, v), vf_min(least, s->cost[level][v]), least);
    return lowest(least);
}

INLINE unsigned label_in(float cost)
{
    uint32_t bits;
    memcpy(&bits, &cost, sizeof bits);
    return bits % MAX_WORDS;
}

INLINE void record(search *s, uint64_t sequence, float cost)
{
    const uint64_t differences = sequence ^ s->best_sequence;
    if (cost >= s->best) {
        for (int v = 0; v < s->bit_vectors; v++)
            s->rival[v] =
                vf_select(lanes_of(differences, v), vf_min(s->rival[v], vf_all(cost)), s->rival[v]);
        return;
    }
    for (int v = 0; v < s->bit_vectors; v++) {
        const vf support = vf_select(lanes_of(sequence, v), s->prior[v], -s->prior[v]);
        const vf clipped = cost + s->m->clip + support;
        s->toll[v] = vf_max(support, vf_all(0));
        s->rival[v] =
            vf_min(vf_select(lanes_of(differences, v), vf_all(s->best), s->rival[v]), clipped);
    }
    s->best = cost;
    s->best_sequence = sequence;
}

/// Searches below a node that has been expanded. Returns false once `limit` nodes are spent.
static bool descend(search *s, int level, uint64_t path, size_t limit)
{
    const int width = s->m->width, shift = level * width;
    const uint64_t all = ((uint64_t)1 << s->depth * width) - 1;
    const uint64_t open = all >> shift << shift, later = open << width & all;
    float following = next_cheapest(s, level, 0);
    for (int left = 1 << width; left > 0; left--) {
        const float cost = following;
        const unsigned label = label_in(cost);
        const uint64_t sequence = path | (uint64_t)label << shift;
        following = next_cheapest(s, level, cost);
        if (cost >= s->best) {
            uint64_t improvable = 0;
            for (int v = 0; v < s->bit_vectors; v++) {
                const vf unpaid = (vf)(lanes_of(later, v) & (vi)s->toll[v]);
                improvable |= lanes_above(s->rival[v] - unpaid, cost) << v * LANES;
            }
            if (!(improvable & (open | (sequence ^ s->best_sequence))))
                return true;
            if (!(improvable & (later | (sequence ^ s->best_sequence))))
                continue;
        }
        if (!later) {
            record(s, sequence, cost);
            continue;
        }
        if (s->nodes >= limit)
            return false;
        expand(s, level + 1, label, cost);
        if (!descend(s, level + 1, sequence, limit))
            return false;
    }
    return true;
}

/// The labels in which `bit` is 1.
INLINE uint64_t labels_with(int bit)
{
    static const uint32_t labels[] = {0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000};
    return labels[bit];
}

/// A search that was cut short has rivals only for its last bits. This gives one to every bit, by
/// flipping it in the best sequence and going on greedily.
static void find_rivals(search *s)
{
    const int width = s->m->width;
    const uint64_t best = s->best_sequence, all = ((uint64_t)1 << (1 << width)) - 1;
    for (int level = 0; level < s->depth; level++) {
        const unsigned own = best >> level * width & ((1U << width) - 1);
        for (int bit = 0; bit < width; bit++) {
            uint64_t sequence = best & (((uint64_t)1 << level * width) - 1);
            uint64_t allowed = all & (own >> bit & 1 ? ~labels_with(bit) : labels_with(bit));
            for (int below = level; below < s->depth; below++, allowed = all) {
                const float cost = cheapest_of(s, below, allowed);
                sequence |= (uint64_t)label_in(cost) << below * width;
                if (below + 1 < s->depth)
                    expand(s, below + 1, label_in(cost), cost);
                else
                    record(s, sequence, cost);
            }
        }
        if (level + 1 < s->depth)
            expand(s, level + 1, own, cheapest_of(s, level, (uint64_t)1 << own));
    }
}

static void start(search *s, const float *prior)
{
    const int width = s->m->width;
    for (int level = 0; level < s->depth; level++) {
        for (int v = 0; v < s->word_vectors; v++)
            s->prior_cost[level][v] = (vf)((vi_lane() + v * LANES >= 1 << width) & (vi)vf_all(FAR));
        for (int bit = 0; bit < width; bit++) {
            const float llr = prior[level * width + width - 1 - bit];
            const uint64_t unlikely = llr > 0 ? ~labels_with(bit) : labels_with(bit);
            ((float *)s->prior)[level * width + bit] = llr;
            for (int v = 0; v < s->word_vectors; v++)
                s->prior_cost[level][v] += (vf)(lanes_of(unlikely, v) & (vi)vf_all(fabsf(llr)));
        }
    }
    for (int v = 0; v < s->bit_vectors; v++)
        s->rival[v] = vf_all(FAR);
    s->best = FAR;
    s->best_sequence = 0;
    s->nodes = 0;
}

static void report(const search *s, float *extrinsic)
{
    const int width = s->m->width;
    vf llr[MAX_BITS / LANES] = {0};
    for (int v = 0; v < s->bit_vectors; v++) {
        const vf margin = s->rival[v] - s->best;
        llr[v] = vf_clamp(vf_select(lanes_of(s->best_sequence, v), margin, -margin) - s->prior[v],
                          s->m->clip);
    }
    for (int level = 0; level < s->depth; level++)
        for (int bit = 0; bit < width; bit++)
            extrinsic[level * width + width - 1 - bit] = ((const float *)llr)[level * width + bit];
}

static void detect(coop_msdsd *m, const float *prior, float *extrinsic)
{
    const int bits = m->depth * m->width;
    search s = {.m = m,
                .word_vectors = ((1 << m->width) + LANES - 1) / LANES,
                .bit_vectors = (bits + LANES - 1) / LANES};
    const size_t limit = (double)m->budget >= m->effort.tree_nodes
                             ? SIZE_MAX
                             : m->budget - coop_msdsd_reserve(m->depth, m->width);
    for (size_t window = 0; window < m->windows; window++) {
        s.samples = m->samples + window * m->depth * m->book.slots * m->antennas;
        s.depth = window + 1 < m->windows ? m->depth : m->last_depth;
        start(&s, prior + window * bits);
        // Not 0, which a label would make denormal.
        expand(&s, 0, 0, 1);
        if (!descend(&s, 0, 0, limit))
            find_rivals(&s);
        report(&s, extrinsic + window * bits);
        m->effort.searches++;
        m->effort.nodes += s.nodes;
        m->effort.most_nodes = coop_max_size(m->effort.most_nodes, s.nodes);
    }
}

const coop_msdsd_kernels COOP_SIMD_EXPORT(coop_msdsd_sphere_kernels) = {1, NULL, detect};
