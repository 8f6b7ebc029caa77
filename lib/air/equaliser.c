// SPDX-License-Identifier: GPL-3.0-or-later
// The channel is short and its inverse is long. So the channel is what is fitted, by least squares,
// and the taps of least mean square error follow from its spectrum.
#include "air/equaliser.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

enum {
    HEAD = COOP_BURST_HEAD,
    ECHO = COOP_AIR_ECHO_REACH,
    LAGS = 2 * ECHO + 1,
    REACH = COOP_AIR_EQUALISER_REACH,
    BINS = COOP_AIR_EQUALISER_BINS,
    SIZE = 2 * BINS,
    CHUNK = 512,
    ROW = CHUNK + 2 * REACH
};

/// The response to one symbol, at whole symbols from -ECHO and half a symbol later.
typedef struct {
    double _Complex taps[2][LAGS];
    double noise;
} response;

coop_status coop_air_trainer_init(coop_air_trainer *trainer, coop_error *error)
{
    return coop_fft_init(&trainer->fft, SIZE, COOP_FFT_FORWARD, error);
}

void coop_air_trainer_release(coop_air_trainer *trainer)
{
    coop_fft_release(&trainer->fft);
}

static response fit_response(const coop_air_front_end *front, const coop_air_track *track,
                             const coop_complex *known, int count, const float *wander)
{
    const coop_air_kernels *kernels = front->kernels;
    // The first and the last are left out, since unknown symbols reach them.
    const size_t used = count - 2 * ECHO;
    const coop_complex *undelayed = known + 2 * ECHO;
    double _Complex gram[LAGS][LAGS];
    for (int j = 0; j < LAGS; j++)
        for (int k = 0; k <= j; k++)
            gram[j][k] = kernels->correlate(undelayed - j, undelayed - k, used);
    // This keeps the matrix positive definite even for chirps, which miss part of the band.
    for (int j = 0; j < LAGS; j++)
        gram[j][j] = creal(gram[j][j]) + (count < HEAD ? 0.3 : 0.05);
    gsl_matrix_complex_view factor = gsl_matrix_complex_view_array((double *)gram, LAGS, LAGS);
    gsl_linalg_complex_cholesky_decomp(&factor.matrix);

    // What they miss is fitted badly, and must not be inverted as if it were sure.
    const double doubt = count < HEAD ? 0.1 : 1e-4;
    response fitted = {0};
    for (int half = 0; half < 2; half++) {
        coop_complex heard[HEAD];
        const coop_air_track part = coop_air_track_after(track, ECHO + half / 2.0);
        coop_air_front_end_read(front, &part, heard, used);
        if (wander)
            kernels->unwind(heard, wander + ECHO, heard, used);
        double _Complex seen[LAGS], *taps = fitted.taps[half];
        for (int j = 0; j < LAGS; j++)
            taps[j] = seen[j] = kernels->correlate(undelayed - j, heard, used);
        gsl_vector_complex_view solution = gsl_vector_complex_view_array((double *)taps, LAGS);
        gsl_linalg_complex_cholesky_svx(&factor.matrix, &solution.vector);
        const double energy = crealf(kernels->correlate(heard, heard, used));
        double left = energy;
        for (int j = 0; j < LAGS; j++)
            left -= creal(conj(taps[j]) * seen[j]);
        fitted.noise += fmax(left, doubt * energy + 1e-30) / (2.0 * (double)(used - LAGS));
    }
    return fitted;
}

/// The spectrum of the pulse after its matched filter, which is also that of the noise there.
static float raised_cosine(int bin)
{
    const float frequency = (float)(bin < BINS ? bin : SIZE - bin) / BINS;
    const float into = (frequency - 0.5F) / (float)COOP_AIR_ROLL_OFF;
    return into <= -0.5F ? 1 : into >= 0.5F ? 0 : 0.5F - 0.5F * sinf((float)M_PI * into);
}

