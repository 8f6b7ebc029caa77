// SPDX-License-Identifier: GPL-3.0-or-later
// The two filters behind Jakes fading.
#include "channel/kernels.h"
#include "core/support.h"

#include <gsl/gsl_linalg.h>
#include <pthread.h>

/// No finite filter has Jakes's infinite peaks, so the spectrum is blurred by a Gaussian of this
/// width, relative to the Doppler. The autocorrelation becomes J0 times a slow Gaussian.
static const double blur = 0.01;

/// Waves from evenly spread angles, each a Gaussian line at doppler cos(angle).
static double blurred_spectrum(double frequency)
{
    enum { ANGLES = 400 };
    // Blurring widens the spectrum. This keeps its second moment, which sets the error floors.
    const double doppler = COOP_JAKES_DOPPLER * sqrt(1 - 2 * blur * blur);
    double sum = 0;
    for (int a = 0; a < ANGLES; a++) {
        const double line = doppler * cos(M_PI * (a + 0.5) / ANGLES);
        const double distance = (frequency - line) / (blur * COOP_JAKES_DOPPLER);
        sum += exp(-distance * distance / 2);
    }
    return sum;
}

/// The inverse transform of the spectrum's square root, split into the two phases of an
/// interpolator by 2.
static void design_doppler_filter(coop_jakes_filters *filters)
{
    enum { FREQUENCIES = 300, LENGTH = 2 * COOP_JAKES_TAPS };
    double taps[LENGTH] = {0}, energy = 0;
    for (int k = 0; k < FREQUENCIES; k++) {
        const double frequency = 0.26 * (k + 0.5) / FREQUENCIES;
        const double amplitude = sqrt(blurred_spectrum(frequency));
        for (int n = 0; n < LENGTH; n++)
            taps[n] += amplitude * cos(2 * M_PI * frequency * (n - (LENGTH - 1) / 2.0));
    }
    for (int n = 0; n < LENGTH; n++) {
        // Rounding off the very ends keeps the cut from leaking out of band.
        const double from_end = fmin(n + 0.5, LENGTH - 0.5 - n) / 40;
        taps[n] *= from_end < 1 ? pow(sin(M_PI / 2 * from_end), 2) : 1;
        energy += taps[n] * taps[n];
    }
    for (int n = 0; n < LENGTH; n++)
        filters->doppler[1 - n % 2][n / 2] = (float)(taps[n] * sqrt(2 / energy));
}

/// Least-squares taps that interpolate in-band tones at `x` intervals from the middle of the span.
static void design_interpolator(double x, double taps[COOP_JAKES_SPAN])
{
    enum { SPAN = COOP_JAKES_SPAN };
    const double band = 2 * M_PI * 0.245;
    double gram[SPAN][SPAN];
    for (int i = 0; i < SPAN; i++) {
        for (int j = 0; j < SPAN; j++)
            gram[i][j] = i == j ? 1 + 1e-12 : sin(band * (i - j)) / (band * (i - j));
        const double distance = i - (SPAN - 1) / 2.0 - x;
        taps[i] = distance == 0 ? 1 : sin(band * distance) / (band * distance);
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(gram[0], SPAN, SPAN);
    gsl_vector_view solution = gsl_vector_view_array(taps, SPAN);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_svx(&matrix.matrix, &solution.vector);
}

/// The polynomial through interpolated values at Chebyshev points. Both ends of the interval are
/// among them, so neighbouring polynomials meet.
static void design_resampler(coop_jakes_filters *filters)
{
    enum { TERMS = COOP_JAKES_TERMS };
    double powers[TERMS][TERMS], values[TERMS][COOP_JAKES_SPAN], reflections[TERMS];
    for (int node = 0; node < TERMS; node++) {
        const double x = 0.5 * cos(M_PI * node / (TERMS - 1));
        design_interpolator(x, values[node]);
        for (int t = 0; t < TERMS; t++)
            powers[node][t] = pow(x, t);
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(powers[0], TERMS, TERMS);
    gsl_vector_view tau = gsl_vector_view_array(reflections, TERMS);
    gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector);
    for (int tap = 0; tap < COOP_JAKES_SPAN; tap++) {
        gsl_vector_view column =
            gsl_vector_view_array_with_stride(&values[0][tap], COOP_JAKES_SPAN, TERMS);
        gsl_linalg_QR_svx(&matrix.matrix, &tau.vector, &column.vector);
        for (int t = 0; t < TERMS; t++)
            filters->resampler[t][tap] = (float)values[t][tap];
    }
}

static coop_jakes_filters designed;

static void design(void)
{
    design_doppler_filter(&designed);
    design_resampler(&designed);
}

const coop_jakes_filters *coop_jakes_design(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, design);
    return &designed;
}
