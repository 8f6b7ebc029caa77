// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/blanker.h"

#include "air/format.h"

#include <math.h>
#include <string.h>

enum {
    PIECES = COOP_BURST_STEP / 4,
    LONGEST = 48, ///< pieces of a pulse; the shortest burst has 131
    QUIET = 4,    ///< pieces that must follow it
    WARY_STEPS = 256
};

// Over the level. Four symbols of OFDM, which is Gaussian, pass the first about once in 1e9.
static const float peak_ratio = 8, mean_ratio = 4, edge_ratio = 3;

typedef struct {
    coop_complex *samples;
    size_t length; ///< of a piece
    float energies[PIECES];
} pieces;

/// Spares the samples at either end that the pulse has not reached.
static void blank(const pieces *step, int from, int to, float level)
{
    const float loud = mean_ratio * level / (float)step->length;
    coop_complex *first = step->samples + from * step->length,
                 *end = step->samples + to * step->length;
    while (first < end && coop_air_power(*first) < loud)
        first++;
    while (first < end && coop_air_power(end[-1]) < loud)
        end--;
    memset(first, 0, (end - first) * sizeof *first);
}

static bool stands_out(const coop_blanker *b, float level)
{
    return b->peak > peak_ratio * level && b->sum > mean_ratio * level * (float)b->risen;
}

static float mean_from(const pieces *step, int from)
{
    const int to = from + 2 * QUIET < PIECES ? from + 2 * QUIET : PIECES;
    float sum = 0;
    for (int i = from; i < to; i++)
        sum += step->energies[i];
    return sum / (float)(to - from);
}

/// Follows a rise to its end, or to the step's, and returns the piece after that.
static int follow_rise(coop_blanker *b, const pieces *step, int from)
{
    const float edge = edge_ratio * b->level;
    int to = from;
    bool is_floor = false; // what has risen so far is a burst, and a pulse falls on it
    for (; to < PIECES && b->risen <= LONGEST; to++, b->risen++) {
        if (step->energies[to] <= edge && (to + 1 == PIECES || step->energies[to + 1] <= edge))
            break;
        is_floor = b->risen >= QUIET && step->energies[to] * (float)b->risen > peak_ratio * b->sum;
        if (is_floor)
            break;
        b->peak = fmaxf(b->peak, step->energies[to]);
        b->sum += step->energies[to];
    }
    if (is_floor || b->risen > LONGEST) {
        b->level = b->sum / (float)b->risen;
    } else if (to + QUIET > PIECES) {
        // It cannot wait to see whether a burst has begun, so it goes by what it has met lately.
        if (b->wary > 0 && stands_out(b, fmaxf(b->level, b->loudest)))
            blank(step, from, to, b->level);
        if (to == PIECES)
            return to;
    } else if (stands_out(b, fmaxf(b->level, mean_from(step, to)))) {
        blank(step, from, to, b->level);
        b->wary = WARY_STEPS;
        b->pulses++;
    } else {
        b->level +=
            (b->sum / (float)b->risen - b->level) * (float)b->risen / (float)(b->risen + 16);
    }
    b->risen = 0;
    b->peak = b->sum = 0;
    return to;
}

float coop_blanker_run(coop_blanker *blanker, const coop_cleanup_kernels *kernels,
                       coop_complex *samples, size_t count)
{
    coop_blanker *b = blanker;
    pieces step = {samples, count / PIECES};
    kernels->energies(samples, step.length, PIECES, step.energies);
    float total = 0;
    for (int i = 0; i < PIECES; i++)
        total += step.energies[i];
    for (int i = 0; i < PIECES;) {
        if (b->risen > 0 || step.energies[i] > mean_ratio * b->level)
            i = follow_rise(b, &step, i);
        else // the constant keeps silence out of the slow, denormal numbers
            b->level = b->level * (15.0F / 16) + (step.energies[i++] / 16 + 1e-30F);
    }
    b->loudest = fmaxf(b->level, b->loudest * (1 - 1.0F / 1024));
    b->wary -= b->wary > 0;
    return total;
}
