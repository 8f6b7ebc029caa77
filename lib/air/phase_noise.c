// SPDX-License-Identifier: GPL-3.0-or-later
// The phase is taken for a random walk. Each symbol measures it against its own soft decision, and
// a Kalman smoother gives each the phase that all the others point to. Leaving its own out keeps
// its noise from being bent towards a decision, which would mislead the decoder.
#include "air/phase_noise.h"

enum { SPACING = COOP_AIR_PILOT_SPACING };
enum { PHASES, MEASURED, WEIGHTS, FORWARD_PHASES, FORWARD_WEIGHTS };

/// The variance that the phase gains in a symbol, from how pilots part over twice their window.
static double walk_of(const coop_air_payload *p, double noise)
{
    const size_t lag = 2 * p->side;
    if (2 * lag >= p->pilots)
        return 0;
    const double pairs = (double)(p->pilots - lag);
    double parting = 0, radial = 0;
    for (size_t i = lag; i < p->pilots; i++) {
        const coop_complex now = p->sums[i + 1] - p->sums[i],
                           then = p->sums[i - lag + 1] - p->sums[i - lag];
        const double change = sqrtf(coop_air_power(now)) - sqrtf(coop_air_power(then));
        parting += coop_air_power(now - then) / pairs;
        radial += change * change / pairs;
    }
    // Noise parts them on both axes, and fading in size too.
    parting -= noise + fmax(radial, noise);
    if (parting < 2 * noise * sqrt(2 / pairs))
        return 0;
    return -2 * log(1 - fmin(parting / (2 * p->power + 1e-30), 0.9)) / (double)(lag * SPACING);
}

/// Parts the gains into their sizes, which stay there, and their unwrapped phases.
static void split_gains(coop_air_payload *p)
{
    float *phases = p->reals[PHASES];
    phases[0] = cargf(p->gains[0]);
    for (size_t i = 1; i < p->pilots; i++) {
        const size_t from = (i - 1) * SPACING, to = coop_air_pilot_place(p, i);
        const float slope = cargf(p->gains[to] * conjf(p->gains[from])) / (float)(to - from);
        for (size_t k = from + 1; k <= to; k++)
            phases[k] = phases[from] + slope * (float)(k - from);
    }
    for (size_t k = 0; k < p->count; k++)
        p->gains[k] = sqrtf(coop_air_power(p->gains[k]));
}

/// A step of Fisher's scoring from each symbol's phase, and the information that it carries.
static void measure(const coop_air_payload *p, const coop_complex *steadied, double noise)
{
    coop_complex *means = p->spare[1];
    float *scores = p->reals[MEASURED], *weights = p->reals[WEIGHTS];
    coop_air_soften(p, steadied, p->gains, noise, means);
    double squares = 0, power = 1e-30;
    for (size_t k = 0; k < p->count; k++) {
        scores[k] =
            (float)(2 / noise) * crealf(p->gains[k]) * cimagf(steadied[k] * conjf(means[k]));
        if (k % SPACING != 0) {
            squares += scores[k] * scores[k];
            power += coop_air_power(p->gains[k]);
        }
    }
    const float of_data = (float)fmin(squares / power, 2 / noise), of_pilots = (float)(2 / noise);
    for (size_t k = 0; k < p->count; k++) {
        weights[k] = (k % SPACING ? of_data : of_pilots) * coop_air_power(p->gains[k]) + 1e-6F;
        scores[k] = p->reals[PHASES][k] + fminf(fmaxf(scores[k] / weights[k], -10), 10);
    }
}

typedef struct {
    float phase, weight;
} belief;

static belief pass_symbol(belief before, float measured, float weight, float walk)
{
    const float total = before.weight + weight;
    return (belief){before.phase + weight / total * (measured - before.phase),
                    total / (1 + walk * total)};
}

/// Returns the mean variance of the new phases.
static double smooth(const coop_air_payload *p, float walk)
{
    float *const *r = p->reals;
    belief b = {r[PHASES][0], 1};
    for (size_t k = 0; k < p->count; k++) {
        r[FORWARD_PHASES][k] = b.phase;
        r[FORWARD_WEIGHTS][k] = b.weight;
        b = pass_symbol(b, r[MEASURED][k], r[WEIGHTS][k], walk);
    }
    double variance = 0;
    b = (belief){r[PHASES][p->count - 1], 1};
    for (size_t k = p->count; k-- > 0;) {
        const float doubt = 1 / (b.weight + r[FORWARD_WEIGHTS][k]);
        r[PHASES][k] = b.phase + r[FORWARD_WEIGHTS][k] * doubt * (r[FORWARD_PHASES][k] - b.phase);
        variance += doubt;
        b = pass_symbol(b, r[MEASURED][k], r[WEIGHTS][k], walk);
    }
    return variance / (double)p->count;
}

double coop_air_follow_phase(coop_air_payload *payload, double radial_noise)
{
    coop_air_payload *p = payload;
    const double walk = p->alphabet ? walk_of(p, radial_noise) : 0;
    if (!(walk > 0))
        return 1;
    // What the pilots leave: their noise after smoothing, and the walk between them.
    double variance = sqrt(walk * SPACING * radial_noise / (2 * p->power)) / 2;
    variance = fmax(variance, walk * SPACING / 6);
    // No scheme minds errors that are small beside the noise, or 30 dB down.
    if (!(variance * p->power > 0.07 && variance > 1e-3))
        return 1;
    split_gains(p);
    // In strong noise, a further pass only hands each symbol's noise back to it through the others.
    const int passes = p->power > 5 ? 3 : 1;
    for (int pass = 0; pass < passes; pass++) {
        p->format->kernels->unwind(p->symbols, p->reals[PHASES], p->spare[0], p->count);
        measure(p, p->spare[0], radial_noise + 2 * variance * p->power);
        variance = smooth(p, (float)walk);
    }
    p->format->kernels->unwind(p->symbols, p->reals[PHASES], p->symbols, p->count);
    const double noise = radial_noise + variance * p->power;
    coop_air_scale(p, noise);
    return noise;
}
