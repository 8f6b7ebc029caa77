// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/coding.h"

#include "jbd/model.h"

#include <complex.h>
#include <string.h>

static coop_turbo_code code_for(size_t data_bits)
{
    coop_turbo_code code = {.bits = data_bits,
                            .terminated = true,
                            .interleaver = COOP_INTERLEAVER_ODD_EVEN,
                            .interleaver_seed = 1};
    coop_trellis_init(&code.trellis, 013, 015, NULL);
    return code;
}

int coop_jbd_coding_blocks(const coop_jbd_config *config, size_t data_bits)
{
    const coop_turbo_code code = code_for(data_bits);
    const size_t group = coop_jbd_group(config->code);
    const size_t per_group = group * coop_jbd_carriers(config) * coop_jbd_symbol_bits(config->psk);
    return (int)(group * (1 + (2 * coop_turbo_pairs(&code) + per_group - 1) / per_group));
}

coop_status coop_jbd_coding_init(coop_jbd_coding *coding, const coop_jbd_config *config,
                                 size_t data_bits, coop_error *error)
{
    coop_jbd_coding *c = coding;
    const coop_turbo_code code = code_for(data_bits);
    const coop_turbo_options options = {COOP_TURBO_MAX_LOG, 6, true, 0.75};
    c->coded_bits = 2 * coop_turbo_pairs(&code);
    c->frame_bits = coop_jbd_frame_bits(config);
    c->carriers = coop_jbd_carriers(config);
    c->planes = coop_jbd_symbol_bits(config->psk);
    if (!(c->encoder = coop_turbo_encoder_create(&code, error)) ||
        !(c->decoder = coop_turbo_decoder_create(&code, &options, error)) ||
        !(c->interleaver =
              coop_interleaver_create(COOP_INTERLEAVER_RANDOM, c->frame_bits, 1, 1, error)))
        return COOP_FAILED;
    c->codeword = coop_pool_take(&c->pool, c->frame_bits, 1);
    c->llrs = coop_pool_take(&c->pool, c->frame_bits, sizeof(float));
    c->ordered = coop_pool_take(&c->pool, c->frame_bits, sizeof(float));
    c->rows = c->frame_bits / c->carriers;
    c->trust = coop_pool_take(&c->pool, c->rows, sizeof(float));
    c->means = coop_pool_take(&c->pool, c->carriers, sizeof(float));
    c->variances = coop_pool_take(&c->pool, c->carriers, sizeof(float));
    return coop_pool_status(&c->pool, error);
}

void coop_jbd_coding_release(coop_jbd_coding *coding)
{
    coop_turbo_encoder_destroy(coding->encoder);
    coop_turbo_decoder_destroy(coding->decoder);
    coop_interleaver_destroy(coding->interleaver);
    coop_pool_release(&coding->pool);
}

void coop_jbd_coding_encode(coop_jbd_coding *coding, const uint8_t *data, uint8_t *frame)
{
    coop_turbo_encode(coding->encoder, data, coding->codeword);
    // The codeword starts again in what is left of the last blocks.
    for (size_t i = coding->coded_bits; i < coding->frame_bits; i++)
        coding->codeword[i] = coding->codeword[i - coding->coded_bits];
    coop_interleave_bits(coding->interleaver, coding->codeword, frame);
}

/// How far a symbol lies from the border that decides one of its bits, up to a common factor.
static float margin(coop_complex symbol, size_t plane, size_t planes)
{
    const float re = crealf(symbol), im = cimagf(symbol);
    return fabsf(planes == 1 ? re : plane == 0 ? re + im : re - im);
}

static void measure_margins(coop_jbd_coding *c, const coop_complex *symbols)
{
    for (size_t row = 0; row < c->rows; row++) {
        c->trust[row] = 1;
        for (size_t k = 0; k < c->carriers; k++)
            c->llrs[row * c->carriers + k] =
                margin(symbols[row / c->planes * c->carriers + k], row % c->planes, c->planes);
    }
}

/// Each subcarrier has its own SNR, which the mean and variance of its margins show.
static void measure_carriers(coop_jbd_coding *c)
{
    float total = 0;
    for (size_t row = 0; row < c->rows; row++)
        total += c->trust[row];
    memset(c->means, 0, c->carriers * sizeof(float));
    memset(c->variances, 0, c->carriers * sizeof(float));
    for (size_t row = 0; row < c->rows; row++) {
        const float *x = c->llrs + row * c->carriers, weight = c->trust[row] / total;
        for (size_t k = 0; k < c->carriers; k++) {
            c->means[k] += weight * x[k];
            c->variances[k] += weight * x[k] * x[k];
        }
    }
    for (size_t k = 0; k < c->carriers; k++) {
        const float square = c->means[k] * c->means[k];
        c->variances[k] = fmaxf(c->variances[k] - square, square / 8 + 1e-30F);
    }
}

/// Another transmitter's burst, such as that of a node that joins, spoils a few whole blocks.
static void distrust_outliers(coop_jbd_coding *c)
{
    float inverses = 0;
    for (size_t row = 0; row < c->rows; row++) {
        float misfit = 0.1F * (float)c->carriers;
        for (size_t k = 0; k < c->carriers; k++) {
            const float miss = c->llrs[row * c->carriers + k] - c->means[k];
            misfit += miss * miss / c->variances[k];
        }
        inverses += c->trust[row] = 1 / misfit;
    }
    for (size_t row = 0; row < c->rows; row++) {
        const float ratio = fminf(1.5F * c->trust[row] * (float)c->rows / inverses, 1);
        c->trust[row] = ratio * ratio;
    }
}

static void soften(coop_jbd_coding *c, const uint8_t *decided, const coop_complex *symbols)
{
    measure_margins(c, symbols);
    measure_carriers(c);
    distrust_outliers(c);
    measure_carriers(c);
    float *scales = c->means;
    for (size_t k = 0; k < c->carriers; k++) {
        // Margins of noise alone have a squared mean of 1.75 variances.
        const float variance = c->variances[k],
                    signal = c->means[k] * c->means[k] - 1.5F * variance;
        scales[k] = 2 * sqrtf(fmaxf(signal, variance / 50)) / variance;
    }
    for (size_t row = 0, i = 0; row < c->rows; row++)
        for (size_t k = 0; k < c->carriers; k++, i++)
            c->llrs[i] *= c->trust[row] * scales[k] * (float)(2 * decided[i] - 1);
}

void coop_jbd_coding_decode(coop_jbd_coding *coding, const uint8_t *decided,
                            const coop_complex *symbols, uint8_t *data)
{
    soften(coding, decided, symbols);
    coop_deinterleave_llrs(coding->interleaver, coding->llrs, coding->ordered);
    for (size_t i = coding->frame_bits; i-- > coding->coded_bits;)
        coding->ordered[i - coding->coded_bits] += coding->ordered[i];
    coop_turbo_decode(coding->decoder, coding->ordered, data, NULL);
}
