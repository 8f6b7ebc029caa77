// SPDX-License-Identifier: GPL-3.0-or-later
// Sets the switches of a Benes network, from the outside in. Level t decides bit t of every item's
// position; the levels inside a vector are then folded into its indices.
#include "fec/shuffle.h"

#include <string.h>

enum { LINE = 16, WIDEST = 64, UNDECIDED = 2 };
enum { ENTRY, EXIT };

typedef struct {
    size_t items, vector_size, lanes;
    size_t indexed; ///< how many neighbouring items the indices permute among themselves
    bool words;
    uint16_t *from, *to;  ///< the permutation that the inner levels must still do, and its inverse
    uint8_t *halves[2];   ///< at the entry and the exit: the half that the item at a position takes
    uint8_t *lanes_of[2]; ///< the lane at that end which is joined to each position further in
    uint8_t exchanged[WIDEST]; ///< where a byte is after the exchange between a vector's indices
    uint8_t *masks;
    size_t mask_size, stage_size, stages;
} router;

/// The two items of a switch take different halves, at both ends. That ties them into loops.
static void choose_halves(const router *r, size_t bit)
{
    uint8_t *at_exit = r->halves[EXIT];
    memset(at_exit, UNDECIDED, r->items);
    for (size_t first = 0; first < r->items; first++)
        for (size_t i = first; at_exit[i] == UNDECIDED; i = r->to[r->from[i ^ bit] ^ bit]) {
            at_exit[i] = 0;
            at_exit[i ^ bit] = 1;
        }
    for (size_t i = 0; i < r->items; i++)
        r->halves[ENTRY][i] = at_exit[r->to[i]];
}

static void invert(const router *r)
{
    for (size_t i = 0; i < r->items; i++)
        r->from[r->to[i]] = (uint16_t)i;
}

static void go_inwards(const router *r, size_t bit)
{
    for (size_t i = 0; i < r->items; i++) {
        const size_t half = r->halves[EXIT][i] * bit;
        r->to[(r->from[i] & ~bit) | half] = (uint16_t)((i & ~bit) | half);
    }
    invert(r);
}

/// `swaps` has a byte for each lane.
static void set_mask(const router *r, size_t stage, size_t pair, const uint8_t *bits_of_lane,
                     const uint8_t *swaps)
{
    uint64_t mask = 0;
    for (size_t lane = 0; lane < r->lanes; lane++)
        mask |= (uint64_t)swaps[lane] << bits_of_lane[lane];
    memcpy(r->masks + stage * r->stage_size + pair * r->mask_size, &mask, r->mask_size);
}

static void fold_into_lanes(const router *r, size_t bit)
{
    for (int end = ENTRY; end <= EXIT; end++)
        for (size_t first = 0; first < r->items; first += 2 * bit)
            for (size_t i = first; i < first + bit; i++) {
                uint8_t *lanes = r->lanes_of[end] + i;
                const size_t offset = r->halves[end][i] * bit;
                const uint8_t low = lanes[offset], high = lanes[bit - offset];
                lanes[0] = low;
                lanes[bit] = high;
            }
}

/// Writes the indices of a pair of vectors for the way in, and for the way out, which undoes it.
static void set_word_indices(const uint8_t *lanes, uint8_t *inwards, uint8_t *outwards)
{
    for (size_t inner = 0; inner < WIDEST; inner++) {
        const size_t outer = lanes[inner], half = WIDEST / 2;
        inwards[inner % half * 2 + inner / half] = (uint8_t)outer;
        outwards[outer % half * 2 + outer / half] = (uint8_t)inner;
    }
}

/// The same for one vector of bytes.
static void set_byte_indices(const router *r, const uint8_t *lanes, uint8_t *inwards,
                             uint8_t *outwards)
{
    const size_t size = r->vector_size;
    for (size_t byte = 0; byte < size; byte++) {
        const size_t outer = lanes[byte];
        // The levels inside 16 bytes come first, and leave it in its own line but at its new place.
        const size_t between = outer / LINE * LINE + byte % LINE;
        inwards[between] = outer % LINE;
        inwards[size + r->exchanged[byte]] = r->exchanged[between] % LINE;
        outwards[r->exchanged[between]] = r->exchanged[byte] % LINE;
        outwards[size + outer] = between % LINE;
    }
}

