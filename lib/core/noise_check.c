// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/noise_check.h"

#include "core/support.h"

#include <complex.h>

enum { MAX_POINTS = 64, ROUNDS = 10, MAX_BLOCKS = 8192 };

/// A setting passes within this factor, 5 dB, of what the samples allow.
static const double tolerance = 3.16;

typedef struct {
    double likely, least, most;
} noise_power;

static double energy(coop_complex x)
{
    return (double)crealf(x) * crealf(x) + (double)cimagf(x) * cimagf(x);
}

static coop_status compare(double snr_db, noise_power noise, double received_power,
                           const char *other_cause, coop_error *finding)
{
    const double assumed = coop_from_db(-snr_db);
    // A loop without a channel is no mistake, unless the stage expects more noise than signal.
    if (!(received_power > 0) || (noise.most < 1e-9 * received_power && assumed <= received_power))
        return COOP_OK;
    if (assumed > tolerance * noise.most)
        return coop_fail(finding, COOP_BAD_PARAMETER,
                         "snr_db=%g, but the noise in its input is that of snr_db=%.0f or more",
                         snr_db, fmin(-coop_to_db(noise.most), 200));
    if (assumed * tolerance < noise.least)
        return coop_fail(finding, COOP_BAD_PARAMETER,
                         "snr_db=%g, but the noise in its input is that of about snr_db=%.0f, "
                         "unless %s",
                         snr_db, -coop_to_db(noise.likely), other_cause);
    return COOP_OK;
}

/// The squared distance to each point, weighted by its probability under a noise power.
static double expected_residual(coop_complex received, coop_complex gain,
                                const coop_complex *points, int point_count, double noise)
{
    double distances[MAX_POINTS], nearest = INFINITY, sum = 0, weights = 0;
    for (int p = 0; p < point_count; p++) {
        distances[p] = energy(received - gain * points[p]);
        nearest = distances[p] < nearest ? distances[p] : nearest;
    }
    for (int p = 0; p < point_count; p++) {
        const double excess = (distances[p] - nearest) / noise;
        const double weight = excess < 10 ? expf((float)-excess) : 0;
        sum += weight * distances[p];
        weights += weight;
    }
    return sum / weights;
}

/// Expectation maximisation, which starts from the distances to the nearest points.
coop_status coop_check_coherent_snr(double snr_db, const coop_complex *received,
                                    const coop_complex *gains, size_t count,
                                    const coop_complex *points, int point_count, double gain_error,
                                    coop_error *finding)
{
    count = coop_min_size(count, COOP_INSPECTED_ITEMS);
    double power = 0, noise = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double residual = 0;
        size_t used = 0;
        power = 0;
        for (size_t i = 0; i < count; i++) {
            // Either is 0 where a symbol was erased or a frame completed.
            if (gains[i] == 0 || received[i] == 0)
                continue;
            residual +=
                expected_residual(received[i], gains[i], points, point_count, noise + 1e-30);
            power += energy(received[i]);
            used++;
        }
        if (2 * used <= count)
            return COOP_OK;
        const double before = noise;
        power /= (double)used;
        noise = residual / (double)used;
        if (!(noise > 1.03 * before))
            break;
    }
    return compare(snr_db, (noise_power){noise, noise - gain_error * power, noise}, power,
                   "the gain input does not belong to these samples", finding);
}

/// Whatever was sent, a block's length differs from the last one's only by noise and by the
/// channel's drift. The mean squared step is the noise power in a strong signal, and falls to 0.43
/// of it in a weak one.
coop_status coop_check_differential_snr(double snr_db, const coop_complex *received, size_t count,
                                        size_t slots, double doppler, coop_error *finding)
{
    const size_t blocks = coop_min_size(count / slots, MAX_BLOCKS);
    double steps = 0, power = 0, previous = 0;
    size_t used = 0;
    for (size_t b = 0; b < blocks; b++) {
        double block_energy = 0;
        for (size_t s = 0; s < slots; s++)
            block_energy += energy(received[b * slots + s]);
        const double length = sqrt(block_energy);
        if (length != 0 && previous != 0) {
            steps += (length - previous) * (length - previous);
            power += block_energy / (double)slots;
            used++;
        }
        previous = length;
    }
    if (2 * used <= blocks)
        return COOP_OK;
    steps /= (double)used;
    power /= (double)used;
    // These samples may all lie in one fade, through which the channel drifts as fast as ever.
    const double drift = isnan(doppler) ? power : fmax(power, 1) * (1 - j0(2 * M_PI * doppler));
    const double noise = steps * (1 + fmin(3 * steps / power, 1.3));
    return compare(snr_db, (noise_power){noise, noise - 4 * drift, noise}, power,
                   "doppler is far too low", finding);
}
