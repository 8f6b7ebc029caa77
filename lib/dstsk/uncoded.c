// SPDX-License-Identifier: GPL-3.0-or-later
// The modulator and the detector as stages of their own, for use with any code or none.
#include "core/noise_check.h"
#include "dstsk/frames.h"

typedef struct {
    coop_dstsk_codebook book;
    coop_msdsd *detector;
} uncoded;

static size_t blocks_of(const coop_dstsk_config *c)
{
    return c->frame_bits / (c->modulation == COOP_DSTSK_DPSK ? c->psk / 2 : 1);
}

static size_t bits_of(const coop_dstsk_config *c)
{
    return (size_t)c->frame_bits * (c->modulation == COOP_DSTSK_DPSK ? 1 : c->users);
}

static size_t samples_of(const coop_dstsk_config *c)
{
    return c->modulation == COOP_DSTSK_DPSK ? coop_dstsk_source_samples(c)
                                            : coop_dstsk_array_samples(c);
}

static void modulator_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = bits_of(config);
    frame->out[0] = frame->out[1] = samples_of(config);
}

static coop_status modulator_init(void *state, const void *config, coop_error *error)
{
    uncoded *u = state;
    const coop_dstsk_config *c = config;
    u->book = c->modulation == COOP_DSTSK_DPSK ? coop_dstsk_codebook_dpsk(c->psk, error)
                                               : coop_dstsk_codebook_for_frame(c, error);
    return u->book.slots ? COOP_OK : COOP_BAD_PARAMETER;
}

static void modulate(void *state, const void *config, size_t frames, const void *const *in,
                     void *const *out)
{
    const uncoded *u = state;
    for (size_t f = 0; f < frames; f++)
        for (int column = 0; column < u->book.slots; column++)
            coop_dstsk_modulate(&u->book, column, (const uint8_t *)in[0] + f * bits_of(config),
                                blocks_of(config),
                                (coop_complex *)out[column] + f * samples_of(config));
}

static void detector_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = samples_of(config);
    frame->in[1] = frame->out[0] = bits_of(config);
}

static coop_status detector_init(void *state, const void *config, coop_error *error)
{
    uncoded *u = state;
    if (modulator_init(state, config, error) == COOP_OK)
        u->detector = coop_msdsd_create(&u->book, config, blocks_of(config), error);
    return u->detector ? COOP_OK : COOP_BAD_PARAMETER;
}

static void retune(void *state, const void *config)
{
    coop_msdsd_retune(((uncoded *)state)->detector, config, NULL);
}

static void detect(void *state, const void *config, size_t frames, const void *const *in,
                   void *const *out)
{
    const uncoded *u = state;
    const coop_dstsk_config *c = config;
    for (size_t f = 0; f < frames; f++) {
        const coop_complex *antennas[COOP_DSTSK_MAX_ANTENNAS] = {0};
        for (int a = 0; a < c->antennas; a++)
            antennas[a] = (const coop_complex *)in[a] + f * samples_of(c);
        coop_msdsd_load(u->detector, antennas);
        coop_msdsd_detect(u->detector,
                          c->priors ? (const float *)in[c->antennas] + f * bits_of(c) : NULL,
                          (float *)out[0] + f * bits_of(c));
    }
}

static coop_status inspect(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding)
{
    const coop_dstsk_config *c = config;
    return coop_check_differential_snr(c->snr_db, in[0], frames * samples_of(c),
                                       ((const uncoded *)state)->book.slots, c->doppler, finding);
}

static void release(void *state)
{
    coop_msdsd_destroy(((uncoded *)state)->detector);
}

#define MODULATION_NAMES "modulation psk users frame_bits " COOP_DSTSK_MATRIX_NAMES

const coop_stage_class coop_dstsk_modulator_stage = {
    .name = "dstsk_modulator",
    .title = "DPSK/DSTSK Modulator",
    .group = "DSTSK",
    .doc = "Differential modulation without a code. A frame has frame_bits bits for dpsk, and "
           "users times as many for dstsk, and starts with a reference.",
    .table = &coop_dstsk_stage_table,
    .parameters = MODULATION_NAMES,
    .inputs = {{"bits", COOP_ITEM_BIT, "The labels, highest bit first."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "The symbols, or the first column slot by slot.",
                 .agrees = MODULATION_NAMES},
                {"second", COOP_ITEM_COMPLEX, "The second column.", .when = "modulation=dstsk"}},
    .starts_frames = true,
    .state_size = sizeof(uncoded),
    .shape = modulator_shape,
    .init = modulator_init,
    .process = modulate,
};

const coop_stage_class coop_dstsk_msdsd_stage = {
    .name = "dstsk_msdsd",
    .title = "MSDSD (Soft Sphere Detector)",
    .group = "DSTSK",
    .doc = "Soft-in soft-out multiple-symbol detection of the frames of a DPSK/DSTSK Modulator in "
           "Jakes fading, without channel gains.",
    .table = &coop_dstsk_stage_table,
    .parameters =
        MODULATION_NAMES " antennas priors " COOP_DSTSK_CHANNEL_NAMES " " COOP_DSTSK_DETECTOR_NAMES,
    .inputs = {{"antenna", COOP_ITEM_COMPLEX, "Each antenna's samples.", "antennas",
                .agrees = MODULATION_NAMES},
               {"prior", COOP_ITEM_FLOAT, "An a priori LLR for each bit.", .when = "priors=true"}},
    .outputs = {{"llr", COOP_ITEM_FLOAT, "Extrinsic ln P(1)/P(0)."}},
    .state_size = sizeof(uncoded),
    .shape = detector_shape,
    .init = detector_init,
    .retune = retune,
    .process = detect,
    .inspect = inspect,
    .release = release,
};
