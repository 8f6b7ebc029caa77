// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/coding.h"
#include "dstsk/frames.h"

#include <coop/channel.h>

#include <complex.h>
#include <string.h>

enum { MAX_FRAMES = 100000 };

struct coop_dstsk_exit {
    coop_dstsk_codebook book;
    coop_dstsk_decoder *decoder;
    coop_msdsd *exact; ///< log-MAP where it can be, for the rate
    coop_stage *channel;
    coop_noise *gaussian;
    coop_random random;
    coop_pool pool;
    size_t frames, coded_bits;
    uint64_t seed;
    uint8_t *data;
    coop_complex *sent[COOP_DSTSK_MAX_RELAYS], *heard[COOP_DSTSK_MAX_ANTENNAS], *deviates;
};

/// The stage parameters of the hop, as if an array sent it.
static coop_status describe_hop(const coop_link *link, bool first_hop, coop_dstsk_config *c,
                                coop_dstsk_codebook *book, coop_error *error)
{
    coop_config_defaults(&coop_dstsk_stage_table, c);
    for (const coop_param *param = coop_dstsk_table.params; param->name; param++) {
        coop_error cause = {COOP_OK, ""};
        const coop_text value = coop_link_get(link, param->name, &cause);
        if (cause.status || coop_param_set(param, c, value.text, NULL) != COOP_OK)
            return coop_fail(error, COOP_BAD_PARAMETER, "an EXIT chart needs a dstsk link");
    }
    const coop_dstsk_gains gains = coop_dstsk_link_gains(c, NULL);
    c->check = COOP_DSTSK_NO_CHECK; // to the iterations, a CRC is data
    c->gain = first_hop ? gains.source_relay : gains.relay_destination;
    if (first_hop) {
        c->relays = c->antennas = 1;
        *book = coop_dstsk_codebook_dpsk(c->psk, error);
    } else {
        c->frame_bits *= c->hop == COOP_DSTSK_SECOND ? 1 : c->users;
        *book = coop_dstsk_codebook_of_array(c, error);
    }
    return book->slots ? COOP_OK : COOP_BAD_PARAMETER;
}

static bool set_up(coop_dstsk_exit *e, const coop_link *link, bool first_hop, coop_error *error)
{
    coop_dstsk_config c;
    if (e->frames < 1 || e->frames > MAX_FRAMES) {
        coop_fail(error, COOP_BAD_PARAMETER, "frames=%zu is not allowed: it must be from 1 to %d",
                  e->frames, MAX_FRAMES);
        return false;
    }
    if (describe_hop(link, first_hop, &c, &e->book, error) != COOP_OK)
        return false;
    e->coded_bits = c.frame_bits;
    const size_t blocks = e->coded_bits / coop_dstsk_codebook_bits(&e->book);
    if (!(e->decoder = coop_dstsk_decoder_create(&e->book, &c, e->coded_bits, error)))
        return false;
    c.algorithm = COOP_DSTSK_STRONGEST;
    c.clip = COOP_MSDSD_MAX_PRIOR;
    // A stage's frame_bits is even, so the channel may be one silent block longer.
    c.frame_bits = (int)coop_round_up(blocks, 2);
    if (!(e->exact = coop_msdsd_create(&e->book, &c, blocks, error)) ||
        !(e->channel = coop_stage_create(&coop_dstsk_downlink_stage, &c, error)) ||
        !(e->gaussian = coop_noise_create((coop_key){0}, error)))
        return false;
    e->data = coop_pool_take(&e->pool, e->coded_bits / 2, 1);
    e->deviates = coop_pool_take(&e->pool, e->coded_bits / 2, sizeof(coop_complex));
    for (int i = 0; i < 2; i++) {
        e->sent[i] = coop_pool_take(&e->pool, coop_dstsk_array_samples(&c), sizeof(coop_complex));
        e->heard[i] = coop_pool_take(&e->pool, coop_dstsk_array_samples(&c), sizeof(coop_complex));
    }
    return coop_pool_status(&e->pool, error) == COOP_OK;
}

