// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd_math.h"
#include "jbd/algebra.h"
#include "jbd/search.h"

#include <float.h>

enum { MAX_UPDATES = 16 };

/// An update counts the old variance as this many observations, so that it needs no new ones.
#define INERTIA 0.25F
/// The updates end when no variance falls by more than this factor.
#define SETTLED 1.3F
/// A few carriers can pass for free of noise by chance, so that must be e^this times as likely.
#define QUIET_EVIDENCE 4.0F

/// The least-squares fit of z[m] = error + nu w[m], for one sequence w.
typedef struct {
    vf misfit;
    vf across;  ///< the energy of a constant that nu cannot mimic; 0 if w is constant
    vc error;   ///< 0 if w is constant
    vc mean;    ///< of w
    vc matched; ///< the mean of conj(w) z
} fit;

INLINE vc z_at(coop_jbd_grid scratch, size_t m)
{
    return cell_load(scratch, 0, 2 * m);
}

INLINE vc w_at(coop_jbd_grid scratch, size_t m)
{
    return cell_load(scratch, 0, 2 * m + 1);
}

/// nu, if the error is this.
INLINE vc partner_of(const fit *f, vc error)
{
    return vc_subtract(f->matched, vc_correlate(f->mean, error));
}

static void store_fit(const coop_jbd_search *s, size_t blocks, vc mean_z, size_t k, size_t index)
{
    const vf share = vf_all(1 / (float)blocks);
    fit f = {0};
    for (size_t m = 0; m < blocks; m++) {
        f.mean = vc_add(f.mean, w_at(s->scratch, m));
        f.matched = vc_add(f.matched, vc_correlate(w_at(s->scratch, m), z_at(s->scratch, m)));
    }
    f.mean = vc_scale(f.mean, share);
    f.matched = vc_scale(f.matched, share);
    const vf spread = 1 - vc_norm(f.mean);
    // One step of 8PSK gives 0.29, so anything below that is rounding.
    const vi varies = spread > 0.1F * share;
    f.across = vf_select(varies, spread * (float)blocks, (vf){0});
    f.error = vc_scale(vc_subtract(mean_z, vc_multiply(f.mean, f.matched)),
                       vf_select(varies, 1 / spread, (vf){0}));
    const vc nu = partner_of(&f, f.error);
    for (size_t m = 0; m < blocks; m++)
        f.misfit += vc_norm(vc_subtract(vc_subtract(z_at(s->scratch, m), f.error),
                                        vc_multiply(w_at(s->scratch, m), nu)));
    const vc rows[COOP_JBD_FIT_ROWS] = {{f.misfit, f.across}, f.error, f.mean, f.matched};
    for (size_t row = 0; row < COOP_JBD_FIT_ROWS; row++)
        cell_store(s->fits, k, index * COOP_JBD_FIT_ROWS + row, rows[row]);
}

INLINE fit load_fit(const coop_jbd_search *s, size_t k, size_t index)
{
    const size_t row = index * COOP_JBD_FIT_ROWS;
    const vc energies = cell_load(s->fits, k, row);
    return (fit){energies.re, energies.im, cell_load(s->fits, k, row + 1),
                 cell_load(s->fits, k, row + 2), cell_load(s->fits, k, row + 3)};
}

/// Makes w the sequence with this number. Number 0 is constant.
static void spell_sequence(const coop_jbd_layout *layout, coop_jbd_grid scratch, unsigned number)
{
    const int bits = coop_jbd_symbol_bits(layout->psk);
    number <<= bits;
    for (size_t m = 0; m < layout->groups; m++, number >>= bits) {
        const vu digit = (vu){0} + number;
        const vlabel label = {{digit << 31, digit << 30, digit << 29}};
        cell_store(scratch, 0, 2 * m + 1, psk_point(layout->psk, label, 1));
    }
}

/// Makes w the decisions that this error would lead to.
static void decide_sequence(const coop_jbd_layout *layout, coop_jbd_grid scratch, vc error)
{
    vc nu = vc_subtract(z_at(scratch, 0), error);
    cell_store(scratch, 0, 1, (vc){vf_all(1), {0}});
    for (size_t m = 1; m < layout->groups; m++) {
        const vc now = vc_subtract(z_at(scratch, m), error);
        const vc w = psk_slice(layout->psk, vc_correlate(nu, now));
        cell_store(scratch, 0, 2 * m + 1, w);
        nu = vc_add(nu, vc_correlate(w, now));
    }
}

/// The z lie on a circle round the error. Where they leave its centre open, it is near their mean.
static vc circle_centre(coop_jbd_grid scratch, size_t blocks, vc mean)
{
    vc lean = {0}, skew = {0};
    vf spread = {0};
    for (size_t m = 0; m < blocks; m++) {
        const vc z = vc_subtract(z_at(scratch, m), mean);
        spread += vc_norm(z);
        lean = vc_add(lean, vc_multiply(z, z));
        skew = vc_add(skew, vc_scale(z, vc_norm(z)));
    }
    // From the mean, the centre c solves spread c + lean conj(c) = skew.
    const vf scale = 1 / (1.01F * spread + 1e-20F);
    lean = vc_scale(lean, scale);
    skew = vc_scale(skew, scale);
    return vc_add(mean,
                  vc_scale(vc_subtract(skew, vc_correlate(skew, lean)), 1 / (1 - vc_norm(lean))));
}

