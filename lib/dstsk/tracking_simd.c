// SPDX-License-Identifier: GPL-3.0-or-later
// Follows the fading through a long window, with one window in each lane. The block without its
// noise, S H of (25), is the block before it, faded a little and multiplied by a codeword. A Kalman
// filter tracks it and its slope. Each codeword would give the filter another Gaussian, so each
// step merges them, by their probabilities, into one with the same mean and spread. One filter runs
// forward and one backward, and a codeword is as likely as it carries the one onto the other.
#include "dstsk/blocks.h"

#include <float.h>

enum { MAX_WORDS = COOP_DSTSK_MAX_CODEWORDS, VALUE = 0, SLOPE = 1 };

/// One Gaussian has thinner tails than the mixture that it stands for, and is too sure by this
/// much.
#define TRUST 0.9F

/// What a specialised copy of the loops knows when it is compiled.
typedef struct {
    int slots, antennas, width;
} form;

/// Row by row.
typedef struct {
    vc at[4];
} matrix;

/// A covariance, which all samples of a block share.
typedef struct {
    vf value, both, slope;
} spread;

typedef struct {
    block mean[2];
    spread error;
} belief;

_Static_assert(sizeof(block) == COOP_MSDSD_BLOCK_VECTORS * sizeof(vf) &&
                   sizeof(belief) == COOP_MSDSD_BELIEF_VECTORS * sizeof(vf),
               "the memory that the detector takes for each block");

INLINE int values_of(form f)
{
    return f.slots * f.antennas;
}

/// x a + y b
INLINE block mix(form f, vf x, const block *a, vf y, const block *b)
{
    block out = {0};
    FOR_UNROLLED (int v = 0; v < values_of(f); v++)
        out.at[v] = vc_add(vc_scale(a->at[v], x), vc_scale(b->at[v], y));
    return out;
}

INLINE vf mean_product(form f, const block *a, const block *b)
{
    vf sum = vc_dot(a->at[0], b->at[0]);
    FOR_UNROLLED (int v = 1; v < values_of(f); v++)
        sum += vc_dot(a->at[v], b->at[v]);
    return sum * (1.0F / (float)values_of(f));
}

/// X b, or X^H b.
INLINE block turn(form f, const matrix *x, bool adjoint, const block *b)
{
    block out = {0};
    FOR_UNROLLED (int v = 0; v < values_of(f); v++)
        FOR_UNROLLED (int k = 0; k < f.slots; k++) {
            const int t = v / f.antennas;
            const vc from = b->at[k * f.antennas + v % f.antennas];
            const vc term = adjoint ? vc_correlate(x->at[k * f.slots + t], from)
                                    : vc_multiply(x->at[t * f.slots + k], from);
            out.at[v] = k ? vc_add(out.at[v], term) : term;
        }
    return out;
}

/// Adds the matrix whose entries, times those of X, sum to the inner product of `later` with
/// X `earlier`.
INLINE void add_outer(form f, const block *later, const block *earlier, matrix *sum)
{
    FOR_UNROLLED (int e = 0; e < f.slots * f.slots; e++)
        FOR_UNROLLED (int a = 0; a < f.antennas; a++)
            sum->at[e] =
                vc_add(sum->at[e], vc_correlate(later->at[e / f.slots * f.antennas + a],
                                                earlier->at[e % f.slots * f.antennas + a]));
}

/// Writes each codeword's probability, as a share of the likeliest one's.
INLINE void weigh(const coop_msdsd *m, form f, const matrix *outer, vf precision, const vf *priors,
                  vf *weights)
{
    vf largest = vf_all(-FLT_MAX);
    for (int x = 0; x < 1 << f.width; x++) {
        vf real = {0}, imaginary = {0};
        FOR_UNROLLED (int e = 0; e < f.slots * f.slots; e++) {
            real += outer->at[e].re * m->by_entry[2 * e][x];
            imaginary += outer->at[e].im * m->by_entry[2 * e + 1][x];
        }
        weights[x] = (real - imaginary) * (2 * precision) + priors[x];
        largest = vf_max(largest, weights[x]);
    }
    for (int x = 0; x < 1 << f.width; x++)
        weights[x] = vf_exp(weights[x] - largest);
}

