// SPDX-License-Identifier: GPL-3.0-or-later
// Soft decisions stand in for the neighbours of each symbol, and only their doubt is left to be
// equalised. With no doubt, that is the matched filter without echoes. No symbol's own decision
// enters its value.
#include "air/cancellation.h"

#include <string.h>

enum {
    BINS = COOP_AIR_EQUALISER_BINS,
    REACH = COOP_AIR_EQUALISER_REACH,
    TAPS = 2 * REACH + 1,
    CHUNK = 512,
    ROW = CHUNK + 2 * REACH,
    PASSES = 4
};

/// It is not worth the time for a smaller loss or at a higher SNR, and does harm with more doubt.
static const double least_loss = 1.5, highest_snr = 160, most_doubt = 0.2;

/// Over two rows: what the decisions leave of the linear output, and the decisions.
typedef struct {
    int offsets[2 * TAPS];
    coop_complex taps[2 * TAPS];
} canceller;

/// With S the SNR at each frequency and v the doubt, the rows pass (S + 1) / (v S + 1) and
/// 1 / (v S + 1). That is scaled to a gain of 1, and the decisions are added.
static void design(const coop_air_equaliser *equaliser, float doubt, coop_fft *fft, canceller *c)
{
    const float *snr = equaliser->spectrum;
    float gain = 1e-9F;
    for (int bin = 0; bin < BINS; bin++)
        gain += snr[bin] / (doubt * snr[bin] + 1);
    for (int row = 0; row < 2; row++) {
        memset(fft->in + BINS, 0, BINS * sizeof *fft->in);
        for (int bin = 0; bin < BINS; bin++)
            fft->in[bin] = (row == 0 ? snr[bin] + 1 : 1) / (doubt * snr[bin] + 1) / gain;
        // The transform has twice the length, so whole symbols are its even outputs.
        coop_fft_run(fft);
        for (int m = 0; m < TAPS; m++) {
            c->offsets[row * TAPS + m] = row * ROW + m;
            c->taps[row * TAPS + m] = fft->out[2 * ((m - REACH + BINS) % BINS)];
        }
    }
    c->taps[TAPS + REACH] += 1;
}

/// `bias` is the gain that the linear equaliser had before it was scaled to 1.
static void cancel(const coop_air_payload *p, const canceller *c, float bias,
                   const coop_complex *means, coop_complex *out)
{
    for (size_t i = 0; i < p->count; i += CHUNK) {
        coop_complex rows[2 * ROW] = {0}, chunk[CHUNK];
        for (size_t k = i > REACH ? i - REACH : 0; k < p->count && k < i + CHUNK + REACH; k++) {
            const coop_complex decided = p->gains[k] * means[k];
            rows[k + REACH - i] = bias * p->symbols[k] - decided;
            rows[ROW + k + REACH - i] = decided;
        }
        p->format->kernels->convolve(rows, c->offsets, c->taps, 2 * TAPS, chunk, CHUNK);
        memcpy(out + i, chunk, coop_min_size(CHUNK, p->count - i) * sizeof *out);
    }
}

static double noise_at_pilots(const coop_air_payload *p, const coop_complex *symbols)
{
    double sum = 1e-9;
    for (size_t i = 0; i < p->pilots; i++) {
        const size_t k = coop_air_pilot_place(p, i);
        sum += coop_air_power(symbols[k] - p->gains[k] * coop_air_pilot(p, i));
    }
    return sum;
}

double coop_air_cancel_echoes(coop_air_equaliser *equaliser, coop_air_trainer *trainer,
                              coop_air_payload *payload)
{
    coop_air_payload *p = payload;
    if (!p->alphabet || equaliser->loss < least_loss || p->power > highest_snr)
        return 1;
    coop_complex *means = p->spare[0], *refined = p->spare[1];
    const double before = noise_at_pilots(p, p->symbols);
    double noise = 1;
    for (int pass = 0; pass < PASSES; pass++) {
        const float doubt = coop_air_soften(p, pass ? refined : p->symbols, p->gains, noise, means);
        if (!(doubt < most_doubt))
            return 1;
        canceller c;
        design(equaliser, doubt, &trainer->fft, &c);
        cancel(p, &c, (float)(equaliser->snr / (equaliser->snr + 1)), means, refined);
        noise = fmax(noise_at_pilots(p, refined) / before, 1 / equaliser->loss);
    }
    if (!(noise < 1))
        return 1;
    memcpy(p->symbols, refined, p->count * sizeof *refined);
    coop_air_scale(p, noise);
    equaliser->loss *= noise;
    return noise;
}
