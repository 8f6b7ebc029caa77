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

static const coop_param fec_params[] = {
    {COOP_FIELD(coop_hop_options, fec), COOP_CHOICE, "none", "Error correction",
     "turbo codes each frame at rate 1/2: it needs less SNR, and takes twice as long. The relay "
     "does not decode it. The same on all nodes.",
     .choices = "none|turbo"},
    {0},
};

const coop_table coop_hop_fec_table = {sizeof(coop_hop_options), fec_params};

size_t coop_hop_bits(size_t frame_bytes, const coop_hop_options *options)
{
    const size_t sealed = coop_frame_bits(frame_bytes);
    return options->fec == COOP_HOP_TURBO ? coop_outer_code_length(sealed) : sealed;
}

static bool is_coded(const coop_hop *hop)
{
    return hop->coder.options.fec == COOP_HOP_TURBO;
}

static size_t payload_of(const coop_hop *hop, int which)
{
    return coop_hop_payload(hop->coder.symbols, &hop->coder.options, which);
}

static coop_status check_size(const coop_hop *hop, coop_error *error)
{
    const coop_hop_options *options = &hop->coder.options;
    size_t most = hop->frame_bytes;
    while (coop_hop_payload(hop->codec->symbols(hop->coder.config, coop_hop_bits(most, options)),
                            options, 1) > COOP_BURST_MAX_PAYLOAD)
        most--;
    if (most == hop->frame_bytes)
        return COOP_OK;
    return coop_fail(
        error, COOP_BAD_PARAMETER,
        "frame_bytes=%zu is not allowed with these settings: a burst holds at most %zu",
        hop->frame_bytes, most);
}

static void set_timing(coop_hop *hop, const coop_air_config *air)
{
    for (int i = 0; i < 2; i++)
        hop->lengths[i] = coop_burst_length(&(coop_burst_header){
            .pilots = hop->codec->pilots, .symbols = (uint16_t)payload_of(hop, i)});
    const double sps = hop->oversampling = air->samples_per_symbol;
    hop->answer = (double)(hop->lengths[0] + LISTENING_GAP) * sps;
    hop->period = hop->answer + (double)(hop->lengths[1] + CLOSING_GAP) * sps + air->turnaround;
}

coop_status coop_hop_init(coop_hop *hop, const coop_hop_codec *codec, const coop_air_config *air,
                          const void *config, const coop_hop_options *options, int roles,
                          coop_error *error)
{
    coop_hop_coder *coder = &hop->coder;
    hop->codec = codec;
    hop->frame_bytes = air->frame_bytes;
    *coder = (coop_hop_coder){config, .roles = roles};
    if (options)
        coder->options = *options;
    coder->bits = coop_hop_bits(hop->frame_bytes, &coder->options);
    if (check_size(hop, error) != COOP_OK ||
        (is_coded(hop) && coop_outer_code_init(&hop->code, coop_frame_bits(hop->frame_bytes),
                                               &coder->pool, error) != COOP_OK))
        return COOP_FAILED;
    coder->llrs = hop->code.heard;
    if (codec->init(coder, error) != COOP_OK)
        return COOP_FAILED;
    hop->bits = coop_pool_take(&coder->pool, coder->bits, 1);
    hop->bytes = coop_pool_take(&coder->pool, air->frame_bytes, 1);
    hop->symbols = coop_pool_take(&coder->pool, payload_of(hop, 1), sizeof *hop->symbols);
    coder->absent.payload = coder->absent.gains =
        coop_pool_take(&coder->pool, payload_of(hop, 1), sizeof(coop_complex));
    set_timing(hop, air);
    return coop_pool_status(&coder->pool, error);
}

