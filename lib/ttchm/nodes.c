// SPDX-License-Identifier: GPL-3.0-or-later
// TTCHM on the air: the first half of a frame is L1, and the second half L2. Each layer has a CRC
// of its own, by which the relay knows to stay silent.
#include "air/two_hop.h"
#include "ttchm/model.h"

#include <coop/ttchm.h>

#include <string.h>

enum { LAYERS, DIRECT_LLRS, L1_LLRS };
enum { FIRST_SLOT, LATER_SLOT, L1_DEMAPPER };

// A table of its own, since a link without a relay needs no mode.
static const coop_param mode_params[] = {
    {"mode", offsetof(coop_hop_options, extra_slots), COOP_CHOICE, "cooperative", "Mode",
     "cooperative: the relay forwards L2, and L1 needs the direct link. relay-both: it forwards L1 "
     "too, in a third slot. The same on all nodes.",
     .choices = "cooperative|relay-both"},
    {0},
};

static const coop_table mode_table = {sizeof(coop_hop_options), mode_params};

static bool relays_both(const coop_hop_coder *coder)
{
    return coder->options.extra_slots > 0;
}

/// The contention-free interleaver is fastest at a multiple of 32.
static size_t layer_bits(const coop_hop_coder *coder)
{
    return coop_round_up(coder->bits / 2, 32);
}

static uint8_t *layer(const coop_hop_coder *coder, int index)
{
    return (uint8_t *)coder->scratch[LAYERS] + index * layer_bits(coder);
}

static coop_air_alphabet square(double inner, double outer)
{
    return (coop_air_alphabet){{(float)inner, (float)outer}, {(float)inner, (float)outer}};
}

static size_t symbols_for(const void *config, size_t bits)
{
    coop_ttchm_config c = *(const coop_ttchm_config *)config;
    c.frame_bits = (int)layer_bits(&(coop_hop_coder){.bits = bits});
    c.crc = c.terminate = true;
    c.feedback = c.feedforward = COOP_AUTO_INT; // they follow `states`
    return coop_config_resolve(&coop_ttchm_table, &c, NULL) == COOP_OK ? coop_ttchm_symbols(&c) : 0;
}

static coop_status init(coop_hop_coder *coder, coop_error *error)
{
    coop_ttchm_config c = *(const coop_ttchm_config *)coder->config;
    c.frame_bits = (int)layer_bits(coder);
    c.snr_db = 0; // the receiver scales each burst to unit noise
    c.mode = relays_both(coder) ? COOP_TTCHM_RELAY_BOTH : COOP_TTCHM_COOPERATIVE;
    c.layer = COOP_TTCHM_L1;
    c.crc = c.terminate = c.combine = c.early_stop = true;
    c.interleaver = COOP_INTERLEAVER_CONTENTION_FREE; // a random one leaves a floor of lost frames
    if (!(coder->source = coop_stage_create(&coop_ttchm_source_stage, &c, error)))
        return COOP_FAILED;
    coder->symbols = coop_stage_output(coder->source, 0)->frame_items;
    const coop_ttchm_levels levels = coop_ttchm_levels_of(c.ratio);
    coder->alphabets[0] = square(levels.a - levels.b, levels.a + levels.b);
    coder->alphabets[1] = square(M_SQRT1_2, M_SQRT1_2);
    coder->scratch[LAYERS] = coop_pool_take(&coder->pool, 2, coder->symbols);
    coder->scratch[L1_LLRS] = coop_pool_take(&coder->pool, 2 * coder->symbols, sizeof(float));
    coder->scratch[DIRECT_LLRS] = coop_pool_take(&coder->pool, 2 * coder->symbols, sizeof(float));
    if (coder->roles & COOP_HOP_RELAY &&
        !(coder->relay = coop_stage_create(&coop_ttchm_relay_stage, &c, error)))
        return COOP_FAILED;
    if (!(coder->roles & COOP_HOP_DESTINATION))
        return COOP_OK;
    coop_stage **slots = coder->destination;
    slots[FIRST_SLOT] = coop_stage_create(&coop_ttchm_destination_direct_stage, &c, error);
    slots[LATER_SLOT] = coop_stage_create(&coop_ttchm_destination_relayed_stage, &c, error);
    slots[L1_DEMAPPER] = coop_stage_create(&coop_ttchm_demapper_stage, &c, error);
    return slots[FIRST_SLOT] && slots[LATER_SLOT] && slots[L1_DEMAPPER] ? COOP_OK : COOP_FAILED;
}

