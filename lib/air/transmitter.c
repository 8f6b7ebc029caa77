// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/format.h"
#include "core/support.h"

#include <string.h>

enum {
    SPAN = COOP_BURST_PULSE_SPAN,
    TAPS = 2 * SPAN,
    PHASES = 512,
    PIECE = COOP_AIR_PIECE,
    /// Zeros around the symbols: the pulse's tails, and the rest of the last piece.
    PADDING = PIECE + 4 * SPAN
};

struct coop_burst_transmitter {
    coop_air_format format;
    coop_pool pool;
    int oversampling;
    size_t max_symbols;
    coop_complex *padded, *samples;
    /// pulses[p][j] weighs symbol j - (SPAN - 1) at p / PHASES of a symbol after symbol 0.
    float pulses[PHASES + 1][TAPS];
};

static size_t symbols_spanned(size_t count, double clock)
{
    return (size_t)ceil((double)count * (1 + clock)) + TAPS;
}

coop_burst_transmitter *coop_burst_transmitter_create(int samples_per_symbol, size_t max_symbols,
                                                      coop_error *error)
{
    coop_burst_transmitter *tx = coop_alloc(1, sizeof *tx, error);
    if (!tx)
        return NULL;
    if (coop_air_format_init(&tx->format, samples_per_symbol, max_symbols, error) == COOP_OK) {
        tx->oversampling = samples_per_symbol;
        tx->max_symbols = max_symbols;
        for (int p = 0; p <= PHASES; p++)
            for (int j = 0; j < TAPS; j++)
                tx->pulses[p][j] = (float)coop_air_pulse((double)p / PHASES - (j - (SPAN - 1)));
        tx->padded = coop_pool_take(&tx->pool, max_symbols + 2 * PADDING, sizeof(coop_complex));
        tx->samples = coop_pool_take(&tx->pool, symbols_spanned(max_symbols, 1e-3) + PIECE,
                                     samples_per_symbol * sizeof(coop_complex));
        if (coop_pool_status(&tx->pool, error) == COOP_OK)
            return tx;
    }
    coop_burst_transmitter_destroy(tx);
    return NULL;
}

void coop_burst_transmitter_destroy(coop_burst_transmitter *transmitter)
{
    if (transmitter)
        coop_pool_release(&transmitter->pool);
    coop_free(transmitter);
}

void coop_burst_build(const coop_burst_transmitter *transmitter, const coop_burst_header *header,
                      const coop_complex *payload, coop_complex *symbols)
{
    coop_air_head(&transmitter->format, header, symbols);
    coop_complex *next = symbols + COOP_BURST_HEAD;
    const int8_t *pilot = transmitter->format.signs + COOP_AIR_HEADER_SYMBOLS;
    const size_t run = header->pilots ? COOP_AIR_PILOT_SPACING - 1 : header->symbols;
    if (header->pilots)
        *next++ = (float)*pilot++;
    for (size_t i = 0; i < header->symbols; i += run) {
        const size_t count = coop_min_size(run, header->symbols - i);
        memcpy(next, payload + i, count * sizeof *next);
        next += count;
        if (header->pilots)
            *next++ = (float)*pilot++;
    }
}

coop_waveform coop_burst_shape(coop_burst_transmitter *transmitter, const coop_complex *symbols,
                               size_t count, const coop_burst_timing *timing, float amplitude)
{
    coop_burst_transmitter *tx = transmitter;
    const int sps = tx->oversampling;
    count = coop_min_size(count, tx->max_symbols);
    memcpy(tx->padded + PADDING, symbols, count * sizeof *symbols);
    memset(tx->padded + PADDING + count, 0, PADDING * sizeof *symbols);

    const double clock = fmin(fmax(timing->clock, -1e-3), 1e-3);
    const double first = floor(timing->time) - SPAN * sps, start = timing->time - first;
    const size_t rows = symbols_spanned(count, clock);
    int offsets[TAPS];
    for (int j = 0; j < TAPS; j++)
        offsets[j] = j - (SPAN - 1);
    // Within a piece the clock drifts too little to matter, so each phase is a fixed filter.
    for (size_t row = 0; row < rows; row += PIECE) {
        for (int p = 0; p < sps; p++) {
            const double middle = ((double)row + PIECE / 2.0) * sps + p;
            const double at = (middle - start) / (sps * (1 + clock)) - PIECE / 2.0;
            const double whole = floor(at);
            coop_complex piece[PIECE];
            tx->format.kernels->filter(tx->padded + PADDING + (ptrdiff_t)whole, offsets,
                                       tx->pulses[lrint((at - whole) * PHASES)], TAPS, piece,
                                       PIECE);
            for (int k = 0; k < PIECE; k++)
                tx->samples[(row + k) * sps + p] = piece[k];
        }
    }
    tx->format.kernels->rotate(tx->samples, timing->phase - timing->carrier * start,
                               timing->carrier, amplitude, tx->samples, rows * sps);
    return (coop_waveform){tx->samples, rows * sps, (int64_t)first};
}
