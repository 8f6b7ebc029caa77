// SPDX-License-Identifier: GPL-3.0-or-later
// The two ends of every link: random bits, and the count of those that came back wrong.
#include "core/bytes.h"
#include "core/common_params.h"
#include "core/counter_state.h"
#include "core/support.h"

#include <string.h>

static const coop_param params[] = {
    COOP_PARAM_SEED(coop_bits_config),
    COOP_PARAM_STREAM(coop_bits_config),
    {COOP_FIELD(coop_bits_config, frame_bits), COOP_INT, "1000", "Frame bits",
     "Bits compared for each output item.", .min = 1, .max = 1 << 24},
    {COOP_FIELD(coop_bits_config, memory), COOP_INT, "0", "Memory (frames)",
     "The rate forgets with this time constant. 0 counts everything since the start.", .min = 0,
     .max = 1e9, .flags = COOP_LIVE},
    {0},
};

const coop_table coop_bits_table = {sizeof(coop_bits_config), params, NULL};

typedef struct {
    coop_random random;
    uint32_t word;
    size_t unused_bits;
} bit_source;

static void reset_source(void *state, const void *config)
{
    const coop_bits_config *c = config;
    *(bit_source *)state =
        (bit_source){.random = coop_random_start((coop_key){c->seed, c->stream, COOP_RANDOM_BITS})};
}

static void make_bits(void *state, const void *config, size_t count, const void *const *in,
                      void *const *out)
{
    bit_source *source = state;
    uint8_t *bits = out[0];
    for (size_t i = 0; i < count;) {
        if (source->unused_bits == 0) {
            source->word = coop_random_word(&source->random);
            if (count - i >= 32) {
                coop_unpack_word(source->word, bits + i);
                i += 32;
                continue;
            }
            source->unused_bits = 32;
        }
        bits[i++] = (source->word >> (32 - source->unused_bits--)) & 1;
    }
}

const coop_stage_class coop_bit_source_stage = {
    .name = "bit_source",
    .title = "Random Bits",
    .group = "Measurement",
    .doc =
        "Independent, equally likely bits that never repeat. Give each source a stream of its own.",
    .table = &coop_bits_table,
    .parameters = "seed stream",
    .outputs = {{"bits", COOP_ITEM_BIT, "One bit per byte."}},
    .state_size = sizeof(bit_source),
    .reset = reset_source,
    .process = make_bits,
};

static void counter_shape(const void *config, coop_shape *shape)
{
    shape->in[0] = shape->in[1] = ((const coop_bits_config *)config)->frame_bits;
}

static void reset_counter(void *state, const void *config)
{
    *(coop_counter_state *)state =
        (coop_counter_state){.per_frame = ((const coop_bits_config *)config)->frame_bits};
}

static int32_t count_differences(const uint8_t *a, const uint8_t *b, size_t count)
{
    const uint64_t lowest_bits = 0x0101010101010101;
    int32_t differences = 0;
    size_t i = 0;
    for (uint64_t x, y; i + 8 <= count; i += 8) {
        memcpy(&x, a + i, sizeof x);
        memcpy(&y, b + i, sizeof y);
        differences += (int32_t)((((x ^ y) & lowest_bits) * lowest_bits) >> 56);
    }
    for (; i < count; i++)
        differences += (a[i] ^ b[i]) & 1;
    return differences;
}

static void count_errors(void *state, const void *config, size_t frames, const void *const *in,
                         void *const *out)
{
    const coop_bits_config *c = config;
    coop_counter_state *counter = state;
    const uint8_t *sent = in[0], *received = in[1];
    float *rate = out[0];
    int32_t *errors = out[1];
    const double keep = c->memory ? 1 - 1.0 / c->memory : 1;
    for (size_t f = 0; f < frames; f++, sent += c->frame_bits, received += c->frame_bits) {
        errors[f] = count_differences(sent, received, c->frame_bits);
        counter->errors = keep * counter->errors + errors[f];
        counter->counted = keep * counter->counted + c->frame_bits;
        rate[f] = (float)(counter->errors / counter->counted);
    }
}

const coop_stage_class coop_error_counter_stage = {
    .name = "error_counter",
    .title = "Error Counter (BER)",
    .group = "Measurement",
    .doc = "Compares two bit streams, and gives one item per frame. It waits for the later "
           "stream, so the sent bits can come straight from their source.",
    .table = &coop_bits_table,
    .parameters = "frame_bits memory",
    .inputs = {{"sent", COOP_ITEM_BIT, "The bits that were sent."},
               {"received", COOP_ITEM_BIT, "The decisions."}},
    .outputs = {{"ber", COOP_ITEM_FLOAT, "The running bit error rate."},
                {"errors", COOP_ITEM_INT, "Bit errors in this frame."}},
    .state_size = sizeof(coop_counter_state),
    .shape = counter_shape,
    .reset = reset_counter,
    .process = count_errors,
};
