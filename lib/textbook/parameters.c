// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/common_params.h"
#include "textbook/model.h"

#define FIELD(member) COOP_FIELD(coop_textbook_config, member)

enum { FRAME_SYMBOLS = 1000 };

static const coop_param params[] = {
    {FIELD(protocol), COOP_CHOICE, "af", "Protocol",
     "direct has no relay. af amplifies and forwards with a gain that follows the fading, and "
     "af-fixed with a constant one. df decodes and forwards, right or wrong; selective-df forwards "
     "only correct blocks; cmrc is df with less trust in a weak first hop. incremental is af when "
     "the direct link alone is in outage. hybrid forwards correct blocks, and amplifies the "
     "others.",
     .choices = "direct|af|af-fixed|df|selective-df|cmrc|incremental|hybrid"},
    {FIELD(modulation), COOP_CHOICE, "bpsk", "Modulation", "Gray-coded PSK or square QAM.",
     .choices = "bpsk|qpsk|8psk|16qam|64qam"},
    {FIELD(relays), COOP_INT, "1", "Relays", "Relays with the same statistics.", .min = 1,
     .max = COOP_TEXTBOOK_MAX_RELAYS, .when = COOP_TEXTBOOK_WHEN_RELAYED},
    {FIELD(selection), COOP_CHOICE, "all", "Relay selection",
     "all gives each relay a time slot and a part of the relays' energy. best gives one slot and "
     "all that energy to the relay with the best path.",
     .choices = "all|best", .when = COOP_TEXTBOOK_WHEN_RELAYED},
    {FIELD(fading), COOP_CHOICE, "auto", "Fading",
     "Of every link. auto is rician if k_factor is given, nakagami if m is, and else rayleigh.",
     .choices = "rayleigh|rician|nakagami|none", .flags = COOP_AUTO},
    {FIELD(k_factor), COOP_REAL, "auto", "Rician K",
     "Line-of-sight power over scattered power, as a ratio. auto is 3 with rician.", .min = 0,
     .max = 100, .flags = COOP_AUTO},
    {FIELD(m), COOP_REAL, "auto", "Nakagami m", "1 is Rayleigh. auto is 2 with nakagami.",
     .min = 0.5, .max = 100, .flags = COOP_AUTO},
    {FIELD(variance), COOP_REALS, "1,1,1", "Gains SD, SR, RD",
     "Mean power gains: source-destination, source-relay, relay-destination.", .min = 1e-6,
     .max = 1e6, .min_count = 3, .max_count = 3, .flags = COOP_LIVE},
    {FIELD(distance), COOP_REAL, "auto", "Relay position",
     "The relays' place on the line from the source, at 0, to the destination, at 1. Its path "
     "gains multiply the variances; auto leaves those as they are.",
     .min = 0.01, .max = 0.99, .flags = COOP_AUTO},
    {FIELD(path_loss), COOP_REAL, "3", "Path loss exponent",
     "A hop of length d has the path gain d^-path_loss. It needs a distance.", .min = 0, .max = 6},
    {FIELD(phi), COOP_REAL, "0.5", "Source share",
     "The source's share of a symbol's energy; the relays have the rest. direct has it all.",
     .min = 0, .max = 1, .flags = COOP_LIVE | COOP_ABOVE_MIN | COOP_BELOW_MAX,
     .when = COOP_TEXTBOOK_WHEN_RELAYED},
    {FIELD(rate), COOP_REAL, "1", "Rate",
     "Bits per channel use. With L slots a symbol, outage is log2(1 + SNR)/L < rate.", .min = 0,
     .max = 12, .flags = COOP_LIVE | COOP_ABOVE_MIN},
    {FIELD(block_length), COOP_INT, "1", "Block length",
     "Symbols that share their fading, and that a selective-df or hybrid relay checks together.",
     .min = 1, .max = 1e5},
    {FIELD(frame_bits), COOP_INT, "auto", "Frame bits",
     "Whole blocks. auto is one block, or 1000 symbols if a block is one symbol.", .min = 1,
     .max = 6e5, .flags = COOP_AUTO},
    {FIELD(delivery), COOP_CHOICE, "outage", "Throughput counts",
     "What the throughput counts. outage: the rate, unless in outage, as with an ideal code. "
     "frames: the bits of frames without errors, as the other schemes do.",
     .choices = "outage|frames"},
    COOP_PARAM_SNR(coop_textbook_config, "20", "Es/N0, with the energy of all nodes for a symbol."),
    {0},
};

static coop_status resolve_fading(coop_textbook_config *c, coop_error *error)
{
    if (c->fading == COOP_AUTO_INT) {
        if (!isnan(c->k_factor) && !isnan(c->m))
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "k_factor and m are both given: choose fading=rician or nakagami");
        c->fading = !isnan(c->k_factor) ? COOP_TEXTBOOK_RICIAN
                    : !isnan(c->m)      ? COOP_TEXTBOOK_NAKAGAMI
                                        : COOP_TEXTBOOK_RAYLEIGH;
    }
    if (isnan(c->k_factor))
        c->k_factor = c->fading == COOP_TEXTBOOK_RICIAN ? 3 : 0;
    if (isnan(c->m))
        c->m = c->fading == COOP_TEXTBOOK_NAKAGAMI ? 2 : 1;
    return COOP_OK;
}

static coop_status resolve(void *config, coop_error *error)
{
    coop_textbook_config *c = config;
    const int block_bits = c->block_length * coop_textbook_symbol_bits(c);
    if (c->frame_bits == COOP_AUTO_INT)
        c->frame_bits = block_bits * (c->block_length == 1 ? FRAME_SYMBOLS : 1);
    if (c->frame_bits % block_bits != 0)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "frame_bits=%d is not allowed with this modulation and block_length=%d: "
                         "it must be a multiple of %d",
                         c->frame_bits, c->block_length, block_bits);
    for (int hop = COOP_TEXTBOOK_SR; hop <= COOP_TEXTBOOK_RD; hop++)
        if (coop_textbook_mean_gain(c, hop) > 1e12)
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "distance=%g is not allowed with this path_loss and variance: a mean "
                             "gain must be at most 1e12",
                             c->distance);
    return resolve_fading(c, error);
}

const coop_table coop_textbook_table = {sizeof(coop_textbook_config), params, resolve};
