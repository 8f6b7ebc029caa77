// SPDX-License-Identifier: GPL-3.0-or-later
// The receiver, and its estimator and detector as stages of their own.
#include "jbd/receiver.h"

typedef struct {
    coop_jbd_frame frame;
    coop_jbd_canceller canceller;
    coop_jbd_reader reader;
    coop_jbd_grid rest; ///< the detector's input
} jbd_receiver;

static size_t gain_count(const coop_jbd_config *c)
{
    return coop_jbd_group(c->code) * coop_jbd_carriers(c);
}

static void release(void *state)
{
    jbd_receiver *r = state;
    coop_jbd_tracker_release(&r->canceller.echo);
    coop_jbd_tracker_release(&r->reader.partner);
    coop_jbd_frame_release(&r->frame);
}

static void estimator_shape(const void *config, coop_shape *frame)
{
    const coop_jbd_config *c = config;
    frame->in[0] = coop_jbd_frame_samples(c);
    frame->in[1] = coop_jbd_frame_bits(c);
    frame->in[2] = frame->out[1] = gain_count(c);
    frame->out[0] = frame->out[2] = c->blocks * coop_jbd_carriers(c);
}

static coop_status estimator_init(void *state, const void *config, coop_error *error)
{
    jbd_receiver *r = state;
    const coop_status status = coop_jbd_frame_init(&r->frame, config, error);
    return status ? status : coop_jbd_canceller_init(&r->canceller, &r->frame, config, error);
}

static void cancel_frame(jbd_receiver *r, const coop_jbd_config *c, const void *const *in, size_t f)
{
    const bool genie = c->estimator == COOP_JBD_ESTIMATOR_GENIE;
    coop_jbd_cancel(&r->canceller, c, (const coop_complex *)in[0] + f * coop_jbd_frame_samples(c),
                    (const uint8_t *)in[1] + f * coop_jbd_frame_bits(c),
                    genie ? (const coop_complex *)in[2] + f * gain_count(c) : NULL);
}

static void estimate(void *state, const void *config, size_t frames, const void *const *in,
                     void *const *out)
{
    jbd_receiver *r = state;
    const coop_jbd_config *c = config;
    const size_t cells = c->blocks * coop_jbd_carriers(c);
    for (size_t f = 0; f < frames; f++) {
        cancel_frame(r, c, in, f);
        coop_jbd_write_rows(&r->frame, r->canceller.echo.rest, c->blocks,
                            (coop_complex *)out[0] + f * cells);
        coop_jbd_write_rows(&r->frame, r->canceller.echo.path.gains, coop_jbd_group(c->code),
                            (coop_complex *)out[1] + f * gain_count(c));
        coop_jbd_write_rows(&r->frame, r->canceller.received, c->blocks,
                            (coop_complex *)out[2] + f * cells);
    }
}

static void detector_shape(const void *config, coop_shape *frame)
{
    const coop_jbd_config *c = config;
    frame->in[0] = c->blocks * coop_jbd_carriers(c);
    frame->in[1] = gain_count(c);
    frame->out[0] = coop_jbd_frame_bits(c);
    frame->out[1] = coop_jbd_frame_symbols(c);
}

static coop_status detector_init(void *state, const void *config, coop_error *error)
{
    jbd_receiver *r = state;
    const coop_jbd_config *c = config;
    const coop_status status = coop_jbd_frame_init(&r->frame, c, error);
    r->rest = coop_jbd_take_grid(&r->frame, coop_jbd_carriers(c), c->blocks);
    return status ? status : coop_jbd_reader_init(&r->reader, &r->frame, c, error);
}

static void read_frame(jbd_receiver *r, const coop_jbd_config *c, coop_jbd_grid rest,
                       const coop_complex *true_gains, void *const *out, size_t f)
{
    coop_jbd_read(&r->reader, c, rest, true_gains, (uint8_t *)out[0] + f * coop_jbd_frame_bits(c),
                  c->symbols ? (coop_complex *)out[1] + f * coop_jbd_frame_symbols(c) : NULL);
}

static void detect(void *state, const void *config, size_t frames, const void *const *in,
                   void *const *out)
{
    jbd_receiver *r = state;
    const coop_jbd_config *c = config;
    const size_t cells = c->blocks * coop_jbd_carriers(c);
    const bool coherent = c->detector == COOP_JBD_DETECTOR_COHERENT;
    for (size_t f = 0; f < frames; f++) {
        coop_jbd_read_rows(&r->frame, (const coop_complex *)in[0] + f * cells, c->blocks, r->rest);
        read_frame(r, c, r->rest, coherent ? (const coop_complex *)in[1] + f * gain_count(c) : NULL,
                   out, f);
    }
}

