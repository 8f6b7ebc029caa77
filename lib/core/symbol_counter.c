// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h"
#include "core/counter_state.h"
#include "core/support.h"

static const coop_param params[] = {
    {COOP_FIELD(coop_symbols_config, symbol_bits), COOP_INT, "2", "Bits per symbol",
     "Bits that share a symbol.", .min = 1, .max = 16},
    {COOP_FIELD(coop_symbols_config, frame_symbols), COOP_INT, "500", "Frame symbols",
     "Symbols compared for each output item.", .min = 1, .max = 1 << 23},
    {COOP_FIELD(coop_symbols_config, stride), COOP_INT, "1", "Bit stride",
     "How far apart a symbol's bits lie: this many symbols give their first bits, then their "
     "second.",
     .min = 1, .max = 1 << 23},
    {0},
};

static const coop_table table = {sizeof(coop_symbols_config), params, NULL};

static void shape(const void *config, coop_shape *frame)
{
    const coop_symbols_config *c = config;
    frame->in[0] = frame->in[1] = (size_t)c->symbol_bits * c->frame_symbols;
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    const coop_symbols_config *c = config;
    if (c->frame_symbols % c->stride == 0)
        return COOP_OK;
    return coop_fail(error, COOP_BAD_PARAMETER,
                     "frame_symbols=%d is not allowed: it must be a multiple of stride=%d",
                     c->frame_symbols, c->stride);
}

static void reset(void *state, const void *config)
{
    *(coop_counter_state *)state =
        (coop_counter_state){.per_frame = ((const coop_symbols_config *)config)->frame_symbols};
}

static const uint64_t lowest_bits = 0x0101010101010101;

static uint64_t load_bytes(const uint8_t *from, size_t count)
{
    uint64_t word = 0;
    if (count == sizeof word)
        memcpy(&word, from, sizeof word);
    else
        memcpy(&word, from, count);
    return word;
}

static int32_t count_consecutive(const uint8_t *a, const uint8_t *b, uint32_t bits, uint32_t size)
{
    int32_t wrong = 0;
    for (uint32_t at = 0; (at = (uint32_t)coop_next_difference(a, b, at, bits)) < bits; wrong++)
        at += size - at % size;
    return wrong;
}

static int32_t count_strided(const uint8_t *a, const uint8_t *b, size_t bits, size_t size,
                             size_t stride)
{
    int32_t wrong = 0;
    for (size_t group = 0; group < bits; group += size * stride) {
        for (size_t first = group; first < group + stride; first += 8) {
            const size_t width = coop_min_size(8, group + stride - first);
            uint64_t differences = 0;
            for (size_t at = first; at < group + size * stride; at += stride)
                differences |= load_bytes(a + at, width) ^ load_bytes(b + at, width);
            wrong += (int32_t)((differences & lowest_bits) * lowest_bits >> 56);
        }
    }
    return wrong;
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const coop_symbols_config *c = config;
    coop_counter_state *counter = state;
    const uint8_t *sent = in[0], *received = in[1];
    const uint32_t bits = (uint32_t)c->symbol_bits * c->frame_symbols;
    for (size_t f = 0; f < frames; f++, sent += bits, received += bits) {
        const int32_t wrong = c->stride == 1
                                  ? count_consecutive(sent, received, bits, c->symbol_bits)
                                  : count_strided(sent, received, bits, c->symbol_bits, c->stride);
        counter->errors += wrong;
        counter->counted += c->frame_symbols;
        ((float *)out[0])[f] = (float)(counter->errors / counter->counted);
        ((int32_t *)out[1])[f] = wrong;
    }
}

const coop_stage_class coop_symbol_counter_stage = {
    .name = "symbol_counter",
    .title = "Symbol Error Counter (SER)",
    .group = "Measurement",
    .doc = "Compares two bit streams, and gives one item per frame. A symbol is wrong when any of "
           "its bits is.",
    .table = &table,
    .parameters = "symbol_bits frame_symbols stride",
    .inputs = {{"sent", COOP_ITEM_BIT, "The bits that were sent."},
               {"received", COOP_ITEM_BIT, "The decisions."}},
    .outputs = {{"ser", COOP_ITEM_FLOAT, "The symbol error rate since the start."},
                {"errors", COOP_ITEM_INT, "Symbol errors in this frame."}},
    .state_size = sizeof(coop_counter_state),
    .shape = shape,
    .init = init,
    .reset = reset,
    .process = process,
};