INLINE matrix mean_codeword(const coop_msdsd *m, form f, const vf *weights)
{
    matrix mean = {0};
    vf total = {0};
    for (int x = 0; x < 1 << f.width; x++) {
        total += weights[x];
        FOR_UNROLLED (int e = 0; e < f.slots * f.slots; e++) {
            mean.at[e].re += weights[x] * m->by_entry[2 * e][x];
            mean.at[e].im += weights[x] * m->by_entry[2 * e + 1][x];
        }
    }
    FOR_UNROLLED (int e = 0; e < f.slots * f.slots; e++)
        mean.at[e] = vc_scale(mean.at[e], 1 / total);
    return mean;
}

/// Fades a belief by one block.
INLINE void predict(const coop_msdsd *m, form f, belief *b)
{
    const float(*step)[2] = m->fading.step, *drive = m->fading.drive;
    const block value = b->mean[VALUE], slope = b->mean[SLOPE];
    vf with_value[2], with_slope[2];
    FOR_UNROLLED (int i = 0; i < 2; i++) {
        b->mean[i] = mix(f, vf_all(step[i][VALUE]), &value, vf_all(step[i][SLOPE]), &slope);
        with_value[i] = step[i][VALUE] * b->error.value + step[i][SLOPE] * b->error.both;
        with_slope[i] = step[i][VALUE] * b->error.both + step[i][SLOPE] * b->error.slope;
    }
    b->error = (spread){with_value[0] * step[0][VALUE] + with_slope[0] * step[0][SLOPE] + drive[0],
                        with_value[0] * step[1][VALUE] + with_slope[0] * step[1][SLOPE] + drive[1],
                        with_value[1] * step[1][VALUE] + with_slope[1] * step[1][SLOPE] + drive[2]};
}

/// Takes a belief through a codeword that only `priors` and the block `heard` tell of. `present`
/// is 1, or 0 for a block past the frame.
INLINE void update(const coop_msdsd *m, form f, bool backward, const vf *priors, const block *heard,
                   vf present, belief *b)
{
    const float noise = m->fading.noise;
    const vf precision = present / (b->error.value + noise);
    matrix outer = {0};
    vf weights[MAX_WORDS];
    add_outer(f, backward ? &b->mean[VALUE] : heard, backward ? heard : &b->mean[VALUE], &outer);
    weigh(m, f, &outer, precision, priors, weights);
    const matrix mean = mean_codeword(m, f, weights);
    const block value = turn(f, &mean, backward, &b->mean[VALUE]);
    const block slope = turn(f, &mean, backward, &b->mean[SLOPE]);

    // The codewords are unitary, so the power that their mean loses is the spread between them.
    const block *old = b->mean;
    const spread wide = {
        b->error.value + (mean_product(f, old, old) - mean_product(f, &value, &value)),
        b->error.both + (mean_product(f, old, old + 1) - mean_product(f, &value, &slope)),
        b->error.slope + (mean_product(f, old + 1, old + 1) - mean_product(f, &slope, &slope))};
    const vf to_value = b->error.value * precision, to_slope = b->error.both * precision;
    const vf kept = 1 - to_value, crossed = wide.both - to_slope * wide.value;
    b->error = (spread){kept * kept * wide.value + to_value * to_value * noise,
                        kept * crossed + to_value * to_slope * noise,
                        wide.slope - to_slope * (wide.both + crossed - to_slope * noise)};
    const block surprise = mix(f, vf_all(1), heard, vf_all(-1), &value);
    b->mean[VALUE] = mix(f, vf_all(1), &value, to_value, &surprise);
    b->mean[SLOPE] = mix(f, vf_all(1), &slope, to_slope, &surprise);
}

/// Writes the a posteriori LLRs of the codeword between a prediction and the backward belief.
INLINE void decide(const coop_msdsd *m, form f, const belief *before, const belief *after,
                   const vf *priors, vf *llr)
{
    // Both beliefs hold the fading's own covariance, the identity, which must count once. That
    // takes a spread no wider than it. Backward in time, the slope has the other sign.
    const spread p = before->error, raw = after->error;
    const vf gap = (raw.value - raw.slope) / 2;
    const vf widest = (raw.value + raw.slope) / 2 + vf_sqrt(gap * gap + raw.both * raw.both);
    const vf shrink = 1 / vf_max(widest, vf_all(1));
    const spread q = {raw.value * shrink, -raw.both * shrink, raw.slope * shrink};
    const vf joint[2][2] = {{p.value + q.value - q.value * p.value - q.both * p.both,
                             p.both + q.both - q.value * p.both - q.both * p.slope},
                            {p.both + q.both - q.both * p.value - q.slope * p.both,
                             p.slope + q.slope - q.both * p.both - q.slope * p.slope}};
    const block *later = after->mean;
    const block for_value = mix(f, joint[1][1], later, joint[0][1], later + 1);
    const block for_slope = mix(f, -joint[1][0], later, -joint[0][0], later + 1);
    matrix outer = {0};
    vf weights[MAX_WORDS];
    add_outer(f, &for_value, &before->mean[VALUE], &outer);
    add_outer(f, &for_slope, &before->mean[SLOPE], &outer);
    weigh(m, f, &outer, TRUST / (joint[0][0] * joint[1][1] - joint[0][1] * joint[1][0]), priors,
          weights);
    for (int bit = 0; bit < f.width; bit++) {
        const int half = 1 << (f.width - 1 - bit);
        vf zero = {0}, one = {0};
        for (int x = 0; x < half; x++) {
            zero += weights[x];
            one += weights[half + x];
            weights[x] += weights[half + x];
        }
        llr[bit] = vf_log(vf_min(vf_max(one / zero, vf_all(1e-30F)), vf_all(1e30F)));
    }
}