static void encode(coop_hop_coder *coder, const uint8_t *bits, coop_complex *symbols)
{
    const size_t half = coder->bits / 2;
    for (int i = 0; i < 2; i++) {
        memcpy(layer(coder, i), bits + i * half, half);
        memset(layer(coder, i) + half, 0, layer_bits(coder) - half);
    }
    coop_stage_process(coder->source, 1, (const void *[]){layer(coder, 0), layer(coder, 1)},
                       (void *[]){symbols});
}

static bool forward(coop_hop_coder *coder, const coop_burst *heard, coop_complex *symbols)
{
    uint8_t valid;
    coop_stage_process(
        coder->relay, 1, (const void *[]){heard->payload, heard->gains},
        (void *[]){symbols, &valid, relays_both(coder) ? symbols + coder->symbols : NULL});
    return valid;
}

/// From the slot of the relay's payload that starts at `first`, and the direct burst's LLRs.
static bool decode_relayed(coop_hop_coder *coder, const coop_burst *relayed, size_t first,
                           const float *llrs, uint8_t *bits)
{
    uint8_t valid;
    coop_stage_process(coder->destination[LATER_SLOT], 1,
                       (const void *[]){relayed->payload + first, relayed->gains + first, llrs},
                       (void *[]){bits, &valid});
    return valid;
}

/// Also leaves the direct burst's LLRs of L2.
static bool decode_l1(coop_hop_coder *coder, const coop_burst *direct, const coop_burst *relayed)
{
    uint8_t valid = false;
    if (direct)
        coop_stage_process(coder->destination[FIRST_SLOT], 1,
                           (const void *[]){direct->payload, direct->gains},
                           (void *[]){layer(coder, 0), coder->scratch[DIRECT_LLRS], &valid});
    else
        memset(coder->scratch[DIRECT_LLRS], 0, 2 * coder->symbols * sizeof(float));
    if (valid || !relayed || !relays_both(coder))
        return valid;
    // The demapper's signs are not wanted, and go where the layers are yet to be written.
    const coop_burst *sd = direct ? direct : &coder->absent;
    coop_stage_process(coder->destination[L1_DEMAPPER], coder->symbols,
                       (const void *[]){sd->payload, sd->gains, NULL},
                       (void *[]){coder->scratch[L1_LLRS], coder->scratch[LAYERS]});
    return decode_relayed(coder, relayed, coder->symbols, coder->scratch[L1_LLRS], layer(coder, 0));
}

static bool decode(coop_hop_coder *coder, const coop_burst *direct, const coop_burst *relayed,
                   uint8_t *bits)
{
    if (!decode_l1(coder, direct, relayed) ||
        !decode_relayed(coder, relayed ? relayed : &coder->absent, 0, coder->scratch[DIRECT_LLRS],
                        layer(coder, 1)))
        return false;
    for (int i = 0; i < 2; i++)
        memcpy(bits + i * coder->bits / 2, layer(coder, i), coder->bits / 2);
    return true;
}

static const coop_hop_codec codec = {COOP_AIR_TTCHM,
                                     true,
                                     init,
                                     encode,
                                     forward,
                                     decode,
                                     symbols_for,
                                     .sized_by = "frame_bytes states mode",
                                     .agreed = "ratio and labels"};

#define SENDING "ratio labels states"
#define RECEIVING "algorithm iterations l1_metric cancel " SENDING

const coop_node_class coop_ttchm_source_node = {
    COOP_HOP_SOURCE_NODE(ttchm, "TTCHM", codec, coop_ttchm_table, SENDING, &mode_table),
    .doc = "Sends each PDU as a burst of two turbo-coded layers on hierarchical 16QAM with pilots, "
           "and leaves a slot after it for the TTCHM Relay Node."};

const coop_node_class coop_ttchm_relay_node = {
    COOP_HOP_RELAY_NODE(ttchm, "TTCHM", codec, coop_ttchm_table, RECEIVING, &mode_table),
    .doc = "Decodes L2 of each of the source's bursts, and sends it on 4QAM. It stays silent when "
           "the layer's CRC fails. With relay-both, L1 follows in the same burst."};

const coop_node_class coop_ttchm_destination_node = {
    COOP_HOP_DESTINATION_NODE(ttchm, "TTCHM", codec, coop_ttchm_table, RECEIVING, &mode_table),
    .doc = "Decodes L1 from the direct burst, and L2 from both bursts. A strong direct link needs "
           "no relay, but a frame whose direct burst is lost is missing, unless the mode is "
           "relay-both."};
