// SPDX-License-Identifier: GPL-3.0-or-later
#include "textbook/constellation.h"
#include "textbook/model.h"

static void modulate(const coop_textbook_constants *k, const uint8_t *bits, float amplitude,
                     coop_complex *out, size_t symbols)
{
    for (size_t i = 0; i < symbols; i += LANES) {
        const vi labels = load_labels(bits + i * k->symbol_bits, k->symbol_bits, symbols - i);
        vc_store_some(out + i, vc_scale(point_of(k, labels), vf_all(amplitude)), symbols - i);
    }
}

INLINE bool amplifies(const coop_textbook_constants *k)
{
    return k->protocol == COOP_TEXTBOOK_AF || k->protocol == COOP_TEXTBOOK_AF_FIXED ||
           k->protocol == COOP_TEXTBOOK_INCREMENTAL || k->protocol == COOP_TEXTBOOK_HYBRID;
}

/// A channel's gain times its sender's amplitude.
INLINE vc load_path(const coop_complex *gain, float amplitude, size_t count)
{
    return vc_scale(vc_load_some(gain, count), vf_all(amplitude));
}

/// What an amplifying relay takes for the energy that it hears.
INLINE vf heard_energy(const coop_textbook_constants *k, vf first)
{
    return k->protocol == COOP_TEXTBOOK_AF_FIXED ? vf_all(k->mean_heard) : first + k->noise;
}

static void amplify(const coop_textbook_constants *k, const coop_complex *heard,
                    const coop_complex *gain, coop_complex *out, size_t symbols)
{
    for (size_t i = 0; i < symbols; i += LANES) {
        const size_t left = symbols - i;
        const vf first = vc_norm(load_path(gain + i, k->source_amplitude, left));
        const vf scale = k->relay_amplitude / vf_sqrt(heard_energy(k, first));
        vc_store_some(out + i, vc_scale(vc_load_some(heard + i, left), scale), left);
    }
}

/// A matched filter's output, which is `energy` times the symbol plus noise.
typedef struct {
    vc sum;
    vf energy;
    vf merit; ///< selection takes the largest
} branch;

INLINE branch relayed_branch(const coop_textbook_constants *k, vc y, vc first_path, vc second_path)
{
    const vf first = vc_norm(first_path), second = vc_norm(second_path);
    const vc matched = vc_correlate(second_path, y);
    if (amplifies(k)) {
        // The relay's noise makes this branch's (heard + second) / heard times the direct one's.
        const vf heard = heard_energy(k, first), weight = 1 / (heard + second);
        const vf energy = first * second * weight;
        return (branch){vc_scale(vc_correlate(first_path, matched), vf_sqrt(heard) * weight),
                        energy, energy};
    }
    const vf weaker = vf_min(first, second);
    if (k->protocol == COOP_TEXTBOOK_DF)
        return (branch){matched, second, weaker};
    const vf weight = k->protocol == COOP_TEXTBOOK_CMRC
                          ? vf_select(second > first, first / second, vf_all(1))
                          : vf_select(first > 0, vf_all(1), (vf){0});
    return (branch){vc_scale(matched, weight), second * weight, second * weight};
}

INLINE branch added(branch a, branch b)
{
    return (branch){vc_add(a.sum, b.sum), a.energy + b.energy, a.merit};
}

INLINE branch chosen(vi mask, branch yes, branch no)
{
    return (branch){
        {vf_select(mask, yes.sum.re, no.sum.re), vf_select(mask, yes.sum.im, no.sum.im)},
        vf_select(mask, yes.energy, no.energy),
        vf_select(mask, yes.merit, no.merit)};
}

static void detect(const coop_textbook_constants *k, const coop_textbook_branches *in,
                   uint8_t *bits, size_t symbols)
{
    for (size_t i = 0; i < symbols; i += LANES) {
        const size_t left = symbols - i;
        branch relayed = {0};
        for (int r = 0; r < k->relays; r++) {
            const branch next =
                relayed_branch(k, vc_load_some(in->relayed[r] + i, left),
                               load_path(in->first_gain[r] + i, k->source_amplitude, left),
                               load_path(in->second_gain[r] + i, k->relay_amplitude, left));
            relayed =
                k->best ? chosen(next.merit > relayed.merit, next, relayed) : added(relayed, next);
        }
        const vc path = load_path(in->direct_gain + i, k->source_amplitude, left);
        const branch direct = {
            vc_correlate(path, vc_load_some(in->direct + i, left)), vc_norm(path), {0}};
        branch all = added(direct, relayed);
        if (k->protocol == COOP_TEXTBOOK_INCREMENTAL)
            all = chosen(direct.energy >= k->needed, direct, all);
        store_labels(bits + i * k->symbol_bits, label_of(k, all.sum, all.energy), k->symbol_bits,
                     left);
    }
}

/// The energy that limits the rate, once the relays have added theirs to `direct`.
INLINE vf supported_energy(const coop_textbook_constants *k, const coop_textbook_branches *in,
                           vf direct, size_t at, size_t left)
{
    const bool must_decode = k->protocol == COOP_TEXTBOOK_DF || k->protocol == COOP_TEXTBOOK_CMRC;
    const bool checks = coop_textbook_checks_blocks(k->protocol);
    vf relayed = {0}, best_merit = vf_all(-1), limit = vf_all(__builtin_inff());
    for (int r = 0; r < k->relays; r++) {
        const vf first = vc_norm(load_path(in->first_gain[r] + at, k->source_amplitude, left));
        const vf second = vc_norm(load_path(in->second_gain[r] + at, k->relay_amplitude, left));
        const vf undecoded =
            amplifies(k) ? first * second / (heard_energy(k, first) + second) : (vf){0};
        const vf energy = checks        ? vf_select(first >= k->needed, second, undecoded)
                          : must_decode ? second
                                        : undecoded;
        if (k->best) {
            const vf merit = must_decode ? vf_min(first, second) : energy;
            const vi better = merit > best_merit;
            best_merit = vf_select(better, merit, best_merit);
            relayed = vf_select(better, energy, relayed);
            limit = vf_select(better, first, limit);
        } else {
            relayed += energy;
            limit = vf_min(limit, first);
        }
    }
    return must_decode ? vf_min(limit, direct + relayed) : direct + relayed;
}

static coop_textbook_outages count_outages(const coop_textbook_constants *k,
                                           const coop_textbook_branches *in, size_t first,
                                           size_t symbols)
{
    vi outages = {0}, direct_outages = {0};
    for (size_t i = 0; i < symbols; i += LANES) {
        const size_t left = symbols - i, at = first + i;
        const vi present = vi_lane() < (int32_t)left;
        const vf direct = vc_norm(load_path(in->direct_gain + at, k->source_amplitude, left));
        outages -= present & ~(supported_energy(k, in, direct, at, left) >= k->needed);
        direct_outages -= present & ~(direct >= k->needed);
    }
    return (coop_textbook_outages){(int32_t)vf_sum(vf_from_vi(outages)),
                                   (int32_t)vf_sum(vf_from_vi(direct_outages))};
}

const coop_textbook_kernels COOP_SIMD_EXPORT(coop_textbook_kernels) = {modulate, amplify, detect,
                                                                       count_outages};
