// SPDX-License-Identifier: GPL-3.0-or-later
#include "jbd/tracker.h"

#include <string.h>

enum { GROUPS_PER_DEGREE = 4, SPARE_DELAY = 4 };

/// No estimate is trusted further below the frame's power than this, which floats can still fit.
#define DYNAMIC_RANGE 1e-7F

/// The discrete Legendre polynomials, by their recurrence.
static void fill_polynomials(float (*values)[COOP_JBD_MAX_TERMS], size_t groups, int terms)
{
    const double n = (double)groups;
    for (size_t m = 0; m < groups; m++) {
        double before = 0, now = 1, coupling = 0;
        values[m][0] = 1;
        for (int j = 1; j < terms; j++) {
            const double next_coupling = j * sqrt((n * n - j * j) / (16.0 * j * j - 4));
            const double next =
                (((double)m - (n - 1) / 2) * now - coupling * before) / next_coupling;
            values[m][j] = (float)next;
            before = now;
            now = next;
            coupling = next_coupling;
        }
    }
}

static coop_status init_smoother(coop_jbd_smoother *s, coop_jbd_frame *frame,
                                 const coop_jbd_config *c, coop_error *error)
{
    s->size = 2 * (size_t)c->subcarriers;
    s->carriers = frame->layout.carriers;
    s->below = c->subcarriers / 2 - c->guard;
    s->first_above = c->null_dc;
    // Two hops delay by up to two prefixes, and a conjugating relay turns one delay round.
    s->lags = coop_round_up(coop_min_size(s->size, 4 * (2 * (size_t)c->prefix + SPARE_DELAY)),
                            COOP_JBD_TILE);
    s->max_taps = (int)coop_min_size(COOP_JBD_MAX_TAPS, s->carriers);
    s->shares = coop_pool_take(&frame->pool, s->carriers + COOP_JBD_TILE, sizeof(float));
    s->overlap_re = coop_pool_take(&frame->pool, 2 * s->lags, sizeof(float));
    s->overlap_im = coop_pool_take(&frame->pool, 2 * s->lags, sizeof(float));
    s->novelty = coop_pool_take(&frame->pool, s->lags, sizeof(float));
    s->unexplained = coop_jbd_take_grid(frame, s->lags, 1);
    // An odd number of rows keeps the tiles from sharing cache sets.
    s->basis = coop_jbd_take_grid(frame, s->lags, s->max_taps | 1);
    s->line = coop_pool_take(&frame->pool, coop_max_size(s->carriers + COOP_JBD_TILE, 2 * s->lags),
                             sizeof *s->line);
    const coop_status status = coop_fft_init(&s->to_delay, s->size, COOP_FFT_INVERSE, error);
    return status ? status : coop_fft_init(&s->to_frequency, s->size, COOP_FFT_FORWARD, error);
}

coop_status coop_jbd_tracker_init(coop_jbd_tracker *tracker, coop_jbd_frame *frame,
                                  const coop_jbd_config *c, bool smoothed, coop_error *error)
{
    const size_t carriers = frame->layout.carriers, groups = frame->layout.groups;
    coop_jbd_path *path = &tracker->path;
    tracker->frame = frame;
    tracker->kernels = COOP_SIMD_SELECT(coop_jbd_path_kernels, frame->simd);
    tracker->smoothing = COOP_SIMD_SELECT(coop_jbd_smoother_kernels, frame->simd);
    tracker->max_terms =
        1 + (smoothed ? (int)coop_min_size(c->drift, (groups - 1) / GROUPS_PER_DEGREE) : 0);
    path->terms = 1;
    path->gains =
        coop_jbd_take_grid(frame, carriers, (size_t)tracker->max_terms * coop_jbd_group(c->code));
    path->polynomials = coop_pool_take(&frame->pool, groups, sizeof *path->polynomials);
    tracker->sent = coop_jbd_take_grid(frame, carriers, c->blocks);
    tracker->rest = coop_jbd_take_grid(frame, carriers, c->blocks);
    tracker->weights = coop_pool_take(&frame->pool, carriers + COOP_JBD_TILE, sizeof(float));
    coop_status status = smoothed ? init_smoother(&tracker->smoother, frame, c, error) : COOP_OK;
    if (status == COOP_OK)
        status = coop_pool_status(&frame->pool, error);
    if (status == COOP_OK)
        fill_polynomials(path->polynomials, groups, tracker->max_terms);
    return status;
}

void coop_jbd_tracker_release(coop_jbd_tracker *tracker)
{
    coop_fft_release(&tracker->smoother.to_delay);
    coop_fft_release(&tracker->smoother.to_frequency);
}

void coop_jbd_tracker_start(coop_jbd_tracker *tracker, coop_jbd_grid received, size_t groups)
{
    const coop_jbd_layout *layout = &tracker->frame->layout;
    const size_t row_floats = 2 * coop_round_up(layout->carriers, COOP_JBD_TILE);
    const float energy =
        tracker->frame->kernels->energy(received.tiles, row_floats * received.rows);
    tracker->power = energy / (float)(layout->carriers * received.rows);
    tracker->least_power = tracker->resolution =
        fmaxf(DYNAMIC_RANGE * energy / (float)(layout->carriers * received.rows), 1e-28F);
    tracker->path.terms = tracker->max_terms;
    memset(tracker->path.gains.tiles, 0, row_floats * tracker->path.gains.rows * sizeof(float));
    tracker->kernels->estimate_mean(layout, groups, received, tracker->sent, tracker->path.gains);
}

void coop_jbd_tracker_cancel(const coop_jbd_tracker *tracker, coop_jbd_grid received)
{
    tracker->kernels->cancel(&tracker->frame->layout, received, tracker->sent, &tracker->path,
                             tracker->rest);
}

void coop_jbd_tracker_refine(coop_jbd_tracker *tracker, coop_jbd_grid received, bool directed)
{
    coop_jbd_tracker_cancel(tracker, received);
    tracker->kernels->refine(&tracker->frame->layout, tracker->rest, tracker->sent, directed,
                             tracker->least_power, &tracker->path, tracker->weights);
}

void coop_jbd_tracker_smooth(coop_jbd_tracker *tracker, float share)
{
    // The largest of n matches with noise is about ln n times their mean. A drift must stand
    // clear of that, since most channels have none.
    const float chance = logf((float)tracker->smoother.lags);
    const int branches = coop_jbd_group(tracker->frame->layout.code);
    tracker->smoothing->weigh(&tracker->smoother, tracker->weights, share);
    for (int row = 0; row < tracker->path.terms * branches; row++)
        tracker->smoothing->smooth(&tracker->smoother, row < branches ? chance : chance + 4,
                                   tracker->path.gains, row);
}

void coop_jbd_tracker_fit_taps(coop_jbd_tracker *tracker)
{
    tracker->smoothing->weigh(&tracker->smoother, tracker->weights, 1);
    tracker->smoothing->fit_taps(&tracker->smoother, logf((float)tracker->smoother.lags),
                                 tracker->path.gains);
}

void coop_jbd_tracker_converge(coop_jbd_tracker *tracker, coop_jbd_grid received, int rounds)
{
    for (int pass = 0; pass < COOP_JBD_BLIND_PASSES + rounds; pass++) {
        coop_jbd_tracker_refine(tracker, received, pass >= COOP_JBD_BLIND_PASSES);
        coop_jbd_tracker_smooth(tracker, 1);
    }
}
