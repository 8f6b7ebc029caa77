// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/param_value.h"

#include "core/names.h"
#include "core/support.h"

#include <coop/core/number.h>

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef union {
    int whole;
    uint64_t seed;
    double real;
    bool flag;
    coop_text text;
    coop_ints ints;
    coop_reals reals;
} any_value;

static size_t value_size(const coop_param *param)
{
    static const size_t sizes[] = {
        [COOP_INT] = sizeof(int),        [COOP_SEED] = sizeof(uint64_t),
        [COOP_REAL] = sizeof(double),    [COOP_BOOL] = sizeof(bool),
        [COOP_CHOICE] = sizeof(int),     [COOP_TEXT] = sizeof(coop_text),
        [COOP_INTS] = sizeof(coop_ints), [COOP_REALS] = sizeof(coop_reals)};
    return sizes[param->type];
}

static any_value load(const coop_param *param, const void *config)
{
    any_value value = {.text = {{0}}};
    memcpy(&value, (const char *)config + param->offset, value_size(param));
    return value;
}

void coop_param_copy(const coop_param *param, void *to_config, const void *from_config)
{
    memcpy((char *)to_config + param->offset, (const char *)from_config + param->offset,
           value_size(param));
}

// Qt switches the process to the user's locale, where 0.5 may have to be written 0,5.
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
    freelocale(uselocale(previous));
}

static void append(coop_text *out, const char *text)
{
    const size_t used = strlen(out->text);
    snprintf(out->text + used, sizeof out->text - used, "%s", text);
}

static void append_number(coop_text *out, double number)
{
    char digits[32];
    const locale_t previous = enter_c_locale();
    snprintf(digits, sizeof digits, "%.15g", number);
    if (strtod(digits, NULL) != number)
        snprintf(digits, sizeof digits, "%.17g", number);
    leave_c_locale(previous);
    append(out, digits);
}

static bool is_list(const coop_param *param)
{
    return param->type == COOP_INTS || param->type == COOP_REALS;
}

static bool is_whole(const coop_param *param)
{
    return param->type == COOP_INT || param->type == COOP_INTS;
}

static bool is_auto(const coop_param *param, const any_value *value)
{
    if (!(param->flags & COOP_AUTO))
        return false;
    if (is_list(param))
        return value->ints.count == 0;
    return param->type == COOP_REAL ? isnan(value->real) : value->whole == COOP_AUTO_INT;
}

/// A number or a list of either type, as reals.
static coop_reals numbers_of(const coop_param *param, const any_value *value)
{
    if (param->type == COOP_REALS)
        return value->reals;
    if (param->type != COOP_INTS)
        return (coop_reals){1, {param->type == COOP_REAL ? value->real : value->whole}};
    coop_reals numbers = {.count = value->ints.count};
    for (int i = 0; i < COOP_MAX_LIST; i++)
        numbers.at[i] = value->ints.at[i];
    return numbers;
}

static bool numbers_fit(const coop_param *param, const coop_reals *numbers)
{
    if (numbers->count < (is_list(param) ? param->min_count : 1) ||
        numbers->count > (is_list(param) ? param->max_count : 1))
        return false;
    for (int i = 0; i < numbers->count; i++) {
        const double x = numbers->at[i];
        const bool above = param->flags & COOP_ABOVE_MIN ? x > param->min : x >= param->min;
        const bool below = param->flags & COOP_BELOW_MAX ? x < param->max : x <= param->max;
        if (!above || !below || (is_whole(param) && x != floor(x)))
            return false;
    }
    return true;
}

static bool parse_number(const coop_param *param, const char *text, double *number,
                         coop_error *cause)
{
    const coop_text plain = coop_number_plain(text, coop_param_unit(param), cause);
    char *end = NULL;
    const locale_t previous = enter_c_locale();
    *number = strtod(plain.text, &end);
    leave_c_locale(previous);
    return end != plain.text && *end == '\0';
}

