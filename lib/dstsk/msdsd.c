// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/msdsd.h"

#include <coop/channel.h>

#include <complex.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

enum {
    FASTER_EXHAUSTIVE_BITS = 16, ///< in a window; with more, the sphere search is faster
    MAX_EXHAUSTIVE_BITS = 20,
    TRACKING_DEPTH = 128, ///< so long that the ends of a window matter little
    LEAST_TRACKED_BLOCKS = 500,
    MAX_CACHE_BYTES = 64 << 20,
    MAX_FRAME_SECONDS = 60
};

/// Float metrics cannot resolve a prediction error further below the signal.
#define LEAST_NOISE 1e-5
#define LEAST_TRACKING_NOISE 1e-3
#define LARGEST_SAMPLE 1e4F
/// In faster fading, a window of four with the exact covariance does as well as tracking.
#define MOST_TRACKING_DOPPLER 0.06
/// A filter that expected no change would never get over a wrong codeword.
#define LEAST_TRACKING_DOPPLER 0.004

static bool tracks(const coop_msdsd *m, const coop_dstsk_config *c)
{
    if (c->detector != COOP_DSTSK_STRONGEST_DETECTOR)
        return c->detector == COOP_DSTSK_TRACKING;
    // Whoever asks for another window than the paper's, or for max-log, gets it.
    const bool wanted = c->window == 4 && c->algorithm != COOP_DSTSK_MAX_LOG;
    // Short frames and close phases need an SNR at which the exact covariance matters more.
    return wanted && c->doppler <= MOST_TRACKING_DOPPLER && m->book.psk <= 4 &&
           m->blocks >= LEAST_TRACKED_BLOCKS;
}

static coop_status choose_form(coop_msdsd *m, const coop_dstsk_config *c, coop_error *error)
{
    if (m->effort.tracking) {
        m->effort.log_map = true;
        return COOP_OK;
    }
    const int bits = m->depth * m->width;
    const bool insists = c->detector == COOP_DSTSK_EXHAUSTIVE || c->algorithm == COOP_DSTSK_LOG_MAP;
    if (c->detector == COOP_DSTSK_SPHERE && insists)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "algorithm=log-map is not allowed with detector=sphere, which is max-log");
    if (insists && bits > MAX_EXHAUSTIVE_BITS)
        return coop_fail(
            error, COOP_BAD_PARAMETER,
            "window=%d is not allowed with %s and %d codewords: it must be at most %d", c->window,
            c->algorithm == COOP_DSTSK_LOG_MAP ? "algorithm=log-map" : "detector=exhaustive",
            1 << m->width, 1 + MAX_EXHAUSTIVE_BITS / m->width);
    m->effort.sphere =
        c->detector == COOP_DSTSK_SPHERE || (!insists && bits > FASTER_EXHAUSTIVE_BITS);
    m->effort.log_map = !m->effort.sphere && c->algorithm != COOP_DSTSK_MAX_LOG;
    m->effort.tree_nodes = (ldexp(1, bits) - 1) / ((1 << m->width) - 1);
    const size_t least = m->depth + coop_msdsd_reserve(m->depth, m->width);
    if (m->effort.sphere && m->budget < least && (double)m->budget < m->effort.tree_nodes)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "budget=%zu is not allowed with window=%d and %d codewords: it must be at "
                         "least %.0f",
                         m->budget, c->window, 1 << m->width,
                         fmin((double)least, m->effort.tree_nodes));
    return COOP_OK;
}

static void list_codewords(coop_msdsd *m)
{
    for (int label = 0; label < 1 << m->width; label++) {
        coop_dstsk_codeword(&m->book, label, m->codewords[label]);
        for (int e = 0; e < 4; e++) {
            m->by_entry[2 * e][label] = crealf(m->codewords[label][e]);
            m->by_entry[2 * e + 1][label] = cimagf(m->codewords[label][e]);
        }
    }
    const coop_dstsk_codebook psk = coop_dstsk_codebook_dpsk(m->book.psk, NULL);
    for (int phase = 0; phase < psk.psk; phase++)
        coop_dstsk_codeword(&psk, phase ^ phase >> 1, &m->turn[phase]);
}

