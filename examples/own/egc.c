// SPDX-License-Identifier: GPL-3.0-or-later
// BPSK over two Rayleigh branches, with equal-gain combining.
#include <coop/channel.h>
#include <coop/plugin.h>

#include <complex.h>
#include <math.h>

typedef struct {
    int frame_bits;
    double snr_db;
} egc_config;

static const coop_param params[] = {
    {COOP_FIELD(egc_config, frame_bits), COOP_INT, "1000", "Frame bits", "Bits per frame.",
     .min = 1, .max = 1e6},
    {COOP_FIELD(egc_config, snr_db), COOP_REAL, "10", "SNR", "Of each branch, in dB.", .min = -50,
     .max = 200, .flags = COOP_BLOCK_ONLY},
    {0},
};

static const coop_table table = {sizeof(egc_config), params, NULL};

static void modulate(void *state, const void *config, size_t count, const void *const *in,
                     void *const *out)
{
    const uint8_t *bits = in[0];
    coop_complex *symbols = out[0];
    for (size_t i = 0; i < count; i++)
        symbols[i] = (float)(1 - 2 * (bits[i] & 1));
}

static float cophased(coop_complex sample, coop_complex gain)
{
    const float re = crealf(gain), im = cimagf(gain);
    return (re * crealf(sample) + im * cimagf(sample)) / sqrtf(re * re + im * im);
}

static void combine(void *state, const void *config, size_t count, const void *const *in,
                    void *const *out)
{
    const coop_complex *y0 = in[0], *h0 = in[1], *y1 = in[2], *h1 = in[3];
    uint8_t *bits = out[0];
    for (size_t i = 0; i < count; i++)
        bits[i] = cophased(y0[i], h0[i]) + cophased(y1[i], h1[i]) < 0;
}

static const coop_stage_class modulator = {
    .name = "modulator",
    .table = &table,
    .inputs = {{"bits", COOP_ITEM_BIT}},
    .outputs = {{"symbols", COOP_ITEM_COMPLEX}},
    .process = modulate,
};

static const coop_stage_class combiner = {
    .name = "combiner",
    .table = &table,
    .inputs = {{"y0", COOP_ITEM_COMPLEX},
               {"h0", COOP_ITEM_COMPLEX},
               {"y1", COOP_ITEM_COMPLEX},
               {"h1", COOP_ITEM_COMPLEX}},
    .outputs = {{"bits", COOP_ITEM_BIT}},
    .process = combine,
};

static void wire(coop_link *link, const void *config)
{
    const egc_config *c = config;
    const coop_wire bits = coop_link_add_bits(link, 0, c->frame_bits);
    const coop_wire symbols = coop_link_add(link, &modulator, c, &bits, 1);
    coop_wire heard[2][2];
    for (int branch = 0; branch < 2; branch++) {
        coop_channel_config channel = coop_channel_with(COOP_FADING_RAYLEIGH, 1, c->snr_db, branch);
        channel.csi = true;
        heard[branch][0] = coop_link_add(link, &coop_channel_stage, &channel, &symbols, 1);
        heard[branch][1] = coop_wire_port(heard[branch][0], 1);
    }
    const coop_wire inputs[] = {heard[0][0], heard[0][1], heard[1][0], heard[1][1]};
    coop_link_count(link, "data", bits, coop_link_add(link, &combiner, c, inputs, 4));
    coop_link_set_batch(link, 20000, 1);
}

static double theory(const void *config)
{
    const double snr = pow(10, ((const egc_config *)config)->snr_db / 10);
    return (1 - sqrt(snr * (snr + 2)) / (snr + 1)) / 2;
}

static const coop_scheme scheme = {
    .name = "egc",
    .title = "Equal-gain combining of two branches",
    .snr_meaning = "SNR per branch",
    .table = &table,
    .best = (const coop_setting[]){{0}},
    .default_snr = "0:5:25",
    .default_max_bits = 100000000,
    .wire = wire,
    .theory = theory,
};

COOP_EXPORT_SCHEME(scheme);
