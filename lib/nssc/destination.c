// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/noise_check.h"
#include "core/support.h"
#include "nssc/state.h"

#include <complex.h>
#include <string.h>

typedef struct {
    coop_nssc_state common;
    coop_nssc_receiver receiver;
} nssc_destination;

static void shape(const void *config, coop_shape *frame)
{
    frame->out[0] = frame->out[1] = frame->out[2] = frame->out[3] = coop_nssc_model_of(config).axes;
}

/// The error of an estimate scales with the power sent. Of that, the part on the other axis and
/// from the other codeword of an Alamouti pair is taken at its mean.
static void allow_for_estimation_error(coop_nssc_receiver *receiver, const coop_nssc_config *c)
{
    const double noise = coop_from_db(-c->snr_db);
    const double others = 1 - 1.0 / (receiver->points.axes * c->antennas);
    for (int link = 0; link < COOP_NSSC_LINKS; link++) {
        const float *sent = link == COOP_NSSC_RD ? receiver->points.relay : receiver->points.source;
        const double missed = c->csi_error.at[link] * c->csi_error.at[link] * c->variance.at[link];
        for (int p = 0; p < COOP_NSSC_POINTS; p++) {
            const double power =
                noise + missed * ((double)sent[p] * sent[p] / c->antennas + others);
            receiver->precision[link][p] = (float)(1 / power);
            receiver->log_spread[link][p] = (float)(log(power / noise) / 2);
        }
    }
}

static void retune(void *state, const void *config)
{
    nssc_destination *destination = state;
    const coop_nssc_config *c = config;
    coop_nssc_state_retune(&destination->common, c);
    destination->receiver = (coop_nssc_receiver){.points = destination->common.points,
                                                 .switched = c->mapping != COOP_NSSC_CONVENTIONAL,
                                                 .delta = (float)c->delta,
                                                 .snr = (float)coop_from_db(c->snr_db)};
    allow_for_estimation_error(&destination->receiver, c);
}

static void decode(const nssc_destination *destination, const coop_nssc_config *c, size_t count,
                   const void *const *in, void *const *out)
{
    const int strong = destination->common.strong, weak = 1 - strong;
    const coop_nssc_ports ports = {
        .direct = in[0],
        .relayed = in[1],
        .gain = {in[2], in[3], in[4]},
        .bits = {out[strong], out[weak]},
        .llr = {c->soft ? out[2 + strong] : NULL, c->soft ? out[2 + weak] : NULL}};
    destination->common.decoders->decode[c->decoder](&destination->receiver, &ports, count);
}

/// Pads the last codewords to a group, so that they meet the same instructions as all others.
static void decode_rest(const nssc_destination *destination, const coop_nssc_config *c, size_t done,
                        size_t count, const void *const *in, void *const *out)
{
    coop_complex padded[2 + COOP_NSSC_LINKS][COOP_NSSC_GROUP] = {{0}};
    uint8_t bits[2][2 * COOP_NSSC_GROUP];
    float llr[2][2 * COOP_NSSC_GROUP];
    for (size_t port = 0; port < COOP_COUNT(padded); port++)
        memcpy(padded[port], (const coop_complex *)in[port] + done, count * sizeof(coop_complex));
    decode(destination, c, COOP_NSSC_GROUP,
           (const void *[]){padded[0], padded[1], padded[2], padded[3], padded[4]},
           (void *[]){bits[0], bits[1], llr[0], llr[1]});
    const size_t axes = destination->common.points.axes;
    for (int layer = 0; layer < 2; layer++) {
        memcpy((uint8_t *)out[layer] + done * axes, bits[layer], count * axes);
        if (c->soft)
            memcpy((float *)out[2 + layer] + done * axes, llr[layer], count * axes * sizeof(float));
    }
}

static void process(void *state, const void *config, size_t count, const void *const *in,
                    void *const *out)
{
    const size_t rest = count % COOP_NSSC_GROUP;
    decode(state, config, count - rest, in, out);
    if (rest > 0)
        decode_rest(state, config, count - rest, rest, in, out);
}

static coop_status inspect(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding)
{
    const coop_nssc_points *sent = &((const nssc_destination *)state)->common.points;
    const coop_nssc_config *c = config;
    const int count = COOP_NSSC_POINTS * (sent->axes == 2 ? COOP_NSSC_POINTS : 1);
    coop_complex points[COOP_NSSC_POINTS * COOP_NSSC_POINTS];
    for (int p = 0; p < count; p++)
        points[p] = sent->source[p % COOP_NSSC_POINTS] +
                    I * (sent->axes == 2 ? sent->source[p / COOP_NSSC_POINTS] : 0);
    // Most decoders are not told how poor their estimates are, and are meant to meet poor ones.
    const double error = fmax(c->csi_error.at[COOP_NSSC_SD], 0.35);
    return coop_check_coherent_snr(c->snr_db, in[0], in[2 + COOP_NSSC_SD], frames, points, count,
                                   error * error, finding);
}

const coop_stage_class coop_nssc_destination_stage = {
    .name = "nssc_destination",
    .title = "NSSC Destination",
    .group = "NSSC",
    .doc = "Decodes both layers from the direct and the relayed copy of each codeword. It needs "
           "the gains of all three channels. A gain of 0 marks a copy that is missing.",
    .table = &coop_nssc_table,
    .parameters = "mapping decoder delta snr_db power_split psk variance csi_error antennas soft",
    .inputs = {{"direct", COOP_ITEM_COMPLEX, "From the source-destination channel.",
                .agrees = "power_split psk"},
               {"relay", COOP_ITEM_COMPLEX, "From the relay-destination channel.",
                .agrees = "mapping power_split psk"},
               {"gain_sd", COOP_ITEM_COMPLEX, "The source-destination gain."},
               {"gain_sr", COOP_ITEM_COMPLEX, "The source-relay gain. Only its magnitude counts."},
               {"gain_rd", COOP_ITEM_COMPLEX, "The relay-destination gain."}},
    .outputs = {{"l1", COOP_ITEM_BIT, "The decisions on layer 1."},
                {"l2", COOP_ITEM_BIT, "The decisions on layer 2."},
                {"l1_llr", COOP_ITEM_FLOAT, "ln P(1)/P(0) under the decoder's own model.",
                 .when = "soft=true"},
                {"l2_llr", COOP_ITEM_FLOAT, "The same for layer 2.", .when = "soft=true"}},
    .state_size = sizeof(nssc_destination),
    .shape = shape,
    .init = coop_nssc_state_init,
    .retune = retune,
    .process = process,
    .inspect = inspect,
};
