// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/algebra.h"

/// The mean power holds both users (7), and the change between blocks only the partner (5). The
/// root of the difference is the echo's gain (8), which must be real and positive.
static void estimate_magnitude(const coop_jbd_layout *layout, coop_jbd_grid received,
                               coop_jbd_grid sent, coop_jbd_grid gains)
{
    const size_t blocks = layout->groups;
    for (size_t k = 0; k < layout->carriers; k += LANES) {
        // With the user's own symbols taken off, the echo is constant and drops out of (3).
        vc before = vc_correlate(cell_load(sent, k, 0), cell_load(received, k, 0));
        vf total = vc_norm(before), changes = {0};
        for (size_t m = 1; m < blocks; m++) {
            const vc now = vc_correlate(cell_load(sent, k, m), cell_load(received, k, m));
            total += vc_norm(now);
            changes += vc_norm(vc_subtract(now, before));
            before = now;
        }
        const vf echo = total * (1 / (float)blocks) - changes * (0.5F / (float)(blocks - 1));
        cell_store(gains, k, 0, (vc){vf_sqrt(vf_max(echo, (vf){0})), {0}});
    }
}

/// (17): correlates with the user's own codewords, against which the partner's average out.
INLINE void estimate_mean_as(int code, const coop_jbd_layout *layout, size_t groups,
                             coop_jbd_grid received, coop_jbd_grid sent, coop_jbd_grid gains)
{
    const vf share = vf_all(1 / (float)(groups * coop_jbd_group(code)));
    for (size_t k = 0; k < layout->carriers; k += LANES) {
        vgroup mean = {0};
        for (size_t m = 0; m < groups; m++)
            mean = group_add(
                code, mean, share,
                code_undo(code, group_load(code, sent, k, m), group_load(code, received, k, m)));
        group_store(code, gains, k, 0, mean);
    }
}

static void estimate_mean(const coop_jbd_layout *layout, size_t groups, coop_jbd_grid received,
                          coop_jbd_grid sent, coop_jbd_grid gains)
{
    WITH_CODE(estimate_mean_as, layout, groups, received, sent, gains);
}

/// (9), for any code.
INLINE void cancel_as(int code, const coop_jbd_layout *layout, coop_jbd_grid received,
                      coop_jbd_grid sent, coop_jbd_path path, coop_jbd_grid rest)
{
    const coop_jbd_layout l = *layout;
    for (size_t k = 0; k < l.carriers; k += LANES)
        for (size_t m = 0; m < l.groups; m++) {
            const vgroup echo =
                code_apply(code, group_load(code, sent, k, m), path_at(code, &path, k, m));
            group_store(code, rest, k, m,
                        group_subtract(code, group_load(code, received, k, m), echo));
        }
}

static void cancel(const coop_jbd_layout *layout, coop_jbd_grid received, coop_jbd_grid sent,
                   const coop_jbd_path *path, coop_jbd_grid rest)
{
    WITH_CODE(cancel_as, layout, received, sent, *path, rest);
}

/// Sums for least squares on observations `seen` = D(known) error + disturbance.
typedef struct {
    vgroup matched[COOP_JBD_MAX_TERMS];
    vf known_energy, seen_energy;
} evidence;

INLINE void observe(int code, evidence *sums, const coop_jbd_path *path, size_t m, vgroup known,
                    vgroup seen)
{
    const vgroup matched = code_undo(code, known, seen);
    FOR_UNROLLED (int j = 0; j < COOP_JBD_MAX_TERMS; j++)
        if (j < path->terms)
            sums->matched[j] =
                group_add(code, sums->matched[j], vf_all(path->polynomials[m][j]), matched);
    sums->known_energy += group_norm(code, known);
    sums->seen_energy += group_norm(code, seen);
}

/// Subtracting each group's prediction from the one before removes the other user, whatever its
/// channel. What is left is the error of the echo, where the two users' codewords differ.
INLINE void observe_differences(int code, const coop_jbd_layout *layout, evidence *sums,
                                const coop_jbd_path *path, coop_jbd_grid rest, coop_jbd_grid sent,
                                size_t k)
{
    for (size_t m = 1; m < layout->groups; m++) {
        const vgroup before = group_load(code, rest, k, m - 1), now = group_load(code, rest, k, m);
        const vgroup x = code_slice(code, layout->psk, code_match(code, before, now));
        const vgroup known = group_subtract(code, group_load(code, sent, k, m),
                                            code_apply(code, x, group_load(code, sent, k, m - 1)));
        observe(code, sums, path, m, known, group_subtract(code, now, code_apply(code, x, before)));
    }
}

/// One step of weighted least squares. The plain and the decided sums each count by the inverse of
/// the power that disturbs them.
INLINE void refine_as(int code, const coop_jbd_layout *layout, coop_jbd_grid rest,
                      coop_jbd_grid sent, bool directed, float least_power, coop_jbd_path path,
                      float *weights)
{
    const float blocks = (float)(layout->groups * coop_jbd_group(code));
    for (size_t k = 0; k < layout->carriers; k += LANES) {
        evidence plain = {0}, decided = {0};
        for (size_t m = 0; m < layout->groups; m++)
            observe(code, &plain, &path, m, group_load(code, sent, k, m),
                    group_load(code, rest, k, m));
        if (directed)
            observe_differences(code, layout, &decided, &path, rest, sent, k);
        // The plain sums are the better ones where the other user has faded.
        const vf plain_trust = blocks / (plain.seen_energy + blocks * least_power);
        const vf decided_trust =
            (blocks - (float)coop_jbd_group(code)) / (decided.seen_energy + blocks * least_power);
        const vf weight = plain_trust * plain.known_energy + decided_trust * decided.known_energy;
        const vf variance = 1 / weight;
        vf_store(weights + k, weight);
        FOR_UNROLLED (int j = 0; j < COOP_JBD_MAX_TERMS; j++) {
            if (j >= path.terms)
                continue;
            vgroup gains = group_load(code, path.gains, k, j);
            gains = group_add(code, gains, plain_trust * variance, plain.matched[j]);
            gains = group_add(code, gains, decided_trust * variance, decided.matched[j]);
            group_store(code, path.gains, k, j, gains);
        }
    }
}

static void refine(const coop_jbd_layout *layout, coop_jbd_grid rest, coop_jbd_grid sent,
                   bool directed, float least_power, const coop_jbd_path *path, float *weights)
{
    WITH_CODE(refine_as, layout, rest, sent, directed, least_power, *path, weights);
}

const coop_jbd_path_kernels COOP_SIMD_EXPORT(coop_jbd_path_kernels) = {
    estimate_magnitude, estimate_mean, cancel, refine};
