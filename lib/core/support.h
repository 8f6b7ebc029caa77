// SPDX-License-Identifier: GPL-3.0-or-later
// Errors, memory and small arithmetic for the inside of libcoop.
#pragma once

#include <coop/core.h>
#include <coop/plugin.h>

#include <math.h>

COOP_BEGIN_C

#define COOP_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/// Zeroed memory aligned for any vector, or NULL with an error. Release it with coop_free.
void *coop_alloc(size_t count, size_t size, coop_error *error);
void coop_free(void *memory);

/// Owns many buffers, so that an object checks once and frees once. Starts zeroed.
typedef struct {
    void *last;
    bool failed;
} coop_pool;

/// As coop_alloc. Call coop_pool_status before using any of the buffers.
void *coop_pool_take(coop_pool *pool, size_t count, size_t size);
coop_status coop_pool_status(const coop_pool *pool, coop_error *error);
void coop_pool_release(coop_pool *pool);

static inline size_t coop_min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t coop_max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t coop_round_up(size_t value, size_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

static inline double coop_from_db(double db)
{
    return pow(10, db / 10);
}

static inline double coop_to_db(double ratio)
{
    return 10 * log10(ratio);
}

COOP_END_C
