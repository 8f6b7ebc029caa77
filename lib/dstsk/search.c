// SPDX-License-Identifier: GPL-3.0-or-later
// A unitary 2 x 2 matrix is a phase and a unit vector v of four reals. Two codewords whose phases
// differ by t have |det(X - X')| = 2 |cos t - v.v'| and ||X - X'||^2 = 4 - 4 cos t v.v'.
#include "core/common_params.h"
#include "core/support.h"

#include <coop/dstsk/codebook.h>

#include <complex.h>
#include <gsl/gsl_multimin.h>
#include <string.h>

#define FIELD(member) COOP_FIELD(coop_dstsk_search_config, member)

static const coop_param params[] = {
    {FIELD(criterion), COOP_CHOICE, "determinant", "Criterion",
     "The largest least determinant, or the lowest bound on the bit error rate.",
     .choices = "determinant|bound"},
    {FIELD(dispersions), COOP_INT, "4", "Matrix count", "Q, a power of 2.", .min = 1,
     .max = COOP_DSTSK_MAX_DISPERSIONS},
    {FIELD(psk), COOP_INT, "4", "PSK phases", "L, a power of 2.", .min = 2,
     .max = COOP_DSTSK_MAX_CODEWORDS},
    {FIELD(antennas), COOP_INT, "1", "Antennas", "Receive antennas in the bound.", .min = 1,
     .max = COOP_DSTSK_MAX_ANTENNAS},
    {FIELD(snr_db), COOP_REAL, "7", "SNR (dB)", "The received SNR in the bound.", .min = -20,
     .max = 60},
    {FIELD(starts), COOP_INT, "100", "Starts", "Random sets to descend from.", .min = 1,
     .max = 1e5},
    {FIELD(stop_at), COOP_REAL, "4", "Stop at",
     "The search by determinant ends at the first set that reaches this.", .min = 0, .max = 4},
    COOP_PARAM_SEED(coop_dstsk_search_config),
    {0},
};

const coop_table coop_dstsk_search_table = {sizeof(coop_dstsk_search_config), params, NULL};

enum { PER_MATRIX = 5, MAX_UNKNOWNS = PER_MATRIX * COOP_DSTSK_MAX_DISPERSIONS, MAX_STEPS = 150 };

typedef struct {
    const coop_dstsk_search_config *config;
    double complex turn[COOP_DSTSK_MAX_CODEWORDS];
    /// Bits in which the Gray codes of two phases this far apart differ, summed over the phases.
    double phase_bits[COOP_DSTSK_MAX_CODEWORDS];
    double gamma;
    double sharpness; ///< of the soft minimum
} problem;

typedef struct {
    double complex phase;
    double v[4], length;
} point;

static point point_at(const double *x)
{
    point p = {cexp(I * x[0]), .length = hypot(hypot(x[1], x[2]), hypot(x[3], x[4]))};
    for (int i = 0; i < 4; i++)
        p.v[i] = x[1 + i] / p.length;
    return p;
}

static double dot(const point *a, const point *b)
{
    return a->v[0] * b->v[0] + a->v[1] * b->v[1] + a->v[2] * b->v[2] + a->v[3] * b->v[3];
}

static double least_determinant(const problem *p, const point *points)
{
    double least = 4;
    for (int a = 0; a < p->config->dispersions; a++)
        for (int b = 0; b < a; b++) {
            const double complex between = points[a].phase * conj(points[b].phase);
            const double rho = dot(&points[a], &points[b]);
            for (int l = 0; l < p->config->psk; l++) {
                const double determinant = 2 * fabs(creal(between * p->turn[l]) - rho);
                least = determinant < least ? determinant : least;
            }
        }
    return least;
}

/// One pair's share of the cost, and its derivatives by the cosine and by v.v'.
typedef struct {
    double value, by_cosine, by_rho;
} term;

static term determinant_term(const problem *p, double cosine, double rho, double least)
{
    const double exponent = p->sharpness * (least - 2 * fabs(cosine - rho));
    const double value = exponent > -30 ? exp(exponent) : 0;
    const double slope = copysign(2 * p->sharpness * value, cosine - rho);
    return (term){value, -slope, slope};
}

