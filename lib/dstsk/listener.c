// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/listener.h"

#include <complex.h>
#include <string.h>
#include <volk/volk.h>

static const double least_snr = 0.3, most_snr = 300;
static const double least_doppler = 1e-3, first_doppler = 0.01, fast_doppler = 0.04;

coop_status coop_listener_init(coop_listener *listener, const coop_dstsk_codebook *book,
                               const coop_dstsk_config *config, size_t coded_bits,
                               const coop_spreading_config *code, size_t periods_per_slot,
                               coop_error *error)
{
    coop_listener *l = listener;
    l->config = *config;
    l->config.chips = code->chips;
    l->config.doppler = first_doppler;
    l->book = *book;
    l->blocks = coded_bits / coop_dstsk_codebook_bits(book);
    l->slots = book->slots * (l->blocks + 1);
    l->periods_per_slot = periods_per_slot;
    if (!(l->despreader = coop_stage_create(&coop_despreader_stage, code, error)) ||
        !(l->decoder = coop_dstsk_decoder_create(book, &l->config, coded_bits, error)) ||
        !(l->encoder = coop_dstsk_encoder_create(coded_bits, config->interleaver_seed, error)))
        return COOP_FAILED;
    l->heard = coop_pool_take(&l->pool, l->slots * periods_per_slot, sizeof *l->heard);
    l->known = coop_pool_take(&l->pool, l->slots, sizeof *l->known);
    l->gains = coop_pool_take(&l->pool, l->slots, sizeof *l->gains);
    l->bits = coop_pool_take(&l->pool, coded_bits / 2, 1);
    return coop_pool_status(&l->pool, error);
}

void coop_listener_release(coop_listener *listener)
{
    coop_stage_destroy(listener->despreader);
    coop_dstsk_decoder_destroy(listener->decoder);
    coop_dstsk_encoder_destroy(listener->encoder);
    coop_pool_release(&listener->pool);
}

static double mean_power(const coop_complex *x, size_t count)
{
    coop_complex sum;
    volk_32fc_x2_conjugate_dot_prod_32fc(&sum, x, x, count);
    return crealf(sum) / (double)count;
}

/// Leaves the slots in `heard` at a noise power of 1, and returns their SNR.
static double despread(coop_listener *l, const coop_complex *chips)
{
    const size_t periods = l->periods_per_slot;
    coop_stage_process(l->despreader, l->slots * periods, (const void *[]){chips},
                       (void *[]){l->heard});
    for (size_t i = 0; i < l->slots; i++) {
        coop_complex sum = 0;
        for (size_t p = 0; p < periods; p++)
            sum += l->heard[i * periods + p];
        l->heard[i] = sum / sqrtf((float)periods);
    }
    // Despreading gathers the signal of `length` chips, but the noise and interference of one.
    const double length = (double)(periods * l->config.chips),
                 after = mean_power(l->heard, l->slots);
    const double before = mean_power(chips, coop_listener_chips(l));
    const double measured = length > 1 ? (length * before - after) / (length - 1) : l->noise_power;
    const double noise = fmax(measured, after / most_snr + 1e-30);
    volk_32f_s32f_multiply_32f((float *)l->heard, (const float *)l->heard, (float)(1 / sqrt(noise)),
                               2 * l->slots);
    return after / noise - 1;
}

/// The mean of |h[i + lag] - h[i]|^2 over the blocks, summed over the columns.
static double movement(const coop_listener *l, size_t lag)
{
    const size_t step = lag * l->book.slots;
    double sum = 0;
    for (size_t i = step; i < l->slots; i++) {
        const coop_complex change = l->gains[i] - l->gains[i - step];
        sum += crealf(change * conjf(change));
    }
    return sum / (double)(l->slots - step);
}

/// A frame that was accepted is a known signal, which shows the channel's gain in every block.
static void learn_doppler(coop_listener *l)
{
    const int width = l->book.slots;
    const uint8_t *coded = coop_dstsk_encode(l->encoder, l->bits);
    memset(l->gains, 0, l->slots * sizeof *l->gains);
    for (int column = 0; column < width; column++) {
        coop_dstsk_modulate(&l->book, column, coded, l->blocks, l->known);
        for (size_t i = 0; i < l->slots; i++)
            l->gains[i - i % width + column] += conjf(l->known[i]) * l->heard[i];
    }
    // Jakes: the movement is 2 (pi f lag)^2 times the power, on top of noise that no lag changes.
    const double floor = movement(l, 1), power = l->config.gain;
    size_t lag = 16;
    while (lag > 2 && movement(l, lag) - floor > power / 2)
        lag /= 2;
    const double share = fmax(movement(l, lag) - floor, 0) / (2 * power);
    const double doppler = sqrt(share / (double)(lag * lag - 1)) / M_PI;
    l->config.doppler = fmin(fmax(doppler, least_doppler), 0.2);
}

bool coop_listener_hear(coop_listener *listener, const coop_complex *chips,
                        bool (*accept)(void *context, const uint8_t *bits), void *context)
{
    coop_listener *l = listener;
    const double snr = despread(l, chips);
    if (!(snr > least_snr))
        return false;
    l->config.gain = snr;
    l->config.snr_db = 0;
    coop_dstsk_config trial = l->config;
    for (int tries = 0; tries < 2; tries++) {
        coop_dstsk_decoder_retune(l->decoder, &trial, NULL);
        coop_dstsk_decode(l->decoder, (const coop_complex *[]){l->heard}, l->bits);
        if (accept(context, l->bits)) {
            learn_doppler(l);
            return true;
        }
        trial.doppler = trial.doppler < fast_doppler / 2 ? fast_doppler : first_doppler;
    }
    return false;
}
