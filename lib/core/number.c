// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/names.h"
#include "core/support.h"

#include <coop/core/number.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

static const struct {
    const char *names;
    const char *in_words;
} UNITS[] = {[COOP_UNIT_NONE] = {"", "an SI prefix, but no unit"},
             [COOP_UNIT_COUNT] = {"bit|bits|byte|bytes|samples|frames", "k, M, G or T"},
             [COOP_UNIT_DECIBEL] = {"dB|dBFS|dBc", "dB"},
             [COOP_UNIT_HERTZ] = {"Hz|S/s|Sa/s|Sps|Bd|baud", "k, M or G, and Hz or S/s"},
             [COOP_UNIT_SECOND] = {"s|sec|seconds", "us, ms, s, min or h"},
             [COOP_UNIT_PPM] = {"ppm", "ppm"}};

/// A number being read. Its value is `digits` times ten to the `exponent`.
typedef struct {
    const char *at;
    char digits[COOP_MAX_TEXT - 32];
    size_t length;
    long exponent;
} reading;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/// Spells in ASCII what word processors and web pages spell otherwise, and trims both ends.
static coop_text in_ascii(const char *text)
{
    static const char *const twins[][2] = {{"\u2212", "-"}, {"\u2013", "-"}, {"\u00a0", " "},
                                           {"\u202f", " "}, {"\u2009", " "}, {"\u2019", "'"},
                                           {"\u00b5", "u"}, {"\u03bc", "u"}};
    coop_text out = {{0}};
    size_t used = 0;
    while (*text && used + 1 < sizeof out.text) {
        char c = strchr("\t\n\v\f\r", *text) ? ' ' : *text;
        size_t length = 1;
        for (size_t i = 0; i < sizeof twins / sizeof *twins; i++)
            if (strncmp(text, twins[i][0], strlen(twins[i][0])) == 0) {
                c = *twins[i][1];
                length = strlen(twins[i][0]);
            }
        if (used > 0 || c != ' ')
            out.text[used++] = c;
        text += length;
    }
    while (used > 0 && out.text[used - 1] == ' ')
        out.text[--used] = '\0';
    return out;
}

static void keep(reading *number)
{
    number->digits[number->length++] = *number->at++;
}

static size_t keep_digits(reading *number)
{
    const size_t before = number->length;
    while (is_digit(*number->at)) {
        keep(number);
        number->at += *number->at == '_' && is_digit(number->at[1]);
    }
    return number->length - before;
}

/// How many groups of three digits follow, each after the same mark.
static int groups_at(const char *text)
{
    int groups = 0;
    if (*text && strchr(" ',.", *text))
        for (const char *at = text; *at == *text && strspn(at + 1, DIGITS) == 3; at += 4)
            groups++;
    return groups;
}

/// False if there is no digit. `doubtful` tells of a single point that may separate thousands.
static bool read_digits(reading *number, bool *doubtful)
{
    if (*number->at == '-' || *number->at == '+')
        keep(number);
    const bool may_group = *number->at != '0';
    size_t count = keep_digits(number);
    const char mark = *number->at;
    int groups = may_group && count >= 1 && count <= 3 ? groups_at(number->at) : 0;
    *doubtful = groups == 1 && mark == '.';
    if (groups == 1 && (mark == '.' || mark == ','))
        groups = 0;
    for (int i = 0; i < groups; i++) {
        number->at++;
        keep_digits(number);
    }
    if (*number->at == '.' && !(groups > 0 && mark == '.')) {
        keep(number);
        count += keep_digits(number);
    }
    return count > 0;
}

static bool read_exponent(reading *number)
{
    const char *at = number->at;
    if ((*at != 'e' && *at != 'E') || !is_digit(at[1 + (at[1] == '-' || at[1] == '+')]))
        return false;
    char *end = NULL;
    const long limit = 100000, exponent = strtol(at + 1, &end, 10);
    number->exponent = exponent > limit ? limit : exponent < -limit ? -limit : exponent;
    number->at = end;
    return true;
}

static bool is_unit(const char *text, coop_unit unit)
{
    return coop_name_index(UNITS[unit].names, '|', text) >= 0;
}

