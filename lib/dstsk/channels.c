// SPDX-License-Identifier: GPL-3.0-or-later
// The two hops after despreading. Every path has Jakes fading of its own, held for one block.
#include "dstsk/channels.h"

#include <coop/channel.h>

#include <string.h>

enum { CHUNK = 512, MAX_PATHS = 8 };

typedef struct {
    coop_complex gains[CHUNK], signal[CHUNK];
    coop_fader *faders[MAX_PATHS];
    coop_noise *noise[COOP_DSTSK_MAX_USERS];
    coop_dstsk_leakage leakage;
    /// Its product with its transpose is the correlation of the users' codes.
    double noise_mix[COOP_DSTSK_MAX_USERS][COOP_DSTSK_MAX_USERS];
    float noise_amplitude;
} hop;

coop_status coop_dstsk_find_leakage(const coop_dstsk_config *c, coop_dstsk_leakage *leakage,
                                    coop_error *error)
{
    enum { MAX_CODES = COOP_DSTSK_MAX_USERS + 2 };
    const coop_spreading_config family = {c->codes, c->chips, c->candidates, c->code_seed};
    const int count = c->users + 2, other_array = c->users + (c->listen != COOP_DSTSK_ODD);
    double correlations[MAX_CODES * MAX_CODES];
    if (coop_spreading_correlations(&family, count, correlations, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    for (int k = 0; k < c->users; k++) {
        for (int j = 0; j < c->users; j++)
            leakage->user[k][j] = c->interference ? correlations[k * count + j] : j == k;
        leakage->array[k] = c->interference ? correlations[k * count + other_array] : 0;
    }
    return COOP_OK;
}

/// Cholesky's method. Short random codes can be dependent, which GSL's would take as an error.
static void factor_noise(hop *h, int users)
{
    for (int j = 0; j < users; j++)
        for (int k = j; k < users; k++) {
            double rest = h->leakage.user[k][j];
            for (int i = 0; i < j; i++)
                rest -= h->noise_mix[k][i] * h->noise_mix[j][i];
            if (k == j)
                h->noise_mix[j][j] = rest > 1e-9 ? sqrt(rest) : 0;
            else if (h->noise_mix[j][j] > 0)
                h->noise_mix[k][j] = rest / h->noise_mix[j][j];
        }
}

static coop_status create_paths(hop *h, const coop_dstsk_config *c, int paths, int receivers,
                                coop_error *error)
{
    const coop_channel_config fading = coop_channel_with(COOP_FADING_JAKES, 1, 0, c->stream);
    for (int p = 0; p < paths; p++)
        if (!(h->faders[p] = coop_fader_create(&fading, error)))
            return COOP_FAILED;
    for (int r = 0; r < receivers; r++)
        if (!(h->noise[r] = coop_noise_create((coop_key){0}, error)))
            return COOP_FAILED;
    return COOP_OK;
}

/// The first `wanted` paths have `gain`, and the others come from the other array.
static void tune_paths(hop *h, const coop_dstsk_config *c, int wanted)
{
    for (int p = 0; p < MAX_PATHS && h->faders[p]; p++) {
        coop_channel_config fading =
            coop_channel_with(COOP_FADING_JAKES, p < wanted ? c->gain : c->array_gain, 0, 0);
        fading.doppler = c->doppler;
        coop_fader_retune(h->faders[p], &fading, NULL);
    }
    h->noise_amplitude = (float)sqrt(coop_from_db(-c->snr_db));
}

static void reset(void *state, const void *config)
{
    hop *h = state;
    const coop_dstsk_config *c = config;
    for (int p = 0; p < MAX_PATHS && h->faders[p]; p++)
        coop_fader_reset(h->faders[p], coop_batch_seed(c->seed, p));
    for (int r = 0; r < COOP_DSTSK_MAX_USERS && h->noise[r]; r++)
        coop_noise_reset(h->noise[r],
                         (coop_key){coop_batch_seed(c->seed, r), c->stream, COOP_RANDOM_NOISE});
}

static void release(void *state)
{
    hop *h = state;
    for (int p = 0; p < MAX_PATHS; p++)
        coop_fader_destroy(h->faders[p]);
    for (int r = 0; r < COOP_DSTSK_MAX_USERS; r++)
        coop_noise_destroy(h->noise[r]);
}

static void add_scaled(double scale, const coop_complex *restrict in, coop_complex *restrict out,
                       size_t count)
{
    for (size_t i = 0; scale != 0 && i < count; i++)
        out[i] += (float)scale * in[i];
}

/// Fades `count` samples that lie `stride` apart into h->signal.
static void fade(hop *h, int path, const coop_complex *in, size_t stride, size_t count)
{
    coop_fader_generate(h->faders[path], h->gains, count);
    for (size_t i = 0; i < count; i++)
        h->signal[i] = h->gains[i] * in[i * stride];
}

static size_t phases_per_frame(const coop_dstsk_config *c)
{
    return c->listen == COOP_DSTSK_EVERY ? 1 : 2;
}

static void uplink_shape(const void *config, coop_shape *frame)
{
    frame->out[0] = coop_dstsk_source_samples(config);
    frame->in[0] = frame->out[0] * phases_per_frame(config);
    frame->in[1] = coop_dstsk_array_samples(config);
}

static coop_status uplink_init(void *state, const void *config, coop_error *error)
{
    hop *h = state;
    const coop_dstsk_config *c = config;
    if (coop_dstsk_find_leakage(c, &h->leakage, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    factor_noise(h, c->users);
    return create_paths(h, c, c->users + (c->interference ? c->relays : 0), c->users, error);
}

static void uplink_retune(void *state, const void *config)
{
    tune_paths(state, config, ((const coop_dstsk_config *)config)->users);
}

/// `count` symbols from symbol `first` of frame `f` on. This is (7): each despreader passes every
/// faded signal by the correlation of the two codes, so no chips are needed.
static void uplink_chunk(hop *h, const coop_dstsk_config *c, const void *const *in,
                         void *const *out, size_t f, size_t first, size_t count)
{
    const size_t symbols = coop_dstsk_source_samples(c);
    const size_t phase = f * phases_per_frame(c) + (c->listen == COOP_DSTSK_ODD);
    coop_complex *heard[COOP_DSTSK_MAX_USERS];
    for (int k = 0; k < c->users; k++) {
        heard[k] = (coop_complex *)out[k] + f * symbols + first;
        memset(heard[k], 0, count * sizeof *heard[k]);
    }
    for (int j = 0; j < c->users; j++) {
        fade(h, j, (const coop_complex *)in[j] + phase * symbols + first, 1, count);
        for (int k = 0; k < c->users; k++)
            add_scaled(h->leakage.user[k][j], h->signal, heard[k], count);
        coop_noise_generate(h->noise[j], h->noise_amplitude, h->signal, count);
        for (int k = j; k < c->users; k++)
            add_scaled(h->noise_mix[k][j], h->signal, heard[k], count);
    }
    for (int p = c->users; c->interference && p < c->users + c->relays; p++) {
        const coop_complex *column = (const coop_complex *)in[p] + f * coop_dstsk_array_samples(c);
        fade(h, p, column + first * c->relays, c->relays, count);
        for (int k = 0; k < c->users; k++)
            add_scaled(h->leakage.array[k], h->signal, heard[k], count);
    }
}

static void uplink(void *state, const void *config, size_t frames, const void *const *in,
                   void *const *out)
{
    const size_t symbols = coop_dstsk_source_samples(config);
    for (size_t f = 0; f < frames; f++)
        for (size_t first = 0; first < symbols; first += CHUNK)
            uplink_chunk(state, config, in, out, f, first, coop_min_size(CHUNK, symbols - first));
}

static void downlink_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = coop_dstsk_array_samples(config);
    frame->out[0] = frame->in[0] * ((const coop_dstsk_config *)config)->arrays;
}

static coop_status downlink_init(void *state, const void *config, coop_error *error)
{
    const coop_dstsk_config *c = config;
    return create_paths(state, c, c->arrays * c->relays * c->antennas, c->antennas, error);
}

static void downlink_retune(void *state, const void *config)
{
    tune_paths(state, config, MAX_PATHS);
}

static void add_column(hop *h, int path, const coop_complex *restrict column, size_t slots,
                       size_t blocks, coop_complex *restrict heard)
{
    for (size_t first = 0; first < blocks; first += CHUNK) {
        const size_t count = coop_min_size(CHUNK, blocks - first);
        coop_fader_generate(h->faders[path], h->gains, count);
        for (size_t slot = 0; slot < slots; slot++)
            for (size_t i = 0, at = first * slots + slot; i < count; i++, at += slots)
                heard[at] += h->gains[i] * column[at];
    }
}

/// (25): each antenna hears the faded columns of one array, and noise.
static void downlink(void *state, const void *config, size_t frames, const void *const *in,
                     void *const *out)
{
    hop *h = state;
    const coop_dstsk_config *c = config;
    const size_t samples = coop_dstsk_array_samples(c);
    for (size_t phase = 0; phase < frames * c->arrays; phase++)
        for (int a = 0; a < c->antennas; a++) {
            coop_complex *heard = (coop_complex *)out[a] + phase * samples;
            coop_noise_generate(h->noise[a], h->noise_amplitude, heard, samples);
            for (int r = 0; r < c->relays; r++) {
                const int port = (int)(phase % c->arrays) * c->relays + r;
                add_column(h, port * c->antennas + a,
                           (const coop_complex *)in[port] + phase / c->arrays * samples, c->relays,
                           c->frame_bits + 1, heard);
            }
        }
}

/// Both hops derive a seed for each path in the same way.
static unsigned draws(const void *config)
{
    return 1U << COOP_RANDOM_BATCH;
}

#define HOP_PARTS                                                                                  \
    .group = "DSTSK", .table = &coop_dstsk_stage_table, .starts_frames = true,                     \
    .state_size = sizeof(hop), .reset = reset, .release = release, .draws = draws

const coop_stage_class coop_dstsk_uplink_stage = {
    .name = "dstsk_uplink",
    .title = "DSTSK Uplink",
    .doc = "The first hop to one relay: what its despreaders give for spread users in Jakes "
           "fading and noise, computed without chips. Users have the first codes of the family, "
           "and the arrays the next two. Each symbol meets the first slot of one of the other "
           "array's blocks.",
    .parameters = "users listen snr_db gain doppler psk frame_bits interference array_gain relays "
                  "codes chips candidates code_seed seed stream",
    .inputs = {{"user", COOP_ITEM_COMPLEX, "From each DSTSK Source.", "users",
                .agrees = "psk frame_bits"},
               {"array", COOP_ITEM_COMPLEX,
                "From each relay of the other array. To avoid a loop, give the first array a DSTSK "
                "Transmitter with other bits. With one array, turn interference off.",
                "relays", "interference=true", .agrees = "relays frame_bits !column"}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "Each user's despread symbols.", "users"}},
    .shape = uplink_shape,
    .init = uplink_init,
    .retune = uplink_retune,
    .process = uplink,
    HOP_PARTS,
};

const coop_stage_class coop_dstsk_downlink_stage = {
    .name = "dstsk_downlink",
    .title = "DSTSK Downlink",
    .doc = "The second hop after despreading: Jakes fading from each relay to each antenna, held "
           "for one block, and noise. With two arrays, their frames come out in turn.",
    .parameters = "arrays antennas snr_db gain doppler relays frame_bits seed stream",
    .inputs = {{"first", COOP_ITEM_COMPLEX, "From each relay of the first array.", "relays",
                .agrees = "relays frame_bits !column"},
               {"second", COOP_ITEM_COMPLEX, "From each relay of the second array.", "relays",
                "arrays=2", .agrees = "relays frame_bits !column"}},
    .outputs = {{"antenna", COOP_ITEM_COMPLEX, "Each antenna's despread slots.", "antennas"}},
    .shape = downlink_shape,
    .init = downlink_init,
    .retune = downlink_retune,
    .process = downlink,
    HOP_PARTS,
};
