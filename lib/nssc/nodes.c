// SPDX-License-Identifier: GPL-3.0-or-later
// NSSC on the air: the first half of a frame is layer 1, and the second half layer 2.
#include "air/two_hop.h"
#include "nssc/model.h"

#include <coop/nssc.h>

enum { FIRST_HOP };

/// Every mapping only rearranges the same points.
static coop_air_alphabet alphabet_of(const coop_nssc_config *config)
{
    const coop_nssc_model model = coop_nssc_model_of(config);
    const float inner = (float)fabs(model.alpha[0] - model.alpha[1]),
                outer = (float)(model.alpha[0] + model.alpha[1]);
    return model.axes == 2 ? (coop_air_alphabet){{inner, outer}, {inner, outer}}
                           : (coop_air_alphabet){{inner, outer}};
}

static size_t symbols_for(const void *config, size_t bits)
{
    const int psk = ((const coop_nssc_config *)config)->psk;
    return psk == 3 ? 0 : bits / psk;
}

static coop_status init(coop_hop_coder *coder, coop_error *error)
{
    coop_nssc_config c = *(const coop_nssc_config *)coder->config;
    c.snr_db = 0; // the receiver scales each burst to unit noise
    c.soft = coder->llrs != NULL;
    coder->symbols = symbols_for(&c, coder->bits);
    coder->alphabets[0] = coder->alphabets[1] = alphabet_of(&c);
    coder->scratch[FIRST_HOP] = coop_pool_take(&coder->pool, coder->symbols, sizeof(coop_complex));
    coder->source = coop_stage_create(&coop_nssc_source_stage, &c, error);
    coder->relay = coop_stage_create(&coop_nssc_relay_stage, &c, error);
    coder->destination[0] = coop_stage_create(&coop_nssc_destination_stage, &c, error);
    return coder->source && coder->relay && coder->destination[0] ? COOP_OK : COOP_FAILED;
}

static void encode(coop_hop_coder *coder, const uint8_t *bits, coop_complex *symbols)
{
    coop_stage_process(coder->source, coder->symbols,
                       (const void *[]){bits, bits + coder->bits / 2}, (void *[]){symbols});
}

static bool forward(coop_hop_coder *coder, const coop_burst *heard, coop_complex *symbols)
{
    coop_stage_process(coder->relay, coder->symbols, (const void *[]){heard->payload, heard->gains},
                       (void *[]){symbols});
    return true;
}

static bool decode(coop_hop_coder *coder, const coop_burst *direct, const coop_burst *relayed,
                   uint8_t *bits)
{
    const coop_burst *sd = direct ? direct : &coder->absent,
                     *rd = relayed ? relayed : &coder->absent;
    const float reported = (float)sqrt(coop_hop_report_parse(rd->header.report).snr);
    coop_complex *first_hop = coder->scratch[FIRST_HOP];
    for (size_t i = 0; i < coder->symbols; i++)
        first_hop[i] = reported;
    const size_t half = coder->bits / 2;
    float *llrs = coder->llrs;
    coop_stage_process(coder->destination[0], coder->symbols,
                       (const void *[]){sd->payload, rd->payload, sd->gains, first_hop, rd->gains},
                       (void *[]){bits, bits + half, llrs, llrs ? llrs + half : NULL});
    return true;
}

static const coop_hop_codec codec = {COOP_AIR_NSSC,
                                     true,
                                     init,
                                     encode,
                                     forward,
                                     decode,
                                     symbols_for,
                                     .sized_by = "frame_bytes psk fec",
                                     .agreed = "power_split and mapping"};

const coop_node_class coop_nssc_source_node = {
    COOP_HOP_SOURCE_NODE(nssc, "NSSC", codec, coop_nssc_table, "power_split psk",
                         &coop_hop_fec_table),
    .doc = "Sends each PDU as a burst of two superposed layers with pilots, and leaves a slot "
           "after it for the NSSC Relay Node."};

const coop_node_class coop_nssc_relay_node = {
    COOP_HOP_RELAY_NODE(nssc, "NSSC", codec, coop_nssc_table, "mapping power_split psk",
                        &coop_hop_fec_table),
    .doc = "Decides each of the source's codewords and, right or wrong, sends it on with the "
           "relay's mapping. Its header tells the destination the SNR of the first hop."};

const coop_node_class coop_nssc_destination_node = {
    COOP_HOP_DESTINATION_NODE(nssc, "NSSC", codec, coop_nssc_table,
                              "mapping decoder delta power_split psk", &coop_hop_fec_table),
    .doc = "Pairs direct and relayed bursts, and decodes both layers with the gains that their "
           "pilots give. It decodes from either alone too."};