/// The power of ten of the prefix that `suffix` begins with, or 0 if it has none that suits.
static int prefix_power(const char *suffix, coop_unit unit)
{
    const bool has_unit = is_unit(suffix + 1, unit);
    if ((suffix[1] && !has_unit) || unit == COOP_UNIT_DECIBEL || unit == COOP_UNIT_PPM)
        return 0;
    // Alone, m may be milli, mega, metres or minutes. "mhz" is typed without a shift key.
    if (*suffix == 'm' && has_unit)
        return unit == COOP_UNIT_SECOND || strcmp(suffix, "mHz") == 0 ? -3 : 6;
    const char *prefixes = unit == COOP_UNIT_SECOND ? "un"
                           : unit == COOP_UNIT_NONE ? "kKMGTun"
                                                    : "kKMgGT";
    if (!strchr(prefixes, *suffix))
        return 0;
    static const char all[] = "nukKMgGT";
    static const int powers[] = {-9, -6, 3, 3, 6, 9, 9, 12};
    return powers[strchr(all, *suffix) - all];
}

/// Minutes and hours are no powers of ten: multiplies the digits by six, `times` times.
static void multiply_by_sixty(reading *number, int times)
{
    for (; times > 0; times--, number->exponent++) {
        const size_t first = *number->digits == '-' || *number->digits == '+';
        memmove(number->digits + first + 1, number->digits + first, number->length++ - first);
        number->digits[first] = '0';
        int carry = 0;
        for (size_t i = number->length; i-- > first;)
            if (is_digit(number->digits[i])) {
                carry += 6 * (number->digits[i] - '0');
                number->digits[i] = DIGITS[carry % 10];
                carry /= 10;
            }
    }
}

static bool read_suffix(reading *number, coop_unit unit)
{
    const char *suffix = number->at;
    if (!*suffix || is_unit(suffix, unit))
        return true;
    const int span = coop_name_index("min|h|minutes|hours", '|', suffix);
    if (unit == COOP_UNIT_SECOND && span >= 0) {
        multiply_by_sixty(number, 1 + span % 2);
        return true;
    }
    const int power = prefix_power(suffix, unit);
    number->exponent += power;
    return power != 0;
}

/// What strtod reads besides decimals: infinity, NaN and hexadecimal.
static bool is_special(const char *text)
{
    text += *text == '-' || *text == '+';
    return coop_name_index("inf|infinity|nan", '|', text) >= 0 ||
           (strncasecmp(text, "0x", 2) == 0 && text[2] &&
            !text[2 + strspn(text + 2, "0123456789abcdefABCDEF.pP+-")]);
}

coop_text coop_number_plain(const char *text, coop_unit unit, coop_error *error)
{
    const coop_text typed = in_ascii(text);
    coop_text plain = {{0}};
    reading number = {.at = typed.text};
    bool doubtful = false;
    if (is_special(typed.text))
        return typed;
    if ((size_t)unit >= sizeof UNITS / sizeof *UNITS ||
        strlen(typed.text) + 3 > sizeof number.digits || !read_digits(&number, &doubtful)) {
        coop_fail(error, COOP_BAD_PARAMETER, "'%.60s' is not a number", typed.text);
        return plain;
    }
    const char *after_digits = number.at;
    const bool has_exponent = read_exponent(&number);
    number.at += strspn(number.at, " ");
    if (*after_digits == ',' && is_digit(after_digits[1]))
        coop_fail(error, COOP_BAD_PARAMETER,
                  "'%.60s' is not a number: a comma may mark decimals, thousands or a list, so "
                  "write one number, with a decimal point if it needs one",
                  typed.text);
    else if (!read_suffix(&number, unit))
        coop_fail(error, COOP_BAD_PARAMETER, "'%.60s' is not a number: after it may come %s%s",
                  typed.text, UNITS[unit].in_words,
                  strcmp(number.at, "m") == 0 ? " (m alone is ambiguous)" : "");
    else if (doubtful && unit == COOP_UNIT_COUNT && !has_exponent && number.exponent == 0)
        coop_fail(error, COOP_BAD_PARAMETER,
                  "'%.60s' is ambiguous: its point may mark decimals or thousands, so write the "
                  "whole number without it",
                  typed.text);
    else if (number.exponent == 0)
        snprintf(plain.text, sizeof plain.text, "%s", number.digits);
    else
        snprintf(plain.text, sizeof plain.text, "%se%ld", number.digits, number.exponent);
    return plain;
}

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

coop_unit coop_param_unit(const coop_param *param)
{
    const char *name = param->name;
    if (param->type == COOP_INT || param->type == COOP_INTS || param->type == COOP_SEED)
        return COOP_UNIT_COUNT;
    if (ends_with(name, "_db"))
        return COOP_UNIT_DECIBEL;
    if (ends_with(name, "_hz") || ends_with(name, "rate") || ends_with(name, "frequency"))
        return COOP_UNIT_HERTZ;
    if (ends_with(name, "_s"))
        return COOP_UNIT_SECOND;
    return ends_with(name, "ppm") ? COOP_UNIT_PPM : COOP_UNIT_NONE;
}
