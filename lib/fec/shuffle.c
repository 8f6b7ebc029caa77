// SPDX-License-Identifier: GPL-3.0-or-later
#include "fec/shuffle.h"

#include <string.h>

enum { MIN_NETWORK_BYTES = 1024, MAX_SHORT_COUNT = UINT16_MAX + 1, WIDEST_VECTOR = 64 };

struct coop_shuffle {
    size_t count, item_size;
    const coop_network_kernels *kernels; ///< NULL if items move one by one
    coop_network networks[2];
    void *orders[2]; ///< in 16 bits where they fit
    coop_pool pool;
};

static bool suits_a_network(size_t count, size_t item_size)
{
    return count * item_size >= MIN_NETWORK_BYTES && count <= MAX_SHORT_COUNT;
}

static size_t network_vectors(size_t bytes, size_t vector_size)
{
    for (size_t vectors = 2 * (size_t)COOP_NETWORK_GROUP;; vectors *= 2) {
        if (vectors * vector_size >= bytes)
            return vectors;
        if (vectors / 2 * 3 * vector_size >= bytes)
            return vectors / 2 * 3;
    }
}

size_t coop_shuffle_room(size_t count, size_t item_size)
{
    if (!suits_a_network(count, item_size))
        return count;
    return network_vectors(count * item_size, WIDEST_VECTOR) * WIDEST_VECTOR / item_size;
}

static coop_status route(coop_shuffle *s, const uint32_t *order, coop_error *error)
{
    const size_t vector_size = s->kernels->vector_size;
    const size_t vectors = network_vectors(s->count * s->item_size, vector_size);
    const size_t items = vectors * vector_size / s->item_size;
    uint16_t *padded = coop_alloc(items, sizeof *padded, error);
    if (!padded)
        return COOP_FAILED;
    for (size_t i = 0; i < items; i++)
        padded[i] = (uint16_t)(i < s->count ? order[i] : i);
    const coop_status status = coop_network_route(s->networks, padded, vectors, vector_size,
                                                  s->item_size, &s->pool, error);
    coop_free(padded);
    return status;
}

static coop_status list(coop_shuffle *s, const uint32_t *order, coop_error *error)
{
    const size_t size = s->count <= MAX_SHORT_COUNT ? sizeof(uint16_t) : sizeof(uint32_t);
    for (int direction = 0; direction < 2; direction++)
        s->orders[direction] = coop_pool_take(&s->pool, s->count, size);
    if (coop_pool_status(&s->pool, error))
        return COOP_FAILED;
    for (uint32_t i = 0; i < s->count; i++) {
        if (size == sizeof(uint16_t)) {
            ((uint16_t *)s->orders[0])[i] = (uint16_t)order[i];
            ((uint16_t *)s->orders[1])[order[i]] = (uint16_t)i;
        } else {
            ((uint32_t *)s->orders[0])[i] = order[i];
            ((uint32_t *)s->orders[1])[order[i]] = i;
        }
    }
    return COOP_OK;
}

coop_shuffle *coop_shuffle_create(const uint32_t *order, size_t count, size_t item_size,
                                  coop_error *error)
{
    coop_simd simd;
    if (coop_simd_choose(&simd, error))
        return NULL;
    coop_shuffle *shuffle = coop_alloc(1, sizeof *shuffle, error);
    if (!shuffle)
        return NULL;
    shuffle->count = count;
    shuffle->item_size = item_size;
    const coop_network_kernels *kernels = COOP_SIMD_SELECT(coop_network_kernels, simd);
    if (item_size <= kernels->max_item_size && suits_a_network(count, item_size))
        shuffle->kernels = kernels;
    if ((shuffle->kernels ? route(shuffle, order, error) : list(shuffle, order, error)) == COOP_OK)
        return shuffle;
    coop_shuffle_destroy(shuffle);
    return NULL;
}

void coop_shuffle_destroy(coop_shuffle *shuffle)
{
    if (shuffle)
        coop_pool_release(&shuffle->pool);
    coop_free(shuffle);
}

/// The pointers are not `restrict`, or the compiler would build vectors, which is slower.
static inline void gather(const void *order, size_t count, const char *in, char *out, size_t size)
{
    if (count > MAX_SHORT_COUNT) {
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++)
            memcpy(out + i * size, in + ((const uint32_t *)order)[i] * size, size);
        return;
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < count; i++)
        memcpy(out + i * size, in + ((const uint16_t *)order)[i] * size, size);
}

bool coop_shuffle_runs_in_place(const coop_shuffle *shuffle)
{
    return shuffle->kernels;
}

void coop_shuffle_run(const coop_shuffle *s, bool backwards, const void *in, void *out)
{
    if (s->kernels)
        s->kernels->run(&s->networks[backwards], in, out);
    else if (s->item_size == 1)
        gather(s->orders[backwards], s->count, in, out, 1);
    else if (s->item_size == 2)
        gather(s->orders[backwards], s->count, in, out, 2);
    else
        gather(s->orders[backwards], s->count, in, out, 4);
}