static void plan_tables(coop_msdsd *m)
{
    const size_t count = (size_t)1 << m->width, psk = m->book.psk, lanes = m->kernels->lanes;
    coop_msdsd_sizes *s = &m->sizes;
    s->middles = m->depth < 2 ? 0 : (size_t)1 << m->width * (m->depth - 2);
    s->head = s->tail = s->middles * count;
    s->span = psk << __builtin_ctz(m->book.dispersions) * m->depth;
    const size_t floats = (s->head + s->tail + s->span) * lanes;
    m->cached = m->groups * floats * sizeof(float) <= MAX_CACHE_BYTES;
    m->tables = coop_pool_take(&m->pool, m->cached ? m->groups : 1, floats * sizeof(float));
    m->spare_tables = coop_pool_take(&m->pool, m->effort.log_map, floats * sizeof(float));
    m->scratch = coop_pool_take(&m->pool, 2 * s->middles * lanes, sizeof(float));
    m->fold = coop_pool_take(&m->pool, s->head, sizeof *m->fold);
    for (size_t x = 1; m->fold && x < s->head; x++) {
        const size_t before = m->fold[x / count];
        m->fold[x] = (uint32_t)(before / psk * count + x % count / psk * psk + (before + x) % psk);
    }
}

static void plan_four_blocks(coop_msdsd *m)
{
    const size_t terms = coop_msdsd_four_block_terms(&m->book), lanes = m->kernels->lanes;
    m->tables = coop_pool_take(&m->pool, m->groups * terms, lanes * sizeof(float));
    m->scratch = coop_pool_take(&m->pool, terms, lanes * sizeof(float));
}

static void plan_tracking(coop_msdsd *m)
{
    const size_t vector = m->kernels->lanes * sizeof(float);
    m->tables =
        coop_pool_take(&m->pool, m->groups * (m->depth + 1), COOP_MSDSD_BLOCK_VECTORS * vector);
    m->scratch = coop_pool_take(&m->pool, m->depth, COOP_MSDSD_BELIEF_VECTORS * vector);
}

static bool suits_four_blocks(const coop_msdsd *m)
{
    const size_t bytes = m->windows * coop_msdsd_four_block_terms(&m->book) * sizeof(float);
    return !m->effort.log_map && m->depth == 3 && m->book.psk <= 4 && bytes <= MAX_CACHE_BYTES;
}

static void use_kernels(coop_msdsd *m, const coop_msdsd_kernels *kernels)
{
    m->kernels = kernels;
    m->groups = (m->windows + kernels->lanes - 1) / kernels->lanes;
}

static void plan_kernels(coop_msdsd *m, coop_simd simd)
{
    if (m->effort.sphere) {
        use_kernels(m, COOP_SIMD_SELECT(coop_msdsd_sphere_kernels, simd));
    } else if (m->effort.tracking) {
        use_kernels(m, COOP_SIMD_SELECT(coop_msdsd_tracking_kernels, simd));
        plan_tracking(m);
    } else if (suits_four_blocks(m)) {
        use_kernels(m, COOP_SIMD_SELECT(coop_msdsd_four_block_kernels, simd));
        plan_four_blocks(m);
    } else {
        use_kernels(m, COOP_SIMD_SELECT(coop_msdsd_exhaustive_kernels, simd));
        plan_tables(m);
    }
}

