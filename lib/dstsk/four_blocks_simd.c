// SPDX-License-Identifier: GPL-3.0-or-later
// The exhaustive form for the paper's receiver: max-log, a window of four blocks, and two or four
// phases. Opposite phases give opposite terms. So codewords come in pairs, the tables hold one term
// for each pair, and of a pair's two codewords only the likelier needs the sign of a term.
#include "dstsk/blocks.h"

#include <float.h>

enum { DEPTH = 3, MAX_WORDS = COOP_DSTSK_MAX_CODEWORDS, MAX_PAIRS = MAX_WORDS / 2 };

/// What a specialised copy of the loops knows when it is compiled.
typedef struct {
    int half; ///< of the phases
    int dispersions;
} form;

/// The terms of two blocks, by the matrices between them and then by the sum of the phases.
typedef struct {
    vf *next[DEPTH]; ///< of blocks d and d + 1
    vf *head, *tail; ///< of blocks 0 and 2, and 1 and 3: [middle][first or last]
    vf *span;        ///< of blocks 0 and 3: [middle][first][last]
} tables;

/// The scores of the first or the last codeword, sorted within each pair.
typedef struct {
    vf high[MAX_PAIRS], low[MAX_PAIRS];
    vf sign[MAX_PAIRS]; ///< -1 where the higher score is that of the opposite phase, or 1
} pairs;

INLINE tables tables_at(const coop_msdsd *m, form f, size_t group)
{
    const size_t one = f.dispersions * f.half, two = f.dispersions * one;
    vf *first = (vf *)m->tables + group * coop_msdsd_four_block_terms(&m->book);
    vf *head = first + DEPTH * one;
    return (tables){{first, first + one, first + 2 * one}, head, head + two, head + 2 * two};
}

/// Writes the term for no turn, and with four phases that for a quarter turn.
INLINE vf *put_terms(form f, vc product, vf weight, vf *out)
{
    *out++ = product.re * weight;
    if (f.half == 2)
        *out++ = product.im * -weight;
    return out;
}

INLINE void carry(const coop_msdsd *m, int slots, int antennas, int q, bool back, const block *b,
                  block *out)
{
    if (slots == 2)
        disperse(m->book.matrix[q], back, antennas, b, out);
    else
        *out = *b;
}

INLINE void build_tables(const coop_msdsd *m, form f, int slots, int antennas, size_t group)
{
    const int count = f.dispersions, values = slots * antennas;
    block b[DEPTH + 1];
    load_blocks(m, group, DEPTH, values, b);
    const vf w01 = pair_weight(m, group, 0, 1), w12 = pair_weight(m, group, 1, 2);
    const vf w23 = pair_weight(m, group, 2, 3), w02 = pair_weight(m, group, 0, 2);
    const vf w13 = pair_weight(m, group, 1, 3), w03 = pair_weight(m, group, 0, 3);
    tables t = tables_at(m, f, group);
    block starts[COOP_DSTSK_MAX_DISPERSIONS], ends[COOP_DSTSK_MAX_DISPERSIONS], between;
    for (int q = 0; q < count; q++) {
        carry(m, slots, antennas, q, false, &b[0], &starts[q]);
        carry(m, slots, antennas, q, true, &b[3], &ends[q]);
        t.next[0] = put_terms(f, inner_product(values, &b[1], &starts[q]), w01, t.next[0]);
        t.next[2] = put_terms(f, inner_product(values, &ends[q], &b[2]), w23, t.next[2]);
    }
    for (int middle = 0; middle < count; middle++) {
        carry(m, slots, antennas, middle, false, &b[1], &between);
        t.next[1] = put_terms(f, inner_product(values, &b[2], &between), w12, t.next[1]);
        for (int last = 0; last < count; last++)
            t.tail = put_terms(f, inner_product(values, &ends[last], &between), w13, t.tail);
        for (int first = 0; first < count; first++) {
            carry(m, slots, antennas, middle, false, &starts[first], &between);
            t.head = put_terms(f, inner_product(values, &b[2], &between), w02, t.head);
            for (int last = 0; last < count; last++)
                t.span = put_terms(f, inner_product(values, &ends[last], &between), w03, t.span);
        }
    }
}

static void prepare(coop_msdsd *m)
{
    const form f = {m->book.psk / 2, m->book.dispersions};
    for (size_t group = 0; group < m->groups; group++)
        if (m->book.slots == 1 && m->antennas == 1)
            build_tables(m, (form){f.half, 1}, 1, 1, group);
        else if (m->book.slots == 2 && m->antennas == 1)
            build_tables(m, f, 2, 1, group);
        else
            build_tables(m, f, m->book.slots, 2, group);
}