/// The logarithm of each label's probability, but for a constant.
INLINE void label_priors(form f, const vf *llr, vf *priors)
{
    priors[0] = (vf){0};
    for (int bit = 0, count = 1; bit < f.width; bit++, count *= 2)
        for (int x = 0; x < count; x++)
            priors[count + x] = priors[x] + llr[f.width - 1 - bit];
}

INLINE void run(const coop_msdsd *m, form f, size_t group, const vf *prior, vf *posterior)
{
    static const vf no_priors[MAX_WORDS];
    const int n = m->depth;
    const block *heard = (const block *)m->tables + group * (n + 1);
    const vf unless_last = vf_select(is_last_window(m, group), vf_all(0), vf_all(1));
    const belief ignorance = {.error = {vf_all(1), vf_all(0), vf_all(1)}};
    belief *predictions = (belief *)m->scratch, b = ignorance;
    vf priors[MAX_WORDS];
    for (int d = 0; d < n; d++) {
        update(m, f, false, d ? priors : no_priors, &heard[d], vf_all(1), &b);
        predict(m, f, &b);
        FOR_UNROLLED (int i = 0; i < 2; i++)
            FOR_UNROLLED (int v = 0; v < values_of(f); v++)
                predictions[d].mean[i].at[v] = b.mean[i].at[v];
        predictions[d].error = b.error;
        label_priors(f, prior + d * f.width, priors);
    }
    b = ignorance;
    for (int d = n; d > 0; d--) {
        update(m, f, true, d < n ? priors : no_priors, &heard[d],
               d > m->last_depth ? unless_last : vf_all(1), &b);
        label_priors(f, prior + (d - 1) * f.width, priors);
        decide(m, f, &predictions[d - 1], &b, priors, posterior + (d - 1) * f.width);
        predict(m, f, &b);
    }
}

static void specialise(const coop_msdsd *m, size_t group, const vf *prior, vf *posterior)
{
    if (m->book.slots == 1 && m->antennas == 1 && m->width == 1)
        run(m, (form){1, 1, 1}, group, prior, posterior);
    else if (m->book.slots == 1 && m->antennas == 1)
        run(m, (form){1, 1, m->width}, group, prior, posterior);
    else if (m->book.slots == 1)
        run(m, (form){1, 2, m->width}, group, prior, posterior);
    else if (m->antennas == 1)
        run(m, (form){2, 1, m->width}, group, prior, posterior);
    else
        run(m, (form){2, 2, m->width}, group, prior, posterior);
}

static void prepare(coop_msdsd *m)
{
    for (size_t group = 0; group < m->groups; group++)
        load_blocks(m, group, m->depth, m->book.slots * m->antennas,
                    (block *)m->tables + group * (m->depth + 1));
}

static void detect(coop_msdsd *m, const float *prior, float *extrinsic)
{
    const unsigned mode = flush_denormals();
    const int bits = m->depth * m->width;
    const float clip = fminf(m->clip, COOP_MSDSD_MAX_PRIOR);
    for (size_t group = 0; group < m->groups; group++) {
        const vf *in = (const vf *)prior + group * bits;
        vf *out = (vf *)extrinsic + group * bits;
        specialise(m, group, in, out);
        for (int k = 0; k < bits; k++)
            out[k] = vf_clamp(out[k] - in[k], clip);
    }
    restore_denormals(mode);
}

const coop_msdsd_kernels COOP_SIMD_EXPORT(coop_msdsd_tracking_kernels) = {LANES, prepare, detect};
