// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/names.h"

#include "core/support.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 63 };

const char *coop_name_at(const char *list, char separator, size_t index, size_t *length)
{
    for (; list && index > 0; index--) {
        list = strchr(list, separator);
        list = list ? list + 1 : NULL;
    }
    if (!list || !*list)
        return NULL;
    const char *end = strchr(list, separator);
    *length = end ? (size_t)(end - list) : strlen(list);
    return list;
}

int coop_name_index(const char *list, char separator, const char *name)
{
    size_t length = 0;
    const char *entry;
    for (int i = 0; (entry = coop_name_at(list, separator, i, &length)); i++)
        if (strlen(name) == length && strncasecmp(entry, name, length) == 0)
            return i;
    return -1;
}

/// Levenshtein's distance, keeping one row of its table.
static size_t edit_distance(const char *typed, const char *name)
{
    const size_t length = strnlen(name, LONGEST_NAME);
    size_t row[LONGEST_NAME + 1];
    for (size_t j = 0; j <= LONGEST_NAME; j++)
        row[j] = j;
    for (; *typed; typed++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replaced = diagonal + (tolower((unsigned char)*typed) != name[j - 1]);
            diagonal = row[j];
            row[j] = coop_min_size(replaced, coop_min_size(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

void coop_name_hint_offer(coop_name_hint *hint, const char *name)
{
    const size_t distance = edit_distance(hint->wanted, name);
    const size_t few = sizeof hint->nearest / sizeof *hint->nearest;
    size_t place = coop_min_size(hint->count++, few);
    for (; place > 0 && distance < hint->distance[place - 1]; place--)
        if (place < few) {
            hint->nearest[place] = hint->nearest[place - 1];
            hint->distance[place] = hint->distance[place - 1];
        }
    if (place < few) {
        hint->nearest[place] = name;
        hint->distance[place] = distance;
    }
    const size_t used = strlen(hint->known);
    hint->is_cut |= used + strlen(", ") + strlen(name) >= sizeof hint->known;
    if (!hint->is_cut)
        snprintf(hint->known + used, sizeof hint->known - used, "%s%s", used ? ", " : "", name);
}

void coop_name_hint_fail(const coop_name_hint *hint, const char *kind, coop_error *error)
{
    if (hint->count > 0 && hint->distance[0] <= 1 + strlen(hint->nearest[0]) / 4)
        coop_fail(error, COOP_BAD_PARAMETER, "unknown %s '%.60s': did you mean '%s'?", kind,
                  hint->wanted, hint->nearest[0]);
    else if (hint->is_cut && hint->count >= 3)
        coop_fail(error, COOP_BAD_PARAMETER,
                  "unknown %s '%.60s': the nearest of %zu names are %s, %s, %s", kind, hint->wanted,
                  hint->count, hint->nearest[0], hint->nearest[1], hint->nearest[2]);
    else
        coop_fail(error, COOP_BAD_PARAMETER, "unknown %s '%.60s': choose from %s", kind,
                  hint->wanted, hint->known);
}