/// A codeword's number is its matrix's above its phase; its label has the phase's Gray code.
INLINE int label_of(form f, int x)
{
    return x ^ (x & (2 * f.half - 1)) >> 1;
}

/// Each codeword's prior, plus the term of the blocks on either side of it.
INLINE void own_scores(form f, int width, const vf *llr, const vf *terms, vf *scores)
{
    vf priors[MAX_WORDS];
    FOR_UNROLLED (int x = 0; x < 2 * f.half; x++)
        priors[x] = (vf){0};
    for (int bit = 0, count = 1; bit < width; bit++, count *= 2) {
        const vf value = llr[width - 1 - bit];
        const vf one = vf_min(value, (vf){0}), zero = one - value;
        for (int x = 0; x < count; x++) {
            priors[count + x] = priors[x] + one;
            priors[x] += zero;
        }
    }
    for (int q = 0; q < f.dispersions; q++)
        for (int l = 0; l < f.half; l++) {
            const int x = 2 * f.half * q + l;
            scores[x] = priors[label_of(f, x)] + terms[q * f.half + l];
            scores[x + f.half] = priors[label_of(f, x + f.half)] - terms[q * f.half + l];
        }
}

INLINE void bit_posteriors(form f, int width, const vf *scores, vf *llr)
{
    vf by_label[MAX_WORDS];
    for (int x = 0; x < 1 << width; x++)
        by_label[label_of(f, x)] = scores[x];
    for (int bit = 0; bit < width; bit++) {
        const int half = 1 << (width - 1 - bit);
        vf zero = by_label[0], one = by_label[half];
        by_label[0] = vf_max(zero, one);
        for (int x = 1; x < half; x++) {
            zero = vf_max(zero, by_label[x]);
            one = vf_max(one, by_label[half + x]);
            by_label[x] = vf_max(by_label[x], by_label[half + x]);
        }
        llr[bit] = one - zero;
    }
}

INLINE void sort_pairs(form f, const vf *scores, pairs *out)
{
    for (int q = 0; q < f.dispersions; q++)
        FOR_UNROLLED (int l = 0; l < f.half; l++) {
            const vf plus = scores[2 * f.half * q + l], minus = scores[2 * f.half * q + f.half + l];
            out->high[q * f.half + l] = vf_max(plus, minus);
            out->low[q * f.half + l] = vf_min(plus, minus);
            out->sign[q * f.half + l] = vf_flip(vf_all(1), (vu)(plus - minus));
        }
}

/// For each phase at one end of the window, the best score of the other end with the term of the
/// span. The terms of the other end's matrices lie `stride` apart, as do their magnitudes `sizes`.
///
/// A pair's lower score can win only with a positive term. And where its term is negative, the
/// higher score has the positive one. So it may always take the magnitude, for both signs at once.
INLINE void best_across(form f, float one, const vf *span, const vf *sizes, int stride,
                        const pairs *other, vf *best)
{
    vf lower[2];
    for (int q = 0; q < f.dispersions; q++)
        FOR_UNROLLED (int k = 0; k < f.half; k++)
            FOR_UNROLLED (int l = 0; l < f.half; l++) {
                const int pair = q * f.half + k, at = q * stride + (k + l) % f.half;
                const vf term = (k + l < f.half ? span[at] : -span[at]) * other->sign[pair];
                const vf plus = other->high[pair] + term, minus = other->high[pair] - term;
                const vf low = vf_add_fused(sizes[at], other->low[pair], one);
                best[l] = pair ? vf_max(best[l], plus) : plus;
                best[f.half + l] = pair ? vf_max(best[f.half + l], minus) : minus;
                lower[l] = pair ? vf_max(lower[l], low) : low;
            }
    FOR_UNROLLED (int l = 0; l < 2 * f.half; l++)
        best[l] = vf_max(best[l], lower[l % f.half]);
}

/// A frame's tables outgrow the near caches, so the next group's are fetched meanwhile, in as many
/// parts as there are codewords times matrices.
INLINE void fetch_ahead(form f, const tables *t, size_t part)
{
    const size_t parts = (size_t)2 * f.half * f.dispersions * f.dispersions;
    const vf *next = t->span + parts / 2 * f.dispersions;
    const size_t count = (next - t->next[0] + parts - 1) / parts * sizeof(vf);
    for (size_t k = 0; f.dispersions > 1 && k < count; k += 64)
        __builtin_prefetch((const char *)next + part * count + k, 0, 2);
}

