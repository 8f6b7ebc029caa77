// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/coding.h"

#include <string.h>

/// Once every a posteriori LLR is this large, further iterations change no decision.
#define SURE_LLR 10.0F

static void join_orders(coop_dstsk_decoder *d)
{
    const size_t count = d->code->coded_bits;
    const uint32_t *order = coop_interleaver_order(d->code->inner);
    // The detector's padding reads one LLR past the frame, which stays 0.
    for (size_t place = 0; place < coop_msdsd_places(d->detector); place++)
        d->to_detector[place] = (uint32_t)count;
    for (size_t bit = 0; bit < count; bit++) {
        const size_t place = coop_msdsd_place(d->detector, bit);
        d->to_detector[place] = order[bit];
        d->from_detector[order[bit]] = (uint32_t)place;
    }
}

static bool create_detector(coop_dstsk_decoder *d, const coop_dstsk_codebook *book,
                            const coop_dstsk_config *c, coop_error *error)
{
    const size_t count = d->code->coded_bits, width = coop_dstsk_codebook_bits(book);
    if (count % width) {
        coop_fail(error, COOP_BAD_PARAMETER,
                  "a frame of %zu coded bits is not allowed: it must be a multiple of %zu", count,
                  width);
        return false;
    }
    d->detector = coop_msdsd_create(book, c, count / width, error);
    const int passes = c->inner_iterations * c->outer_iterations;
    return d->detector && coop_msdsd_check_time(d->detector, passes, error) == COOP_OK;
}

static bool set_up(coop_dstsk_decoder *d, const coop_dstsk_codebook *book,
                   const coop_dstsk_config *c, size_t count, coop_error *error)
{
    if (coop_dstsk_codebook_check(book, error) != COOP_OK)
        return false;
    d->code = coop_dstsk_encoder_create(count, c->interleaver_seed, error);
    if (!d->code || !create_detector(d, book, c, error))
        return false;
    d->inner_iterations = c->inner_iterations;
    d->outer_iterations = c->outer_iterations;
    d->early_stop = c->early_stop;
    d->rsc = coop_bcjr_create(&d->code->rsc, count / 2, false, error);
    d->urc = coop_bcjr_create(&d->code->urc, count, false, error);
    d->to_detector = coop_pool_take(&d->pool, coop_msdsd_places(d->detector), sizeof(uint32_t));
    d->from_detector = coop_pool_take(&d->pool, count, sizeof(uint32_t));
    float **buffers[] = {&d->urc_input, &d->urc_output, &d->urc_extrinsic, &d->to_rsc,
                         &d->from_rsc};
    for (size_t i = 0; i < COOP_COUNT(buffers); i++)
        *buffers[i] = coop_pool_take(&d->pool, count + 1, sizeof(float));
    if (!d->rsc || !d->urc || coop_pool_status(&d->pool, error) != COOP_OK)
        return false;
    join_orders(d);
    return true;
}

coop_dstsk_decoder *coop_dstsk_decoder_create(const coop_dstsk_codebook *book,
                                              const coop_dstsk_config *config, size_t coded_bits,
                                              coop_error *error)
{
    coop_dstsk_decoder *decoder = coop_alloc(1, sizeof *decoder, error);
    if (!decoder || set_up(decoder, book, config, coded_bits, error))
        return decoder;
    coop_dstsk_decoder_destroy(decoder);
    return NULL;
}

void coop_dstsk_decoder_destroy(coop_dstsk_decoder *decoder)
{
    if (!decoder)
        return;
    coop_dstsk_encoder_destroy(decoder->code);
    coop_msdsd_destroy(decoder->detector);
    coop_bcjr_destroy(decoder->rsc);
    coop_bcjr_destroy(decoder->urc);
    coop_pool_release(&decoder->pool);
    coop_free(decoder);
}

coop_status coop_dstsk_decoder_retune(coop_dstsk_decoder *decoder, const coop_dstsk_config *config,
                                      coop_error *error)
{
    return coop_msdsd_retune(decoder->detector, config, error);
}

static void gather(const uint32_t *order, const float *in, float *out, size_t count)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        out[i] = in[order[i]];
}

void coop_dstsk_decoder_load(coop_dstsk_decoder *d, const coop_complex *const *antennas)
{
    coop_msdsd_load(d->detector, antennas);
    memset(d->urc_output, 0, d->code->coded_bits * sizeof(float));
    memset(d->from_rsc, 0, d->code->coded_bits * sizeof(float));
}

void coop_dstsk_decoder_run_inner(coop_dstsk_decoder *d)
{
    coop_msdsd *m = d->detector;
    coop_interleave_llrs(d->code->outer, d->from_rsc, d->urc_input);
    for (int left = d->inner_iterations; left-- > 0;) {
        gather(d->to_detector, d->urc_output, m->prior, coop_msdsd_places(m));
        m->kernels->detect(m, m->prior, m->extrinsic);
        gather(d->from_detector, m->extrinsic, d->urc_output, d->code->coded_bits);
        coop_bcjr_decode(d->urc, d->urc_input, d->urc_output, left ? NULL : d->urc_extrinsic,
                         d->urc_output);
    }
    coop_deinterleave_llrs(d->code->outer, d->urc_extrinsic, d->to_rsc);
}

void coop_dstsk_decoder_run_outer(coop_dstsk_decoder *d)
{
    const size_t data_bits = d->code->coded_bits / 2;
    coop_bcjr_decode(d->rsc, d->to_rsc, d->to_rsc + data_bits, d->from_rsc,
                     d->from_rsc + data_bits);
}

static bool is_sure(const coop_dstsk_decoder *d)
{
    for (size_t i = 0; i < d->code->coded_bits / 2; i++)
        if (fabsf(d->to_rsc[i] + d->from_rsc[i]) < SURE_LLR)
            return false;
    return true;
}

int coop_dstsk_decode(coop_dstsk_decoder *decoder, const coop_complex *const *antennas,
                      uint8_t *bits)
{
    coop_dstsk_decoder *d = decoder;
    int done = 0;
    coop_dstsk_decoder_load(d, antennas);
    do {
        coop_dstsk_decoder_run_inner(d);
        coop_dstsk_decoder_run_outer(d);
    } while (++done < d->outer_iterations && !(d->early_stop && is_sure(d)));
    const float *prior = d->to_rsc, *extrinsic = d->from_rsc;
    for (size_t i = 0, count = d->code->coded_bits / 2; i < count; i++)
        bits[i] = prior[i] + extrinsic[i] > 0;
    return done;
}
