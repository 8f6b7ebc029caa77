// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops of JBD. Lanes are subcarriers, and a loop walks through the frame's blocks.
//
// A receiver sees y = D(s) mu + noise for each user, where s is that user's group of blocks. JBD's
// relays all conjugate, so its receiver works on the conjugate of what arrives.
#pragma once

#include "core/dispatch.h"
#include "jbd/model.h"

enum { COOP_JBD_TILE = 16, COOP_JBD_MAX_TERMS = COOP_JBD_MAX_DRIFT + 1 };

/// `rows` complex values per carrier. A tile of carriers keeps its rows together, each as real
/// parts and then imaginary parts.
typedef struct {
    float *tiles;
    size_t rows;
} coop_jbd_grid;

typedef struct {
    int code, psk;
    bool pilot;
    size_t carriers, groups;
} coop_jbd_layout;

/// What sets one user's frames apart.
typedef struct {
    uint8_t *flips;   ///< one per bit
    float *reference; ///< +-1 per carrier, in whole tiles
} coop_jbd_signature;

/// The channel from one user: row (term T + branch) of `gains` multiplies one polynomial in time.
typedef struct {
    coop_jbd_grid gains;
    int terms;
    float (*polynomials)[COOP_JBD_MAX_TERMS]; ///< per group; orthogonal, each of mean square 1
} coop_jbd_path;

typedef struct {
    void (*put_row)(const coop_complex *in, size_t carriers, bool conjugate, coop_jbd_grid grid,
                    size_t row);
    void (*get_row)(coop_jbd_grid grid, size_t row, bool conjugate, coop_complex *out,
                    size_t carriers);
    /// Bits to what a user sends on each carrier.
    void (*encode)(const coop_jbd_layout *layout, const coop_jbd_signature *signature,
                   const uint8_t *bits, coop_jbd_grid sent);
    /// Slices symbols to bits.
    void (*decide)(const coop_jbd_layout *layout, const coop_jbd_signature *signature,
                   coop_jbd_grid symbols, uint8_t *bits);
    /// One block and its new prefix, times `factor`; conjugated and reversed in time if `mirror`.
    void (*forward)(const coop_complex *body, size_t size, size_t prefix, float factor, bool mirror,
                    coop_complex *out);
    float (*energy)(const float *values, size_t count);
} coop_jbd_frame_kernels;

typedef struct {
    /// (5) to (8)
    void (*estimate_magnitude)(const coop_jbd_layout *layout, coop_jbd_grid received,
                               coop_jbd_grid sent, coop_jbd_grid gains);
    /// Least squares over the first `groups`, which is (17).
    void (*estimate_mean)(const coop_jbd_layout *layout, size_t groups, coop_jbd_grid received,
                          coop_jbd_grid sent, coop_jbd_grid gains);
    /// rest = received - D(sent) path
    void (*cancel)(const coop_jbd_layout *layout, coop_jbd_grid received, coop_jbd_grid sent,
                   const coop_jbd_path *path, coop_jbd_grid rest);
    /// Moves each carrier's gains to their least-squares value, given what `cancel` left, and
    /// writes 1 / their variance. `directed` also decides and removes the other user's symbols.
    /// No disturbance counts as weaker than `least_power`.
    void (*refine)(const coop_jbd_layout *layout, coop_jbd_grid rest, coop_jbd_grid sent,
                   bool directed, float least_power, const coop_jbd_path *path, float *weights);
} coop_jbd_path_kernels;

/// An average over the other blocks of a frame, in which each further block counts `keep` as much.
typedef struct {
    float keep;
    float *shares;         ///< per block: 1 / the sum of those weights
    coop_jbd_grid scratch; ///< two rows per block, for one tile
} coop_jbd_window;

/// Each writes the symbols of all groups but the first; at their true size if `scaled`.
typedef struct {
    /// (12) and (19) when `keep` is 0. Otherwise decisions carry that share of the reference on.
    void (*differential)(const coop_jbd_layout *layout, coop_jbd_grid rest, float keep, bool scaled,
                         coop_jbd_grid symbols);
    /// Without a code: slices each block against the blocks on both sides, and takes differences.
    void (*two_sided)(const coop_jbd_layout *layout, coop_jbd_grid rest,
                      const coop_jbd_window *window, bool scaled, coop_jbd_grid symbols);
    void (*coherent)(const coop_jbd_layout *layout, coop_jbd_grid rest, const float *reference,
                     const coop_jbd_path *path, bool scaled, coop_jbd_grid symbols);
} coop_jbd_detector_kernels;

COOP_SIMD_DECLARE(coop_jbd_frame_kernels, coop_jbd_frame_kernels);
COOP_SIMD_DECLARE(coop_jbd_path_kernels, coop_jbd_path_kernels);
COOP_SIMD_DECLARE(coop_jbd_detector_kernels, coop_jbd_detector_kernels);

/// The real part of one value. Its imaginary part is COOP_JBD_TILE further on.
static inline float *coop_jbd_cell(coop_jbd_grid grid, size_t carrier, size_t row)
{
    return grid.tiles + (carrier / COOP_JBD_TILE * grid.rows + row) * 2 * COOP_JBD_TILE +
           carrier % COOP_JBD_TILE;
}
