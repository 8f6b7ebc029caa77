// SPDX-License-Identifier: GPL-3.0-or-later
// What a user sends in one round. Simultaneous frames have no burst header, so a parcel carries
// its own identity: session, sequence and length, then the bytes, sealed as any frame is.
#pragma once

#include "core/support.h"
#include "slots/network.h"

enum { COOP_PARCEL_END_REPEATS = 6 };

typedef struct {
    size_t frame_bytes;
    uint8_t bytes[8 + COOP_NODE_MAX_FRAME_BYTES];
} coop_parcel;

size_t coop_parcel_bits(size_t frame_bytes);

/// A NULL `frame` makes an empty parcel. User and round pick the scrambling, so no two are alike.
void coop_parcel_seal(coop_parcel *parcel, const coop_frame *frame, int user, uint32_t round,
                      uint8_t *bits);

typedef enum { COOP_PARCEL_BAD, COOP_PARCEL_EMPTY, COOP_PARCEL_FRAME } coop_parcel_content;

/// Spoils `bits`. The frame's bytes belong to `parcel`.
coop_parcel_content coop_parcel_open(coop_parcel *parcel, uint8_t *bits, int user, uint32_t round,
                                     coop_frame *frame);
