// SPDX-License-Identifier: GPL-3.0-or-later
// Convolutional and turbo codes, interleavers and a checksum. Bits are bytes of which the
// lowest bit counts, and an LLR is ln P(1)/P(0).
//
// Every decoder runs the forward-backward (BCJR) recursions on many windows of a frame at once, one
// in each vector lane. coop_bcjr joins its windows exactly. The turbo decoder overlaps them, and
// starts each from the metrics of the last iteration.
#pragma once

#include <coop/core.h>

COOP_BEGIN_DECLS

enum { COOP_TRELLIS_MAX_MEMORY = 4, COOP_FEC_MAX_LENGTH = 1 << 24, COOP_CRC_BITS = 32 };

/// A recursive code: parity = input * feedforward / feedback. It owns nothing, and can be copied.
typedef struct {
    int memory; ///< there are 2^memory states
    unsigned feedback, feedforward;
    /// The next state above eight parity bits: the part due to eight inputs, and to the state.
    uint16_t from_byte[256], from_state[1 << COOP_TRELLIS_MAX_MEMORY];
} coop_trellis;

/// Bit i of a polynomial is its coefficient of D^i. RSC (1, 5/7) has feedback 07 and feedforward
/// 05; the accumulator 1/(1 + D) has 03 and 01.
coop_status coop_trellis_init(coop_trellis *trellis, unsigned feedback, unsigned feedforward,
                              coop_error *error);

/// Encodes from state 0, and returns the last state. `parity` may be `bits`.
unsigned coop_trellis_encode(const coop_trellis *trellis, const uint8_t *bits, uint8_t *parity,
                             size_t count);

/// Writes the `memory` inputs that lead from `state` to state 0, and their parity bits.
void coop_trellis_terminate(const coop_trellis *trellis, unsigned state, uint8_t *bits,
                            uint8_t *parity);

/// The exact MAP soft-in soft-out decoder of one trellis.
typedef struct coop_bcjr coop_bcjr;

/// Soft inputs are limited to this magnitude, and NaN counts as 0. So are soft outputs.
#define COOP_BCJR_MAX_LLR 30.0F

/// `steps` includes the tail of a terminated code.
coop_bcjr *coop_bcjr_create(const coop_trellis *trellis, size_t steps, bool terminated,
                            coop_error *error);
void coop_bcjr_destroy(coop_bcjr *bcjr);

/// Each array has `steps` LLRs. `input` is all that is known of the encoder's input: systematic
/// plus a priori. An a posteriori LLR is input + input_extrinsic. A NULL input is all zeros, a NULL
/// output is skipped, and outputs may overwrite inputs. Nothing is kept between calls.
void coop_bcjr_decode(coop_bcjr *bcjr, const float *input, const float *parity,
                      float *input_extrinsic, float *parity_extrinsic);

typedef enum {
    COOP_INTERLEAVER_RANDOM,
    COOP_INTERLEAVER_ODD_EVEN, ///< random, but even positions stay even
    COOP_INTERLEAVER_S_RANDOM, ///< odd-even, and neighbours end up far apart
    /// S-random, and moves the 32 windows of a frame in step, which a vector decoder does quickly
    COOP_INTERLEAVER_CONTENTION_FREE
} coop_interleaver_kind;

typedef struct coop_interleaver coop_interleaver;

/// The same arguments always give the same permutation.
coop_interleaver *coop_interleaver_create(coop_interleaver_kind kind, size_t length, uint64_t seed,
                                          uint32_t stream, coop_error *error);
void coop_interleaver_destroy(coop_interleaver *interleaver);

/// Interleaving is out[i] = in[order[i]].
const uint32_t *coop_interleaver_order(const coop_interleaver *interleaver);

// `in` and `out` must not overlap.
void coop_interleave_bits(const coop_interleaver *interleaver, const uint8_t *in, uint8_t *out);
void coop_deinterleave_bits(const coop_interleaver *interleaver, const uint8_t *in, uint8_t *out);
void coop_interleave_llrs(const coop_interleaver *interleaver, const float *in, float *out);
void coop_deinterleave_llrs(const coop_interleaver *interleaver, const float *in, float *out);

/// Two equal recursive codes of 8 or 16 states, punctured to rate 1/2. A codeword has one pair
/// (parity, data) per data bit: at even positions the parity is the first code's, at odd ones that
/// of the second, de-interleaved. Termination adds the first code's tail, then the second's.
typedef struct {
    coop_trellis trellis;
    size_t bits;
    bool terminated;
    coop_interleaver_kind interleaver;
    uint64_t interleaver_seed;
} coop_turbo_code;

/// The pairs in a codeword, tails included.
size_t coop_turbo_pairs(const coop_turbo_code *code);

typedef struct coop_turbo_encoder coop_turbo_encoder;

coop_turbo_encoder *coop_turbo_encoder_create(const coop_turbo_code *code, coop_error *error);
void coop_turbo_encoder_destroy(coop_turbo_encoder *encoder);
/// Writes 2 * coop_turbo_pairs bits.
void coop_turbo_encode(coop_turbo_encoder *encoder, const uint8_t *bits, uint8_t *codeword);

typedef enum {
    COOP_TURBO_MAP,            ///< on probabilities, in floats
    COOP_TURBO_APPROX_LOG_MAP, ///< in 16 bits, with a table of eight corrections
    COOP_TURBO_MAX_LOG,        ///< in 16 bits, with scaled extrinsic values
    COOP_TURBO_MAX_LOG_8BIT    ///< the same in 8 bits
} coop_turbo_algorithm;

typedef struct {
    coop_turbo_algorithm algorithm;
    int iterations;
    bool early_stop;        ///< ends after the first iteration that leaves it `sure`
    double extrinsic_scale; ///< for max-log, in (0, 1]; rounded to a multiple of 1/32
} coop_turbo_options;

typedef struct {
    int iterations;
    bool sure; ///< every a posteriori LLR is beyond COOP_TURBO_SURE_LLR
} coop_turbo_outcome;

#define COOP_TURBO_SURE_LLR 12.0F

typedef struct coop_turbo_decoder coop_turbo_decoder;

coop_turbo_decoder *coop_turbo_decoder_create(const coop_turbo_code *code,
                                              const coop_turbo_options *options, coop_error *error);
void coop_turbo_decoder_destroy(coop_turbo_decoder *decoder);

/// `codeword` holds LLRs; NaN counts as 0. `llrs`, the a posteriori LLRs of the bits, may be NULL.
/// Nothing is kept between calls.
coop_turbo_outcome coop_turbo_decode(coop_turbo_decoder *decoder, const float *codeword,
                                     uint8_t *bits, float *llrs);

/// The CRC-32 of zlib and Ethernet. `crc` is 0, or the result for the bytes that came before.
uint32_t coop_crc32(uint32_t crc, const uint8_t *bytes, size_t count);

/// The same over any number of bits; those of a byte go lowest first.
uint32_t coop_crc32_bits(uint32_t crc, const uint8_t *bits, size_t count);

/// Writes the CRC of `count` bits after them, as COOP_CRC_BITS more.
void coop_crc32_append(uint8_t *bits, size_t count);

/// Whether `count` bits are followed by their CRC.
bool coop_crc32_matches(const uint8_t *bits, size_t count);

COOP_END_DECLS
