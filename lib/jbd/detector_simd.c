// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/algebra.h"

#include <float.h>

/// A first pass remembers little, so that it follows a drifting channel without lag.
#define FIRST_PASS_KEEP 0.75F
enum { LATER_PASSES = 2 };

/// Brings the match with a reference that adds up `count` groups to the constellation's size.
INLINE vgroup true_size(int code, vgroup matched, vgroup reference, float count)
{
    return group_scale(code, matched,
                       count / code_scale(code) / (group_norm(code, reference) + FLT_MIN));
}

/// Matches each group with the one before, (12) and (19). With `keep`, earlier groups are turned by
/// the decisions and added to that reference, which lowers its noise.
INLINE void differential_as(int code, const coop_jbd_layout *layout, coop_jbd_grid rest, float keep,
                            bool scaled, coop_jbd_grid symbols)
{
    const coop_jbd_layout l = *layout;
    for (size_t k = 0; k < l.carriers; k += LANES) {
        vgroup reference = group_load(code, rest, k, 0);
        float count = 1;
        for (size_t m = 1; m < l.groups; m++) {
            const vgroup now = group_load(code, rest, k, m), u = code_match(code, reference, now);
            group_store(code, symbols, k, m - 1, scaled ? true_size(code, u, reference, count) : u);
            reference = keep > 0
                            ? group_add(code, now, vf_all(keep),
                                        code_apply(code, code_slice(code, l.psk, u), reference))
                            : now;
            count = 1 + keep * count;
        }
    }
}

static void differential(const coop_jbd_layout *layout, coop_jbd_grid rest, float keep, bool scaled,
                         coop_jbd_grid symbols)
{
    WITH_CODE(differential_as, layout, rest, keep, scaled, symbols);
}

/// Rows 2 m of `scratch` take the decided states, and rows 2 m + 1 the channel as the blocks after
/// m show it.
INLINE void decide_states(int psk, size_t blocks, coop_jbd_grid rest, size_t k, float keep,
                          coop_jbd_grid scratch)
{
    vc channel = cell_load(rest, k, 0);
    cell_store(scratch, 0, 0, (vc){vf_all(1), {0}});
    for (size_t m = 1; m < blocks; m++) {
        const vc now = cell_load(rest, k, m), state = psk_slice(psk, vc_correlate(channel, now));
        cell_store(scratch, 0, 2 * m, state);
        channel = vc_add(vc_scale(channel, vf_all(FIRST_PASS_KEEP)), vc_correlate(state, now));
    }
    for (int pass = 0; pass < LATER_PASSES; pass++) {
        vc later = {0}, earlier = {0};
        for (size_t m = blocks; m-- > 0;) {
            cell_store(scratch, 0, 2 * m + 1, later);
            later = vc_add(vc_scale(later, vf_all(keep)),
                           vc_correlate(cell_load(scratch, 0, 2 * m), cell_load(rest, k, m)));
        }
        for (size_t m = 0; m < blocks; m++) {
            const vc now = cell_load(rest, k, m);
            channel = vc_add(earlier, cell_load(scratch, 0, 2 * m + 1));
            const vc state = psk_slice(psk, vc_correlate(channel, now));
            cell_store(scratch, 0, 2 * m, state);
            cell_store(scratch, 0, 2 * m + 1, channel);
            earlier = vc_add(vc_scale(earlier, vf_all(keep)), vc_correlate(state, now));
        }
    }
}

/// The lanes where the channel moves too fast for its average to beat the block before.
INLINE vi outruns_average(int psk, size_t blocks, coop_jbd_grid rest, size_t k,
                          const coop_jbd_window *window)
{
    vf averaged = {0}, stepped = {0};
    for (size_t m = 1; m < blocks; m++) {
        const vc before = cell_load(rest, k, m - 1), now = cell_load(rest, k, m);
        const vc channel =
            vc_scale(cell_load(window->scratch, 0, 2 * m + 1), vf_all(window->shares[m]));
        const vc step = psk_slice(psk, vc_correlate(before, now));
        averaged +=
            vc_norm(vc_subtract(now, vc_multiply(channel, cell_load(window->scratch, 0, 2 * m))));
        stepped += vc_norm(vc_subtract(now, vc_multiply(before, step)));
    }
    return averaged > stepped;
}

/// Takes each block's reference from the channel as the decided blocks on both sides show it, which
/// is less noisy than the single block of (12).
static void two_sided(const coop_jbd_layout *layout, coop_jbd_grid rest,
                      const coop_jbd_window *window, bool scaled, coop_jbd_grid symbols)
{
    const coop_jbd_layout l = *layout;
    const coop_jbd_window w = *window;
    for (size_t k = 0; k < l.carriers; k += LANES) {
        decide_states(l.psk, l.groups, rest, k, w.keep, w.scratch);
        const vi fast = outruns_average(l.psk, l.groups, rest, k, &w);
        for (size_t m = 1; m < l.groups; m++) {
            const vc channel = vc_scale(cell_load(w.scratch, 0, 2 * m + 1), vf_all(w.shares[m]));
            const vc average = vc_multiply(channel, cell_load(w.scratch, 0, 2 * m - 2));
            const vc before = cell_load(rest, k, m - 1);
            const vc expected = vc_select(fast, before, average);
            const vc u = vc_correlate(expected, cell_load(rest, k, m));
            cell_store(symbols, k, m - 1,
                       scaled ? vc_scale(u, 1 / (vc_norm(expected) + FLT_MIN)) : u);
        }
    }
}

/// Matches each group with the first as it would arrive through `path`.
INLINE void coherent_as(int code, const coop_jbd_layout *layout, coop_jbd_grid rest,
                        const float *reference, coop_jbd_path path, bool scaled,
                        coop_jbd_grid symbols)
{
    const coop_jbd_layout l = *layout;
    for (size_t k = 0; k < l.carriers; k += LANES) {
        const vgroup first = group_all(code, vf_load(reference + k));
        for (size_t m = 1; m < l.groups; m++) {
            const vgroup expected = code_apply(code, first, path_at(code, &path, k, m));
            const vgroup u = code_match(code, expected, group_load(code, rest, k, m));
            group_store(code, symbols, k, m - 1, scaled ? true_size(code, u, expected, 1) : u);
        }
    }
}

static void coherent(const coop_jbd_layout *layout, coop_jbd_grid rest, const float *reference,
                     const coop_jbd_path *path, bool scaled, coop_jbd_grid symbols)
{
    WITH_CODE(coherent_as, layout, rest, reference, *path, scaled, symbols);
}

const coop_jbd_detector_kernels COOP_SIMD_EXPORT(coop_jbd_detector_kernels) = {differential,
                                                                               two_sided, coherent};