/// An item ends at a comma, a semicolon, or a space that another number follows.
static size_t item_length(const char *text)
{
    size_t length = strspn(text, " \t");
    for (; text[length] && !strchr(",;", text[length]); length++) {
        const char next = text[length + 1];
        if (isblank((unsigned char)text[length]) && next && strchr("0123456789.+-\xe2", next))
            break;
    }
    return length;
}

static bool parse_list(const coop_param *param, const char *text, coop_reals *numbers,
                       coop_error *cause)
{
    const size_t length = strlen(text);
    const bool bracketed = length >= 2 && ((*text == '[' && text[length - 1] == ']') ||
                                           (*text == '(' && text[length - 1] == ')'));
    if (length >= COOP_MAX_TEXT)
        return false;
    coop_text items = {{0}};
    memcpy(items.text, text + bracketed, length - (bracketed ? 2 : 0));
    bool tight_comma = false, other_separator = false, leading_zero = false;
    char *item = items.text;
    for (char separator = ','; separator;) {
        char *end = item + item_length(item);
        separator = *end;
        *end = '\0';
        if (numbers->count == COOP_MAX_LIST ||
            !parse_number(param, item, &numbers->at[numbers->count++], cause))
            return false;
        item = end + 1;
        other_separator |= separator && separator != ',';
        if (separator == ',' && isdigit((unsigned char)end[-1]) && isdigit((unsigned char)*item)) {
            tight_comma = true;
            leading_zero |= *item == '0' && isdigit((unsigned char)item[1]);
        }
    }
    if (strchr(text, '.') || !tight_comma || !(other_separator || leading_zero))
        return true;
    coop_fail(cause, COOP_BAD_PARAMETER,
              "a comma may mark decimals or separate values, so write decimals with a point");
    return false;
}

/// A seed has more digits than a double, so only a short one may have an exponent or a prefix.
static bool parse_seed(const coop_param *param, const char *text, uint64_t *seed, coop_error *cause)
{
    const coop_text plain = coop_number_plain(text, COOP_UNIT_COUNT, cause);
    char *end = NULL;
    errno = 0;
    *seed = strtoull(plain.text, &end, 10);
    if (isdigit((unsigned char)*plain.text) && *end == '\0')
        return errno == 0;
    double number = 0;
    if (!parse_number(param, text, &number, cause) || !(number >= 0 && number < 0x1p53))
        return false;
    *seed = (uint64_t)number;
    return number == floor(number);
}

static bool parse_numeric(const coop_param *param, const char *text, any_value *value,
                          coop_error *cause)
{
    coop_reals numbers = {.count = !is_list(param)};
    if (!(is_list(param) ? parse_list(param, text, &numbers, cause)
                         : parse_number(param, text, numbers.at, cause)) ||
        !numbers_fit(param, &numbers))
        return false;
    if (param->type == COOP_REAL) {
        value->real = numbers.at[0];
    } else if (param->type == COOP_INT) {
        value->whole = (int)numbers.at[0];
    } else if (param->type == COOP_REALS) {
        value->reals = numbers;
    } else {
        value->ints.count = numbers.count;
        for (int i = 0; i < numbers.count; i++)
            value->ints.at[i] = (int)numbers.at[i];
    }
    return true;
}

static bool parse(const coop_param *param, const char *text, any_value *value, coop_error *cause)
{
    if ((param->flags & COOP_AUTO) && strcasecmp(text, "auto") == 0) {
        if (param->type == COOP_REAL)
            value->real = NAN;
        else if (!is_list(param))
            value->whole = COOP_AUTO_INT;
        return true;
    }
    switch (param->type) {
    case COOP_SEED:
        return parse_seed(param, text, &value->seed, cause);
    case COOP_BOOL: {
        const int index = coop_name_index("false|true|no|yes|off|on|0|1", '|', text);
        value->flag = index % 2 == 1;
        return index >= 0;
    }
    case COOP_CHOICE:
        value->whole = coop_name_index(param->choices, '|', text);
        return value->whole >= 0;
    case COOP_TEXT:
        append(&value->text, text);
        return strlen(text) < COOP_MAX_TEXT;
    default:
        return parse_numeric(param, text, value, cause);
    }
}

