// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "modem/spreading_params.h"

#include <string.h>

static const coop_param params[] = {
    COOP_PARAMS_SPREADING(coop_spreading_config),
    {COOP_FIELD(coop_spreading_config, code), COOP_INT, "0", "Code number",
     "Which code of the family; give each transmitter its own.", .min = 0,
     .max = COOP_MAX_CODES - 1},
    {0},
};

static coop_status resolve(void *config, coop_error *error)
{
    coop_spreading_config *c = config;
    c->chips = coop_resolve_chips(c->codes, c->chips);
    return COOP_OK;
}

const coop_table coop_spreading_table = {sizeof(coop_spreading_config), params, resolve};

/// One bit per chip; the bits past the last chip are 0.
typedef struct {
    uint32_t words[COOP_MAX_CHIPS / 32];
} packed_code;

static int inner_product(const packed_code *a, const packed_code *b, int chips)
{
    int differences = 0;
    for (int w = 0; 32 * w < chips; w++)
        differences += __builtin_popcount(a->words[w] ^ b->words[w]);
    return chips - 2 * differences;
}

/// Of `candidates` random draws, keeps the one whose squared correlations with the earlier codes
/// have the least sum.
static void select_random(const coop_spreading_config *c, size_t number, packed_code *codes)
{
    coop_random random =
        coop_random_start((coop_key){c->code_seed, (uint32_t)number, COOP_RANDOM_GENERAL});
    packed_code drawn = {{0}};
    int least = INT_MAX;
    for (int draw = 0; draw < c->candidates && least > 0; draw++) {
        for (int w = 0, left = c->chips; left > 0; w++, left -= 32)
            drawn.words[w] = coop_random_word(&random) >> (left < 32 ? 32 - left : 0);
        int leakage = 0;
        for (size_t other = 0; other < number && leakage < least; other++) {
            const int product = inner_product(&drawn, &codes[other], c->chips);
            leakage += product * product;
        }
        if (leakage < least) {
            least = leakage;
            codes[number] = drawn;
        }
    }
}

/// Preferred pairs of primitive polynomials; bit i is the coefficient of x^i.
static const unsigned *gold_pair(int chips)
{
    static const unsigned pairs[][2] = {{045, 075},     {0103, 0147},   {0211, 0217},
                                        {01021, 01131}, {02011, 03515}, {04005, 04445}};
    for (size_t i = 0; i < COOP_COUNT(pairs); i++)
        if (pairs[i][0] / (chips + 1U) == 1 && (chips & (chips + 1)) == 0)
            return pairs[i];
    return NULL;
}

/// Adds the maximal-length sequence of `polynomial`, advanced by `shift`.
static void add_m_sequence(unsigned polynomial, int chips, int shift, packed_code *code)
{
    unsigned state = 1;
    for (int i = -shift; i < chips; i++) {
        if (i >= 0)
            code->words[i / 32] ^= (state & 1) << i % 32;
        state <<= 1;
        if (state > (unsigned)chips)
            state ^= polynomial;
    }
}

/// A Gold code is the sum of a preferred pair of m-sequences, one of them shifted by `number`. A
/// Walsh code is a row of the Hadamard matrix, whose entry (r, i) is the parity of r & i.
static void make_code(const coop_spreading_config *c, size_t number, packed_code *codes)
{
    packed_code *code = &codes[number];
    memset(code, 0, sizeof *code);
    if (c->codes == COOP_CODES_RANDOM) {
        select_random(c, number, codes);
    } else if (c->codes == COOP_CODES_GOLD) {
        add_m_sequence(gold_pair(c->chips)[0], c->chips, 0, code);
        add_m_sequence(gold_pair(c->chips)[1], c->chips, (int)number, code);
    } else {
        // The constant row spreads nothing, so it comes last.
        for (unsigned i = 0; i < (unsigned)c->chips; i++)
            code->words[i / 32] |= (uint32_t)__builtin_parity(i & (number + 1)) << i % 32;
    }
}

static coop_status make_family(coop_spreading_config *c, size_t count, packed_code *codes,
                               coop_error *error)
{
    if (coop_config_resolve(&coop_spreading_table, c, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    if (count > COOP_MAX_CODES)
        return coop_fail(error, COOP_BAD_PARAMETER, "a family has at most %d codes, not %zu",
                         COOP_MAX_CODES, count);
    if (c->codes == COOP_CODES_GOLD && !gold_pair(c->chips))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "chips=%d is not allowed with codes=gold: it must be 31, 63, 127, 511, "
                         "1023 or 2047",
                         c->chips);
    if (c->codes == COOP_CODES_WALSH && (c->chips & (c->chips - 1)))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "chips=%d is not allowed with codes=walsh: it must be a power of 2",
                         c->chips);
    if (count > (size_t)c->chips)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "chips=%d is not allowed with %zu codes in use: it must be at least %zu",
                         c->chips, count, count);
    for (size_t number = 0; number < count; number++)
        make_code(c, number, codes);
    return COOP_OK;
}

coop_status coop_spreading_codes(const coop_spreading_config *config, size_t count, float *chips,
                                 coop_error *error)
{
    coop_spreading_config c = *config;
    packed_code codes[COOP_MAX_CODES] = {0};
    if (make_family(&c, count, codes, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    const float amplitude = (float)(1 / sqrt(c.chips));
    for (size_t number = 0; number < count; number++)
        for (int i = 0; i < c.chips; i++)
            *chips++ = codes[number].words[i / 32] >> i % 32 & 1 ? -amplitude : amplitude;
    return COOP_OK;
}

coop_status coop_spreading_correlations(const coop_spreading_config *config, size_t count,
                                        double *correlations, coop_error *error)
{
    coop_spreading_config c = *config;
    packed_code codes[COOP_MAX_CODES] = {0};
    if (make_family(&c, count, codes, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            *correlations++ = (double)inner_product(&codes[i], &codes[j], c.chips) / c.chips;
    return COOP_OK;
}