static coop_status set_up(coop_msdsd *m, const coop_dstsk_config *config, coop_error *error)
{
    coop_dstsk_config c = *config;
    coop_simd simd;
    if (coop_config_resolve(&coop_dstsk_stage_table, &c, error) != COOP_OK ||
        coop_dstsk_codebook_check(&m->book, error) != COOP_OK ||
        coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    m->width = coop_dstsk_codebook_bits(&m->book);
    if (m->blocks < 1 || m->blocks > (size_t)(COOP_DSTSK_MAX_CODED_BITS / m->width))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "a frame of %zu codewords of %d bits is not allowed: it must have from 1 "
                         "to %d bits",
                         m->blocks, m->width, COOP_DSTSK_MAX_CODED_BITS);
    m->antennas = c.antennas;
    m->effort.tracking = tracks(m, &c);
    m->depth = (int)coop_min_size(m->effort.tracking ? TRACKING_DEPTH : c.window - 1, m->blocks);
    m->windows = (m->blocks + m->depth - 1) / m->depth;
    m->last_depth = (int)(m->blocks - (m->windows - 1) * m->depth);
    m->budget = c.budget;
    m->clip = (float)c.clip;
    if (choose_form(m, &c, error) != COOP_OK || coop_msdsd_check_time(m, 1, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    plan_kernels(m, simd);
    list_codewords(m);
    // The last window needs its last block, and room for a vector that starts there.
    m->samples = coop_pool_take(&m->pool, (m->groups * m->depth + 1) * m->kernels->lanes,
                                m->book.slots * m->antennas * sizeof *m->samples);
    m->prior = coop_pool_take(&m->pool, coop_msdsd_places(m), sizeof(float));
    m->extrinsic = coop_pool_take(&m->pool, coop_msdsd_places(m) + 1, sizeof(float));
    if (coop_pool_status(&m->pool, error) != COOP_OK)
        return COOP_NO_MEMORY;
    return coop_msdsd_retune(m, &c, error);
}

coop_msdsd *coop_msdsd_create(const coop_dstsk_codebook *book, const coop_dstsk_config *config,
                              size_t blocks, coop_error *error)
{
    coop_msdsd *m = coop_alloc(1, sizeof *m, error);
    if (!m)
        return NULL;
    m->book = *book;
    m->blocks = blocks;
    if (set_up(m, config, error) == COOP_OK)
        return m;
    coop_msdsd_destroy(m);
    return NULL;
}

void coop_msdsd_destroy(coop_msdsd *msdsd)
{
    if (msdsd)
        coop_pool_release(&msdsd->pool);
    coop_free(msdsd);
}

/// Row j of `whitening` turns the blocks up to j into the prediction error of block j, at unit
/// power. So a shorter window just has fewer rows.
static void match_pairs(double whitening[][COOP_DSTSK_MAX_WINDOW], int depth,
                        coop_msdsd_pairs *pairs)
{
    memset(pairs, 0, sizeof *pairs);
    for (int j = 1; j <= depth; j++)
        for (int i = 0; i < j; i++) {
            double sum = 0;
            for (int row = j; row <= depth; row++)
                sum += whitening[row][i] * whitening[row][j];
            pairs->weight[j][i] = (float)(-2 * sum);
        }
}

/// Factors the covariance C of (10), which is J0(2 pi doppler lag) plus the noise. The inverse of
/// its Cholesky factor whitens a window as in (11) and (12), but from the oldest block on.
static void fit_window(coop_msdsd *m, double doppler, double noise)
{
    const int size = m->depth + 1;
    double whitening[COOP_DSTSK_MAX_WINDOW][COOP_DSTSK_MAX_WINDOW] = {{0}};
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            whitening[i][j] =
                coop_fading_correlation(COOP_FADING_JAKES, doppler, i - j) + (i == j ? noise : 0);
    gsl_matrix_view view =
        gsl_matrix_view_array_with_tda(whitening[0], size, size, COOP_DSTSK_MAX_WINDOW);
    gsl_linalg_cholesky_decomp1(&view.matrix);
    gsl_linalg_tri_invert(CblasLower, CblasNonUnit, &view.matrix);
    for (int j = 0; j < size; j++) {
        m->precision[j] = (float)(whitening[j][j] * whitening[j][j]);
        for (int i = 0; i < j; i++)
            m->predictor[j][i] = (float)(-whitening[j][i] / whitening[j][j]);
    }
    match_pairs(whitening, m->depth, &m->pairs);
    match_pairs(whitening, m->last_depth, &m->last_pairs);
}

/// The oscillator rings at the Doppler frequency, where the Jakes spectrum peaks. Its damping is
/// found by trial, and matters little.
static coop_msdsd_fading fit_oscillator(double doppler, double noise)
{
    const double rate = 2 * M_PI * fmax(doppler, LEAST_TRACKING_DOPPLER), damping = 0.3;
    const double ringing = sqrt(1 - damping * damping), decay = exp(-damping * rate);
    const double along = decay * cos(ringing * rate),
                 across = decay * sin(ringing * rate) / ringing;
    const double keep_value = along + damping * across, keep_slope = along - damping * across;
    return (coop_msdsd_fading){
        {{(float)keep_value, (float)across}, {(float)-across, (float)keep_slope}},
        {(float)(1 - keep_value * keep_value - across * across),
         (float)(across * (keep_value - keep_slope)),
         (float)(1 - keep_slope * keep_slope - across * across)},
        (float)fmax(noise, LEAST_TRACKING_NOISE)};
}

coop_status coop_msdsd_retune(coop_msdsd *msdsd, const coop_dstsk_config *config, coop_error *error)
{
    coop_msdsd *m = msdsd;
    coop_dstsk_config c = *config;
    if (coop_config_resolve(&coop_dstsk_stage_table, &c, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    const double noise = fmax(coop_from_db(-c.snr_db) / c.gain, LEAST_NOISE);
    if (m->effort.tracking)
        m->fading = fit_oscillator(c.doppler, noise);
    else
        fit_window(m, c.doppler, noise);
    m->scale = (float)(1 / sqrt(c.gain));
    return COOP_OK;
}

static float limited(float value, float limit)
{
    const float number = isnan(value) ? 0 : value, floored = number > -limit ? number : -limit;
    return floored < limit ? floored : limit;
}

void coop_msdsd_load(coop_msdsd *msdsd, const coop_complex *const *antennas)
{
    coop_msdsd *m = msdsd;
    const size_t count = (m->blocks + 1) * m->book.slots, stride = 2 * m->antennas;
    const float scale = m->scale;
    for (int a = 0; a < m->antennas; a++) {
        const float *from = (const float *)antennas[a];
        float *to = (float *)(m->samples + a);
        for (size_t i = 0; i < count; i++)
            for (int part = 0; part < 2; part++)
                to[i * stride + part] = limited(from[2 * i + part] * scale, LARGEST_SAMPLE);
    }
    if (m->kernels->prepare)
        m->kernels->prepare(m);
}

size_t coop_msdsd_places(const coop_msdsd *m)
{
    return m->groups * m->kernels->lanes * m->depth * m->width;
}

size_t coop_msdsd_place(const coop_msdsd *m, size_t bit)
{
    const size_t per_window = m->depth * m->width, window = bit / per_window;
    const size_t lanes = m->kernels->lanes, lane = window & (lanes - 1);
    return (window - lane) * per_window + bit % per_window * lanes + lane;
}

void coop_msdsd_detect(coop_msdsd *msdsd, const float *prior, float *extrinsic)
{
    coop_msdsd *m = msdsd;
    const size_t bits = m->blocks * m->width, per_window = m->depth * m->width;
    const size_t lanes = m->kernels->lanes;
    for (size_t first = 0; first < bits; first += per_window) {
        float *to = m->prior + coop_msdsd_place(m, first);
        for (size_t k = 0; k < coop_min_size(per_window, bits - first); k++)
            to[k * lanes] = prior ? limited(prior[first + k], COOP_MSDSD_MAX_PRIOR) : 0;
    }
    m->kernels->detect(m, m->prior, m->extrinsic);
    for (size_t first = 0; first < bits; first += per_window) {
        const float *from = m->extrinsic + coop_msdsd_place(m, first);
        for (size_t k = 0; k < coop_min_size(per_window, bits - first); k++)
            extrinsic[first + k] = from[k * lanes];
    }
}

coop_msdsd_effort coop_msdsd_effort_of(const coop_msdsd *msdsd)
{
    return msdsd->effort;
}

coop_status coop_msdsd_check_time(const coop_msdsd *m, int passes, coop_error *error)
{
    // Tracking takes some seconds at most, for the longest frame and the most iterations.
    if (m->effort.tracking)
        return COOP_OK;
    const double per_node = 5e-8, per_sequence = 3e-11 + ldexp(1.5e-9, -m->width);
    const double per_window = m->effort.sphere
                                  ? per_node * fmin((double)m->budget, m->effort.tree_nodes)
                                  : ldexp(per_sequence, m->depth * m->width);
    const double seconds = per_window * (double)m->windows * passes;
    if (seconds <= MAX_FRAME_SECONDS)
        return COOP_OK;
    return coop_fail(error, COOP_BAD_PARAMETER,
                     "one frame could take %.0f s, and %d s are allowed: lower window, budget%s",
                     seconds, MAX_FRAME_SECONDS,
                     passes > 1 ? ", frame_bits or the iterations" : " or frame_bits");
}