coop_status coop_hop_init_role(coop_hop *hop, const coop_node *node, int role, coop_node_plan *plan,
                               coop_error *error)
{
    const coop_hop_codec *codec = coop_node_class_of(node)->behaviour->context;
    const coop_status status =
        coop_hop_init(hop, codec, coop_node_air(node), coop_node_config(node, 1),
                      coop_node_config(node, 2), role, error);
    *plan = (coop_node_plan){codec->scheme,
                             hop->lengths[1],
                             .period = (size_t)hop->period,
                             .agreed = codec->agreed,
                             .sized_by = codec->sized_by,
                             .alphabets = {hop->coder.alphabets[0], hop->coder.alphabets[1]}};
    return status;
}

void coop_hop_release(void *hop)
{
    coop_hop_coder *coder = &((coop_hop *)hop)->coder;
    coop_stage_destroy(coder->source);
    coop_stage_destroy(coder->relay);
    for (size_t i = 0; i < COOP_COUNT(coder->destination); i++)
        coop_stage_destroy(coder->destination[i]);
    coop_outer_code_release(&((coop_hop *)hop)->code);
    coop_pool_release(&coder->pool);
}

coop_burst_header coop_hop_encode(coop_hop *hop, const coop_frame *frame)
{
    if (!frame->end) {
        coop_frame_seal(frame, hop->frame_bytes, hop->bits);
        hop->codec->encode(&hop->coder,
                           is_coded(hop) ? coop_outer_encode(&hop->code, hop->bits) : hop->bits,
                           hop->symbols);
    }
    return (coop_burst_header){.scheme = hop->codec->scheme,
                               .pilots = hop->codec->pilots && !frame->end,
                               .end = frame->end,
                               .session = frame->session,
                               .sequence = frame->sequence,
                               .length = coop_frame_length_field(frame),
                               .symbols = frame->end ? 0 : (uint16_t)hop->coder.symbols,
                               .report = (uint16_t)hop->coder.options.extra_slots};
}

bool coop_hop_fits(const coop_hop *hop, const coop_burst_header *header)
{
    if (header->hop > 1 || header->sender != header->hop)
        return false;
    if (header->end)
        return header->symbols == 0 && header->length == 0 && !header->pilots;
    // A relay that took more slots than the source leaves it would fall on the next frame.
    if (header->hop == 0 && header->report != hop->coder.options.extra_slots)
        return false;
    return header->symbols == payload_of(hop, header->hop) &&
           header->pilots == hop->codec->pilots &&
           (header->length <= hop->frame_bytes || coop_frame_is_extra(header->length));
}

bool coop_hop_forward(coop_hop *hop, const coop_burst *heard, coop_burst_header *header)
{
    *header = heard->header;
    header->sender = header->hop = 1;
    header->report = coop_hop_report_pack(heard);
    header->symbols = header->end ? 0 : (uint16_t)payload_of(hop, 1);
    return header->end || hop->codec->forward(&hop->coder, heard, hop->symbols);
}

static bool decode_from(coop_hop *hop, const coop_burst *direct, const coop_burst *relayed,
                        coop_frame *frame)
{
    const coop_burst_header *header = direct ? &direct->header : &relayed->header;
    *frame = (coop_frame){.end = header->end,
                          .session = header->session,
                          .sequence = header->sequence,
                          .direct = direct != NULL,
                          .relayed = relayed != NULL};
    coop_frame_set_length(frame, header->length, hop->frame_bytes);
    if (header->end)
        return true;
    if (!hop->codec->decode(&hop->coder, direct, relayed, hop->bits))
        return false;
    if (is_coded(hop))
        coop_outer_decode(&hop->code, hop->bits);
    return coop_frame_open(frame, hop->frame_bytes, hop->bits, hop->bytes);
}

bool coop_hop_decode(coop_hop *hop, const coop_burst *direct, const coop_burst *relayed,
                     coop_frame *frame)
{
    if (direct && relayed && decode_from(hop, direct, relayed, frame))
        return true;
    return (relayed && decode_from(hop, NULL, relayed, frame)) ||
           (direct && decode_from(hop, direct, NULL, frame));
}
