// SPDX-License-Identifier: GPL-3.0-or-later
// A block is the unitary inverse DFT of its carriers, after a copy of its last `prefix` samples.
#include "core/support.h"
#include "modem/fft.h"
#include "modem/ofdm_kernels.h"

#include <coop/modem/ofdm.h>

struct coop_ofdm {
    coop_ofdm_format format;
    const coop_ofdm_kernels *kernels;
    coop_fft forward, inverse;
    size_t below, above; ///< carriers at negative frequencies, and the others
    float unitary;
};

coop_status coop_ofdm_check(const coop_ofdm_format *format, coop_error *error)
{
    const int size = format->subcarriers, widest_guard = size / 2 - 2;
    if (size < COOP_OFDM_MIN_SUBCARRIERS || size > COOP_OFDM_MAX_SUBCARRIERS)
        return coop_fail(error, COOP_BAD_PARAMETER, "subcarriers=%d must be from %d to %d", size,
                         COOP_OFDM_MIN_SUBCARRIERS, COOP_OFDM_MAX_SUBCARRIERS);
    if (format->prefix < 0 || format->prefix > size)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "prefix=%d does not fit subcarriers=%d: it must be from 0 to %d",
                         format->prefix, size, size);
    if (format->guard < 0 || format->guard > widest_guard)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "guard=%d does not fit subcarriers=%d: it must be from 0 to %d",
                         format->guard, size, widest_guard);
    return COOP_OK;
}

size_t coop_ofdm_carriers(const coop_ofdm_format *format)
{
    return format->subcarriers - 2 * format->guard - format->null_dc;
}

int coop_ofdm_frequency(const coop_ofdm_format *format, size_t carrier)
{
    const int frequency = (int)carrier + format->guard - format->subcarriers / 2;
    return frequency + (format->null_dc && frequency >= 0);
}

coop_ofdm *coop_ofdm_create(const coop_ofdm_format *format, coop_error *error)
{
    coop_simd simd;
    if (coop_ofdm_check(format, error) != COOP_OK || coop_simd_choose(&simd, error) != COOP_OK)
        return NULL;
    coop_ofdm *ofdm = coop_alloc(1, sizeof *ofdm, error);
    if (!ofdm)
        return NULL;
    ofdm->format = *format;
    ofdm->kernels = COOP_SIMD_SELECT(coop_ofdm_kernels, simd);
    ofdm->below = format->subcarriers / 2 - format->guard;
    ofdm->above = coop_ofdm_carriers(format) - ofdm->below;
    ofdm->unitary = (float)(1 / sqrt(format->subcarriers));
    if (coop_fft_init(&ofdm->forward, format->subcarriers, COOP_FFT_FORWARD, error) == COOP_OK &&
        coop_fft_init(&ofdm->inverse, format->subcarriers, COOP_FFT_INVERSE, error) == COOP_OK)
        return ofdm;
    coop_ofdm_destroy(ofdm);
    return NULL;
}

void coop_ofdm_destroy(coop_ofdm *ofdm)
{
    if (!ofdm)
        return;
    coop_fft_release(&ofdm->forward);
    coop_fft_release(&ofdm->inverse);
    coop_free(ofdm);
}

void coop_ofdm_modulate(coop_ofdm *ofdm, const coop_complex *carriers, float amplitude,
                        coop_complex *samples)
{
    const size_t size = ofdm->format.subcarriers, prefix = ofdm->format.prefix;
    const coop_fft *fft = &ofdm->inverse;
    ofdm->kernels->scale(carriers, ofdm->unitary, fft->in + size - ofdm->below, ofdm->below);
    ofdm->kernels->scale(carriers + ofdm->below, ofdm->unitary, fft->in + ofdm->format.null_dc,
                         ofdm->above);
    coop_fft_run(fft);
    ofdm->kernels->scale(fft->out + size - prefix, amplitude, samples, prefix);
    ofdm->kernels->scale(fft->out, amplitude, samples + prefix, size);
}

void coop_ofdm_demodulate(coop_ofdm *ofdm, const coop_complex *samples, coop_complex *carriers)
{
    const size_t size = ofdm->format.subcarriers;
    const coop_fft *fft = &ofdm->forward;
    ofdm->kernels->scale(samples + ofdm->format.prefix, ofdm->unitary, fft->in, size);
    coop_fft_run(fft);
    ofdm->kernels->scale(fft->out + size - ofdm->below, 1, carriers, ofdm->below);
    ofdm->kernels->scale(fft->out + ofdm->format.null_dc, 1, carriers + ofdm->below, ofdm->above);
}
