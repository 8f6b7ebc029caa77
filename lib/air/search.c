// SPDX-License-Identifier: GPL-3.0-or-later
// Multiplied by its conjugate, a chirp becomes a tone, and one FFT finds that at any carrier. A
// window that is late raises the rising chirp's tone and lowers the falling one's. So the two
// tones give the carrier and the time, and their order says whether the spectrum is inverted.
#include "air/search.h"

#include <stdlib.h>
#include <string.h>

enum {
    CHIRP = COOP_AIR_CHIRP,
    STEP = COOP_BURST_STEP,
    BAND = COOP_AIR_BAND,
    HOP = 32,                          ///< symbols from one window to the next
    KEPT = STEP + 3 * CHIRP + 2 * HOP, ///< a window has its partner before it or after it
    BINS = 2 * CHIRP, ///< to a symbol rate: the window is padded to twice its length
    NEIGHBOURS = 4,   ///< bands on each side, which together hold most of a signal
    MAX_BANDS = BINS * COOP_BURST_MAX_OVERSAMPLING / BAND,
    MAX_PARTING = 54, ///< bins between the tones of a window that is 18 symbols out
    PROFILE = 8       ///< bins on each side of a tone, in which its echoes lie
};

_Static_assert(MAX_PARTING + 1 + PROFILE <= NEIGHBOURS * BAND, "a partner is among the bins known");

enum { RISING, FALLING };

// A tone's level is its power over the mean around it: 72 without noise, and 1 for noise.
static const float first_level = 8, pair_level = 21, clear_level = 32;

typedef struct {
    int bin;
    float level;
} tone;

coop_status coop_air_search_init(coop_air_search *search, const coop_air_kernels *kernels,
                                 int samples_per_symbol, coop_pool *pool, coop_error *error)
{
    const int sps = samples_per_symbol;
    search->kernels = kernels;
    search->oversampling = sps;
    search->bands = BINS * sps / BAND;
    const double widest = COOP_AIR_MAX_CARRIER * sps + COOP_AIR_SWEEP * HOP / 2;
    search->searched = (int)fmin(ceil(widest * BINS / BAND), search->bands / 2.0 - NEIGHBOURS);
    search->samples = coop_pool_take(pool, KEPT * sps, sizeof(coop_complex));
    for (int chirp = RISING; chirp <= FALLING; chirp++) {
        search->powers[chirp] = coop_pool_take(pool, BINS * sps, sizeof(float));
        search->chirps[chirp] = coop_pool_take(pool, CHIRP * sps, sizeof(coop_complex));
        for (int n = 0; search->chirps[chirp] && n < CHIRP * sps; n++) {
            const double time = (double)n / sps - CHIRP / 2.0;
            const double sweep = chirp == RISING ? COOP_AIR_SWEEP : -COOP_AIR_SWEEP;
            // Negating every other sample puts 0 Hz in the middle of the bins.
            search->chirps[chirp][n] = cexp(I * M_PI * (sweep * time * time + n % 2));
        }
    }
    return coop_fft_init(&search->fft, BINS * sps, COOP_FFT_FORWARD, error);
}

void coop_air_search_release(coop_air_search *search)
{
    coop_fft_release(&search->fft);
}

static const coop_complex *window_at(const coop_air_search *search, int64_t symbol)
{
    return search->samples + (symbol - (search->end - KEPT)) * search->oversampling;
}

static double energy_at(const coop_air_search *search, int64_t symbol)
{
    return search->kernels->energy(window_at(search, symbol), 0, CHIRP * search->oversampling);
}

