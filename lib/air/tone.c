// SPDX-License-Identifier: GPL-3.0-or-later
// A Kalman filter of the tone's complex amplitude and slope. Its measurement noise is what each
// step has around the tone, so it learns in the gaps and coasts under a strong burst, from which
// it then takes almost nothing.
#include "air/tone.h"

#include <complex.h>
#include <math.h>

enum { PIECES = COOP_TONE_PIECES, LONGEST_TRIAL = 48 };

// No single step proves a tone: a stretch of a spreading code can look like one.
static const double proof = 20, most_per_step = 7, refutation = -3;
static const double first_wander = 1e-4, least_wander = 1e-7, slope_wander = 0.3;
/// An error of this many variances is a jump, such as from lost samples or a change of gain. A
/// burst's own symbols pass it in one step of a million, and are then partly taken for the tone.
static const double jump = 25, most_surprise = 10;

/// A line through the pieces of a step.
typedef struct {
    double _Complex mean, slope;
    double noise; ///< the variance of `mean`; that of `slope` is this over `spread`
} line;

static const double spread = (1 - 1.0 / (PIECES * PIECES)) / 12;

static double power_of(double _Complex x)
{
    return creal(x) * creal(x) + cimag(x) * cimag(x);
}

double coop_tone_power(const coop_tone *tone)
{
    return power_of(tone->amplitude);
}

static double time_of(int piece)
{
    return (piece + 0.5) / PIECES - 0.5;
}

static void tune(coop_tone *tone, const coop_tone_step *step)
{
    const double per_sample = tone->frequency / (double)step->count;
    step->kernels->phasors((uint32_t)llrint(per_sample * 0x1p32), tone->shape,
                           step->count / PIECES);
    const double _Complex turn = cexp(2 * M_PI * I * tone->frequency / PIECES);
    double _Complex carrier = cexp(-M_PI * I * tone->frequency);
    for (int i = 0; i < PIECES; i++, carrier *= turn)
        tone->carrier[i] = (coop_complex)carrier;
}

static line measure(const coop_tone *tone, const coop_tone_step *step)
{
    const size_t length = step->count / PIECES;
    coop_complex sums[PIECES];
    step->kernels->project(step->samples, tone->shape, length, PIECES, sums);
    line fit = {0};
    double power = 0;
    for (int i = 0; i < PIECES; i++) {
        const double _Complex share = sums[i] * conjf(tone->carrier[i]) / (double)step->count;
        fit.mean += share;
        fit.slope += share * (time_of(i) / spread);
        power += PIECES * power_of(share);
    }
    const double left = power - power_of(fit.mean) - spread * power_of(fit.slope);
    fit.noise = fmax(left, 1e-12 * power) / (PIECES - 2) + 1e-60;
    return fit;
}

static void subtract(const coop_tone *tone, const coop_tone_step *step, double _Complex amplitude,
                     double _Complex slope)
{
    coop_complex weights[PIECES];
    for (int i = 0; i < PIECES; i++)
        weights[i] = (coop_complex)(amplitude + slope * time_of(i)) * tone->carrier[i];
    step->kernels->subtract(step->samples, tone->shape, step->count / PIECES, PIECES, weights);
}

void coop_tone_start(coop_tone *tone, double frequency, const coop_tone_step *step)
{
    *tone = (coop_tone){.frequency = frequency, .wander = first_wander};
    tune(tone, step);
    const line fit = measure(tone, step);
    tone->amplitude = fit.mean;
    tone->amplitude_variance = fit.noise;
    tone->slope_variance = fit.noise / spread;
}

/// The part of the slope that turns the amplitude is an error of the frequency.
static void retune(coop_tone *tone)
{
    const double doubt = power_of(tone->slope) + tone->amplitude_variance;
    const double radians =
        cimag(tone->slope * conj(tone->amplitude)) / (coop_tone_power(tone) + doubt);
    tone->frequency += radians / (2 * M_PI);
    tone->slope -= I * radians * tone->amplitude;
}

