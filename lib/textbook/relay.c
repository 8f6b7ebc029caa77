// SPDX-License-Identifier: GPL-3.0-or-later
// The relay. It passes on the first hop's gain, which a real destination would learn from pilots,
// and makes it 0 where it stays silent. A hybrid relay's correct block is what amplifying gives
// after a perfect first hop, so it reports one.
#include "core/bytes.h"
#include "textbook/state.h"

enum { CHUNK_SYMBOLS = 1024 };

/// 60 dB above the largest mean gain, and small enough for a float to hold its products.
#define PERFECT_GAIN 1e9F

typedef struct {
    coop_textbook_state shared;
    uint8_t *decided;
    size_t chunk; ///< symbols decided at a time: whole frames
} relay;

static size_t frame_symbols(const coop_textbook_config *c)
{
    return coop_textbook_checks_blocks(c->protocol) ? c->block_length : 1;
}

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = frame->out[0] = frame->out[1] = frame_symbols(config);
    frame->in[2] = frame_symbols(config) * coop_textbook_symbol_bits(config);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    relay *r = state;
    r->chunk = coop_round_up(CHUNK_SYMBOLS, frame_symbols(config));
    r->decided = coop_alloc(r->chunk, coop_textbook_symbol_bits(config), error);
    return r->decided ? coop_textbook_init(state, config, error) : COOP_FAILED;
}

static void replace_wrong_blocks(const relay *r, size_t block, const coop_textbook_branches *heard,
                                 const uint8_t *sent, size_t symbols, coop_complex *out,
                                 coop_complex *report)
{
    const coop_textbook_constants *k = &r->shared.constants;
    const size_t symbol_bits = k->symbol_bits, bits = symbols * symbol_bits;
    const bool hybrid = k->protocol == COOP_TEXTBOOK_HYBRID;
    for (size_t i = 0; hybrid && i < symbols; i++)
        report[i] = PERFECT_GAIN;
    for (size_t at = 0; (at = coop_next_difference(r->decided, sent, at, bits)) < bits;) {
        const size_t first = at / (block * symbol_bits) * block;
        for (size_t i = first; i < first + block; i++)
            out[i] = report[i] = hybrid ? heard->direct_gain[i] : 0;
        if (hybrid)
            r->shared.kernels->amplify(k, heard->direct + first, report + first, out + first,
                                       block);
        at = (first + block) * symbol_bits;
    }
}

static void decode_and_forward(const relay *r, const coop_textbook_config *c, size_t symbols,
                               const void *const *in, void *const *out)
{
    coop_textbook_constants alone = r->shared.constants;
    alone.relays = 0;
    for (size_t done = 0; done < symbols; done += r->chunk) {
        const size_t count = coop_min_size(r->chunk, symbols - done);
        const coop_textbook_branches heard = {.direct = (const coop_complex *)in[0] + done,
                                              .direct_gain = (const coop_complex *)in[1] + done};
        coop_complex *forwarded = (coop_complex *)out[0] + done;
        r->shared.kernels->detect(&alone, &heard, r->decided, count);
        r->shared.kernels->modulate(&alone, r->decided, alone.relay_amplitude, forwarded, count);
        if (coop_textbook_checks_blocks(c->protocol))
            replace_wrong_blocks(r, c->block_length, &heard,
                                 (const uint8_t *)in[2] + done * alone.symbol_bits, count,
                                 forwarded, (coop_complex *)out[1] + done);
    }
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const relay *r = state;
    const coop_textbook_config *c = config;
    const size_t symbols = frames * frame_symbols(c);
    memcpy(out[1], in[1], symbols * sizeof(coop_complex));
    switch (c->protocol) {
    case COOP_TEXTBOOK_DIRECT:
        memset(out[0], 0, symbols * sizeof(coop_complex));
        memset(out[1], 0, symbols * sizeof(coop_complex));
        break;
    case COOP_TEXTBOOK_DF:
    case COOP_TEXTBOOK_SELECTIVE_DF:
    case COOP_TEXTBOOK_CMRC:
    case COOP_TEXTBOOK_HYBRID:
        decode_and_forward(r, c, symbols, in, out);
        break;
    default:
        r->shared.kernels->amplify(&r->shared.constants, in[0], in[1], out[0], symbols);
    }
}

static void release(void *state)
{
    coop_free(((relay *)state)->decided);
}

const coop_stage_class coop_textbook_relay_stage = {
    .name = "textbook_relay",
    .title = "Relay (Amplify/Decode and Forward)",
    .doc = "An amplify-and-forward (AF) or decode-and-forward (DF) relay that knows its channel. "
           "With best or incremental it sends all the time, and the destination disregards what "
           "would not have been sent.",
    .parameters = "protocol modulation snr_db relays selection phi variance block_length",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From the source-relay channel.",
                .agrees = "protocol modulation"},
               {"gain", COOP_ITEM_COMPLEX, "That channel's gain output."},
               {"sent", COOP_ITEM_BIT, "The source's bits, which stand in for a perfect checksum.",
                .when = "protocol=selective-df|hybrid"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "To the relay-destination channel."},
                {"gain_sr", COOP_ITEM_COMPLEX,
                 "For the destination: the gain; 0 where the relay is silent, and 1e9 where a "
                 "hybrid one has decoded."}},
    .state_size = sizeof(relay),
    .shape = shape,
    .init = init,
    .process = process,
    .release = release,
    COOP_TEXTBOOK_STAGE_PARTS,
};
