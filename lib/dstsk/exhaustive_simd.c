// SPDX-License-Identifier: GPL-3.0-or-later
// Scores every sequence of a window, with one window in each lane. PSK symbols commute with the
// matrices, so a sequence's metric is the sum of three small tables, which are built once per
// frame. Log-MAP runs the same loops on probabilities: products in place of sums, sums in place of
// maxima.
//
// The metric is (9), multiplied out into one term for each pair of blocks.
#include "dstsk/blocks.h"

#include <float.h>

enum { MAX_WORDS = COOP_DSTSK_MAX_CODEWORDS, MAX_BITS = 20 };

/// Each table's best entry becomes e^PEAK, which uses the upper half of a float's range too.
#define PEAK 25.0F
/// Below this total, terms that matter may have underflowed, and the window falls back on max-log.
#define LEAST_TOTAL 1.6e15F

typedef struct {
    vf *head, *tail, *span;
} tables;

/// What a specialised copy of the loops knows when it is compiled.
typedef struct {
    bool sum; ///< log-MAP
    int psk, dispersions, depth;
    int tile; ///< first codewords that stay in registers together: those of whole matrices
} form;

static size_t table_vectors(const coop_msdsd *m)
{
    return m->sizes.head + m->sizes.tail + m->sizes.span;
}

static tables tables_at(const coop_msdsd *m, float *memory, size_t group)
{
    vf *head = (vf *)memory + group * table_vectors(m);
    return (tables){head, head + m->sizes.head, head + m->sizes.head + m->sizes.tail};
}

/// For each choice of `between` more matrices, each last matrix and each sum of phases, writes the
/// real inner product of `ends` with `start` carried through them. Returns the end of the output.
static vf *correlate(const coop_msdsd *m, const block *start, const block *ends, int between,
                     vf *out)
{
    const int values = m->book.slots * m->antennas, half = m->book.psk / 2;
    for (int q = 0; q < m->book.dispersions; q++) {
        if (between > 0) {
            block next;
            disperse(m->book.matrix[q], false, m->antennas, start, &next);
            out = correlate(m, &next, ends, between - 1, out);
            continue;
        }
        const vc product = inner_product(values, &ends[q], start);
        for (int l = 0; l < half; l++) {
            out[l] = product.re * crealf(m->turn[l]) - product.im * cimagf(m->turn[l]);
            out[half + l] = -out[l];
        }
        out += 2 * half;
    }
    return out;
}

/// The term of blocks i and j, indexed as coop_msdsd.fold does it.
static void pair_table(const coop_msdsd *m, size_t group, const block *blocks, int i, int j,
                       vf *out)
{
    const vf weight = pair_weight(m, group, i, j);
    block weighted, ends[COOP_DSTSK_MAX_DISPERSIONS];
    for (int v = 0; v < m->book.slots * m->antennas; v++)
        weighted.at[v] = vc_scale(blocks[j].at[v], weight);
    if (m->book.slots == 1) {
        correlate(m, &blocks[i], &weighted, 0, out);
        return;
    }
    for (int q = 0; q < m->book.dispersions; q++)
        disperse(m->book.matrix[q], true, m->antennas, &weighted, &ends[q]);
    correlate(m, &blocks[i], ends, j - i - 1, out);
}

/// Sums into t->tail the terms of block j with the blocks from `first` on, by sequence.
static void sum_pairs(const coop_msdsd *m, size_t group, const block *blocks, int first, int j,
                      const tables *t)
{
    t->tail[0] = (vf){0};
    for (int i = j - 1; i >= first; i--) {
        const size_t count = (size_t)1 << m->width * (j - i), shorter = count >> m->width;
        pair_table(m, group, blocks, i, j, t->span);
        for (size_t x = count; x-- > 0;)
            t->tail[x] = t->tail[x & (shorter - 1)] + t->span[m->fold[x]];
    }
}