coop_text coop_param_range(const coop_param *param)
{
    coop_text out = {{0}};
    if (param->type == COOP_SEED) {
        append(&out, "a whole number in [0, 2^64)");
    } else if (param->type == COOP_BOOL) {
        append(&out, "true or false");
    } else if (param->type == COOP_TEXT) {
        snprintf(out.text, sizeof out.text, "text of under %d bytes", COOP_MAX_TEXT);
    } else if (param->type == COOP_CHOICE) {
        append(&out, "one of ");
        for (const char *c = param->choices; *c; c++)
            append(&out, *c == '|' ? ", " : (char[]){*c, '\0'});
    } else {
        if (!is_list(param))
            append(&out, "a");
        else if (param->min_count == param->max_count)
            append_number(&out, param->min_count);
        else
            snprintf(out.text, sizeof out.text, "%d to %d", param->min_count, param->max_count);
        append(&out, is_whole(param) ? " whole number" : " number");
        append(&out, is_list(param) ? "s in " : " in ");
        append(&out, param->flags & COOP_ABOVE_MIN ? "(" : "[");
        append_number(&out, param->min);
        append(&out, ", ");
        append_number(&out, param->max);
        append(&out, param->flags & COOP_BELOW_MAX ? ")" : "]");
    }
    append(&out, param->flags & COOP_AUTO ? ", or auto" : "");
    return out;
}

static coop_status refuse(const coop_param *param, const char *text, const char *cause,
                          coop_error *error)
{
    const coop_text range = coop_param_range(param);
    return coop_fail(error, COOP_BAD_PARAMETER, "%s=%.100s is not allowed: it must be %s%s%s",
                     param->name, text, range.text, *cause ? "; " : "", cause);
}

coop_status coop_param_set(const coop_param *param, void *config, const char *text,
                           coop_error *error)
{
    any_value value = {.text = {{0}}};
    coop_error cause = {COOP_OK};
    if (!parse(param, text, &value, &cause))
        return refuse(param, text, cause.message, error);
    memcpy((char *)config + param->offset, &value, value_size(param));
    return COOP_OK;
}

coop_text coop_param_get(const coop_param *param, const void *config)
{
    const any_value value = load(param, config);
    coop_text out = {{0}};
    size_t length = 0;
    const char *choice =
        param->type == COOP_CHOICE ? coop_name_at(param->choices, '|', value.whole, &length) : NULL;
    if (is_auto(param, &value)) {
        append(&out, "auto");
    } else if (choice) {
        memcpy(out.text, choice, length);
    } else if (param->type == COOP_SEED) {
        snprintf(out.text, sizeof out.text, "%" PRIu64, value.seed);
    } else if (param->type == COOP_BOOL) {
        append(&out, value.flag ? "true" : "false");
    } else if (param->type == COOP_TEXT) {
        memcpy(out.text, value.text.text, sizeof out.text - 1);
    } else {
        const coop_reals numbers = numbers_of(param, &value);
        for (int i = 0; i < numbers.count && i < COOP_MAX_LIST; i++) {
            append(&out, i ? "," : "");
            append_number(&out, numbers.at[i]);
        }
    }
    return out;
}

static bool is_allowed(const coop_param *param, const any_value *value)
{
    size_t length = 0;
    if (is_auto(param, value) || param->type == COOP_SEED || param->type == COOP_BOOL)
        return true;
    if (param->type == COOP_CHOICE)
        return coop_name_at(param->choices, '|', value->whole, &length) != NULL;
    if (param->type == COOP_TEXT)
        return memchr(value->text.text, '\0', COOP_MAX_TEXT) != NULL;
    const coop_reals numbers = numbers_of(param, value);
    return numbers_fit(param, &numbers);
}

coop_status coop_param_check(const coop_param *param, const void *config, coop_error *error)
{
    const any_value value = load(param, config);
    if (is_allowed(param, &value))
        return COOP_OK;
    const coop_text text = coop_param_get(param, config);
    return refuse(param, text.text, "", error);
}
