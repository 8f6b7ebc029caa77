// SPDX-License-Identifier: GPL-3.0-or-later
// The RSC code, an interleaver, the accumulator (URC) and another interleaver. The accumulator adds
// no bits: being recursive, it lets the iterations reach full information.
#include "dstsk/coding.h"

#include <string.h>

static bool set_up(coop_dstsk_encoder *e, const coop_dstsk_config *c, coop_error *error)
{
    const uint64_t seed = c->interleaver_seed;
    if (e->coded_bits < 2 || e->coded_bits > COOP_DSTSK_MAX_CODED_BITS || e->coded_bits % 2) {
        coop_fail(error, COOP_BAD_PARAMETER,
                  "a frame of %zu coded bits is not allowed: it must be even, and from 2 to %d",
                  e->coded_bits, COOP_DSTSK_MAX_CODED_BITS);
        return false;
    }
    if (c->outer_code == COOP_DSTSK_TWO_STATES)
        coop_trellis_init(&e->rsc, 03, 01, NULL);
    else
        coop_trellis_init(&e->rsc, 07, 05, NULL);
    coop_trellis_init(&e->urc, 03, 01, NULL);
    e->outer = coop_interleaver_create(COOP_INTERLEAVER_RANDOM, e->coded_bits, seed, 0, error);
    e->inner = coop_interleaver_create(COOP_INTERLEAVER_RANDOM, e->coded_bits, seed, 1, error);
    e->rsc_word = coop_pool_take(&e->pool, e->coded_bits, 1);
    e->urc_word = coop_pool_take(&e->pool, e->coded_bits, 1);
    e->sent = coop_pool_take(&e->pool, e->coded_bits, 1);
    return e->outer && e->inner && coop_pool_status(&e->pool, error) == COOP_OK;
}

coop_dstsk_encoder *coop_dstsk_encoder_create(size_t coded_bits, uint64_t interleaver_seed,
                                              coop_error *error)
{
    const coop_dstsk_config config = {.interleaver_seed = interleaver_seed};
    return coop_dstsk_encoder_create_with(&config, coded_bits, error);
}

coop_dstsk_encoder *coop_dstsk_encoder_create_with(const coop_dstsk_config *config,
                                                   size_t coded_bits, coop_error *error)
{
    coop_dstsk_encoder *encoder = coop_alloc(1, sizeof *encoder, error);
    if (!encoder)
        return NULL;
    encoder->coded_bits = coded_bits;
    if (set_up(encoder, config, error))
        return encoder;
    coop_dstsk_encoder_destroy(encoder);
    return NULL;
}

void coop_dstsk_encoder_destroy(coop_dstsk_encoder *encoder)
{
    if (!encoder)
        return;
    coop_interleaver_destroy(encoder->outer);
    coop_interleaver_destroy(encoder->inner);
    coop_pool_release(&encoder->pool);
    coop_free(encoder);
}

const uint8_t *coop_dstsk_encode(coop_dstsk_encoder *encoder, const uint8_t *bits)
{
    const coop_dstsk_encoder *e = encoder;
    const size_t data_bits = e->coded_bits / 2;
    memcpy(e->rsc_word, bits, data_bits);
    coop_trellis_encode(&e->rsc, bits, e->rsc_word + data_bits, data_bits);
    coop_interleave_bits(e->outer, e->rsc_word, e->urc_word);
    coop_trellis_encode(&e->urc, e->urc_word, e->urc_word, e->coded_bits);
    coop_interleave_bits(e->inner, e->urc_word, e->sent);
    return e->sent;
}
