// SPDX-License-Identifier: GPL-3.0-or-later
// The true gains of both users at one of them, (16), for the baselines.
#include "jbd/frame.h"

#include <complex.h>
#include <string.h>

enum { OWN_UPLINK, PARTNER_UPLINK, DOWNLINK, RELAY_GAIN };

typedef struct {
    coop_jbd_frame frame;
    coop_complex *impulse, *downlink;
} jbd_genie;

static void shape(const void *config, coop_shape *frame)
{
    const coop_jbd_config *c = config;
    frame->in[OWN_UPLINK] = frame->in[PARTNER_UPLINK] = frame->in[DOWNLINK] = c->profile.count;
    frame->in[RELAY_GAIN] = coop_jbd_carriers(c);
    frame->out[0] = frame->out[1] = coop_jbd_group(c->code) * coop_jbd_carriers(c);
}

static coop_status init(void *state, const void *config, coop_error *error)
{
    jbd_genie *genie = state;
    const coop_jbd_config *c = config;
    coop_pool *pool = &genie->frame.pool;
    genie->impulse = coop_pool_take(pool, c->prefix + c->subcarriers, sizeof(coop_complex));
    genie->downlink = coop_pool_take(pool, coop_jbd_carriers(c), sizeof(coop_complex));
    return coop_jbd_frame_init(&genie->frame, c, error);
}

static void respond(const jbd_genie *genie, const coop_jbd_config *c, const coop_complex *taps,
                    int delay, coop_complex *response)
{
    coop_complex *body = genie->impulse + c->prefix;
    memset(body, 0, c->subcarriers * sizeof *body);
    for (int l = 0; l < c->profile.count; l++)
        body[(delay + l) % c->subcarriers] += taps[l] * sqrtf((float)c->subcarriers);
    coop_ofdm_demodulate(genie->frame.ofdm, genie->impulse, response);
}

static void add_relay(const jbd_genie *genie, const coop_jbd_config *c, const void *const *in,
                      void *const *out, size_t f, int r)
{
    const size_t carriers = genie->frame.layout.carriers, first_tap = f * c->profile.count;
    const int group = coop_jbd_group(c->code), column = r % group;
    const bool conjugates = coop_jbd_relay_conjugates(c->code, column);
    const float *gains = (const float *)in[RELAY_GAIN * c->relays + r] + f * carriers;
    const float amplitude = (float)sqrt(c->power);
    const coop_complex *uplink = genie->frame.line;
    respond(genie, c, (const coop_complex *)in[DOWNLINK * c->relays + r] + first_tap,
            coop_jbd_delay(c, c->user, r), genie->downlink);
    for (int side = OWN_UPLINK; side <= PARTNER_UPLINK; side++) {
        coop_complex *sum = (coop_complex *)out[side] + (f * group + column) * carriers;
        respond(genie, c, (const coop_complex *)in[side * c->relays + r] + first_tap,
                coop_jbd_delay(c, c->user ^ side, r), genie->frame.line);
        for (size_t k = 0; k < carriers; k++)
            sum[k] += amplitude * gains[k] * genie->downlink[k] *
                      (conjugates ? conjf(uplink[k]) : uplink[k]);
    }
}

static void process(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out)
{
    const coop_jbd_config *c = config;
    const size_t gains = frames * coop_jbd_group(c->code) * coop_jbd_carriers(c);
    memset(out[0], 0, gains * sizeof(coop_complex));
    memset(out[1], 0, gains * sizeof(coop_complex));
    for (size_t f = 0; f < frames; f++)
        for (int r = 0; r < c->relays; r++)
            add_relay(state, c, in, out, f, r);
}

static void release(void *state)
{
    coop_jbd_frame_release(&((jbd_genie *)state)->frame);
}

const coop_stage_class coop_jbd_genie_stage = {
    .name = "jbd_genie",
    .title = "JBD Genie",
    .group = "JBD",
    .doc = "Works out the true gains of both users at this user, for the genie estimator and the "
           "coherent detector. Of the tap profile it uses only the length.",
    .table = &coop_jbd_stage_table,
    .parameters =
        "user code relays delay_a delay_b profile blocks subcarriers prefix guard null_dc power",
    .inputs = {{"own", COOP_ITEM_COMPLEX, "The taps from this user to each relay.", "relays"},
               {"partner", COOP_ITEM_COMPLEX, "The taps from the partner to each relay.", "relays"},
               {"down", COOP_ITEM_COMPLEX, "The taps from each relay to this user.", "relays"},
               {"gain", COOP_ITEM_FLOAT, "The gain output of each relay.", "relays"}},
    .outputs = {{"echo", COOP_ITEM_COMPLEX, "mu, for a JBD Estimator."},
                {"partner", COOP_ITEM_COMPLEX, "nu, for a JBD Detector."}},
    .state_size = sizeof(jbd_genie),
    .shape = shape,
    .init = init,
    .process = process,
    .release = release,
};
