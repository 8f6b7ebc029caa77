// SPDX-License-Identifier: GPL-3.0-or-later
// D-AF on the air. The receiver scales each burst to unit noise, so the stages run at an SNR of
// 0 dB, and the measured SNRs become their path gains.
#include "air/two_hop.h"

#include <coop/daf.h>

#include <volk/volk.h>

/// Source and relay each send at full power, which is half of the paper's total.
static const double share = 0.5;

// A table of its own, since no radio can offer ml the true channel gains.
typedef struct {
    int combiner;
    int window;
} daf_air_config;

static const coop_daf_combiner combiners[] = {COOP_DAF_DML, COOP_DAF_CDD,  COOP_DAF_SC,
                                              COOP_DAF_TVD, COOP_DAF_MSDD, COOP_DAF_MSDD_MAP};

static const coop_param params[] = {
    {COOP_FIELD(daf_air_config, combiner), COOP_CHOICE, "dml", "Combiner",
     "As in the D-AF Destination, but from measured SNRs and Dopplers.",
     .choices = "dml|cdd|sc|tvd|msdd|msdd-map"},
    {COOP_FIELD(daf_air_config, window), COOP_INT, "10", "Window",
     "Symbols that msdd decides together.", .min = 2, .max = COOP_DAF_MAX_WINDOW,
     .when = "combiner=msdd|msdd-map"},
    {0},
};

static const coop_table table = {sizeof(daf_air_config), params};

static size_t symbols_for(const void *config, size_t bits)
{
    return bits + 1;
}

static coop_status init(coop_hop_coder *coder, coop_error *error)
{
    const daf_air_config *given = coder->config;
    coop_daf_config c;
    coop_config_defaults(&coop_daf_table, &c);
    c.combiner = (int)combiners[given->combiner];
    c.window = given->window;
    c.frame_bits = (int)coder->bits;
    c.phi = share;
    c.snr_db = 0;
    c.soft = coder->llrs != NULL;
    coder->symbols = symbols_for(given, coder->bits);
    coder->source = coop_stage_create(&coop_daf_source_stage, &c, error);
    coder->relay = coop_stage_create(&coop_daf_relay_stage, &c, error);
    coder->destination[0] = coop_stage_create(&coop_daf_destination_stage, &c, error);
    return coder->source && coder->relay && coder->destination[0] ? COOP_OK : COOP_FAILED;
}

static void raise_to_full_power(const coop_hop_coder *coder, coop_complex *symbols)
{
    volk_32f_s32f_multiply_32f((float *)symbols, (const float *)symbols, (float)sqrt(1 / share),
                               2 * coder->symbols);
}

static void encode(coop_hop_coder *coder, const uint8_t *bits, coop_complex *symbols)
{
    coop_stage_process(coder->source, 1, (const void *[]){bits}, (void *[]){symbols});
    raise_to_full_power(coder, symbols);
}

static double gain_for(double snr)
{
    return fmin(fmax(snr / share, 1e-6), 1e6);
}

static bool forward(coop_hop_coder *coder, const coop_burst *heard, coop_complex *symbols)
{
    const coop_daf_config measured = {.variance = {3, {1, gain_for(heard->snr), 1}}};
    coop_hop_retune(coder->relay, "variance", &measured);
    coop_stage_process(coder->relay, coder->symbols, (const void *[]){heard->payload},
                       (void *[]){symbols});
    raise_to_full_power(coder, symbols);
    return true;
}

static bool decode(coop_hop_coder *coder, const coop_burst *direct, const coop_burst *relayed,
                   uint8_t *bits)
{
    const coop_burst *sd = direct ? direct : &coder->absent,
                     *rd = relayed ? relayed : &coder->absent;
    const coop_hop_report sr = coop_hop_report_parse(rd->header.report);
    const coop_daf_config measured = {
        .variance = {3, {gain_for(sd->snr), gain_for(sr.snr), gain_for(rd->snr)}},
        .doppler = {3, {fmin(sd->doppler, 0.1), sr.doppler, fmin(rd->doppler, 0.1)}}};
    coop_hop_retune(coder->destination[0], "variance", &measured);
    coop_hop_retune(coder->destination[0], "doppler", &measured);
    coop_stage_process(coder->destination[0], 1, (const void *[]){sd->payload, rd->payload},
                       (void *[]){bits, coder->llrs});
    return true;
}

static const coop_hop_codec codec = {
    COOP_AIR_DAF, false, init, encode, forward, decode, symbols_for, .sized_by = "frame_bytes fec"};

const coop_node_class coop_daf_source_node = {
    COOP_HOP_SOURCE_NODE(daf, "D-AF", codec, table, "", &coop_hop_fec_table),
    .doc = "Sends PDUs as bursts of differential BPSK, and leaves a slot after each for the D-AF "
           "Relay Node."};

const coop_node_class coop_daf_relay_node = {
    COOP_HOP_RELAY_NODE(daf, "D-AF", codec, table, "", &coop_hop_fec_table),
    .doc = "Synchronises to each of the source's bursts, and sends its payload on without deciding "
           "it. Its header tells the destination the SNR and Doppler of the first hop."};

const coop_node_class coop_daf_destination_node = {
    COOP_HOP_DESTINATION_NODE(daf, "D-AF", codec, table, "combiner window", &coop_hop_fec_table),
    .doc = "Pairs direct and relayed bursts, and combines them by the SNRs and Dopplers that it "
           "measures. It decodes from either alone too."};