/// Echoes are what the response has at other symbols than the main path's.
static void describe(const response *channel, coop_air_equaliser *equaliser)
{
    double echoes = 1e-60, moment = 0;
    for (int j = 0; j < LAGS; j++) {
        const double power = j == ECHO ? 0 : coop_air_power(channel->taps[0][j]);
        const double clear = power > 6 * channel->noise / HEAD ? power : 0;
        echoes += clear;
        moment += clear * (j - ECHO) * (j - ECHO);
    }
    equaliser->echo = echoes / (coop_air_power(channel->taps[0][ECHO]) + 1e-36);
    equaliser->spread = sqrt(moment / echoes);
}

static void design(const response *channel, coop_fft *fft, coop_air_equaliser *equaliser)
{
    // Scaled to a noise power of 1.
    const double unit = 1 / sqrt(channel->noise);
    memset(fft->in, 0, SIZE * sizeof *fft->in);
    for (int m = 0; m < 2 * LAGS; m++)
        fft->in[(m - 2 * ECHO + SIZE) % SIZE] = unit * channel->taps[m % 2][m / 2];
    coop_fft_run(fft);

    // Each frequency and its alias are matched, and their sum is then all but inverted.
    float *snr = memset(equaliser->spectrum, 0, sizeof equaliser->spectrum);
    for (int bin = 0; bin < SIZE; bin++) {
        const float noise = raised_cosine(bin), weight = noise / (noise * noise + 1e-3F) / 2;
        fft->in[bin] = weight * conjf(fft->out[bin]);
        snr[bin % BINS] += weight / 2 * coop_air_power(fft->out[bin]);
    }
    double mean_snr = 1e-9, gain = 1e-9;
    for (int bin = 0; bin < BINS; bin++) {
        mean_snr += snr[bin] / (double)BINS;
        gain += snr[bin] / (snr[bin] + 1.0) / BINS;
    }
    equaliser->snr = gain / (1 - gain);
    equaliser->loss = fmax(mean_snr / equaliser->snr, 1);
    const float scale = (float)(sqrt(mean_snr) / gain / SIZE);
    for (int bin = 0; bin < SIZE; bin++)
        fft->in[bin] *= scale / (snr[bin % BINS] + 1);
    // A forward transform gives the taps in reverse, which is the order that they are used in.
    coop_fft_run(fft);
    equaliser->count = 0;
    for (int m = 0; m <= 4 * REACH; m++) {
        const coop_complex tap = fft->out[(m - 2 * REACH + SIZE) % SIZE];
        if (coop_air_power(tap) * mean_snr < 1e-4)
            continue;
        equaliser->offsets[equaliser->count] = m % 2 * ROW + m / 2;
        equaliser->taps[equaliser->count++] = tap;
    }
}

void coop_air_equaliser_train(coop_air_equaliser *equaliser, coop_air_trainer *trainer,
                              const coop_air_front_end *front, const coop_air_track *track,
                              const coop_complex *known, int count, const float *wander)
{
    const response channel = fit_response(front, track, known, count, wander);
    describe(&channel, equaliser);
    design(&channel, &trainer->fft, equaliser);
}

void coop_air_equaliser_read(const coop_air_equaliser *equaliser, const coop_air_front_end *front,
                             const coop_air_track *track, coop_complex *symbols, size_t count)
{
    if (equaliser->count == 0) {
        coop_air_front_end_read(front, track, symbols, count);
        return;
    }
    coop_complex rows[2 * ROW] = {0}, chunk[CHUNK];
    for (size_t i = 0; i < count; i += CHUNK) {
        const size_t wanted = coop_min_size(CHUNK, count - i);
        for (int half = 0; half < 2; half++) {
            const coop_air_track part = coop_air_track_after(track, (double)i - REACH + half / 2.0);
            coop_air_front_end_read(front, &part, rows + half * ROW, wanted + 2 * REACH);
        }
        front->kernels->convolve(rows, equaliser->offsets, equaliser->taps, equaliser->count, chunk,
                                 coop_round_up(wanted, COOP_AIR_PIECE));
        memcpy(symbols + i, chunk, wanted * sizeof *chunk);
    }
}