static void build_tables(const coop_msdsd *m, size_t group, const tables *t)
{
    const int n = m->depth, values = m->book.slots * m->antennas, width = m->width;
    block blocks[COOP_DSTSK_MAX_WINDOW];
    load_blocks(m, group, n, values, blocks);
    if (n > 1) {
        vf *prefix = (vf *)m->scratch;
        prefix[0] = (vf){0};
        for (int j = 1; j < n - 1; j++) {
            sum_pairs(m, group, blocks, 0, j, t);
            for (size_t x = (size_t)1 << width * j; x-- > 0;)
                prefix[x] = prefix[x >> width] + t->tail[x];
        }
        sum_pairs(m, group, blocks, 0, n - 1, t);
        const size_t middles = m->sizes.middles;
        for (size_t first = 0, x = 0; first < (size_t)1 << width; first++)
            for (size_t middle = 0; middle < middles; middle++, x++)
                t->head[(middle << width) + first] = prefix[x >> width] + t->tail[x];
        sum_pairs(m, group, blocks, 1, n, t);
    }
    pair_table(m, group, blocks, 0, n, t->span);
}

static void exponentiate(vf *table, size_t count, float peak)
{
    vf even = vf_all(-FLT_MAX), odd = even;
    for (size_t i = 0; i < count; i += 2) {
        even = vf_max(even, table[i]);
        odd = vf_max(odd, table[i + 1]);
    }
    const vf largest = vf_max(even, odd);
    for (size_t i = 0; i < count; i++)
        table[i] = vf_exp(table[i] - largest + peak);
}

static void fill_tables(const coop_msdsd *m, size_t group, const tables *t)
{
    build_tables(m, group, t);
    if (m->effort.log_map) {
        exponentiate(t->head, m->sizes.head, PEAK);
        exponentiate(t->tail, m->sizes.tail, PEAK);
        exponentiate(t->span, m->sizes.span, m->depth == 1 ? 3 * PEAK : PEAK);
    }
}

static void prepare(coop_msdsd *m)
{
    for (size_t group = 0; m->cached && group < m->groups; group++) {
        const tables t = tables_at(m, m->tables, group);
        fill_tables(m, group, &t);
    }
}

INLINE vf both(form f, vf a, vf b)
{
    return f.sum ? a * b : a + b;
}

/// The same, where `one` is 1.
INLINE vf both_fused(form f, vf a, vf b, float one)
{
    return f.sum ? a * b : vf_add_fused(a, b, one);
}

INLINE vf either(form f, vf a, vf b)
{
    return f.sum ? a + b : vf_max(a, b);
}

INLINE vf never(form f)
{
    return vf_all(f.sum ? 0 : -FLT_MAX);
}

INLINE vf surely(form f)
{
    return vf_all(f.sum ? 1 : 0);
}

INLINE int label_of(form f, int x)
{
    return x ^ (x & (f.psk - 1)) >> 1;
}

INLINE void codeword_priors(form f, int width, const vf *llr, vf *priors)
{
    vf by_label[MAX_WORDS];
    by_label[0] = surely(f);
    for (int bit = 0, count = 1; bit < width; bit++, count *= 2) {
        const vf value = llr[width - 1 - bit];
        const vf unlikely = f.sum ? vf_exp(-vf_abs(value)) : -vf_abs(value);
        const vf one = vf_select(value > 0, surely(f), unlikely);
        const vf zero = vf_select(value > 0, unlikely, surely(f));
        for (int x = 0; x < count; x++) {
            by_label[count + x] = both(f, by_label[x], one);
            by_label[x] = both(f, by_label[x], zero);
        }
    }
    for (int x = 0; x < 1 << width; x++)
        priors[x] = by_label[label_of(f, x)];
}

/// Writes a posteriori LLRs, and returns the total over the codewords.
INLINE vf bit_posteriors(form f, int width, const vf *posteriors, vf *llr)
{
    vf by_label[MAX_WORDS];
    for (int x = 0; x < 1 << width; x++)
        by_label[label_of(f, x)] = posteriors[x];
    for (int bit = 0; bit < width; bit++) {
        const int half = 1 << (width - 1 - bit);
        vf zero = f.sum ? vf_all(FLT_MIN) : never(f), one = zero;
        for (int x = 0; x < half; x++) {
            zero = either(f, zero, by_label[x]);
            one = either(f, one, by_label[half + x]);
            by_label[x] = either(f, by_label[x], by_label[half + x]);
        }
        llr[bit] =
            f.sum ? vf_log(vf_min(vf_max(one / zero, vf_all(1e-30F)), vf_all(1e30F))) : one - zero;
    }
    return by_label[0];
}

