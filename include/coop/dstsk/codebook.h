// SPDX-License-Identifier: GPL-3.0-or-later
// The codewords of DPSK and DSTSK, their file, and the search for good ones. A codeword is a PSK
// symbol times one of Q dispersion matrices (22), and it multiplies the block sent before it (23).
// A set is judged by its least determinant, after (29), or by the pairwise bound (28). Equation
// numbers are those of the paper in coop/dstsk.h.
#pragma once

#include <coop/dstsk/config.h>

#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wreturn-type-c-linkage" // std::complex has the layout of C's
#endif

COOP_BEGIN_DECLS

enum {
    COOP_DSTSK_MAX_DISPERSIONS = 16,
    COOP_DSTSK_MAX_CODEWORDS = 1 << COOP_DSTSK_MAX_USERS,
    COOP_DSTSK_FILE_VERSION = 1
};

/// Each codeword is a PSK symbol times a unitary matrix. Its label is the matrix's number above
/// the symbol's Gray code, and is sent highest bit first. It owns nothing, and can be copied.
typedef struct {
    int slots;       ///< T: 1 for DPSK, whose one matrix is 1, and 2 for DSTSK
    int dispersions; ///< Q
    int psk;         ///< L
    coop_complex matrix[COOP_DSTSK_MAX_DISPERSIONS][4]; ///< row by row
} coop_dstsk_codebook;

// A function that returns a codebook returns one with 0 slots on failure.

/// Differential PSK with `psk` phases.
coop_dstsk_codebook coop_dstsk_codebook_dpsk(int psk, coop_error *error);

/// What an array sends. It reads users, relays, matrices, dispersions and matrix_file.
coop_dstsk_codebook coop_dstsk_codebook_of_array(const coop_dstsk_config *config,
                                                 coop_error *error);

/// Reads a matrix file; docs/dstsk.md gives the format.
coop_dstsk_codebook coop_dstsk_codebook_load(const char *path, coop_error *error);

/// The same from text. Messages call it `name`.
coop_dstsk_codebook coop_dstsk_codebook_parse(const char *text, const char *name,
                                              coop_error *error);

/// Refuses wrong sizes, matrices that are not unitary, and codewords that are equal.
coop_status coop_dstsk_codebook_check(const coop_dstsk_codebook *book, coop_error *error);

// The functions below take a codebook that passes the check.

/// Bits per codeword.
int coop_dstsk_codebook_bits(const coop_dstsk_codebook *book);

/// Writes slots x slots entries, row by row.
void coop_dstsk_codeword(const coop_dstsk_codebook *book, unsigned label, coop_complex *entries);

/// The least |det(X - X')| of two codewords, which is what Table II lists.
double coop_dstsk_min_determinant(const coop_dstsk_codebook *book);

/// The union bound on the bit error rate from (28), with Es/4N0 at an eighth of the SNR.
double coop_dstsk_label_bound(const coop_dstsk_codebook *book, int antennas, double snr_db);

/// Encodes `blocks` labels differentially, and writes one column of each block after one column of
/// the identity: slots x (blocks + 1) samples. All columns together have power 1 per slot.
void coop_dstsk_modulate(const coop_dstsk_codebook *book, int column, const uint8_t *bits,
                         size_t blocks, coop_complex *out);

typedef enum { COOP_DSTSK_BY_DETERMINANT, COOP_DSTSK_BY_BOUND } coop_dstsk_criterion;

typedef struct {
    int criterion; ///< a coop_dstsk_criterion
    int dispersions;
    int psk;
    int antennas;
    double snr_db;
    int starts;
    double stop_at;
    uint64_t seed;
} coop_dstsk_search_config;

extern const coop_table coop_dstsk_search_table;

/// The best set that a quasi-Newton descent finds from random starts.
coop_dstsk_codebook coop_dstsk_search(const coop_dstsk_search_config *config, coop_error *error);

COOP_END_DECLS

#ifdef __clang__
#pragma clang diagnostic pop
#endif
