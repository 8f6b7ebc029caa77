// SPDX-License-Identifier: GPL-3.0-or-later
// What the three roles share: the timing of a period, and frames through a codec.
#include "air/two_hop.h"

/// Symbols before the relay's burst, in which it hears out the source's, and after it.
enum { LISTENING_GAP = COOP_BURST_DELAY + 16, CLOSING_GAP = 16 };

static const double lowest_snr_db = -10, snr_step_db = 0.25, doppler_step = 4e-5;

uint16_t coop_hop_report_pack(const coop_burst *heard)
{
    const double snr = (coop_to_db(heard->snr) - lowest_snr_db) / snr_step_db;
    return (uint16_t)(lrint(fmin(fmax(snr, 0), 255)) |
                      lrint(fmin(heard->doppler / doppler_step, 255)) << 8);
}

coop_hop_report coop_hop_report_parse(uint16_t report)
{
    return (coop_hop_report){coop_from_db(lowest_snr_db + (report & 255) * snr_step_db),
                             (report >> 8) * doppler_step};
}

void coop_hop_retune(coop_stage *stage, const char *name, const void *config)
{
    const coop_param *param = coop_param_find(coop_stage_class_of(stage)->table, NULL, name, NULL);
    const coop_text value = coop_param_get(param, config);
    coop_stage_set(stage, name, value.text, NULL);
}

coop_status coop_hop_init(coop_hop *hop, const coop_hop_codec *codec, const coop_air_config *air,
                          const void *config, int roles, coop_error *error)
{
    coop_hop_coder *coder = &hop->coder;
    hop->codec = codec;
    hop->frame_bytes = air->frame_bytes;
    *coder = (coop_hop_coder){config, coop_frame_bits(air->frame_bytes), roles};
    if (codec->init(coder, error) != COOP_OK)
        return COOP_FAILED;
    hop->bits = coop_pool_take(&coder->pool, coder->bits, 1);
    hop->bytes = coop_pool_take(&coder->pool, air->frame_bytes, 1);
    hop->symbols = coop_pool_take(&coder->pool, coder->symbols, sizeof *hop->symbols);
    coder->absent.payload = coder->absent.gains =
        coop_pool_take(&coder->pool, coder->symbols, sizeof(coop_complex));
    hop->length = coop_burst_length(
        &(coop_burst_header){.pilots = codec->pilots, .symbols = (uint16_t)coder->symbols});
    const double sps = air->samples_per_symbol;
    hop->answer = (double)(hop->length + LISTENING_GAP) * sps;
    hop->period = hop->answer + (double)(hop->length + CLOSING_GAP) * sps + air->turnaround;
    return coop_pool_status(&coder->pool, error);
}

coop_status coop_hop_init_role(coop_hop *hop, const coop_node *node, int role, coop_node_plan *plan,
                               coop_error *error)
{
    const coop_hop_codec *codec = coop_node_class_of(node)->behaviour->context;
    const coop_status status =
        coop_hop_init(hop, codec, coop_node_air(node), coop_node_config(node, 1), role, error);
    *plan = (coop_node_plan){codec->scheme, hop->length, .period = (size_t)hop->period};
    return status;
}

void coop_hop_release(void *hop)
{
    coop_hop_coder *coder = &((coop_hop *)hop)->coder;
    coop_stage_destroy(coder->source);
    coop_stage_destroy(coder->relay);
    coop_stage_destroy(coder->destination[0]);
    coop_stage_destroy(coder->destination[1]);
    coop_pool_release(&coder->pool);
}

coop_burst_header coop_hop_encode(coop_hop *hop, const coop_frame *frame)
{
    if (!frame->end) {
        coop_frame_seal(frame, hop->frame_bytes, hop->bits);
        hop->codec->encode(&hop->coder, hop->bits, hop->symbols);
    }
    return (coop_burst_header){.scheme = hop->codec->scheme,
                               .pilots = hop->codec->pilots && !frame->end,
                               .end = frame->end,
                               .session = frame->session,
                               .sequence = frame->sequence,
                               .length = (uint16_t)frame->length,
                               .symbols = frame->end ? 0 : (uint16_t)hop->coder.symbols};
}

bool coop_hop_fits(const coop_hop *hop, const coop_burst_header *header)
{
    if (header->hop > 1 || header->sender != header->hop)
        return false;
    if (header->end)
        return header->symbols == 0 && header->length == 0 && !header->pilots;
    return header->symbols == hop->coder.symbols && header->pilots == hop->codec->pilots &&
           header->length <= hop->frame_bytes;
}

bool coop_hop_forward(coop_hop *hop, const coop_burst *heard, coop_burst_header *header)
{
    *header = heard->header;
    header->sender = header->hop = 1;
    header->report = coop_hop_report_pack(heard);
    return header->end || hop->codec->forward(&hop->coder, heard, hop->symbols);
}

static bool decode_from(coop_hop *hop, const coop_burst *direct, const coop_burst *relayed,
                        coop_frame *frame)
{
    const coop_burst_header *header = direct ? &direct->header : &relayed->header;
    *frame = (coop_frame){.end = header->end,
                          .session = header->session,
                          .sequence = header->sequence,
                          .length = header->length,
                          .direct = direct != NULL,
                          .relayed = relayed != NULL};
    return header->end || (hop->codec->decode(&hop->coder, direct, relayed, hop->bits) &&
                           coop_frame_open(frame, hop->frame_bytes, hop->bits, hop->bytes));
}

bool coop_hop_decode(coop_hop *hop, const coop_burst *direct, const coop_burst *relayed,
                     coop_frame *frame)
{
    if (direct && relayed && decode_from(hop, direct, relayed, frame))
        return true;
    return (relayed && decode_from(hop, NULL, relayed, frame)) ||
           (direct && decode_from(hop, direct, NULL, frame));
}
