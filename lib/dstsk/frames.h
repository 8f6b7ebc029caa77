// SPDX-License-Identifier: GPL-3.0-or-later
// The frames of the two hops, and the sender that sources, relays and transmitters share.
#pragma once

#include "core/support.h"

#include <coop/dstsk.h>
#include <coop/fec.h>

#define COOP_DSTSK_MATRIX_NAMES "matrices dispersions matrix_file"
#define COOP_DSTSK_CODE_NAMES "check outer_code"
#define COOP_DSTSK_SOURCE_NAMES "psk frame_bits interleaver_seed " COOP_DSTSK_CODE_NAMES
#define COOP_DSTSK_ARRAY_NAMES                                                                     \
    "users relays frame_bits " COOP_DSTSK_MATRIX_NAMES " interleaver_seed " COOP_DSTSK_CODE_NAMES
#define COOP_DSTSK_CHANNEL_NAMES "snr_db gain doppler"
#define COOP_DSTSK_DETECTOR_NAMES "window detector algorithm budget clip"
#define COOP_DSTSK_DECODER_NAMES                                                                   \
    COOP_DSTSK_DETECTOR_NAMES " inner_iterations outer_iterations early_stop interleaver_seed"

/// Of one user and frame. A CRC follows them into the code.
static inline size_t coop_dstsk_data_bits(const coop_dstsk_config *c)
{
    return c->frame_bits / 2 - (c->check == COOP_DSTSK_CRC ? COOP_CRC_BITS : 0);
}

static inline size_t coop_dstsk_source_samples(const coop_dstsk_config *c)
{
    return c->frame_bits / (c->psk / 2) + 1;
}

/// Each block carries `users` bits, so an array's frame has frame_bits blocks and the reference.
static inline size_t coop_dstsk_array_samples(const coop_dstsk_config *c)
{
    return (size_t)c->relays * (c->frame_bits + 1);
}

/// An array's data holds `count` bits of each user, taken bit by bit in turn.
static inline void coop_dstsk_put_user(const uint8_t *own, size_t user, size_t users, uint8_t *data,
                                       size_t count)
{
    for (size_t i = 0; i < count; i++)
        data[i * users + user] = own[i];
}

static inline void coop_dstsk_get_user(const uint8_t *data, size_t user, size_t users, uint8_t *own,
                                       size_t count)
{
    for (size_t i = 0; i < count; i++)
        own[i] = data[i * users + user];
}

/// As coop_dstsk_codebook_of_array, but refuses a frame that is too long for an array.
coop_dstsk_codebook coop_dstsk_codebook_for_frame(const coop_dstsk_config *c, coop_error *error);

/// Encodes the data of several users as one frame. Starts zeroed.
typedef struct {
    coop_dstsk_codebook book;
    coop_dstsk_encoder *encoder;
    uint8_t *data;
    size_t users, data_bits, blocks;
    bool crc;
} coop_dstsk_sender;

/// A `book` without slots has failed, and has already written `error`.
coop_status coop_dstsk_sender_init(coop_dstsk_sender *sender, coop_dstsk_codebook book, int users,
                                   const coop_dstsk_config *c, coop_error *error);
void coop_dstsk_sender_release(coop_dstsk_sender *sender);

/// Sends frame `frame` of each user's bits as that frame of `count` columns, from `column` on.
void coop_dstsk_send(const coop_dstsk_sender *sender, const void *const *bits, size_t frame,
                     int column, int count, void *const *out);

/// Decodes such a frame, and parts it by user. Starts zeroed.
typedef struct {
    coop_dstsk_decoder *decoder;
    uint8_t *data;
    size_t users, data_bits;
    bool crc;
} coop_dstsk_receiver;

/// As coop_dstsk_sender_init.
coop_status coop_dstsk_receiver_init(coop_dstsk_receiver *receiver, coop_dstsk_codebook book,
                                     int users, const coop_dstsk_config *c, coop_error *error);
void coop_dstsk_receiver_release(coop_dstsk_receiver *receiver);

/// Writes each user's data as frame `frame` of its `bits`. Returns false if a CRC fails.
bool coop_dstsk_receive(const coop_dstsk_receiver *receiver, const coop_complex *const *antennas,
                        size_t frame, void *const *bits);