/// Fills `powers[chirp]`, and writes each band's peak and the mean power around that band.
static void transform(coop_air_search *search, int chirp, int64_t symbol, float *peaks,
                      float *means)
{
    const int low = search->bands / 2 - search->searched, high = search->bands - low;
    const int first = low - NEIGHBOURS;
    float sums[MAX_BANDS];
    search->kernels->mix(search->chirps[chirp], window_at(search, symbol), search->fft.in,
                         CHIRP * search->oversampling);
    coop_fft_run(&search->fft);
    search->kernels->survey(search->fft.out + first * BAND, search->bands - 2 * first,
                            search->powers[chirp] + first * BAND, sums + first, peaks + first);
    for (int band = low; band < high; band++) {
        float below = 1e-30F, above = 1e-30F;
        for (int i = 1; i <= NEIGHBOURS; i++) {
            below += sums[band - i];
            above += sums[band + i];
        }
        // The louder side counts, or the edge of any signal would stand out.
        const float sum = sums[band] + 2 * (below > above ? below : above);
        means[band] = sum * (1.0F / ((2 * NEIGHBOURS + 1) * BAND));
    }
}

static tone find_rising(coop_air_search *search, int64_t symbol)
{
    float peaks[MAX_BANDS], means[MAX_BANDS];
    transform(search, RISING, symbol, peaks, means);
    const int low = search->bands / 2 - search->searched;
    int best = -1;
    // The strongest and not the clearest, which without noise could be an IQ image.
    for (int band = low; band < search->bands - low; band++)
        if (peaks[band] > first_level * means[band] && (best < 0 || peaks[band] > peaks[best]))
            best = band;
    if (best < 0)
        return (tone){0};
    tone found = {best * BAND, peaks[best] / means[best]};
    while (search->powers[RISING][found.bin] < peaks[best])
        found.bin++;
    return found;
}

/// Where the parabola through three powers' roots peaks, from the middle one.
static double vertex(float before, float middle, float after)
{
    const double early = sqrtf(before), now = sqrtf(middle), late = sqrtf(after);
    const double bend = 2 * now - early - late;
    return bend > 0 ? fmin(fmax((late - early) / (2 * bend), -1), 1) : 0;
}

/// Echoes lie below one tone and above the other. Matching all of them keeps one path's rising
/// chirp from being paired with another's falling one.
static float mirror_fit(const coop_air_search *search, int rising, int falling)
{
    const float scale = 1 / search->powers[RISING][rising];
    float sum = 0;
    for (int i = -PROFILE; i <= PROFILE; i++)
        sum += scale * search->powers[RISING][rising + i] * search->powers[FALLING][falling - i];
    return sum;
}

/// Several windows see one preamble, and its IQ image is an inverted preamble at the same time.
static void propose(coop_air_search *search, const coop_air_candidate *candidate)
{
    for (int i = 0; i < search->count; i++) {
        coop_air_candidate *rival = &search->candidates[i];
        if (fabs(rival->track.time - candidate->track.time) < CHIRP / 4.0) {
            if (candidate->power > rival->power)
                *rival = *candidate;
            return;
        }
    }
    if (search->count < COOP_AIR_MAX_CANDIDATES)
        search->candidates[search->count++] = *candidate;
}

/// A candidate of no power if there is no partner.
static coop_air_candidate seek_partner(coop_air_search *search, int64_t symbol, tone rising,
                                       bool inverted)
{
    float peaks[MAX_BANDS], means[MAX_BANDS];
    transform(search, FALLING, symbol + (inverted ? -CHIRP : CHIRP), peaks, means);
    const float *up = search->powers[RISING] + rising.bin, *down = search->powers[FALLING];
    const int from = rising.bin - MAX_PARTING, to = rising.bin + MAX_PARTING;
    float most = 0;
    for (int bin = from; bin <= to; bin++)
        most = down[bin] > most ? down[bin] : most;
    // A strong tone alone is a sidelobe or another system's chirp, but one chirp may be cut short.
    const float level = most / means[rising.bin / BAND];
    const bool is_matched = most > up[0] / 8 && up[0] > most / 8;
    if (rising.level + level < pair_level || level < rising.level / 4 ||
        (!is_matched && level < pair_level / 2))
        return (coop_air_candidate){0};
    float fits[2 * MAX_PARTING + 3];
    int best = 1;
    for (int i = 0; i < (int)COOP_COUNT(fits); i++)
        fits[i] = mirror_fit(search, rising.bin, from - 1 + i);
    for (int i = 2; i < (int)COOP_COUNT(fits) - 1; i++)
        best = fits[i] > fits[best] ? i : best;
    const double middle = search->bands * BAND / 2.0;
    const double sum =
        rising.bin + from - 1 + best + vertex(fits[best - 1], fits[best], fits[best + 1]);
    const double carrier = (sum / 2 - middle) / BINS;
    const double pitch = (rising.bin + vertex(up[-1], up[0], up[1]) - middle) / BINS;
    const double time = (double)symbol + 0.5 - (pitch - carrier) / COOP_AIR_SWEEP;
    return (coop_air_candidate){.track = {.time = inverted ? time - CHIRP : time,
                                          .carrier = inverted ? -carrier : carrier,
                                          .inverted = inverted},
                                .power = up[0] + most,
                                .is_clear = is_matched && rising.level + level > clear_level};
}

