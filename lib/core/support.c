// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <volk/volk_malloc.h>

enum { ALIGNMENT = 64 };

const char *coop_version(void)
{
    return COOP_VERSION;
}

coop_status coop_fail(coop_error *error, coop_status status, const char *format, ...)
{
    if (!error)
        return status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    // Messages quote what users typed, and must stay one line.
    for (char *c = error->message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
    error->status = status;
    return status;
}

void *coop_alloc(size_t count, size_t size, coop_error *error)
{
    size_t bytes = 0;
    void *memory = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < SIZE_MAX / 2)
        memory = volk_malloc(coop_round_up(coop_max_size(bytes, 1), ALIGNMENT), ALIGNMENT);
    if (!memory) {
        coop_fail(error, COOP_NO_MEMORY, "no memory for %zu items of %zu bytes", count, size);
        return NULL;
    }
    return memset(memory, 0, bytes);
}

void coop_free(void *memory)
{
    volk_free(memory);
}

void *coop_pool_take(coop_pool *pool, size_t count, size_t size)
{
    size_t bytes = 0;
    void **block = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < SIZE_MAX / 2)
        block = coop_alloc(ALIGNMENT + bytes, 1, NULL);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    *block = pool->last;
    pool->last = block;
    return (char *)block + ALIGNMENT;
}

coop_status coop_pool_status(const coop_pool *pool, coop_error *error)
{
    return pool->failed ? coop_fail(error, COOP_NO_MEMORY, "no memory for buffers of this size")
                        : COOP_OK;
}

void coop_pool_release(coop_pool *pool)
{
    while (pool->last) {
        void **block = pool->last;
        pool->last = *block;
        coop_free(block);
    }
}
