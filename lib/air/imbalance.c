// SPDX-License-Identifier: GPL-3.0-or-later
// The transmitter's image is the symbols' conjugate, and travels with them. The receiver's is the
// samples' conjugate, and so lies on the opposite carrier. Neither correlates with a signal that
// has no image, unless that signal is real and stands still.
#include "air/imbalance.h"

enum { HEAD = COOP_BURST_HEAD, RUN = 64 };

/// Below this SNR, the images of any usable mixer are lost in the noise.
static const double lowest_snr = 5;

typedef struct {
    coop_complex receiver, transmitter;
    bool is_certain; ///< no data looks this much like them
} images;

/// An estimate from `count` symbols has a variance of about 1 / (4 count).
static bool stands_out(double power, size_t count)
{
    return power * (double)count > 2.5;
}

/// The correlation of two of the payload's arrays over its data alone.
static double _Complex over_data(const coop_air_payload *p, const coop_complex *a,
                                 const coop_complex *b)
{
    double _Complex sum = p->format->kernels->correlate(a, b, p->count);
    for (size_t i = 0; i < p->pilots; i++)
        sum -= conjf(a[coop_air_pilot_place(p, i)]) * b[coop_air_pilot_place(p, i)];
    return sum;
}

/// For a payload that fills both axes. With little carrier the two images are alike, so they are
/// fitted together. Writes the transmitter's to `own`.
static images fit_both(const coop_air_payload *p, const coop_complex *mirror, coop_complex *own)
{
    for (size_t k = 0; k < p->count; k++)
        own[k] = conjf(p->symbols[k]) *
                 (p->gains[k] * p->gains[k] / (coop_air_power(p->gains[k]) + 1e-9F));
    const double power = creal(over_data(p, p->symbols, p->symbols)) + 1e-9;
    const double ridge = 0.02, a = 1 + creal(over_data(p, mirror, mirror)) / power + ridge,
                 d = 2 + ridge;
    const double _Complex b = 2 * over_data(p, mirror, own) / power,
                          first = over_data(p, mirror, p->symbols) / power,
                          second = over_data(p, own, p->symbols) / power;
    const double determinant = fmax(a * d - creal(b * conj(b)), ridge);
    images found = {(d * first - b * second) / determinant,
                    (a * second - conj(b) * first) / determinant};
    const double explained =
        creal(conj(found.receiver) * first + conj(found.transmitter) * second) / 2;
    found.is_certain = stands_out(explained / 4, p->count);
    return stands_out(explained, p->count) ? found : (images){0};
}

/// For any other burst. It may be real, so its square has to turn several times for this to work,
/// and a taper hides the part of a turn that is left.
static images fit_receivers(const coop_air_kernels *kernels, const coop_complex *burst,
                            const coop_complex *mirror, size_t length)
{
    double _Complex sum = 0;
    double power = 1e-9;
    for (size_t i = 0; i + RUN <= length; i += RUN) {
        const double place = ((double)i + RUN / 2.0) / (double)length, taper = place * (1 - place);
        sum += taper * kernels->correlate(mirror + i, burst + i, RUN);
        power += taper * (kernels->energy(burst + i, 0, RUN) + kernels->energy(mirror + i, 0, RUN));
    }
    const coop_complex image = sum / power;
    return (images){stands_out(coop_air_power(image), length) ? image : 0};
}

static void subtract(coop_complex *from, coop_complex share, const coop_complex *image,
                     size_t count)
{
    for (size_t k = 0; k < count; k++)
        from[k] -= share * image[k];
}

/// The share of a head's energy that is not its symbols.
static double misfit(const coop_air_kernels *kernels, const coop_complex *known,
                     const coop_complex *heard)
{
    enum { BLOCK = 32 };
    double fit = 0, energy = 1e-9;
    for (int i = 0; i + BLOCK <= HEAD; i += BLOCK) {
        fit += coop_air_power(kernels->correlate(known + i, heard + i, BLOCK)) / BLOCK;
        energy += kernels->energy(heard + i, 0, BLOCK);
    }
    return 1 - fit / energy;
}

double coop_air_remove_images(const coop_air_listener *listener, coop_air_arrival *arrival,
                              coop_complex *burst, coop_air_payload *payload)
{
    const coop_air_format *format = &listener->format;
    const coop_air_quality before = arrival->quality;
    if (before.signal < lowest_snr * before.noise || payload->count == 0)
        return 0;
    const size_t length = HEAD + payload->count;
    const bool is_round = payload->alphabet && payload->alphabet->imaginary[1] > 0;
    if (!is_round && 2 * fabs(arrival->track.carrier) * (double)length < 3)
        return 0;
    coop_complex *mirror = payload->spare[0], *own = payload->spare[1];
    coop_air_track opposite = arrival->track;
    opposite.inverted = !opposite.inverted;
    opposite.image = conj(opposite.image);
    coop_air_equaliser_read(&arrival->equaliser, &listener->front, &opposite, mirror, length);
    format->kernels->rotate(mirror, 0, 0, (float)(1 / sqrt(before.noise)), mirror, length);

    const images found = is_round ? fit_both(payload, mirror + HEAD, own)
                                  : fit_receivers(format->kernels, burst, mirror, length);
    const double power = coop_air_power(found.receiver) + coop_air_power(found.transmitter);
    if (!(power > 0 && power < 0.25))
        return 0;
    coop_complex known[HEAD];
    coop_air_head(format, &arrival->header, known);
    const double misfit_before = misfit(format->kernels, known, burst);
    // The head's own phase is 0, so the transmitter's image is its plain conjugate.
    for (int k = 0; k < HEAD; k++)
        burst[k] -= found.receiver * mirror[k] + found.transmitter * conjf(burst[k]);
    // Data can happen to look like an image. Known symbols cannot, but there the two may cancel.
    if (!found.is_certain && misfit(format->kernels, known, burst) >= misfit_before)
        return 0;
    const coop_air_quality after = coop_air_measure(format, known, burst);
    subtract(payload->symbols, found.receiver, mirror + HEAD, payload->count);
    if (is_round)
        subtract(payload->symbols, found.transmitter, own, payload->count);
    coop_air_scale(payload, after.noise);
    arrival->quality = (coop_air_quality){after.signal * before.noise, after.noise * before.noise,
                                          after.radial_noise * before.noise, after.doppler};
    arrival->image += found.receiver;
    return power;
}
