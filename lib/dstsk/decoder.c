// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/coding.h"
#include "fec/bcjr_ratios.h"

#include <string.h>

/// Once every a posteriori LLR is this large, further iterations change a decision in about one
/// frame of 100,000. The tracking detector's LLRs are not exact, and need a margin.
#define SURE_LLR 10.0F
#define SURE_TRACKED_LLR 20.0F

/// A route on which every place is padding so far.
static coop_dstsk_route take_route(coop_pool *pool, size_t sources, size_t places)
{
    const coop_dstsk_route route = {coop_pool_take(pool, places, sizeof *route.from), places};
    for (size_t place = 0; route.from && place < places; place++)
        route.from[place] = (uint32_t)sources;
    return route;
}

static void take_memory(coop_dstsk_decoder *d)
{
    const size_t detector = coop_msdsd_places(d->detector), urc = coop_bcjr_places(d->urc);
    const size_t rsc = 2 * coop_bcjr_places(d->rsc);
    d->urc_to_detector = take_route(&d->pool, urc, detector);
    d->detector_to_urc = take_route(&d->pool, detector, urc);
    d->urc_to_rsc = take_route(&d->pool, urc, rsc);
    d->rsc_to_urc = take_route(&d->pool, rsc, urc);
    d->rsc_place = coop_pool_take(&d->pool, d->code->coded_bits, sizeof *d->rsc_place);
    d->urc_input = coop_pool_take(&d->pool, urc, sizeof(float));
    d->urc_output = coop_pool_take(&d->pool, urc + 1, sizeof(float));
    d->urc_extrinsic = coop_pool_take(&d->pool, urc + 1, sizeof(float));
    d->to_rsc = coop_pool_take(&d->pool, rsc, sizeof(float));
    d->from_rsc = coop_pool_take(&d->pool, rsc + 1, sizeof(float));
    if (d->urc_extrinsic && d->from_rsc)
        d->urc_extrinsic[urc] = d->from_rsc[rsc] = 1;
}

static void join(coop_dstsk_route there, coop_dstsk_route back, size_t start, size_t end)
{
    there.from[end] = (uint32_t)start;
    back.from[start] = (uint32_t)end;
}

static void lay_routes(coop_dstsk_decoder *d)
{
    const size_t count = d->code->coded_bits, data_bits = count / 2;
    const uint32_t *inner = coop_interleaver_order(d->code->inner);
    const uint32_t *outer = coop_interleaver_order(d->code->outer);
    for (size_t bit = 0; bit < count; bit++)
        d->rsc_place[bit] = (uint32_t)(bit / data_bits * coop_bcjr_places(d->rsc) +
                                       coop_bcjr_place(d->rsc, bit % data_bits));
    for (size_t bit = 0; bit < count; bit++) {
        join(d->urc_to_detector, d->detector_to_urc, coop_bcjr_place(d->urc, inner[bit]),
             coop_msdsd_place(d->detector, bit));
        join(d->urc_to_rsc, d->rsc_to_urc, coop_bcjr_place(d->urc, bit), d->rsc_place[outer[bit]]);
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
    d->code = coop_dstsk_encoder_create_with(c, count, error);
    if (!d->code || !create_detector(d, book, c, error))
        return false;
    d->inner_iterations = c->inner_iterations;
    d->outer_iterations = c->outer_iterations;
    d->early_stop = c->early_stop;
    d->rsc = coop_bcjr_create(&d->code->rsc, count / 2, false, error);
    d->urc = coop_bcjr_create(&d->code->urc, count, false, error);
    if (!d->rsc || !d->urc)
        return false;
    take_memory(d);
    if (coop_pool_status(&d->pool, error) != COOP_OK)
        return false;
    lay_routes(d);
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

static void carry(coop_dstsk_route route, const float *restrict in, float *restrict out)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < route.places; i++)
        out[i] = in[route.from[i]];
}

void coop_dstsk_decoder_load(coop_dstsk_decoder *d, const coop_complex *const *antennas)
{
    coop_msdsd_load(d->detector, antennas);
    d->inner_has_run = d->outer_has_run = false;
}

/// From `urc_output` back to it.
static void run_detector(coop_dstsk_decoder *d)
{
    coop_msdsd *m = d->detector;
    if (d->inner_has_run) {
        coop_bcjr_to_llrs(d->urc, d->urc_output);
        carry(d->urc_to_detector, d->urc_output, m->prior);
    } else {
        memset(m->prior, 0, coop_msdsd_places(m) * sizeof *m->prior);
    }
    m->kernels->detect(m, m->prior, m->extrinsic);
    carry(d->detector_to_urc, m->extrinsic, d->urc_output);
    coop_bcjr_to_ratios(d->urc, d->urc_output);
}

/// The detector and the URC's decoder trade extrinsic values, while what the RSC's decoder last
/// said stays fixed.
void coop_dstsk_decoder_run_inner(coop_dstsk_decoder *d)
{
    if (d->outer_has_run)
        carry(d->rsc_to_urc, d->from_rsc, d->urc_input);
    else
        for (size_t i = 0; i < d->rsc_to_urc.places; i++)
            d->urc_input[i] = 1;
    for (int left = d->inner_iterations; left-- > 0; d->inner_has_run = true) {
        run_detector(d);
        coop_bcjr_decode_ratios(d->urc, d->urc_input, d->urc_output, left ? NULL : d->urc_extrinsic,
                                d->urc_output);
    }
    carry(d->urc_to_rsc, d->urc_extrinsic, d->to_rsc);
}

void coop_dstsk_decoder_run_outer(coop_dstsk_decoder *d)
{
    const size_t half = coop_bcjr_places(d->rsc);
    coop_bcjr_decode_ratios(d->rsc, d->to_rsc, d->to_rsc + half, d->from_rsc, d->from_rsc + half);
    d->outer_has_run = true;
}

/// The padding is never sure.
static bool is_sure(const coop_dstsk_decoder *d)
{
    const float sure = expf(d->detector->effort.tracking ? SURE_TRACKED_LLR : SURE_LLR);
    uint32_t count = 0;
    for (size_t i = 0, places = coop_bcjr_places(d->rsc); i < places; i++) {
        const float ratio = d->to_rsc[i] * d->from_rsc[i];
        count += (ratio >= sure) | (ratio <= 1 / sure);
    }
    return count == d->code->coded_bits / 2;
}

static void decide(const coop_dstsk_decoder *d, uint8_t *restrict bits)
{
    for (size_t i = 0, count = d->code->coded_bits / 2; i < count; i++)
        bits[i] = d->to_rsc[d->rsc_place[i]] * d->from_rsc[d->rsc_place[i]] > 1;
}

/// Alternates the inner loop with the RSC's decoder, and decides on what both say.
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
    decide(d, bits);
    return done;
}

bool coop_dstsk_decode_until(coop_dstsk_decoder *d, const coop_complex *const *antennas,
                             uint8_t *bits, bool (*accept)(void *context, const uint8_t *bits),
                             void *context)
{
    coop_dstsk_decoder_load(d, antennas);
    for (int left = d->outer_iterations; left-- > 0;) {
        coop_dstsk_decoder_run_inner(d);
        coop_dstsk_decoder_run_outer(d);
        if (left > 0 && !d->early_stop)
            continue;
        decide(d, bits);
        if (accept(context, bits))
            return true;
    }
    return false;
}