coop_dstsk_exit *coop_dstsk_exit_create(const coop_link *link, bool first_hop, size_t frames,
                                        uint64_t seed, coop_error *error)
{
    coop_dstsk_exit *chart = coop_alloc(1, sizeof *chart, error);
    if (!chart)
        return NULL;
    chart->frames = frames;
    chart->seed = seed;
    if (set_up(chart, link, first_hop, error))
        return chart;
    coop_dstsk_exit_destroy(chart);
    return NULL;
}

void coop_dstsk_exit_destroy(coop_dstsk_exit *chart)
{
    if (!chart)
        return;
    coop_dstsk_decoder_destroy(chart->decoder);
    coop_msdsd_destroy(chart->exact);
    coop_stage_destroy(chart->channel);
    coop_noise_destroy(chart->gaussian);
    coop_pool_release(&chart->pool);
    coop_free(chart);
}

/// Leaves the frame's words in the decoder's own encoder.
static void encode_frame(coop_dstsk_exit *e, size_t frame)
{
    const uint64_t seed = coop_batch_seed(e->seed, frame);
    e->random = coop_random_start((coop_key){seed, 0, COOP_RANDOM_BITS});
    coop_noise_reset(e->gaussian, (coop_key){seed, 0, COOP_RANDOM_GENERAL});
    uint32_t word = 0;
    for (size_t i = 0; i < e->coded_bits / 2; i++) {
        word = i % 32 ? word >> 1 : coop_random_word(&e->random);
        e->data[i] = word & 1;
    }
    coop_dstsk_encode(e->decoder->code, e->data);
}

static const coop_complex *const *receive(coop_dstsk_exit *e, size_t frame)
{
    coop_stage_reseed(e->channel, coop_batch_seed(e->seed, frame));
    coop_stage_process(e->channel, 1, (const void *[]){e->sent[0], e->sent[1]},
                       (void *[]){e->heard[0], e->heard[1]});
    return (const coop_complex *const *)e->heard;
}

static const coop_complex *const *send_frame(coop_dstsk_exit *e, size_t frame)
{
    encode_frame(e, frame);
    for (int column = 0; column < e->book.slots; column++)
        coop_dstsk_modulate(&e->book, column, e->decoder->code->sent, e->exact->blocks,
                            e->sent[column]);
    return receive(e, frame);
}

/// -log2 of the probability that an LLR gives to the true bit.
static double surprise(float llr, uint8_t bit)
{
    const float against = bit ? -llr : llr;
    return (fmaxf(against, 0) + logf(1 + expf(-fabsf(against)))) / M_LN2;
}

/// The mutual information of true LLRs with their bits is 1 less the mean surprise.
static double information(const coop_dstsk_exit *e, const float *ratios)
{
    double sum = 0;
    for (size_t i = 0; i < e->coded_bits; i++)
        sum += surprise(logf(ratios[e->decoder->rsc_place[i]]), e->decoder->code->rsc_word[i]);
    return 1 - sum / (double)e->coded_bits;
}

/// The information of Gaussian LLRs with variance sigma^2 and mean sigma^2 / 2. The trapezoid rule
/// converges geometrically on this integrand.
static double gaussian_information(double sigma)
{
    const double step = 0.05;
    double sum = 0;
    for (int i = -160; i <= 160; i++)
        sum += exp(-pow(i * step, 2) / 2) * surprise((float)(sigma * (sigma / 2 + i * step)), 1);
    return 1 - sum * step / sqrt(2 * M_PI);
}

/// Inverts gaussian_information by bisection.
static float sigma_for(double wanted)
{
    double low = 0, high = 12;
    for (int halving = 0; halving < 30; halving++)
        *(gaussian_information((low + high) / 2) < wanted ? &low : &high) = (low + high) / 2;
    return wanted > 0 ? (float)low : 0;
}