/// For one middle: first[x] and last[x] come in as all that concerns only that codeword, and
/// `to_first` and `to_last` get the rest. `span` is for first matrix 0, and `stride` on to the
/// next.
INLINE void cross(form f, float one, const vf *span, size_t stride, const vf *first, const vf *last,
                  vf *to_first, vf *to_last)
{
    const int psk = f.psk, words = f.dispersions * psk;
    for (int x = 0; x < words; x++)
        to_last[x] = never(f);
    for (int x = 0; x < words; x += f.tile, span += f.tile / psk * stride) {
        vf own[MAX_WORDS], sums[MAX_WORDS];
        for (int l = 0; l < f.tile; l++) {
            own[l] = first[x + l];
            sums[l] = never(f);
        }
        for (int y = 0; y < words; y += psk)
            for (int k = 0; k < psk; k++) {
                const vf other = last[y + k];
                vf sum = to_last[y + k];
                for (int l = 0; l < f.tile; l++) {
                    const vf term = span[l / psk * stride + y + ((k + l) & (psk - 1))];
                    sums[l] = either(f, sums[l], both_fused(f, term, other, one));
                    sum = either(f, sum, both_fused(f, term, own[l], one));
                }
                to_last[y + k] = sum;
            }
        for (int l = 0; l < f.tile; l++)
            to_first[x + l] = sums[l];
    }
}

typedef struct {
    vf at[COOP_MSDSD_MAX_DEPTH][MAX_WORDS];
} by_codeword;

INLINE void marginalise(const coop_msdsd *m, form f, int width, const tables *t,
                        const by_codeword *priors, by_codeword *posteriors)
{
    const int n = f.depth, psk = f.psk, words = 1 << width;
    const size_t middles = (size_t)1 << width * (n - 2), stride = m->sizes.span / f.dispersions;
    // A frame's tables outgrow the near caches, so the next group's are fetched meanwhile.
    const char *next = (const char *)(t->span + m->sizes.span);
    const size_t ahead = m->cached ? table_vectors(m) * sizeof(vf) / middles : 0;
    vf *restrict middle = (vf *)m->scratch;
    middle[0] = surely(f);
    for (int d = 1; d < n - 1; d++)
        for (size_t x = (size_t)1 << width * d; x-- > 0;)
            middle[x] = both(f, middle[x >> width], priors->at[d][x & (words - 1)]);
    for (int d = 0; d < n; d++)
        for (int x = 0; x < words; x++)
            posteriors->at[d][x] = never(f);
    for (size_t i = 0; i < middles; i++) {
        for (size_t k = 0; k < ahead; k += 64)
            __builtin_prefetch(next + i * ahead + k, 0, 2);
        // The middle's phases turn the first codeword's, so that `cross` need not know them.
        const int turn = (int)m->fold[i] & (psk - 1);
        const vf *head = t->head + i * words, *tail = t->tail + i * words;
        vf first[MAX_WORDS], last[MAX_WORDS], to_first[MAX_WORDS], to_last[MAX_WORDS];
        for (int x = 0; x < words; x++) {
            const int from = (x & -psk) + ((x - turn) & (psk - 1));
            first[x] = both(f, both(f, head[from], priors->at[0][from]), middle[i]);
            last[x] = both(f, tail[x], priors->at[n - 1][x]);
        }
        cross(f, crealf(m->turn[0]), t->span + (m->fold[i] - turn) * f.dispersions, stride, first,
              last, to_first, to_last);
        vf total = never(f);
        for (int x = 0; x < words; x++) {
            const int from = (x & -psk) + ((x - turn) & (psk - 1));
            const vf with_last = both(f, last[x], to_last[x]);
            posteriors->at[0][from] =
                either(f, posteriors->at[0][from], both(f, first[x], to_first[x]));
            posteriors->at[n - 1][x] = either(f, posteriors->at[n - 1][x], with_last);
            total = either(f, total, with_last);
        }
        middle[i] = total;
    }
    for (int d = n - 2; d > 0; d--)
        for (size_t i = 0; i < (size_t)1 << width * (d - 1); i++) {
            vf total = never(f);
            for (int x = 0; x < words; x++) {
                posteriors->at[d][x] = either(f, posteriors->at[d][x], middle[i * words + x]);
                total = either(f, total, middle[i * words + x]);
            }
            middle[i] = total;
        }
}

