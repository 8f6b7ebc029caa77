// SPDX-License-Identifier: GPL-3.0-or-later
// TTCHM on the air: the first half of a frame is L1, and the second half L2. Each layer has a CRC
// of its own, by which the relay knows to stay silent.
#include "air/two_hop.h"

#include <coop/air.h>
#include <coop/ttchm.h>

#include <string.h>

enum { LAYERS, DIRECT_LLRS };
enum { FIRST_SLOT, SECOND_SLOT };

/// The contention-free interleaver is fastest at a multiple of 32.
static size_t layer_bits(const coop_hop_coder *coder)
{
    return coop_round_up(coder->bits / 2, 32);
}

static uint8_t *layer(const coop_hop_coder *coder, int index)
{
    return (uint8_t *)coder->scratch[LAYERS] + index * layer_bits(coder);
}

static coop_status init(coop_hop_coder *coder, coop_error *error)
{
    coop_ttchm_config c = *(const coop_ttchm_config *)coder->config;
    c.frame_bits = (int)layer_bits(coder);
    c.snr_db = 0; // the receiver scales each burst to unit noise
    c.crc = c.terminate = c.combine = c.early_stop = true;
    c.interleaver = COOP_INTERLEAVER_CONTENTION_FREE; // a random one leaves a floor of lost frames
    if (!(coder->source = coop_stage_create(&coop_ttchm_source_stage, &c, error)))
        return COOP_FAILED;
    coder->symbols = coop_stage_output(coder->source, 0)->frame_items;
    coder->scratch[LAYERS] = coop_pool_take(&coder->pool, 2, layer_bits(coder));
    coder->scratch[DIRECT_LLRS] = coop_pool_take(&coder->pool, 2 * coder->symbols, sizeof(float));
    if (coder->roles & COOP_HOP_RELAY &&
        !(coder->relay = coop_stage_create(&coop_ttchm_relay_stage, &c, error)))
        return COOP_FAILED;
    if (!(coder->roles & COOP_HOP_DESTINATION))
        return COOP_OK;
    coop_stage **slots = coder->destination;
    slots[FIRST_SLOT] = coop_stage_create(&coop_ttchm_destination_direct_stage, &c, error);
    slots[SECOND_SLOT] = coop_stage_create(&coop_ttchm_destination_relayed_stage, &c, error);
    return slots[FIRST_SLOT] && slots[SECOND_SLOT] ? COOP_OK : COOP_FAILED;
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
    coop_stage_process(coder->relay, 1, (const void *[]){heard->payload, heard->gains},
                       (void *[]){symbols, &valid, NULL});
    return valid;
}

static bool decode(coop_hop_coder *coder, const coop_burst *direct, const coop_burst *relayed,
                   uint8_t *bits)
{
    if (!direct) // the relay does not forward L1
        return false;
    uint8_t valid;
    coop_stage_process(coder->destination[FIRST_SLOT], 1,
                       (const void *[]){direct->payload, direct->gains},
                       (void *[]){layer(coder, 0), coder->scratch[DIRECT_LLRS], &valid});
    if (!valid)
        return false;
    const coop_burst *rd = relayed ? relayed : &coder->absent;
    coop_stage_process(coder->destination[SECOND_SLOT], 1,
                       (const void *[]){rd->payload, rd->gains, coder->scratch[DIRECT_LLRS]},
                       (void *[]){layer(coder, 1), &valid});
    for (int i = 0; i < 2; i++)
        memcpy(bits + i * coder->bits / 2, layer(coder, i), coder->bits / 2);
    return valid;
}

static const coop_hop_codec codec = {COOP_AIR_TTCHM, true, init, encode, forward, decode};

#define SENDING "ratio labels states"
#define RECEIVING "algorithm iterations l1_metric cancel " SENDING

const coop_node_class coop_ttchm_source_node = {
    COOP_HOP_SOURCE_NODE(ttchm, "TTCHM", codec, coop_ttchm_table, SENDING),
    .doc = "Sends each PDU as a burst of two turbo-coded layers on hierarchical 16QAM with pilots, "
           "and leaves a slot after it for the TTCHM Relay Node."};

const coop_node_class coop_ttchm_relay_node = {
    COOP_HOP_RELAY_NODE(ttchm, "TTCHM", codec, coop_ttchm_table, RECEIVING),
    .doc = "Decodes L2 of each of the source's bursts, and sends it on 4QAM. It stays silent when "
           "the layer's CRC fails."};

const coop_node_class coop_ttchm_destination_node = {
    COOP_HOP_DESTINATION_NODE(ttchm, "TTCHM", codec, coop_ttchm_table, RECEIVING),
    .doc = "Decodes L1 from the direct burst, and L2 from both bursts. A strong direct link needs "
           "no relay, but a frame whose direct burst is lost is missing."};