static void fit_sequences(const coop_jbd_search *s, const coop_jbd_layout *layout,
                          coop_jbd_grid rest, coop_jbd_grid sent, float unit, size_t k)
{
    const size_t blocks = layout->groups;
    vc mean = {0};
    for (size_t m = 0; m < blocks; m++) {
        const vc z =
            vc_scale(vc_correlate(cell_load(sent, k, m), cell_load(rest, k, m)), vf_all(unit));
        cell_store(s->scratch, 0, 2 * m, z);
        mean = vc_add(mean, z);
    }
    mean = vc_scale(mean, vf_all(1 / (float)blocks));
    const bool all = pow(layout->psk, (double)blocks - 1) == s->sequences;
    const vc guesses[COOP_JBD_GUESSES - 1] = {
        {{0}, {0}}, mean, circle_centre(s->scratch, blocks, mean)};
    for (int n = 0; n < s->sequences; n++) {
        if (all || n == 0)
            spell_sequence(layout, s->scratch, n);
        else
            decide_sequence(layout, s->scratch, guesses[n - 1]);
        store_fit(s, blocks, mean, k, n);
    }
}

/// The parts of z. The error's axes are apart, since reciprocal links leave no imaginary one.
enum { NOISE, PARTNER, REAL, IMAGINARY, PARTS };

/// In units of the mean of |z|^2.
typedef struct {
    float of[PARTS];
} variances;

/// What the samples say under one sequence, or on average over all.
typedef struct {
    vc error;
    vf energy[PARTS];
    vf freedom[PARTS]; ///< the dimensions that each energy is spread over
} finding;

/// Returns -ln of the sequence's likelihood, less what all share.
INLINE vf weigh(const fit *f, const variances *v, float blocks, finding *out)
{
    const float noise = v->of[NOISE], missed = noise / (noise + blocks * v->of[PARTNER]);
    const vf along = blocks - f->across, seen = f->across + missed * along;
    const vc pull = vc_add(vc_scale(f->error, f->across),
                           vc_scale(vc_multiply(f->mean, f->matched), vf_all(missed * blocks)));
    const float prior_re = noise / (2 * v->of[REAL]), prior_im = noise / (2 * v->of[IMAGINARY]);
    const vf scale_re = 1 / (seen + prior_re), scale_im = 1 / (seen + prior_im);
    const vc error = {pull.re * scale_re, pull.im * scale_im};
    const vf partner = vc_norm(partner_of(f, error));
    const vf taken = (f->across + missed * missed * along) * (scale_re + scale_im) / 2;
    *out = (finding){
        error,
        {f->misfit + f->across * vc_norm(vc_subtract(error, f->error)) +
             blocks * missed * missed * partner,
         (1 - missed) * (1 - missed) * partner, error.re * error.re, error.im * error.im},
        {blocks - 1 + missed - taken, vf_all(1 - missed), seen * scale_re, seen * scale_im}};
    vf cost = -0.5F * vf_log(prior_re * scale_re * prior_im * scale_im);
    FOR_UNROLLED (int part = 0; part < PARTS; part++)
        cost += out->energy[part] * ((part < REAL ? 1 : 0.5F) / v->of[part]);
    return cost;
}

typedef struct {
    finding mean;
    vc likeliest; ///< the error to go by
    vf cost;      ///< of all sequences together
} posterior;

static posterior posterior_at(const coop_jbd_search *s, variances v, float blocks, size_t k)
{
    posterior p = {0};
    vf least_cost = vf_all(FLT_MAX), total = {0};
    for (int n = 0; n < s->sequences; n++) {
        const fit f = load_fit(s, k, n);
        finding one;
        const vf cost = weigh(&f, &v, blocks, &one), gap = vf_abs(cost - least_cost);
        const vi leads = cost < least_cost;
        // Far behind is nothing at all, since subnormal products are slow.
        const vf lesser = vf_select(gap < 20, vf_exp(-gap), (vf){0});
        const vf own = vf_select(leads, vf_all(1), lesser);
        total = total * vf_select(leads, lesser, vf_all(1)) + own;
        const vf share = own / total;
        p.mean.error = vc_add(p.mean.error, vc_scale(vc_subtract(one.error, p.mean.error), share));
        FOR_UNROLLED (int part = 0; part < PARTS; part++) {
            p.mean.energy[part] = (1 - share) * p.mean.energy[part] + share * one.energy[part];
            p.mean.freedom[part] = (1 - share) * p.mean.freedom[part] + share * one.freedom[part];
        }
        least_cost = vf_min(cost, least_cost);
        // A constant w is decided rightly by any error but the one that cancels it.
        p.likeliest =
            vc_select(leads, vc_select(f.across > 0, one.error, (vc){{0}, {0}}), p.likeliest);
    }
    p.cost = least_cost - vf_log(total);
    return p;
}