/// The last two or three vectors are sorted by exchanging neighbours.
static void sort_middle(const router *r, size_t stage, size_t apart, const uint8_t *bits_of_lane)
{
    for (size_t step = 0; step < r->stages - 2 * stage; step++)
        for (size_t pair = 0; pair * r->lanes < apart; pair++) {
            uint16_t *low = r->to + step % 2 * apart + pair * r->lanes, *high = low + apart;
            uint8_t swaps[WIDEST];
            for (size_t lane = 0; lane < r->lanes; lane++) {
                const uint16_t a = low[lane], b = high[lane];
                swaps[lane] = a > b;
                low[lane] = a > b ? b : a;
                high[lane] = a > b ? a : b;
            }
            set_mask(r, stage + step, pair, bits_of_lane, swaps);
        }
}

static void set_switches(const router *r)
{
    uint8_t bits_of_lane[WIDEST] = {0};
    for (size_t i = 0; i < r->vector_size; i++) {
        const size_t byte = r->exchanged[i];
        // AVX2 spreads a mask by shifting each four bytes one bit further, up to the bytes' signs.
        bits_of_lane[i] = r->words ? i : r->vector_size == 32 ? byte % 4 * 8 + 7 - byte / 4 : byte;
    }
    size_t stage = 0, bit = 1;
    for (; 3 * bit < r->items; bit *= 2) {
        choose_halves(r, bit);
        go_inwards(r, bit);
        if (bit < r->indexed)
            fold_into_lanes(r, bit);
        if (bit < r->lanes)
            continue;
        for (size_t i = 0, pair = 0; i < r->items; i += r->lanes) {
            if (i & bit)
                continue;
            set_mask(r, stage, pair, bits_of_lane, r->halves[ENTRY] + i);
            set_mask(r, r->stages - 1 - stage, pair++, bits_of_lane, r->halves[EXIT] + i);
        }
        stage++;
    }
    sort_middle(r, stage, bit, bits_of_lane);
}

coop_status coop_network_route(coop_network networks[2], uint16_t *order, size_t vectors,
                               size_t vector_size, size_t item_size, coop_pool *pool,
                               coop_error *error)
{
    router r = {.vector_size = vector_size, .from = order};
    r.lanes = vector_size / item_size;
    r.items = vectors * r.lanes;
    r.words = item_size == 2;
    r.indexed = r.words ? WIDEST : r.lanes;
    const size_t piece = LINE / (vector_size / LINE);
    for (size_t i = 0; i < vector_size; i++)
        r.exchanged[i] = (uint8_t)(i % LINE / piece * LINE + i / LINE * piece + i % piece);
    r.mask_size = r.lanes / 8;
    r.stage_size = vectors / 2 * r.mask_size;
    r.stages = 2 * (size_t)__builtin_ctzll(vectors) + (vectors % 3 ? -1 : 3);
    r.masks = coop_pool_take(pool, r.stages, r.stage_size);
    const size_t index_bytes = r.words ? 1 : 2;
    coop_pool scratch = {0};
    r.to = coop_pool_take(&scratch, r.items, sizeof *r.to);
    uint8_t *inwards[2], *outwards[2];
    for (int end = ENTRY; end <= EXIT; end++) {
        r.halves[end] = coop_pool_take(&scratch, r.items, 1);
        r.lanes_of[end] = coop_pool_take(&scratch, r.items, 1);
        inwards[end] = coop_pool_take(pool, r.items + 1, index_bytes);
        outwards[end] = coop_pool_take(pool, r.items + 1, index_bytes);
    }
    const bool failed = coop_pool_status(&scratch, error) || coop_pool_status(pool, error);
    if (!failed) {
        for (size_t i = 0; i < r.items; i++) {
            r.to[order[i]] = (uint16_t)i;
            r.lanes_of[ENTRY][i] = r.lanes_of[EXIT][i] = (uint8_t)(i & (r.indexed - 1));
        }
        set_switches(&r);
        for (int end = ENTRY; end <= EXIT; end++)
            for (size_t i = 0; i < r.items; i += r.indexed) {
                uint8_t *in = inwards[end] + i * index_bytes,
                        *out = outwards[end] + i * index_bytes;
                if (r.words)
                    set_word_indices(r.lanes_of[end] + i, in, out);
                else
                    set_byte_indices(&r, r.lanes_of[end] + i, in, out);
            }
        const ptrdiff_t step = (ptrdiff_t)r.stage_size;
        const uint8_t *last_masks = r.masks + (r.stages - 1) * r.stage_size;
        networks[0] =
            (coop_network){vectors, r.words, inwards[ENTRY], outwards[EXIT], r.masks, step};
        networks[1] =
            (coop_network){vectors, r.words, inwards[EXIT], outwards[ENTRY], last_masks, -step};
    }
    coop_pool_release(&scratch);
    return failed ? COOP_FAILED : COOP_OK;
}
