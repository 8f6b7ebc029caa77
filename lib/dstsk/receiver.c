// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h"
#include "dstsk/coding.h"
#include "dstsk/frames.h"

/// A frame on its way out.
typedef struct {
    const coop_dstsk_receiver *receiver;
    size_t frame;
    void *const *bits;
} delivery;

coop_status coop_dstsk_receiver_init(coop_dstsk_receiver *receiver, coop_dstsk_codebook book,
                                     int users, const coop_dstsk_config *c, coop_error *error)
{
    const size_t coded_bits = (size_t)users * c->frame_bits;
    if (!book.slots ||
        !(receiver->decoder = coop_dstsk_decoder_create(&book, c, coded_bits, error)))
        return COOP_BAD_PARAMETER;
    receiver->users = users;
    receiver->data_bits = coop_dstsk_data_bits(c);
    receiver->crc = c->check == COOP_DSTSK_CRC;
    receiver->data = coop_alloc(coded_bits / 2, 1, error);
    return receiver->data ? COOP_OK : COOP_NO_MEMORY;
}

void coop_dstsk_receiver_release(coop_dstsk_receiver *receiver)
{
    coop_dstsk_decoder_destroy(receiver->decoder);
    coop_free(receiver->data);
}

/// Returns false if a CRC fails.
static bool deliver(void *context, const uint8_t *data)
{
    const delivery *d = context;
    const size_t users = d->receiver->users, data_bits = d->receiver->data_bits;
    bool valid = true;
    for (size_t k = 0; k < users; k++) {
        uint8_t *own = (uint8_t *)d->bits[k] + d->frame * data_bits, crc[COOP_CRC_BITS];
        coop_dstsk_get_user(data, k, users, own, data_bits);
        if (d->receiver->crc && valid) {
            coop_dstsk_get_user(data + users * data_bits, k, users, crc, COOP_CRC_BITS);
            valid = coop_pack_word(crc) == coop_crc32_bits(0, own, data_bits);
        }
    }
    return valid;
}

bool coop_dstsk_receive(const coop_dstsk_receiver *receiver, const coop_complex *const *antennas,
                        size_t frame, void *const *bits)
{
    delivery d = {receiver, frame, bits};
    if (receiver->crc)
        return coop_dstsk_decode_until(receiver->decoder, antennas, receiver->data, deliver, &d);
    coop_dstsk_decode(receiver->decoder, antennas, receiver->data);
    return deliver(&d, receiver->data);
}
