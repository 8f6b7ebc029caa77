// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/outer_code.h"

#include <string.h>

static coop_turbo_code turbo_code_for(size_t bits)
{
    // This interleaver leaves no floor of lost frames, and is fastest at a multiple of 32.
    coop_turbo_code code = {.bits = coop_round_up(bits, 32),
                            .terminated = true,
                            .interleaver = COOP_INTERLEAVER_CONTENTION_FREE,
                            .interleaver_seed = 1};
    coop_trellis_init(&code.trellis, 013, 015, NULL);
    return code;
}

size_t coop_outer_code_length(size_t bits)
{
    const coop_turbo_code code = turbo_code_for(bits);
    return 2 * coop_turbo_pairs(&code);
}

coop_status coop_outer_code_init(coop_outer_code *code, size_t bits, coop_pool *pool,
                                 coop_error *error)
{
    const coop_turbo_code turbo = turbo_code_for(bits);
    // Max-log does not mind a demodulator that misjudges the scale of its LLRs.
    const coop_turbo_options options = {COOP_TURBO_MAX_LOG, 8, true, 0.75};
    const size_t length = coop_outer_code_length(bits);
    code->bits = bits;
    code->padded_bits = turbo.bits;
    code->padded = coop_pool_take(pool, turbo.bits, 1);
    code->codeword = coop_pool_take(pool, length, 1);
    code->sent = coop_pool_take(pool, length, 1);
    code->heard = coop_pool_take(pool, length, sizeof *code->heard);
    code->ordered = coop_pool_take(pool, length, sizeof *code->ordered);
    // The second interleaver scatters a fade, a blanked pulse or a weak layer over the codeword.
    if (!(code->encoder = coop_turbo_encoder_create(&turbo, error)) ||
        !(code->decoder = coop_turbo_decoder_create(&turbo, &options, error)) ||
        !(code->interleaver =
              coop_interleaver_create(COOP_INTERLEAVER_RANDOM, length, 1, 1, error)))
        return COOP_FAILED;
    return COOP_OK;
}

void coop_outer_code_release(coop_outer_code *code)
{
    coop_turbo_encoder_destroy(code->encoder);
    coop_turbo_decoder_destroy(code->decoder);
    coop_interleaver_destroy(code->interleaver);
}

const uint8_t *coop_outer_encode(coop_outer_code *code, const uint8_t *bits)
{
    memcpy(code->padded, bits, code->bits);
    memset(code->padded + code->bits, 0, code->padded_bits - code->bits);
    coop_turbo_encode(code->encoder, code->padded, code->codeword);
    coop_interleave_bits(code->interleaver, code->codeword, code->sent);
    return code->sent;
}

void coop_outer_decode(coop_outer_code *code, uint8_t *bits)
{
    coop_deinterleave_llrs(code->interleaver, code->heard, code->ordered);
    coop_turbo_decode(code->decoder, code->ordered, code->padded, NULL);
    memcpy(bits, code->padded, code->bits);
}
