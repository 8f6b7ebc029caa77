// SPDX-License-Identifier: GPL-3.0-or-later
// Between a device's samples and the link's, of which there are samples_per_symbol to a symbol.
// A turn is coop_rate_adapter_receive, the node's work on `heard` and `made`, and then _transmit.
#pragma once

#include "air/kernels.h"
#include "core/support.h"

#include <coop/air/node.h>
#include <coop/modem/resampler.h>

/// Starts zeroed.
typedef struct {
    double ratio;          ///< device samples to a link sample; at exactly 1 nothing is resampled
    double delay;          ///< of both directions together, in link samples
    uint32_t shift;        ///< where the signal lies, in 2^-32 cycles per device sample
    coop_complex *centred; ///< device samples, if there is a shift
    coop_resampler *inward, *outward;
    coop_complex *heard, *made; ///< link samples
    coop_complex *unwanted;
    coop_pool pool;
} coop_rate_adapter;

coop_status coop_rate_adapter_init(coop_rate_adapter *adapter, const coop_air_config *air,
                                   bool listens, bool transmits, coop_error *error);
void coop_rate_adapter_release(coop_rate_adapter *adapter);

/// Moves the signal to the centre of at most COOP_RESAMPLER_BLOCK samples, of which the first is
/// the device's number `first`. Without a shift it returns them as they are.
const coop_complex *coop_rate_adapter_centre(coop_rate_adapter *adapter,
                                             const coop_air_kernels *kernels, uint64_t first,
                                             const coop_complex *samples, size_t count);

/// The reverse, in place.
void coop_rate_adapter_shift(const coop_rate_adapter *adapter, const coop_air_kernels *kernels,
                             uint64_t first, coop_complex *samples, size_t count);

/// How many of `count` device samples a turn takes, to bring at most `room` link samples. That is
/// at most COOP_RESAMPLER_BLOCK.
size_t coop_rate_adapter_turn(const coop_rate_adapter *adapter, size_t count, size_t room);

/// Takes those, and returns how many link samples they bring.
size_t coop_rate_adapter_receive(coop_rate_adapter *adapter, const coop_complex *samples,
                                 size_t count, size_t room);

/// Takes as many link samples from `made`, and returns how many of the `count` it has written.
size_t coop_rate_adapter_transmit(coop_rate_adapter *adapter, size_t link_count,
                                  coop_complex *samples, size_t count);