/// Scores every sequence with the codeword `middle`. Raises the best scores of the first and last
/// codewords, and returns the best of all.
INLINE vf try_middle(form f, float one, const tables *t, const vf *sizes, size_t middle,
                     vf own[][MAX_WORDS], vf best[][MAX_WORDS])
{
    const size_t psk = 2 * f.half, row = f.dispersions * f.half, matrix = middle / psk;
    const vf *head = t->head + matrix * row, *tail = t->tail + matrix * row;
    const vf *span = t->span + matrix * f.dispersions * row;
    // first[] counts phases with the middle's added, so that the span's terms need not know it.
    vf first[MAX_WORDS], last[MAX_WORDS], across[4], total = vf_all(-FLT_MAX);
    FOR_UNROLLED (int l = 0; l < 2 * f.half; l++) {
        const vf *start = own[0] + (l - middle) % psk, *end = tail + (l + middle) % f.half;
        const float start_sign = l < f.half ? one : -one;
        const float end_sign = (l + middle) & f.half ? -one : one;
        for (ptrdiff_t q = 0; q < f.dispersions; q++) {
            first[q * psk + l] =
                head[q * f.half + l % f.half] * start_sign + start[q * psk] + own[1][middle];
            last[q * psk + l] = end[q * f.half] * end_sign + own[2][q * psk + l];
        }
    }
    pairs sorted;
    sort_pairs(f, last, &sorted);
    for (ptrdiff_t q = 0; q < f.dispersions; q++) {
        fetch_ahead(f, t, middle * f.dispersions + q);
        best_across(f, one, span + q * row, sizes + q * row, f.half, &sorted, across);
        FOR_UNROLLED (int l = 0; l < 2 * f.half; l++) {
            vf *to = best[0] + (l - middle) % psk + q * psk;
            *to = vf_max(*to, vf_add_fused(first[q * psk + l], across[l], one));
        }
    }
    sort_pairs(f, first, &sorted);
    for (ptrdiff_t q = 0; q < f.dispersions; q++) {
        best_across(f, one, span + q * f.half, sizes + q * f.half, (int)row, &sorted, across);
        FOR_UNROLLED (int l = 0; l < 2 * f.half; l++) {
            const vf score = vf_add_fused(last[q * psk + l], across[l], one);
            best[2][q * psk + l] = vf_max(best[2][q * psk + l], score);
            total = vf_max(total, score);
        }
    }
    return total;
}

INLINE void run(const coop_msdsd *m, form f, const vf *prior, vf *extrinsic)
{
    const size_t psk = 2 * f.half, words = psk * f.dispersions;
    const size_t terms = (size_t)f.dispersions * f.dispersions * f.half;
    const int width = __builtin_ctz(words);
    const float one = crealf(m->turn[0]), clip = m->clip;
    vf *restrict sizes = (vf *)m->scratch;
    for (size_t group = 0; group < m->groups; group++) {
        const tables t = tables_at(m, f, group);
        vf own[DEPTH][MAX_WORDS], best[DEPTH][MAX_WORDS], llr[COOP_DSTSK_MAX_USERS];
        FOR_UNROLLED (int d = 0; d < DEPTH; d++)
            own_scores(f, width, prior + d * width, t.next[d], own[d]);
        for (size_t x = 0; x < words; x++)
            best[0][x] = best[2][x] = vf_all(-FLT_MAX);
        for (size_t middle = 0; middle < words; middle++) {
            for (size_t i = 0; middle % psk == 0 && i < terms; i++)
                sizes[i] = vf_abs(t.span[middle / psk * terms + i]);
            best[1][middle] = try_middle(f, one, &t, sizes, middle, own, best);
        }
        FOR_UNROLLED (int d = 0; d < DEPTH; d++) {
            bit_posteriors(f, width, best[d], llr);
            for (int k = 0; k < width; k++)
                *extrinsic++ = vf_clamp(llr[k] - *prior++, clip);
        }
    }
}

static void detect(coop_msdsd *m, const float *prior, float *extrinsic)
{
    const unsigned mode = flush_denormals();
    const int psk = m->book.psk, dispersions = m->book.dispersions;
    const vf *in = (const vf *)prior;
    vf *out = (vf *)extrinsic;
    if (psk == 2 && dispersions == 1)
        run(m, (form){1, 1}, in, out);
    else if (psk == 2)
        run(m, (form){1, dispersions}, in, out);
    else if (dispersions == 4)
        run(m, (form){2, 4}, in, out);
    else
        run(m, (form){2, dispersions}, in, out);
    restore_denormals(mode);
}

const coop_msdsd_kernels COOP_SIMD_EXPORT(coop_msdsd_four_block_kernels) = {LANES, prepare, detect};
