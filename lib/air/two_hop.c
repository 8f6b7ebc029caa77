// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/two_hop.h"

enum {
    /// Symbols before the relay's burst, in which it hears out the source's, and after it.
    LISTENING_GAP = COOP_BURST_DELAY + 16,
    CLOSING_GAP = 16,
    /// The end of a transfer has no later frame to reveal its loss, so it is said several times.
    END_REPEATS = 6
};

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
    coder->silence = coop_pool_take(&coder->pool, coder->symbols, sizeof *coder->silence);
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

coop_status coop_hop_source_init(void *state, coop_node *node, coop_node_plan *plan,
                                 coop_error *error)
{
    coop_hop_source *source = state;
    const coop_status status = coop_hop_init_role(&source->hop, node, COOP_HOP_SOURCE, plan, error);
    const int sps = coop_node_air(node)->samples_per_symbol;
    // A quiet start lets a receiver that starts at the same moment measure its DC offset.
    source->next_slot = 2 * COOP_BURST_STEP * sps;
    source->done_at = INFINITY;
    plan->horizon = (size_t)COOP_BURST_STEP * sps;
    return status;
}

void coop_hop_source_step(void *state, coop_node *node)
{
    coop_hop_source *source = state;
    coop_node_status *status = coop_node_counts(node);
    const int sps = coop_node_air(node)->samples_per_symbol;
    const double now = (double)status->samples, slot = source->next_slot;
    status->done = now >= source->done_at;
    if (slot >= now + COOP_BURST_STEP * sps || source->ends_sent == END_REPEATS)
        return;
    // Frames keep to one grid, on which a relay finds its slot however long its lead is.
    source->next_slot += source->hop.period;
    const coop_frame *frame = coop_node_take(node);
    if (!frame)
        return;
    const coop_burst_header header = coop_hop_encode(&source->hop, frame);
    coop_node_send_burst(node, &header, source->hop.symbols,
                         &(coop_burst_timing){.time = slot + COOP_BURST_PULSE_SPAN * sps});
    // In one flowgraph, the source's samples also clock the relay and the destination.
    const double answered_at = source->next_slot + (COOP_BURST_DELAY + COOP_BURST_STEP) * sps;
    coop_node_keep_running(node, answered_at);
    if (frame->end && ++source->ends_sent == END_REPEATS)
        source->done_at = answered_at;
}

/// Aims at the first of the relay's slots that output which takes `loop` to reach the air can make.
static void aim(coop_hop_relay *relay, double loop)
{
    const double period = relay->hop.period;
    relay->delay = relay->hop.answer + ceil(loop / period) * period - loop;
}

coop_status coop_hop_relay_init(void *state, coop_node *node, coop_node_plan *plan,
                                coop_error *error)
{
    coop_hop_relay *relay = state;
    if (coop_hop_init_role(&relay->hop, node, COOP_HOP_RELAY, plan, error) != COOP_OK)
        return COOP_FAILED;
    aim(relay, coop_node_air(node)->lead);
    plan->horizon = (size_t)(relay->hop.answer + relay->hop.period);
    return COOP_OK;
}

/// A radio that hears its own burst shows how late it transmits, which no driver tells.
static void check_aim(coop_hop_relay *relay, const coop_node *node, const coop_burst *own)
{
    const coop_burst_header *header = &own->header;
    const size_t i = header->sequence % COOP_HOP_REMEMBERED;
    if (header->end || relay->sent[i].time == 0 || relay->sent[i].session != header->session ||
        relay->sent[i].sequence != header->sequence)
        return;
    const double loop = own->timing.time - relay->sent[i].time;
    const double slack = coop_node_air(node)->turnaround / 2.0;
    const double miss =
        remainder(relay->delay + loop - relay->hop.answer - slack, relay->hop.period);
    if (fabs(miss) > slack + 1)
        aim(relay, loop - slack);
}

bool coop_hop_relay_burst(void *state, coop_node *node, const coop_burst *burst)
{
    coop_hop_relay *relay = state;
    if (!coop_hop_fits(&relay->hop, &burst->header))
        return false;
    if (burst->header.hop != 0) {
        check_aim(relay, node, burst);
        return true;
    }
    coop_burst_header header;
    const coop_burst_timing timing = {.time = burst->timing.time + relay->delay};
    const bool is_sent = coop_hop_forward(&relay->hop, burst, &header) &&
                         coop_node_send_burst(node, &header, relay->hop.symbols, &timing);
    if (header.end)
        return true;
    const size_t i = header.sequence % COOP_HOP_REMEMBERED;
    relay->sent[i].session = header.session;
    relay->sent[i].sequence = header.sequence;
    relay->sent[i].time = timing.time;
    coop_node_counts(node)->frames_sent += is_sent;
    coop_node_counts(node)->frames_bad += !is_sent;
    return true;
}

void coop_hop_relay_overflow(void *state, coop_node *node)
{
    // What is due would now be late by the samples lost, and fall on the source's next burst.
    coop_node_cancel_sending(node);
}
