// SPDX-License-Identifier: GPL-3.0-or-later
// Lists of names in one string, and the hint for a misspelt name.
#pragma once

#include <coop/core/base.h>

/// The name at `index` in a list split by `separator`, with its length; NULL past the last.
const char *coop_name_at(const char *list, char separator, size_t index, size_t *length);

/// The position of `name` in such a list, ignoring case, or -1.
int coop_name_index(const char *list, char separator, const char *name);

/// Start with `wanted` alone set, offer every known name, then fail.
typedef struct {
    const char *wanted;
    const char *nearest[3]; ///< the nearest first
    size_t distance[3];
    size_t count;
    char known[200]; ///< all names, while they are few
    bool is_cut;     ///< a name did not fit in `known`
} coop_name_hint;

void coop_name_hint_offer(coop_name_hint *hint, const char *name);
void coop_name_hint_fail(const coop_name_hint *hint, const char *kind, coop_error *error);
