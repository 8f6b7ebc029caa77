// SPDX-License-Identifier: GPL-3.0-or-later
// The one reader of matrix files, which also reads the built-in sets.
#include "core/support.h"

#include <coop/dstsk/codebook.h>

#include <complex.h>
#include <errno.h>
#include <float.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MAX_FILE_BYTES = 1 << 16, MAX_LINE = 512, MATRIX_NUMBERS = 8 };

#define FORMAT_NAME "gr-coop-dstsk-matrices"
#define SEPARATORS " \t,;:="

typedef struct {
    coop_dstsk_codebook book;
    bool has_version;
    int matrices;
} reading;

/// Through the parameter parser, which ignores the locale.
static bool read_number(const char *word, double *number)
{
    static const coop_param real = {"number", 0, COOP_REAL, .min = -FLT_MAX, .max = FLT_MAX};
    return coop_param_set(&real, number, word, NULL) == COOP_OK;
}

static coop_status read_numbers(const char *key, char **rest, double *numbers, int count,
                                coop_error *error)
{
    int found = 0;
    for (const char *word; (word = strtok_r(NULL, SEPARATORS, rest)); found++)
        if (found < count && !read_number(word, &numbers[found]))
            return coop_fail(error, COOP_BAD_PARAMETER, "'%.30s' is not a finite number", word);
    if (found != count)
        return coop_fail(error, COOP_BAD_PARAMETER, "%s takes %d number%s, not %d", key, count,
                         count == 1 ? "" : "s", found);
    return COOP_OK;
}

