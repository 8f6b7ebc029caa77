// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/format.h"

#include "core/support.h"

enum { CHECKED_BYTES = COOP_BURST_HEADER_BYTES - 2, SCRAMBLER_PERIOD = 32767 };

_Static_assert(COOP_AIR_PREAMBLE + COOP_AIR_HEADER_SYMBOLS == COOP_BURST_HEAD, "the head's parts");

static void put16(uint8_t *bytes, uint32_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static uint16_t get16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

void coop_burst_header_pack(const coop_burst_header *header, uint8_t *bytes)
{
    bytes[0] = (uint8_t)(COOP_AIR_VERSION | header->scheme << 4);
    bytes[1] = (uint8_t)((header->sender & 15) | (header->hop & 3) << 4 | header->pilots << 6 |
                         header->end << 7);
    put16(bytes + 2, header->session);
    put16(bytes + 4, header->sequence);
    put16(bytes + 6, header->sequence >> 16);
    put16(bytes + 8, header->length);
    put16(bytes + 10, header->symbols);
    put16(bytes + 12, header->report);
    put16(bytes + CHECKED_BYTES, coop_crc32(0, bytes, CHECKED_BYTES));
}

bool coop_burst_header_parse(const uint8_t *bytes, coop_burst_header *header)
{
    if (get16(bytes + CHECKED_BYTES) != (uint16_t)coop_crc32(0, bytes, CHECKED_BYTES) ||
        (bytes[0] & 15) != COOP_AIR_VERSION)
        return false;
    *header = (coop_burst_header){.scheme = bytes[0] >> 4,
                                  .sender = bytes[1] & 15,
                                  .hop = bytes[1] >> 4 & 3,
                                  .pilots = bytes[1] >> 6 & 1,
                                  .end = bytes[1] >> 7,
                                  .session = get16(bytes + 2),
                                  .sequence = get16(bytes + 4) | (uint32_t)get16(bytes + 6) << 16,
                                  .length = get16(bytes + 8),
                                  .symbols = get16(bytes + 10),
                                  .report = get16(bytes + 12)};
    return true;
}

size_t coop_burst_length(const coop_burst_header *header)
{
    return COOP_BURST_HEAD + (size_t)header->symbols +
           (header->pilots ? coop_air_pilot_count(header->symbols) : 0);
}

void coop_burst_scramble(uint8_t *bits, size_t count, uint32_t key)
{
    // s[n + 15] = s[n] + s[n + 1], which gives eight new bits at a time.
    unsigned state = 1 + (unsigned)((key + UINT64_C(1)) * 7919 % SCRAMBLER_PERIOD);
    for (size_t i = 0; i < count; i += 8) {
        for (size_t j = 0; j < coop_min_size(8, count - i); j++)
            bits[i + j] ^= state >> j & 1;
        state = state >> 8 | ((state ^ state >> 1) & 255) << 7;
    }
}

double coop_air_pulse(double time)
{
    const double b = COOP_AIR_ROLL_OFF;
    // Both 0/0 points are smooth, so a step aside gives their value.
    const double t = fabs(time) + (fabs(time) < 1e-7 || fabs(4 * b * fabs(time) - 1) < 1e-7) * 1e-6;
    return (sin(M_PI * t * (1 - b)) + 4 * b * t * cos(M_PI * t * (1 + b))) /
           (M_PI * t * (1 - 16 * b * b * t * t));
}

coop_status coop_air_format_init(coop_air_format *format, int samples_per_symbol,
                                 size_t max_symbols, coop_error *error)
{
    enum { LONGEST = 1 << 20 };
    if (samples_per_symbol < 2 || samples_per_symbol > COOP_BURST_MAX_OVERSAMPLING)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "samples_per_symbol=%d is not allowed: it must be in [2, %d]",
                         samples_per_symbol, COOP_BURST_MAX_OVERSAMPLING);
    if (max_symbols < COOP_BURST_HEAD || max_symbols > LONGEST)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "max_symbols=%zu is not allowed: it must be in [%d, %d]", max_symbols,
                         COOP_BURST_HEAD, LONGEST);
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    format->kernels = COOP_SIMD_SELECT(coop_air_kernels, simd);
    for (int n = 0; n < COOP_AIR_CHIRP; n++) {
        const double from_middle = n - (COOP_AIR_CHIRP - 1) / 2.0;
        const coop_complex up = cexp(I * M_PI * COOP_AIR_SWEEP * from_middle * from_middle);
        format->preamble[n] = up;
        format->preamble[COOP_AIR_CHIRP + n] = conjf(up);
    }
    uint8_t bits[sizeof format->signs] = {0};
    coop_burst_scramble(bits, sizeof bits, 0);
    for (size_t i = 0; i < sizeof bits; i++)
        format->signs[i] = bits[i] ? -1 : 1;
    return coop_trellis_init(&format->trellis, 023, 035, error);
}

void coop_air_head(const coop_air_format *format, const coop_burst_header *header,
                   coop_complex *symbols)
{
    enum { BITS = 8 * COOP_BURST_HEADER_BYTES };
    uint8_t bytes[COOP_BURST_HEADER_BYTES];
    uint8_t bits[COOP_AIR_HEADER_STEPS], parity[COOP_AIR_HEADER_STEPS];
    coop_burst_header_pack(header, bytes);
    for (int i = 0; i < BITS; i++)
        bits[i] = bytes[i / 8] >> i % 8 & 1;
    const unsigned state = coop_trellis_encode(&format->trellis, bits, parity, BITS);
    coop_trellis_terminate(&format->trellis, state, bits + BITS, parity + BITS);
    for (int i = 0; i < COOP_AIR_PREAMBLE; i++)
        symbols[i] = format->preamble[i];
    for (int step = 0; step < COOP_AIR_HEADER_STEPS; step++) {
        for (int copy = 0; copy < 3; copy++) {
            const int place = coop_air_header_place(step, copy);
            const int bit = (copy ? parity : bits)[step] & 1;
            symbols[COOP_AIR_PREAMBLE + place] = (float)(format->signs[place] * (2 * bit - 1));
        }
    }
}