void coop_tone_predict(coop_tone *tone, const coop_tone_step *step)
{
    retune(tone);
    const double _Complex turn = cexp(2 * M_PI * I * tone->frequency);
    const double added = tone->wander * coop_tone_power(tone);
    tone->amplitude = (tone->amplitude + tone->slope) * turn;
    tone->slope *= 0.9 * turn; // a level does not go on rising
    tone->amplitude_variance += 2 * tone->covariance + tone->slope_variance + added;
    tone->covariance += tone->slope_variance;
    tone->slope_variance += slope_wander * added;
    tune(tone, step);
    if (tone->is_proven)
        subtract(tone, step, tone->amplitude, tone->slope);
}

static void weigh_evidence(coop_tone *tone, const line *error)
{
    const double variance = tone->amplitude_variance + error->noise;
    const double gain = power_of(error->mean + tone->amplitude) / error->noise -
                        power_of(error->mean) / variance - log(variance / error->noise);
    tone->evidence += fmin(gain, most_per_step);
}

/// Lets the filter be as quick as the tone has lately been unsteady.
static void adapt(coop_tone *tone, const line *error)
{
    const double variance = tone->amplitude_variance + error->noise;
    const double surprise = power_of(error->mean) / variance;
    const double change =
        0.4 * tone->amplitude_variance / variance * (fmin(surprise, most_surprise) - 1.2);
    tone->wander = fmin(fmax(tone->wander * exp(change), least_wander), 1);
    if (surprise > jump)
        tone->amplitude_variance += power_of(error->mean);
    if (power_of(error->slope) > jump * (tone->slope_variance + error->noise / spread))
        tone->slope_variance += power_of(error->slope);
}

/// Returns the change, as a line.
static line update(coop_tone *tone, const line *error)
{
    const double a = tone->amplitude_variance, b = tone->slope_variance, c = tone->covariance;
    const double mean_noise = error->noise, slope_noise = error->noise / spread;
    const double own = fmax(a * b - c * c, 0);
    const double scale = 1 / (own + a * slope_noise + b * mean_noise + mean_noise * slope_noise);
    const double mean_gain = (own + a * slope_noise) * scale;
    const double slope_gain = (own + b * mean_noise) * scale;
    const line change = {mean_gain * error->mean + c * mean_noise * scale * error->slope,
                         slope_gain * error->slope + c * slope_noise * scale * error->mean};
    tone->amplitude += change.mean;
    tone->slope += change.slope;
    tone->amplitude_variance = mean_gain * mean_noise;
    tone->slope_variance = slope_gain * slope_noise;
    tone->covariance = c * mean_noise * slope_noise * scale;
    return change;
}

static bool try_out(coop_tone *tone, const coop_tone_step *step, line error)
{
    error.mean -= tone->amplitude;
    error.slope -= tone->slope;
    weigh_evidence(tone, &error);
    update(tone, &error);
    tone->is_proven = tone->evidence > proof;
    if (tone->is_proven)
        subtract(tone, step, tone->amplitude, tone->slope);
    return tone->is_proven || (tone->evidence > refutation && ++tone->age < LONGEST_TRIAL);
}

bool coop_tone_correct(coop_tone *tone, const coop_tone_step *step)
{
    const line error = measure(tone, step);
    if (!tone->is_proven)
        return try_out(tone, step, error);
    adapt(tone, &error);
    const line change = update(tone, &error);
    subtract(tone, step, change.mean, change.slope);
    // Two tones that beat pass through 0, so one faint step does not end it.
    const bool is_faint = coop_tone_power(tone) < 4 * tone->amplitude_variance;
    if (!is_faint)
        tone->level = coop_tone_power(tone);
    // An unsteady tone is soon unknown under a strong burst, which is little sign that it has gone.
    const bool is_hidden = tone->level < 4 * error.noise;
    tone->evidence = fmin(tone->evidence + (!is_faint ? 1 : is_hidden ? -0.25 : -4), proof);
    return tone->evidence > 0;
}