/// The lanes of the vector at `k` that hold carriers, and 0 in the others.
INLINE vf in_use(const coop_jbd_layout *layout, size_t k, vf x)
{
    return vf_select(vi_lane() < (int)(layout->carriers - k), x, (vf){0});
}

static variances settle(const coop_jbd_search *s, const coop_jbd_layout *layout, variances v,
                        float least)
{
    bool settled = false;
    for (int pass = 0; pass < MAX_UPDATES && !settled; pass++) {
        finding sum = {0};
        for (size_t k = 0; k < layout->carriers; k += LANES) {
            const finding mean = posterior_at(s, v, (float)layout->groups, k).mean;
            for (int part = 0; part < PARTS; part++) {
                sum.energy[part] += in_use(layout, k, mean.energy[part]);
                sum.freedom[part] += in_use(layout, k, mean.freedom[part]);
            }
        }
        settled = true;
        for (int part = 0; part < PARTS; part++) {
            const float old = v.of[part], freedom = fmaxf(vf_sum(sum.freedom[part]), 0);
            v.of[part] =
                fmaxf((vf_sum(sum.energy[part]) + INERTIA * old) / (freedom + INERTIA), least);
            settled &= old < SETTLED * v.of[part];
        }
    }
    return v;
}

/// -ln of the frame's likelihood, per carrier.
static float cost_of(const coop_jbd_search *s, const coop_jbd_layout *layout, variances v)
{
    const float blocks = (float)layout->groups;
    vf sum = {0};
    for (size_t k = 0; k < layout->carriers; k += LANES)
        sum += in_use(layout, k, posterior_at(s, v, blocks, k).cost);
    return vf_sum(sum) / (float)layout->carriers + (blocks - 1) * logf(v.of[NOISE]) +
           logf(v.of[NOISE] + blocks * v.of[PARTNER]);
}

/// Two blocks show the noise so faintly that the updates may settle far above it. So they
/// also start from below.
static variances learn_variances(const coop_jbd_search *s, const coop_jbd_layout *layout,
                                 float least)
{
    const variances noisy = settle(s, layout, (variances){{0.2F, 1, 0.1F, 0.03F}}, least);
    if (layout->groups > 2)
        return noisy;
    const variances quiet = settle(s, layout, (variances){{1e-4F, 1, 1, 1e-4F}}, least);
    return cost_of(s, layout, quiet) + QUIET_EVIDENCE / (float)layout->carriers <
                   cost_of(s, layout, noisy)
               ? quiet
               : noisy;
}

static void correct(const coop_jbd_search *s, const coop_jbd_layout *layout, coop_jbd_grid rest,
                    coop_jbd_grid sent, float least_power, coop_jbd_grid gains, float *weights)
{
    const float blocks = (float)layout->groups;
    vf energy = {0};
    for (size_t k = 0; k < layout->carriers; k += LANES)
        for (size_t m = 0; m < layout->groups; m++)
            energy += in_use(layout, k, vc_norm(cell_load(rest, k, m)));
    const float power = vf_sum(energy) / ((float)layout->carriers * blocks) + least_power;
    const float size = sqrtf(power), least = least_power / power;
    for (size_t k = 0; k < layout->carriers; k += LANES)
        fit_sequences(s, layout, rest, sent, 1 / size, k);
    const variances v = learn_variances(s, layout, least);
    for (size_t k = 0; k < layout->carriers; k += LANES) {
        const posterior p = posterior_at(s, v, blocks, k);
        vf variance =
            vf_max(p.mean.energy[REAL] + p.mean.energy[IMAGINARY] - vc_norm(p.mean.error), (vf){0});
        for (int axis = REAL; axis <= IMAGINARY; axis++)
            variance += v.of[axis] * (1 - p.mean.freedom[axis]);
        vf_store(weights + k, 1 / (power * vf_max(variance, vf_all(least))));
        cell_store(gains, k, 0,
                   vc_add(cell_load(gains, k, 0), vc_scale(p.likeliest, vf_all(size))));
    }
}

static float log_misfit(const coop_jbd_layout *layout, coop_jbd_grid rest, float least_power)
{
    vf sum = {0};
    for (size_t k = 0; k < layout->carriers; k += LANES) {
        vf energy = vf_all((float)layout->groups * least_power);
        for (size_t m = 1; m < layout->groups; m++) {
            const vc before = cell_load(rest, k, m - 1), now = cell_load(rest, k, m);
            const vc step = psk_slice(layout->psk, vc_correlate(before, now));
            energy += vc_norm(vc_subtract(now, vc_multiply(before, step)));
        }
        sum += in_use(layout, k, vf_log(energy));
    }
    return vf_sum(sum) / (float)layout->carriers;
}

const coop_jbd_search_kernels COOP_SIMD_EXPORT(coop_jbd_search_kernels) = {correct, log_misfit};
