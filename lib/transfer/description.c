// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"

#include <coop/fec.h>
#include <coop/transfer.h>

#include <string.h>

enum { FIXED_BYTES = 19, CRC_BYTES = 4 };

static uint8_t *put(uint8_t *bytes, uint64_t value, int count)
{
    for (int i = 0; i < count; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
    return bytes + count;
}

static uint64_t get(const uint8_t *bytes, int count)
{
    uint64_t value = 0;
    for (int i = 0; i < count; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

static size_t digest_bytes(const coop_description *d)
{
    return d->kind == COOP_DESCRIBES_STRIPE ? 0 : COOP_DIGEST_BYTES;
}

size_t coop_description_pack(const coop_description *description, uint8_t *bytes)
{
    const coop_description *d = description;
    const size_t name_length = coop_min_size(d->name_length, COOP_DESCRIPTION_MAX_NAME);
    uint8_t *at = put(put(put(bytes, COOP_TRANSFER_VERSION, 1), d->kind, 1), name_length, 1);
    at = put(put(put(at, d->first, 4), d->stripe_bytes, 4), d->length, 8);
    memcpy(at, d->digest, digest_bytes(d));
    memcpy(at + digest_bytes(d), d->name, name_length);
    const size_t size = FIXED_BYTES + digest_bytes(d) + name_length;
    put(bytes + size, coop_crc32(0, bytes, size), CRC_BYTES);
    return size + CRC_BYTES;
}

static bool is_possible(const coop_description *d, uint64_t frame_bytes)
{
    if (d->kind == COOP_DESCRIBES_FILE)
        return d->first == 0 && d->stripe_bytes == 0 && d->length <= UINT32_MAX * frame_bytes;
    return d->stripe_bytes <= coop_stripe_limit(frame_bytes) * frame_bytes &&
           d->first * frame_bytes + d->stripe_bytes <= UINT32_MAX * frame_bytes &&
           d->stripe_bytes <= d->length && d->length - d->stripe_bytes <= d->first * frame_bytes;
}

bool coop_description_parse(const uint8_t *bytes, size_t count, size_t frame_bytes,
                            coop_description *description)
{
    if (count < FIXED_BYTES || bytes[0] != COOP_TRANSFER_VERSION ||
        bytes[1] > COOP_DESCRIBES_LAST_STRIPE || bytes[2] > COOP_DESCRIPTION_MAX_NAME ||
        frame_bytes < 1 || frame_bytes > COOP_NODE_MAX_FRAME_BYTES)
        return false;
    coop_description d = {.kind = bytes[1],
                          .name_length = bytes[2],
                          .first = (uint32_t)get(bytes + 3, 4),
                          .stripe_bytes = (uint32_t)get(bytes + 7, 4),
                          .length = get(bytes + 11, 8)};
    const size_t size = FIXED_BYTES + digest_bytes(&d) + d.name_length;
    if (count < size + CRC_BYTES || get(bytes + size, CRC_BYTES) != coop_crc32(0, bytes, size) ||
        !is_possible(&d, frame_bytes))
        return false;
    memcpy(d.digest, bytes + FIXED_BYTES, digest_bytes(&d));
    memcpy(d.name, bytes + FIXED_BYTES + digest_bytes(&d), d.name_length);
    *description = d;
    return true;
}
