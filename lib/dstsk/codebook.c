// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "dstsk/sets.h"

#include <complex.h>

/// Passes entries that were typed with three decimals.
#define UNITARY_TOLERANCE 3e-3

static const coop_dstsk_codebook no_codebook = {0};

static bool is_power_of_two(int value)
{
    return value > 0 && (value & (value - 1)) == 0;
}

int coop_dstsk_codebook_bits(const coop_dstsk_codebook *book)
{
    return __builtin_ctz(book->dispersions * book->psk);
}

/// (22): the label's high bits pick the matrix, and its low bits the Gray-coded phase.
void coop_dstsk_codeword(const coop_dstsk_codebook *book, unsigned label, coop_complex *entries)
{
    unsigned phase = 0;
    for (unsigned gray = label % book->psk; gray; gray >>= 1)
        phase ^= gray;
    // Quarter turns are exact, so DBPSK and DQPSK have no rounding to accumulate.
    static const coop_complex quarters[] = {1, I, -1, -I};
    const double rest = M_PI / 2 * (4 * phase % book->psk) / book->psk;
    const double complex symbol = quarters[4 * phase / book->psk] * (cos(rest) + I * sin(rest));
    for (int i = 0; i < book->slots * book->slots; i++)
        entries[i] =
            (coop_complex)(symbol * book->matrix[label / book->psk % book->dispersions][i]);
}

typedef struct {
    double energy, determinant; ///< ||X - X'||^2 and |det(X - X')|
} difference;

static difference difference_of(const coop_dstsk_codebook *book, unsigned first, unsigned second)
{
    coop_complex a[4] = {0}, b[4] = {0};
    double complex d[4];
    double energy = 0;
    coop_dstsk_codeword(book, first, a);
    coop_dstsk_codeword(book, second, b);
    for (int i = 0; i < 4; i++) {
        d[i] = (double complex)a[i] - b[i];
        energy += creal(d[i] * conj(d[i]));
    }
    return (difference){energy, cabs(book->slots == 1 ? d[0] : d[0] * d[3] - d[1] * d[2])};
}

/// The square root of (29), which is the quantity that Table II prints.
double coop_dstsk_min_determinant(const coop_dstsk_codebook *book)
{
    double least = INFINITY;
    for (int a = 0; a < book->dispersions * book->psk; a++)
        for (int b = 0; b < a; b++)
            least = fmin(least, difference_of(book, a, b).determinant);
    return least;
}

/// Sums (28) over all pairs, each weighted by the bits in which its labels differ. For two slots,
/// det(I + gamma R) is 1 + gamma tr R + gamma^2 det R.
double coop_dstsk_label_bound(const coop_dstsk_codebook *book, int antennas, double snr_db)
{
    const int count = book->dispersions * book->psk;
    const double gamma = coop_from_db(snr_db) / 8;
    double sum = 0;
    for (int a = 0; a < count; a++)
        for (int b = 0; b < a; b++) {
            const difference d = difference_of(book, a, b);
            const double second_order = book->slots == 2 ? pow(gamma * d.determinant, 2) : 0;
            sum += __builtin_popcount(a ^ b) * pow(1 + gamma * d.energy + second_order, -antennas);
        }
    return 2 * sum / count / coop_dstsk_codebook_bits(book);
}

/// The largest entry of D D^H - I, or NaN.
static double unitary_error(const coop_complex *matrix, int slots)
{
    double worst = 0;
    for (int i = 0; i < slots; i++)
        for (int j = 0; j < slots; j++) {
            double complex product = i == j ? -1 : 0;
            for (int k = 0; k < slots; k++)
                product += matrix[i * slots + k] * conj(matrix[j * slots + k]);
            if (isnan(cabs(product)))
                return NAN;
            worst = fmax(worst, cabs(product));
        }
    return worst;
}

coop_status coop_dstsk_codebook_check(const coop_dstsk_codebook *book, coop_error *error)
{
    if (book->slots < 1 || book->slots > 2)
        return coop_fail(error, COOP_BAD_PARAMETER, "a codeword has 1 or 2 slots, not %d",
                         book->slots);
    if (!is_power_of_two(book->dispersions) || !is_power_of_two(book->psk) || book->psk < 2 ||
        book->dispersions > COOP_DSTSK_MAX_CODEWORDS / book->psk)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "dispersions=%d with psk=%d is not allowed: both must be powers of 2, psk "
                         "at least 2, and their product at most %d",
                         book->dispersions, book->psk, COOP_DSTSK_MAX_CODEWORDS);
    for (int q = 0; q < book->dispersions; q++) {
        const double miss = unitary_error(book->matrix[q], book->slots);
        if (!(miss <= UNITARY_TOLERANCE))
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "matrix %d is not unitary: D D^H misses the identity by %.2g, and %g "
                             "is allowed",
                             q + 1, miss, UNITARY_TOLERANCE);
    }
    for (int a = 0; a < book->dispersions * book->psk; a += book->psk)
        for (int b = 0; b < a; b++)
            if (difference_of(book, a, b).energy < pow(UNITARY_TOLERANCE, 2))
                return coop_fail(error, COOP_BAD_PARAMETER,
                                 "matrices %d and %d give the same codewords", b / book->psk + 1,
                                 a / book->psk + 1);
    return COOP_OK;
}

