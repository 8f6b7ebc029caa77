// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h"
#include "dstsk/frames.h"

coop_dstsk_codebook coop_dstsk_codebook_for_frame(const coop_dstsk_config *c, coop_error *error)
{
    if (c->frame_bits <= COOP_DSTSK_MAX_CODED_BITS / c->users)
        return coop_dstsk_codebook_of_array(c, error);
    coop_fail(error, COOP_BAD_PARAMETER,
              "frame_bits=%d is not allowed with users=%d: their product must be at most %d",
              c->frame_bits, c->users, COOP_DSTSK_MAX_CODED_BITS);
    return (coop_dstsk_codebook){0};
}

coop_status coop_dstsk_sender_init(coop_dstsk_sender *sender, coop_dstsk_codebook book, int users,
                                   const coop_dstsk_config *c, coop_error *error)
{
    if (!book.slots)
        return COOP_BAD_PARAMETER;
    const size_t coded_bits = (size_t)users * c->frame_bits;
    *sender = (coop_dstsk_sender){book,
                                  coop_dstsk_encoder_create_with(c, coded_bits, error),
                                  coop_alloc(coded_bits / 2, 1, error),
                                  users,
                                  coop_dstsk_data_bits(c),
                                  coded_bits / coop_dstsk_codebook_bits(&book),
                                  c->check == COOP_DSTSK_CRC};
    return sender->encoder && sender->data ? COOP_OK : COOP_NO_MEMORY;
}

void coop_dstsk_sender_release(coop_dstsk_sender *sender)
{
    coop_dstsk_encoder_destroy(sender->encoder);
    coop_free(sender->data);
}

void coop_dstsk_send(const coop_dstsk_sender *sender, const void *const *bits, size_t frame,
                     int column, int count, void *const *out)
{
    const size_t users = sender->users, data_bits = sender->data_bits;
    uint8_t *data = sender->data;
    for (size_t k = 0; k < users; k++) {
        const uint8_t *own = (const uint8_t *)bits[k] + frame * data_bits;
        coop_dstsk_put_user(own, k, users, data, data_bits);
        if (sender->crc) {
            uint8_t crc[COOP_CRC_BITS];
            coop_unpack_word(coop_crc32_bits(0, own, data_bits), crc);
            coop_dstsk_put_user(crc, k, users, data + users * data_bits, COOP_CRC_BITS);
        }
    }
    const uint8_t *coded = coop_dstsk_encode(sender->encoder, data);
    const size_t samples = sender->book.slots * (sender->blocks + 1);
    for (int i = 0; i < count; i++)
        coop_dstsk_modulate(&sender->book, column + i, coded, sender->blocks,
                            (coop_complex *)out[i] + frame * samples);
}
