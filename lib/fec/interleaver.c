// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "fec/windows.h"

#include <coop/fec.h>

#include <string.h>

enum { MAX_SPREAD = 40, MAX_TRIES = 200 };

struct coop_interleaver {
    size_t length;
    uint32_t *order, *inverse;
    coop_pool pool;
};

static void swap(uint32_t *a, uint32_t *b)
{
    const uint32_t kept = *a;
    *a = *b;
    *b = kept;
}

/// A random one of first, first + stride, ... below `end`.
static size_t pick(coop_random *random, size_t first, size_t end, size_t stride)
{
    const size_t choices = (end - first + stride - 1) / stride;
    return first + stride * coop_random_below(random, (uint32_t)choices);
}

/// An order of which only the first `period` entries are free: order[i + period] is
/// order[i] + period, modulo `length`. Where period = length, that is any order.
typedef struct {
    uint32_t *order;
    size_t length, period, spread;
} periodic_order;

static size_t entry(const periodic_order *p, size_t i)
{
    size_t shift = 0;
    for (; i >= p->period; i -= p->period)
        shift += p->period;
    const size_t moved = p->order[i] + shift;
    return moved < p->length ? moved : moved - p->length;
}

/// Whether entry i is far from the `before` entries before it, and the `after` after it.
static bool is_spread(const periodic_order *p, size_t i, size_t before, size_t after)
{
    for (size_t offset = 0; offset <= before + after; offset++) {
        const size_t j =
            i + offset >= before ? i + offset - before : i + offset + p->length - before;
        const size_t other = entry(p, j), own = p->order[i];
        const size_t gap = own > other ? own - other : other - own;
        if (j != i && (gap <= p->spread || p->length - gap <= p->spread))
            return false;
    }
    return true;
}

/// Sends entry i to a random window, where it keeps its parity.
static void pick_window(const periodic_order *p, size_t i, coop_random *random)
{
    const size_t windows = p->length / p->period, step = p->order[i] % p->period;
    if (windows > 1)
        p->order[i] = (uint32_t)(step + p->period * pick(random, 0, windows, 1 + p->period % 2));
}

/// Swaps each entry that is too near a neighbour with another, if that suits both. The few for
/// which no partner turns up stay, so this always ends.
static void spread_out(const periodic_order *p, coop_random *random)
{
    for (size_t i = 0; i < p->period; i++)
        pick_window(p, i, random);
    for (size_t i = 0; i < p->period; i++) {
        if (is_spread(p, i, p->spread, p->spread))
            continue;
        for (int attempt = 0; attempt < MAX_TRIES; attempt++) {
            const size_t j = pick(random, i % 2, p->period, 2);
            const uint32_t own = p->order[i], other = p->order[j];
            swap(&p->order[i], &p->order[j]);
            pick_window(p, i, random);
            if (is_spread(p, i, p->spread, p->spread) && is_spread(p, j, p->spread, p->spread))
                break;
            p->order[i] = own;
            p->order[j] = other;
        }
    }
}

/// A Fisher-Yates shuffle. All kinds but the plain random one keep even and odd positions apart,
/// and the S-random ones then repair the result with spread_out.
static void draw(coop_interleaver *interleaver, coop_interleaver_kind kind, coop_random random)
{
    const size_t length = interleaver->length;
    const bool windowed = kind == COOP_INTERLEAVER_CONTENTION_FREE &&
                          length >= (size_t)COOP_WINDOWS * COOP_MIN_WINDOW_STEPS;
    const size_t windows = windowed ? COOP_WINDOWS : 1, padded = coop_round_up(length, windows);
    const periodic_order p = {interleaver->inverse, padded, padded / windows,
                              coop_min_size(MAX_SPREAD, (size_t)sqrt((double)length / 7))};
    const size_t stride = kind == COOP_INTERLEAVER_RANDOM ? 1 : 2;
    for (size_t i = 0; i < p.period; i++)
        p.order[i] = (uint32_t)i;
    for (size_t i = 0; i < p.period; i++)
        swap(&p.order[i], &p.order[pick(&random, i, p.period, stride)]);
    if (kind >= COOP_INTERLEAVER_S_RANDOM)
        spread_out(&p, &random);
    // The padding comes first, as in the decoder. An entry that points into it follows it out.
    const size_t padding = padded - length;
    for (size_t i = 0; i < length; i++) {
        size_t from = entry(&p, i + padding);
        while (from < padding)
            from = entry(&p, from);
        interleaver->order[i] = (uint32_t)(from - padding);
    }
    for (size_t i = 0; i < length; i++)
        interleaver->inverse[interleaver->order[i]] = (uint32_t)i;
}

coop_interleaver *coop_interleaver_create(coop_interleaver_kind kind, size_t length, uint64_t seed,
                                          uint32_t stream, coop_error *error)
{
    if (length < 1 || length > COOP_FEC_MAX_LENGTH ||
        (unsigned)kind > COOP_INTERLEAVER_CONTENTION_FREE) {
        coop_fail(error, COOP_BAD_PARAMETER,
                  "an interleaver of kind %d and length %zu is not allowed: the kind must be from "
                  "0 to %d, and the length from 1 to %d",
                  (int)kind, length, COOP_INTERLEAVER_CONTENTION_FREE, COOP_FEC_MAX_LENGTH);
        return NULL;
    }
    coop_interleaver *interleaver = coop_alloc(1, sizeof *interleaver, error);
    if (!interleaver)
        return NULL;
    interleaver->length = length;
    interleaver->order = coop_pool_take(&interleaver->pool, length, sizeof(uint32_t));
    interleaver->inverse = coop_pool_take(&interleaver->pool, length, sizeof(uint32_t));
    if (coop_pool_status(&interleaver->pool, error)) {
        coop_interleaver_destroy(interleaver);
        return NULL;
    }
    draw(interleaver, kind, coop_random_start((coop_key){seed, stream, COOP_RANDOM_INTERLEAVER}));
    return interleaver;
}

void coop_interleaver_destroy(coop_interleaver *interleaver)
{
    if (interleaver)
        coop_pool_release(&interleaver->pool);
    coop_free(interleaver);
}

const uint32_t *coop_interleaver_order(const coop_interleaver *interleaver)
{
    return interleaver->order;
}

static inline void gather(const uint32_t *order, size_t count, const void *in, void *out,
                          size_t size)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        memcpy((char *)out + i * size, (const char *)in + order[i] * size, size);
}

void coop_interleave_bits(const coop_interleaver *interleaver, const uint8_t *in, uint8_t *out)
{
    gather(interleaver->order, interleaver->length, in, out, sizeof *in);
}

void coop_deinterleave_bits(const coop_interleaver *interleaver, const uint8_t *in, uint8_t *out)
{
    gather(interleaver->inverse, interleaver->length, in, out, sizeof *in);
}

void coop_interleave_llrs(const coop_interleaver *interleaver, const float *in, float *out)
{
    gather(interleaver->order, interleaver->length, in, out, sizeof *in);
}

void coop_deinterleave_llrs(const coop_interleaver *interleaver, const float *in, float *out)
{
    gather(interleaver->inverse, interleaver->length, in, out, sizeof *in);
}