/// A window that is out of step misses part of its chirp, and takes in part of the other.
static void look_again(coop_air_search *search, int64_t symbol, coop_air_candidate *candidate)
{
    const bool inverted = candidate->track.inverted;
    const int64_t aligned = llrint(candidate->track.time - 0.5) + (inverted ? CHIRP : 0);
    if (llabs(aligned - symbol) < 2 || llabs(aligned - symbol) > HOP)
        return;
    const tone rising = find_rising(search, aligned);
    if (rising.level == 0)
        return;
    const coop_air_candidate better = seek_partner(search, aligned, rising, inverted);
    if (better.power > 0)
        *candidate = better;
}

static void search_window(coop_air_search *search, int64_t symbol)
{
    const tone rising = find_rising(search, symbol);
    if (rising.level == 0)
        return;
    coop_air_candidate found[] = {seek_partner(search, symbol, rising, false),
                                  seek_partner(search, symbol, rising, true)};
    for (size_t i = 0; i < COOP_COUNT(found); i++) {
        if (found[i].power > 0) {
            look_again(search, symbol, &found[i]);
            propose(search, &found[i]);
        }
    }
}

static bool is_resting(coop_air_search *search, int64_t symbol, double energy)
{
    if ((double)symbol + CHIRP > search->busy_until)
        return false;
    const double change = energy / search->busy_energy;
    if (change < 0.5)
        search->busy_until = 0;
    return change >= 0.5 && change < 1.3;
}

void coop_air_search_step(coop_air_search *search, const coop_complex *samples)
{
    const size_t step = (size_t)STEP * search->oversampling,
                 before = (size_t)(KEPT - STEP) * search->oversampling;
    memcpy(search->samples, search->samples + step, before * sizeof *samples);
    memcpy(search->samples + before, samples, step * sizeof *samples);
    search->end += STEP;
    const int64_t last = search->end - 2 * CHIRP - HOP;
    for (int64_t symbol = last - STEP + HOP; symbol <= last; symbol += HOP) {
        if ((double)symbol > search->skip_from && (double)symbol < search->skip_until)
            continue;
        const double energy = energy_at(search, symbol);
        // A signal that sets in at once may have lost the start of its chirp, to a radio's gain
        // control or an overflow. What is left can fall between two windows.
        if (energy > 2 * search->last_energy)
            search_window(search, symbol - HOP / 2);
        search->last_energy = energy;
        if (!is_resting(search, symbol, energy))
            search_window(search, symbol);
    }
}

bool coop_air_search_take(coop_air_search *search, double time, coop_air_candidate *candidate)
{
    if (search->count == 0 || search->candidates[0].track.time > time)
        return false;
    *candidate = search->candidates[0];
    memmove(search->candidates, search->candidates + 1, --search->count * sizeof *candidate);
    return true;
}

void coop_air_search_rest(coop_air_search *search, double time)
{
    const size_t count = (size_t)KEPT * search->oversampling;
    search->busy_until = time;
    search->busy_energy = search->kernels->energy(search->samples, 0, count) * CHIRP / KEPT + 1e-30;
}