static void draw_priors(coop_dstsk_exit *e, float sigma, float *ratios)
{
    coop_noise_generate(e->gaussian, sqrtf(2), e->deviates, e->coded_bits / 2);
    const float *deviates = (const float *)e->deviates;
    const coop_dstsk_decoder *d = e->decoder;
    for (size_t place = 0; place < d->urc_to_rsc.places; place++)
        ratios[place] = 1;
    for (size_t i = 0; i < e->coded_bits; i++) {
        const float llr = sigma * (deviates[i] + (d->code->rsc_word[i] ? sigma : -sigma) / 2);
        ratios[d->rsc_place[i]] = expf(fminf(fmaxf(llr, -COOP_BCJR_MAX_LLR), COOP_BCJR_MAX_LLR));
    }
}

double coop_dstsk_exit_inner(coop_dstsk_exit *chart, double prior)
{
    coop_dstsk_decoder *d = chart->decoder;
    const float sigma = sigma_for(prior);
    double sum = 0;
    for (size_t frame = 0; frame < chart->frames; frame++) {
        coop_dstsk_decoder_load(d, send_frame(chart, frame));
        draw_priors(chart, sigma, d->from_rsc);
        d->outer_has_run = true;
        coop_dstsk_decoder_run_inner(d);
        sum += information(chart, d->to_rsc);
    }
    return sum / (double)chart->frames;
}

double coop_dstsk_exit_outer(coop_dstsk_exit *chart, double prior)
{
    coop_dstsk_decoder *d = chart->decoder;
    const float sigma = sigma_for(prior);
    double sum = 0;
    for (size_t frame = 0; frame < chart->frames; frame++) {
        encode_frame(chart, frame);
        draw_priors(chart, sigma, d->to_rsc);
        coop_dstsk_decoder_run_outer(d);
        sum += information(chart, d->from_rsc);
    }
    return sum / (double)chart->frames;
}

void coop_dstsk_exit_trajectory(coop_dstsk_exit *chart, double *steps, size_t count)
{
    coop_dstsk_decoder *d = chart->decoder;
    memset(steps, 0, count * sizeof *steps);
    for (size_t frame = 0; frame < chart->frames; frame++) {
        coop_dstsk_decoder_load(d, send_frame(chart, frame));
        for (size_t i = 0; i < count; i++) {
            (i % 2 ? coop_dstsk_decoder_run_outer : coop_dstsk_decoder_run_inner)(d);
            steps[i] += information(chart, i % 2 ? d->from_rsc : d->to_rsc) / (double)chart->frames;
        }
    }
}

// The chain rule: a window's information is the sum of each bit's, given the bits before it. So one
// pass reveals the first `known` bits of every window, and scores the next.
double coop_dstsk_exit_rate(coop_dstsk_exit *chart)
{
    const uint8_t *bits = chart->decoder->code->sent;
    float *prior = chart->decoder->to_rsc, *extrinsic = chart->decoder->from_rsc;
    const size_t per_window = chart->exact->depth * chart->exact->width;
    double sum = 0;
    for (size_t frame = 0; frame < chart->frames; frame++) {
        coop_msdsd_load(chart->exact, send_frame(chart, frame));
        memset(prior, 0, chart->coded_bits * sizeof *prior);
        for (size_t known = 0; known < per_window; known++) {
            coop_msdsd_detect(chart->exact, prior, extrinsic);
            for (size_t i = known; i < chart->coded_bits; i += per_window) {
                sum += surprise(extrinsic[i], bits[i]);
                prior[i] = bits[i] ? COOP_MSDSD_MAX_PRIOR : -COOP_MSDSD_MAX_PRIOR;
            }
        }
    }
    return fmax(0, 1 - sum / (double)(chart->frames * chart->coded_bits));
}

coop_msdsd_effort coop_dstsk_exit_effort(coop_dstsk_exit *chart, bool silent)
{
    coop_msdsd_effort *effort = &chart->decoder->detector->effort;
    effort->searches = effort->nodes = effort->most_nodes = 0;
    for (int column = 0; column < chart->book.slots; column++)
        memset(chart->sent[column], 0,
               coop_stage_input(chart->channel, 0)->frame_items * sizeof(coop_complex));
    for (size_t frame = 0; frame < chart->frames; frame++)
        coop_dstsk_decode(chart->decoder, (silent ? receive : send_frame)(chart, frame),
                          chart->data);
    return *effort;
}
