// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "fec/turbo.h"

#include <string.h>

struct coop_turbo_encoder {
    coop_turbo_code code;
    coop_shuffle *shuffle;
    uint8_t *parity[2], *mixed;
    coop_pool pool;
};

size_t coop_turbo_pairs(const coop_turbo_code *code)
{
    return code->bits + (code->terminated ? 2 * code->trellis.memory : 0);
}

coop_interleaver *coop_turbo_interleaver(const coop_turbo_code *code, coop_error *error)
{
    if (code->trellis.memory == 3 || code->trellis.memory == 4)
        return coop_interleaver_create(code->interleaver, code->bits, code->interleaver_seed, 0,
                                       error);
    coop_fail(error, COOP_BAD_PARAMETER,
              "feedback=%o is not allowed: a turbo code needs 8 or 16 states, so 11 to 37 in octal",
              code->trellis.feedback);
    return NULL;
}

coop_turbo_encoder *coop_turbo_encoder_create(const coop_turbo_code *code, coop_error *error)
{
    coop_turbo_encoder *encoder = coop_alloc(1, sizeof *encoder, error);
    if (!encoder)
        return NULL;
    encoder->code = *code;
    coop_interleaver *interleaver = coop_turbo_interleaver(code, error);
    if (interleaver)
        encoder->shuffle =
            coop_shuffle_create(coop_interleaver_order(interleaver), code->bits, 1, error);
    coop_interleaver_destroy(interleaver);
    if (encoder->shuffle) {
        const size_t room = coop_shuffle_room(code->bits, 1);
        encoder->parity[0] = coop_pool_take(&encoder->pool, room, 1);
        encoder->parity[1] = coop_pool_take(&encoder->pool, room, 1);
        encoder->mixed = coop_pool_take(&encoder->pool, room, 1);
        if (coop_pool_status(&encoder->pool, error) == COOP_OK)
            return encoder;
    }
    coop_turbo_encoder_destroy(encoder);
    return NULL;
}

void coop_turbo_encoder_destroy(coop_turbo_encoder *encoder)
{
    if (!encoder)
        return;
    coop_shuffle_destroy(encoder->shuffle);
    coop_pool_release(&encoder->pool);
    coop_free(encoder);
}

static void puncture(const uint8_t *restrict bits, const uint8_t *restrict even,
                     const uint8_t *restrict odd, uint8_t *restrict codeword, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t is_odd = (uint8_t)i & 1;
        codeword[2 * i] = (even[i] & ~is_odd) | (odd[i] & is_odd);
        codeword[2 * i + 1] = bits[i] & 1;
    }
}

/// Encodes the bits in their own order and interleaved, puts the second parity back in the first's
/// order, and sends the two in turn.
void coop_turbo_encode(coop_turbo_encoder *encoder, const uint8_t *bits, uint8_t *codeword)
{
    const coop_trellis *trellis = &encoder->code.trellis;
    const size_t count = encoder->code.bits;
    memcpy(encoder->parity[0], bits, count);
    coop_shuffle_run(encoder->shuffle, false, encoder->parity[0], encoder->mixed);
    const unsigned states[2] = {
        coop_trellis_encode(trellis, bits, encoder->parity[0], count),
        coop_trellis_encode(trellis, encoder->mixed, encoder->mixed, count)};
    coop_shuffle_run(encoder->shuffle, true, encoder->mixed, encoder->parity[1]);
    puncture(bits, encoder->parity[0], encoder->parity[1], codeword, count);
    for (int side = 0; encoder->code.terminated && side < 2; side++) {
        uint8_t tail[COOP_TRELLIS_MAX_MEMORY], parity[COOP_TRELLIS_MAX_MEMORY];
        coop_trellis_terminate(trellis, states[side], tail, parity);
        puncture(tail, parity, parity, codeword + 2 * (count + side * trellis->memory),
                 trellis->memory);
    }
}