coop_dstsk_codebook coop_dstsk_codebook_dpsk(int psk, coop_error *error)
{
    const coop_dstsk_codebook book = {1, 1, psk, {{1}}};
    return coop_dstsk_codebook_check(&book, error) == COOP_OK ? book : no_codebook;
}

int coop_dstsk_best_dispersions(int matrices, int users)
{
    for (const coop_dstsk_set *set = coop_dstsk_sets; set->text; set++)
        if ((int)set->matrices == matrices && set->users == users && set->chosen)
            return set->dispersions;
    return 1;
}

static coop_dstsk_codebook built_in(const coop_dstsk_config *c, coop_error *error)
{
    const int count = c->dispersions == COOP_AUTO_INT
                          ? coop_dstsk_best_dispersions(c->matrices, c->users)
                          : c->dispersions;
    if (count == 1)
        return (coop_dstsk_codebook){2, 1, 1 << c->users, {{1, 0, 0, 1}}};
    for (const coop_dstsk_set *set = coop_dstsk_sets; set->text; set++)
        if ((int)set->matrices == c->matrices && set->users == c->users &&
            set->dispersions == count)
            return coop_dstsk_codebook_parse(set->text, "a built-in set", error);
    coop_fail(error, COOP_BAD_PARAMETER,
              "dispersions=%d is not allowed with users=%d: it must be a power of 2, at most %d",
              count, c->users, 1 << (c->users - 1));
    return no_codebook;
}

static coop_dstsk_codebook from_file(const coop_dstsk_config *c, coop_error *error)
{
    const char *path = c->matrix_file.text;
    const coop_dstsk_codebook book = coop_dstsk_codebook_load(path, error);
    if (!book.slots)
        return no_codebook;
    const int bits = coop_dstsk_codebook_bits(&book);
    if (bits != c->users)
        coop_fail(error, COOP_BAD_PARAMETER,
                  "matrix file '%.200s' has the wrong size for users=%d: its %d codewords are for "
                  "users=%d",
                  path, c->users, 1 << bits, bits);
    else if (c->dispersions != COOP_AUTO_INT && c->dispersions != book.dispersions)
        coop_fail(error, COOP_BAD_PARAMETER,
                  "matrix file '%.200s' has the wrong size for dispersions=%d: it has %d", path,
                  c->dispersions, book.dispersions);
    else
        return book;
    return no_codebook;
}

coop_dstsk_codebook coop_dstsk_codebook_of_array(const coop_dstsk_config *config, coop_error *error)
{
    if (config->users < 1 || config->users > COOP_DSTSK_MAX_USERS) {
        coop_fail(error, COOP_BAD_PARAMETER, "users=%d is not allowed: it must be from 1 to %d",
                  config->users, COOP_DSTSK_MAX_USERS);
        return no_codebook;
    }
    if (!config->matrix_file.text[0])
        return config->relays == 1 ? coop_dstsk_codebook_dpsk(1 << config->users, error)
                                   : built_in(config, error);
    if (config->relays == 2)
        return from_file(config, error);
    coop_fail(error, COOP_BAD_PARAMETER, "matrix_file needs relays=2: one relay sends DPSK");
    return no_codebook;
}

/// (4) and (23). Each column of a block follows from that column of the block before, so a relay
/// needs only its own.
void coop_dstsk_modulate(const coop_dstsk_codebook *book, int column, const uint8_t *bits,
                         size_t blocks, coop_complex *out)
{
    const int width = coop_dstsk_codebook_bits(book), slots = book->slots;
    coop_complex codewords[COOP_DSTSK_MAX_CODEWORDS][4] = {{0}};
    for (int label = 0; label < 1 << width; label++)
        coop_dstsk_codeword(book, label, codewords[label]);
    double complex upper = slots == 1 || column == 0, lower = 1 - upper;
    for (size_t block = 0;; block++) {
        *out++ = (coop_complex)upper;
        if (slots == 2)
            *out++ = (coop_complex)lower;
        if (block == blocks)
            return;
        unsigned label = 0;
        for (int i = 0; i < width; i++)
            label = 2 * label + (*bits++ & 1);
        const coop_complex *x = codewords[label];
        if (slots == 1) {
            upper = x[0] * upper;
        } else {
            const double complex next = x[0] * upper + x[1] * lower;
            lower = x[2] * upper + x[3] * lower;
            upper = next;
        }
        // The codewords are floats, so the power would drift over a long frame.
        if (block % 256 == 255) {
            const double scale = 1 / sqrt(creal(upper * conj(upper) + lower * conj(lower)));
            upper *= scale;
            lower *= scale;
        }
    }
}
