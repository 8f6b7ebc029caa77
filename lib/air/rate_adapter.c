// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/rate_adapter.h"

#include "air/rates.h"

/// In symbol rates: the pulse's 1.35, and a little for the carrier's offset on either side. The
/// filter falls off slowly enough beyond it to pass all the carriers that are searched.
static const double kept_band = 1.6;

coop_status coop_rate_adapter_init(coop_rate_adapter *adapter, const coop_air_config *air,
                                   bool listens, bool transmits, coop_error *error)
{
    coop_rate_adapter *a = adapter;
    const double link_rate = air->symbol_rate * air->samples_per_symbol;
    const double band = kept_band * air->symbol_rate;
    a->ratio = air->sample_rate / link_rate;
    a->shift = (uint32_t)llrint(coop_air_shift(air) * 0x1p32);
    if (a->shift)
        a->centred = coop_pool_take(&a->pool, COOP_RESAMPLER_BLOCK, sizeof *a->centred);
    // The quotient of a rate that was derived from the other may be off by a rounding.
    if (!(fabs(a->ratio - 1) > 1e-12)) {
        a->ratio = 1;
        return coop_pool_status(&a->pool, error);
    }
    if (listens) {
        if (!(a->inward = coop_resampler_create(air->sample_rate, link_rate, band, error)))
            return COOP_FAILED;
        a->delay += coop_resampler_delay(a->inward) / a->ratio;
    }
    if (transmits) {
        if (!(a->outward = coop_resampler_create(link_rate, air->sample_rate, band, error)))
            return COOP_FAILED;
        a->delay += coop_resampler_delay(a->outward);
    }
    a->heard = coop_pool_take(&a->pool, COOP_RESAMPLER_BLOCK, sizeof *a->heard);
    a->made = coop_pool_take(&a->pool, COOP_RESAMPLER_BLOCK, sizeof *a->made);
    a->unwanted = coop_pool_take(&a->pool, COOP_RESAMPLER_BLOCK, sizeof *a->unwanted);
    return coop_pool_status(&a->pool, error);
}

void coop_rate_adapter_release(coop_rate_adapter *adapter)
{
    coop_resampler_destroy(adapter->inward);
    coop_resampler_destroy(adapter->outward);
    coop_pool_release(&adapter->pool);
}

/// Phases are whole numbers that wrap, so they are exact whatever the chunks.
static void mix(const coop_air_kernels *kernels, uint32_t step, uint64_t first,
                const coop_complex *in, coop_complex *out, size_t count)
{
    kernels->rotate(in, (uint32_t)(first * step) * 0x1p-32, step * 0x1p-32, 1, out, count);
}

const coop_complex *coop_rate_adapter_centre(coop_rate_adapter *adapter,
                                             const coop_air_kernels *kernels, uint64_t first,
                                             const coop_complex *samples, size_t count)
{
    if (!adapter->shift || !samples)
        return samples;
    mix(kernels, -adapter->shift, first, samples, adapter->centred, count);
    return adapter->centred;
}

void coop_rate_adapter_shift(const coop_rate_adapter *adapter, const coop_air_kernels *kernels,
                             uint64_t first, coop_complex *samples, size_t count)
{
    if (adapter->shift)
        mix(kernels, adapter->shift, first, samples, samples, count);
}

size_t coop_rate_adapter_turn(const coop_rate_adapter *adapter, size_t count, size_t room)
{
    count = coop_min_size(count, COOP_RESAMPLER_BLOCK);
    if (adapter->ratio == 1)
        return coop_min_size(count, room);
    return adapter->inward ? coop_min_size(count, coop_resampler_needs(adapter->inward, room))
                           : count;
}

size_t coop_rate_adapter_receive(coop_rate_adapter *adapter, const coop_complex *samples,
                                 size_t count, size_t room)
{
    if (!adapter->inward)
        return coop_min_size(room, coop_resampler_needs(adapter->outward, count));
    coop_resampler_push(adapter->inward, samples, count);
    return coop_resampler_pull(adapter->inward, adapter->heard, room);
}

size_t coop_rate_adapter_transmit(coop_rate_adapter *adapter, size_t link_count,
                                  coop_complex *samples, size_t count)
{
    if (!adapter->outward)
        return count;
    // Both resamplers count the same exact times, so what one took the other can give.
    coop_resampler_push(adapter->outward, adapter->made, link_count);
    return coop_resampler_pull(adapter->outward, samples ? samples : adapter->unwanted, count);
}