static coop_status read_size(const char *key, char **rest, int *size, coop_error *error)
{
    double value = 0;
    if (*size)
        return coop_fail(error, COOP_BAD_PARAMETER, "%s is given twice", key);
    if (read_numbers(key, rest, &value, 1, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    if (value < 1 || value > COOP_DSTSK_MAX_CODEWORDS || value != floor(value))
        return coop_fail(error, COOP_BAD_PARAMETER, "%s must be a whole number from 1 to %d", key,
                         COOP_DSTSK_MAX_CODEWORDS);
    *size = (int)value;
    return COOP_OK;
}

static coop_status read_version(reading *r, const char *key, char **rest, coop_error *error)
{
    double version = 0;
    if (strcasecmp(key, FORMAT_NAME) != 0)
        return coop_fail(error, COOP_BAD_PARAMETER, "it must start with '" FORMAT_NAME " %d'",
                         COOP_DSTSK_FILE_VERSION);
    if (read_numbers(key, rest, &version, 1, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    if (version != COOP_DSTSK_FILE_VERSION)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "it has version %g, and this release reads version %d", version,
                         COOP_DSTSK_FILE_VERSION);
    r->has_version = true;
    return COOP_OK;
}

static coop_status read_line(reading *r, char *line, coop_error *error)
{
    char *rest = NULL;
    const char *key = strtok_r(line, SEPARATORS, &rest);
    if (!key)
        return COOP_OK;
    if (!r->has_version)
        return read_version(r, key, &rest, error);
    if (strcasecmp(key, "dispersions") == 0)
        return read_size(key, &rest, &r->book.dispersions, error);
    if (strcasecmp(key, "psk") == 0)
        return read_size(key, &rest, &r->book.psk, error);
    if (strcasecmp(key, "matrix") != 0)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "'%.30s' is unknown: expected dispersions, psk or matrix", key);
    if (r->matrices == COOP_DSTSK_MAX_DISPERSIONS)
        return coop_fail(error, COOP_BAD_PARAMETER, "a file has at most %d matrices",
                         COOP_DSTSK_MAX_DISPERSIONS);
    double parts[MATRIX_NUMBERS] = {0};
    if (read_numbers("a 2 x 2 matrix", &rest, parts, MATRIX_NUMBERS, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    for (int i = 0; i < 4; i++)
        r->book.matrix[r->matrices][i] = (coop_complex)(parts[2 * i] + I * parts[2 * i + 1]);
    r->matrices++;
    return COOP_OK;
}

/// Takes out what rounding left, since a frame multiplies thousands of matrices.
static void orthonormalise(coop_complex *m)
{
    const double complex a = m[0], b = m[1], determinant = a * m[3] - b * m[2];
    const double length = hypot(cabs(a), cabs(b));
    const double complex turn = determinant / cabs(determinant) / length;
    m[0] = (coop_complex)(a / length);
    m[1] = (coop_complex)(b / length);
    m[2] = (coop_complex)(-turn * conj(b));
    m[3] = (coop_complex)(turn * conj(a));
}

static coop_status finish(reading *r, coop_error *error)
{
    if (!r->has_version)
        return coop_fail(error, COOP_BAD_PARAMETER, "it is empty");
    if (!r->book.dispersions || !r->book.psk)
        return coop_fail(error, COOP_BAD_PARAMETER, "it has no %s line",
                         r->book.psk ? "dispersions" : "psk");
    if (r->matrices != r->book.dispersions)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "it has the wrong size: dispersions is %d, but %d matrices follow",
                         r->book.dispersions, r->matrices);
    if (coop_dstsk_codebook_check(&r->book, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    for (int q = 0; q < r->matrices; q++)
        orthonormalise(r->book.matrix[q]);
    return COOP_OK;
}

coop_dstsk_codebook coop_dstsk_codebook_parse(const char *text, const char *name, coop_error *error)
{
    reading r = {.book.slots = 2};
    coop_error cause = {COOP_OK, ""};
    if (strncmp(text, "\xEF\xBB\xBF", 3) == 0)
        text += 3;
    for (int number = 1; *text; number++) {
        char line[MAX_LINE];
        const size_t length = strcspn(text, "#\r\n");
        snprintf(line, sizeof line, "%.*s", (int)coop_min_size(length, MAX_LINE), text);
        if (length >= MAX_LINE)
            coop_fail(&cause, COOP_BAD_PARAMETER, "it has more than %d characters", MAX_LINE - 1);
        if (cause.status || read_line(&r, line, &cause) != COOP_OK) {
            coop_fail(error, COOP_BAD_PARAMETER, "%s, line %d: %s", name, number, cause.message);
            return (coop_dstsk_codebook){0};
        }
        text += strcspn(text, "\r\n");
        text += *text == '\r';
        text += *text == '\n';
    }
    if (finish(&r, &cause) == COOP_OK)
        return r.book;
    coop_fail(error, COOP_BAD_PARAMETER, "%s: %s", name, cause.message);
    return (coop_dstsk_codebook){0};
}

/// The encoding that a byte order mark names, if that is not UTF-8.
static const char *wide_encoding(const char *text)
{
    if (memcmp(text, "\xFF\xFE\0\0", 4) == 0 || memcmp(text, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32";
    return memcmp(text, "\xFF\xFE", 2) == 0 || memcmp(text, "\xFE\xFF", 2) == 0 ? "UTF-16" : NULL;
}

/// Rewrites `size` bytes of text as UTF-8, and returns false if they are not of that encoding.
static bool convert(const char *encoding, char *text, size_t *size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *wide = coop_alloc(*size, 1, NULL), *from = wide, *to = text;
    size_t room = MAX_FILE_BYTES;
    const bool converted =
        wide && memcpy(wide, text, *size) && iconv(converter, &from, size, &to, &room) != SIZE_MAX;
    *to = 0;
    *size = (size_t)(to - text);
    coop_free(wide);
    iconv_close(converter);
    return converted;
}

/// Returns what is wrong, or NULL. `text` has room for MAX_FILE_BYTES + 1 zeroed bytes.
static const char *read_file(const char *path, char *text)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return strerror(errno);
    if (!S_ISREG(status.st_mode))
        return "it is not a regular file";
    if (status.st_size > MAX_FILE_BYTES)
        return "it is larger than 64 KiB";
    FILE *file = fopen(path, "rb");
    if (!file)
        return strerror(errno);
    size_t size = fread(text, 1, MAX_FILE_BYTES, file);
    const bool failed = ferror(file);
    fclose(file);
    if (failed)
        return "reading it failed";
    const char *encoding = wide_encoding(text);
    if ((encoding && !convert(encoding, text, &size)) || strlen(text) != size)
        return "it is not text in UTF-8, or in UTF-16 or UTF-32 with a byte order mark";
    return NULL;
}

coop_dstsk_codebook coop_dstsk_codebook_load(const char *path, coop_error *error)
{
    coop_dstsk_codebook book = {0};
    char name[240];
    snprintf(name, sizeof name, "matrix file '%.200s'", path);
    char *text = coop_alloc(MAX_FILE_BYTES + 1, 1, error);
    if (!text)
        return book;
    const char *problem = read_file(path, text);
    if (problem)
        coop_fail(error, COOP_BAD_PARAMETER, "cannot read %s: %s", name, problem);
    else
        book = coop_dstsk_codebook_parse(text, name, error);
    coop_free(text);
    return book;
}