/// Writes the a posteriori LLRs of one group, and returns the total over all sequences.
INLINE vf run(const coop_msdsd *m, form f, const tables *t, const vf *prior, vf *posterior)
{
    const int width = __builtin_ctz(f.psk * f.dispersions);
    by_codeword priors, posteriors;
    for (int d = 0; d < f.depth; d++)
        codeword_priors(f, width, prior + d * width, priors.at[d]);
    if (f.depth > 1)
        marginalise(m, f, width, t, &priors, &posteriors);
    else
        for (int x = 0; x < 1 << width; x++)
            posteriors.at[0][x] = both(f, t->span[x], priors.at[0][x]);
    vf total = {0};
    for (int d = 0; d < f.depth; d++)
        total = bit_posteriors(f, width, posteriors.at[d], posterior + d * width);
    return total;
}

INLINE vf specialise(const coop_msdsd *m, bool sum, const tables *t, const vf *prior, vf *posterior)
{
    const int psk = m->book.psk, dispersions = m->book.dispersions, depth = m->depth;
    if (psk == 2 && dispersions == 1 && depth == 3)
        return run(m, (form){sum, 2, 1, 3, 2}, t, prior, posterior);
    if (psk == 2 && dispersions >= 4)
        return run(m, (form){sum, 2, dispersions, depth, LANES == 16 ? 8 : 4}, t, prior, posterior);
    if (psk == 4 && dispersions >= 2)
        return run(m, (form){sum, 4, dispersions, depth, LANES == 16 ? 8 : 4}, t, prior, posterior);
    if (psk == 2)
        return run(m, (form){sum, 2, dispersions, depth, 2}, t, prior, posterior);
    if (psk == 4)
        return run(m, (form){sum, 4, dispersions, depth, 4}, t, prior, posterior);
    if (psk == 8)
        return run(m, (form){sum, 8, dispersions, depth, 8}, t, prior, posterior);
    return run(m, (form){sum, psk, dispersions, depth, psk}, t, prior, posterior);
}

static void max_log(const coop_msdsd *m, const tables *t, const vf *prior, vf *posterior)
{
    specialise(m, false, t, prior, posterior);
}

static void log_map(const coop_msdsd *m, size_t group, const tables *t, const vf *prior,
                    vf *posterior)
{
    const vi unsafe = specialise(m, true, t, prior, posterior) < LEAST_TOTAL;
    if (vf_sum(vf_from_vi(unsafe)) == 0)
        return;
    const tables logarithms = tables_at(m, m->spare_tables, 0);
    vf fallback[MAX_BITS];
    build_tables(m, group, &logarithms);
    max_log(m, &logarithms, prior, fallback);
    for (int k = 0; k < m->depth * m->width; k++)
        posterior[k] = vf_select(unsafe, fallback[k], posterior[k]);
}

static void detect(coop_msdsd *m, const float *prior, float *extrinsic)
{
    const unsigned mode = flush_denormals();
    const int bits = m->depth * m->width;
    const float clip = m->effort.log_map ? fminf(m->clip, COOP_MSDSD_MAX_PRIOR) : m->clip;
    for (size_t group = 0; group < m->groups; group++) {
        const vf *in = (const vf *)prior + group * bits;
        vf *out = (vf *)extrinsic + group * bits;
        const tables t = tables_at(m, m->tables, m->cached ? group : 0);
        if (!m->cached)
            fill_tables(m, group, &t);
        if (m->effort.log_map)
            log_map(m, group, &t, in, out);
        else
            max_log(m, &t, in, out);
        for (int k = 0; k < bits; k++)
            out[k] = vf_clamp(out[k] - in[k], clip);
    }
    restore_denormals(mode);
}

const coop_msdsd_kernels COOP_SIMD_EXPORT(coop_msdsd_exhaustive_kernels) = {LANES, prepare, detect};