static term bound_term(const problem *p, double cosine, double rho, double bits)
{
    const double g = p->gamma, gap = cosine - rho;
    const double inverse = 1 / (1 + 4 * g * (1 - cosine * rho) + 4 * g * g * gap * gap);
    const double value = bits * inverse * (p->config->antennas == 2 ? inverse : 1);
    const double slope = -4 * g * p->config->antennas * value * inverse;
    return (term){value, slope * (2 * g * gap - rho), slope * (-2 * g * gap - cosine)};
}

/// Minus the soft minimum of the determinants, or the logarithm of the bound.
static void evaluate(const gsl_vector *x, void *context, double *cost, gsl_vector *gradient)
{
    const problem *p = context;
    const int count = p->config->dispersions, psk = p->config->psk;
    const bool by_bound = p->config->criterion == COOP_DSTSK_BY_BOUND;
    point points[COOP_DSTSK_MAX_DISPERSIONS] = {0};
    for (int q = 0; q < count; q++)
        points[q] = point_at(x->data + PER_MATRIX * q);
    const double least = by_bound ? 0 : least_determinant(p, points);
    double sum = 0, slopes[COOP_DSTSK_MAX_DISPERSIONS][PER_MATRIX] = {{0}};
    for (int a = 0; a < count; a++)
        for (int b = 0; b < a; b++) {
            const point *first = &points[a], *second = &points[b];
            const double rho = dot(first, second), matrix_bits = psk * __builtin_popcount(a ^ b);
            double by_phase = 0, by_rho = 0;
            for (int l = 0; l < psk; l++) {
                const double complex z = first->phase * conj(second->phase) * p->turn[l];
                const term t = by_bound
                                   ? bound_term(p, creal(z), rho, matrix_bits + p->phase_bits[l])
                                   : determinant_term(p, creal(z), rho, least);
                sum += t.value;
                by_phase -= t.by_cosine * cimag(z);
                by_rho += t.by_rho;
            }
            slopes[a][0] += by_phase;
            slopes[b][0] -= by_phase;
            for (int i = 0; i < 4; i++) {
                slopes[a][1 + i] += by_rho * (second->v[i] - rho * first->v[i]) / first->length;
                slopes[b][1 + i] += by_rho * (first->v[i] - rho * second->v[i]) / second->length;
            }
        }
    const double scale = by_bound ? 1 : 1 / p->sharpness;
    *cost = scale * log(sum) - least;
    for (int i = 0; gradient && i < PER_MATRIX * count; i++)
        gradient->data[i] = scale * slopes[i / PER_MATRIX][i % PER_MATRIX] / sum;
}

static double cost_only(const gsl_vector *x, void *context)
{
    double cost;
    evaluate(x, context, &cost, NULL);
    return cost;
}

static void gradient_only(const gsl_vector *x, void *context, gsl_vector *gradient)
{
    double cost;
    evaluate(x, context, &cost, gradient);
}

static coop_dstsk_codebook codebook_at(const coop_dstsk_search_config *c, const double *x)
{
    coop_dstsk_codebook book = {2, c->dispersions, c->psk};
    for (int q = 0; q < c->dispersions; q++) {
        const point p = point_at(x + PER_MATRIX * q);
        const double complex a = p.v[0] + I * p.v[1], b = p.v[2] + I * p.v[3];
        const double complex entries[] = {a, b, -conj(b), conj(a)};
        for (int i = 0; i < 4; i++)
            book.matrix[q][i] = (coop_complex)(p.phase * entries[i]);
    }
    return book;
}

static double determinant_at(const problem *p, const double *x)
{
    point points[COOP_DSTSK_MAX_DISPERSIONS] = {0};
    for (int q = 0; q < p->config->dispersions; q++)
        points[q] = point_at(x + PER_MATRIX * q);
    return fmin(least_determinant(p, points), 2 - 2 * creal(p->turn[1]));
}

/// Moves from `before` towards `x` only as far as it takes to reach stop_at.
static void stop_short(const problem *p, const double *before, double *x, size_t count)
{
    double low[MAX_UNKNOWNS], middle[MAX_UNKNOWNS] = {0};
    memcpy(low, before, count * sizeof *low);
    for (int halving = 0; halving < 20; halving++) {
        for (size_t i = 0; i < count; i++)
            middle[i] = (low[i] + x[i]) / 2;
        memcpy(determinant_at(p, middle) >= p->config->stop_at ? x : low, middle,
               count * sizeof *x);
    }
}

