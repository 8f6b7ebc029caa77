// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"

#include <coop/transfer.h>

enum { MAX_FRAMES = 1 << 14, MAX_BYTES = 1 << 23 };

static uint64_t divide_up(uint64_t count, uint64_t size)
{
    return count / size + (count % size > 0);
}

coop_stripe coop_stripe_make(uint32_t first, uint32_t frames)
{
    return (coop_stripe){first, frames, (uint32_t)divide_up(frames, COOP_REPAIR_GROUP)};
}

uint32_t coop_stripe_limit(size_t frame_bytes)
{
    return (uint32_t)coop_min_size(MAX_FRAMES, MAX_BYTES / coop_max_size(frame_bytes, 1));
}

coop_stripe coop_stripe_of_file(uint64_t length, size_t frame_bytes, uint32_t sequence)
{
    if (frame_bytes < 1 || frame_bytes > COOP_NODE_MAX_FRAME_BYTES)
        return (coop_stripe){0};
    const uint64_t frames = divide_up(length, frame_bytes);
    if (sequence >= frames || frames > UINT32_MAX)
        return (coop_stripe){0};
    // Stripes are alike to a frame, since a short last one would not survive an unheard end.
    const uint64_t stripes = divide_up(frames, coop_stripe_limit(frame_bytes));
    const uint64_t index = sequence * stripes / frames;
    const uint64_t first = divide_up(index * frames, stripes);
    return coop_stripe_make((uint32_t)first,
                            (uint32_t)(divide_up((index + 1) * frames, stripes) - first));
}