static void receiver_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = coop_jbd_frame_samples(config);
    frame->in[1] = frame->out[0] = coop_jbd_frame_bits(config);
    frame->out[1] = coop_jbd_frame_symbols(config);
}

static coop_status receiver_init(void *state, const void *config, coop_error *error)
{
    jbd_receiver *r = state;
    const coop_status status = estimator_init(state, config, error);
    return status ? status : coop_jbd_reader_init(&r->reader, &r->frame, config, error);
}

static void receive(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    jbd_receiver *r = state;
    for (size_t f = 0; f < frames; f++) {
        cancel_frame(r, config, in, f);
        read_frame(r, config, r->canceller.echo.rest, NULL, out, f);
    }
}

// clang-format off
#define HEARD_PORTS                                                                                \
    {"in", COOP_ITEM_COMPLEX, "The sum of all relays' signals at this user.",                      \
     .agrees = "!relay " COOP_JBD_USER_NAMES},                                                     \
    {"own", COOP_ITEM_BIT, "The bits that this user sent.", .agrees = "user"}
#define DECIDED_PORTS                                                                              \
    {"bits", COOP_ITEM_BIT, "The partner's bits."},                                                \
    {"symbols", COOP_ITEM_COMPLEX, "The partner's symbols before slicing and descrambling.",       \
     .when = "symbols=true"}
// clang-format on

const coop_stage_class coop_jbd_receiver_stage = {
    .name = "jbd_receiver",
    .title = "JBD Receiver (OFDM)",
    .group = "JBD",
    .doc = "A JBD Estimator and a JBD Detector in one: removes this user's echo and decides the "
           "partner's bits. It is told neither the channels, the delays nor the noise level.",
    .table = &coop_jbd_blind_table,
    .parameters = "user estimator detector code blocks psk " COOP_JBD_FORMAT_NAMES
                  " rounds drift window symbols robust",
    .inputs = {HEARD_PORTS},
    .outputs = {DECIDED_PORTS},
    .state_size = sizeof(jbd_receiver),
    .shape = receiver_shape,
    .init = receiver_init,
    .process = receive,
    .release = release,
};

const coop_stage_class coop_jbd_estimator_stage = {
    .name = "jbd_estimator",
    .title = "JBD Estimator",
    .group = "JBD",
    .doc = "Demodulates a frame, estimates the gain mu of this user's own echo on each carrier, "
           "and subtracts the echo. Outputs hold the carriers in use, by rising frequency.",
    .table = &coop_jbd_stage_table,
    .parameters = "user estimator code blocks psk " COOP_JBD_FORMAT_NAMES " rounds drift robust",
    .inputs = {HEARD_PORTS,
               {"echo", COOP_ITEM_COMPLEX, "The true mu, from a JBD Genie.",
                .when = "estimator=genie"}},
    .outputs = {{"after", COOP_ITEM_COMPLEX, "Each block's carriers without the echo.",
                 .agrees = "user " COOP_JBD_USER_NAMES},
                {"estimate", COOP_ITEM_COMPLEX,
                 "mu, averaged over the frame: one row of carriers, or one per relay of a code."},
                {"before", COOP_ITEM_COMPLEX, "Each block's carriers as they arrived."}},
    .state_size = sizeof(jbd_receiver),
    .shape = estimator_shape,
    .init = estimator_init,
    .process = estimate,
    .release = release,
};

const coop_stage_class coop_jbd_detector_stage = {
    .name = "jbd_detector",
    .title = "JBD Detector",
    .group = "JBD",
    .doc = "Decides the partner's bits from the carriers that a JBD Estimator leaves.",
    .table = &coop_jbd_stage_table,
    .parameters = "user detector code blocks psk " COOP_JBD_FORMAT_NAMES " drift window symbols",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "Each block's carriers.",
                .agrees = "user " COOP_JBD_USER_NAMES},
               {"partner", COOP_ITEM_COMPLEX, "The partner's true gains, from a JBD Genie.",
                .when = "detector=coherent"}},
    .outputs = {DECIDED_PORTS},
    .state_size = sizeof(jbd_receiver),
    .shape = detector_shape,
    .init = detector_init,
    .process = detect,
    .release = release,
};