/// Returns whether `x` has reached stop_at.
static bool descend(problem *p, gsl_multimin_fdfminimizer *minimiser, double *x)
{
    const size_t count = PER_MATRIX * p->config->dispersions;
    gsl_multimin_function_fdf function = {cost_only, gradient_only, evaluate, count, p};
    gsl_vector_view start = gsl_vector_view_array(x, count);
    gsl_multimin_fdfminimizer_set(minimiser, &function, &start.vector, 0.1 / p->sharpness, 0.5);
    for (int step = 0; step < MAX_STEPS; step++) {
        if (gsl_multimin_test_gradient(minimiser->gradient, 1e-6) == GSL_SUCCESS ||
            gsl_multimin_fdfminimizer_iterate(minimiser) != GSL_SUCCESS || !isfinite(minimiser->f))
            break;
        const bool reached = p->config->criterion == COOP_DSTSK_BY_DETERMINANT &&
                             determinant_at(p, minimiser->x->data) >= p->config->stop_at;
        if (reached)
            stop_short(p, x, minimiser->x->data, count);
        memcpy(x, minimiser->x->data, count * sizeof *x);
        if (reached)
            return true;
    }
    return false;
}

/// Returns a merit: the larger the better.
static double optimise(problem *p, gsl_multimin_fdfminimizer *minimiser, double *x, double best)
{
    const coop_dstsk_search_config *c = p->config;
    if (c->criterion == COOP_DSTSK_BY_BOUND) {
        descend(p, minimiser, x);
        const coop_dstsk_codebook book = codebook_at(c, x);
        return -coop_dstsk_label_bound(&book, c->antennas, c->snr_db);
    }
    const double pairs = c->dispersions * c->dispersions * c->psk;
    for (int round = 0; round < 8; round++) {
        p->sharpness = 3 * pow(4, round);
        if (descend(p, minimiser, x))
            break;
        // The soft minimum is this near the true one, so the start cannot catch up.
        if (determinant_at(p, x) + log(pairs) / p->sharpness < best)
            break;
    }
    return determinant_at(p, x);
}

static void draw_start(const coop_dstsk_search_config *c, int start, double *x)
{
    coop_random random = coop_random_start((coop_key){c->seed, start, COOP_RANDOM_GENERAL});
    // Good sets often have all their phases alike, so the spread of the phases varies.
    const double spread = start % 3 == 0 ? 2 * M_PI : start % 3 == 1 ? 1 : 0.1;
    for (int i = 0; i < PER_MATRIX * c->dispersions; i++)
        x[i] = (coop_random_uniform(&random) - 0.5) * (i % PER_MATRIX ? 2 : spread);
}

coop_dstsk_codebook coop_dstsk_search(const coop_dstsk_search_config *config, coop_error *error)
{
    coop_dstsk_search_config c = *config;
    double x[MAX_UNKNOWNS] = {0}, best = -INFINITY;
    if (coop_config_resolve(&coop_dstsk_search_table, &c, error) != COOP_OK)
        return (coop_dstsk_codebook){0};
    draw_start(&c, 0, x);
    coop_dstsk_codebook book = codebook_at(&c, x);
    if (coop_dstsk_codebook_check(&book, error) != COOP_OK)
        return (coop_dstsk_codebook){0};
    if (c.dispersions == 1)
        return (coop_dstsk_codebook){2, 1, c.psk, {{1, 0, 0, 1}}};
    problem p = {&c, .gamma = coop_from_db(c.snr_db) / 8, .sharpness = 1};
    for (int l = 0; l < c.psk; l++) {
        p.turn[l] = cexp(2 * M_PI * I * l / c.psk);
        for (int from = 0; from < c.psk; from++) {
            const int change = from ^ (from + l) % c.psk;
            p.phase_bits[l] += __builtin_popcount(change ^ change >> 1);
        }
    }
    gsl_multimin_fdfminimizer *minimiser = gsl_multimin_fdfminimizer_alloc(
        gsl_multimin_fdfminimizer_vector_bfgs2, PER_MATRIX * c.dispersions);
    for (int start = 0; start < c.starts && best < c.stop_at; start++) {
        draw_start(&c, start, x);
        const double merit = optimise(&p, minimiser, x, best);
        if (merit > best) {
            best = merit;
            book = codebook_at(&c, x);
        }
    }
    gsl_multimin_fdfminimizer_free(minimiser);
    return book;
}
