// SPDX-License-Identifier: GPL-3.0-or-later
// Parameters. One table describes a configuration struct; checks, help, result files, GRC files
// and the reference all come from it.
#pragma once

#include <coop/core/base.h>

#include <limits.h>

COOP_BEGIN_DECLS

enum { COOP_MAX_LIST = 32, COOP_MAX_TEXT = 1024 };

typedef struct {
    int count;
    double at[COOP_MAX_LIST];
} coop_reals;

typedef struct {
    int count;
    int at[COOP_MAX_LIST];
} coop_ints;

typedef struct {
    char text[COOP_MAX_TEXT];
} coop_text;

typedef enum {
    COOP_INT,    ///< int
    COOP_SEED,   ///< uint64_t, any value
    COOP_REAL,   ///< double
    COOP_BOOL,   ///< bool
    COOP_CHOICE, ///< int, the position in `choices`
    COOP_TEXT,   ///< coop_text
    COOP_INTS,   ///< coop_ints
    COOP_REALS   ///< coop_reals
} coop_param_type;

enum {
    COOP_LIVE = 1,       ///< can change while streaming
    COOP_AUTO = 2,       ///< accepts "auto", which the table's `resolve` replaces
    COOP_ABOVE_MIN = 4,  ///< `min` itself is out of range
    COOP_BELOW_MAX = 8,  ///< `max` itself is out of range
    COOP_BLOCK_ONLY = 16 ///< a link sets it by itself, so a simulation does not offer it
};

/// "auto" as an int or a choice. As a real it is NaN, and as a list it is the empty one.
#define COOP_AUTO_INT INT_MIN

typedef struct {
    const char *name;
    size_t offset;
    coop_param_type type;
    const char *initial; ///< the default, as a user would type it
    const char *label;   ///< the short name that GRC shows
    const char *help;
    double min, max;
    const char *choices; ///< "first|second|third"
    int min_count, max_count;
    unsigned flags;
    const char *when; ///< "parameter=this|that": GRC hides it otherwise
} coop_param;

/// The first two members of a coop_param, for a member of a configuration struct.
#define COOP_FIELD(config_type, member) .name = #member, .offset = offsetof(config_type, member)

typedef struct {
    size_t config_size;
    const coop_param *params; ///< ends with an entry that has no name
    /// Replaces each "auto" in a configuration whose values are in range. May be NULL.
    coop_status (*resolve)(void *config, coop_error *error);
} coop_table;

typedef struct {
    const char *name;
    const char *value;
} coop_setting;

// Below, `names` lists the parameters on offer, separated by spaces. NULL offers the whole table.

/// The parameter at `index` among those on offer, or NULL past the last.
const coop_param *coop_param_at(const coop_table *table, const char *names, size_t index);

/// The parameter called `name`, or NULL with an error that suggests the nearest name.
const coop_param *coop_param_find(const coop_table *table, const char *names, const char *name,
                                  coop_error *error);

/// Parses and checks `text`. On failure `config` is unchanged.
coop_status coop_param_set(const coop_param *param, void *config, const char *text,
                           coop_error *error);

/// The value as text that coop_param_set reads back exactly.
coop_text coop_param_get(const coop_param *param, const void *config);

/// The allowed values in words, such as "a number in (0, 1)".
coop_text coop_param_range(const coop_param *param);

/// Gives every parameter of the table its default.
void coop_config_defaults(const coop_table *table, void *config);

/// Sets each of `settings` by its name, as coop_param_set does.
coop_status coop_config_apply(const coop_table *table, const char *names, void *config,
                              const coop_setting *settings, size_t count, coop_error *error);

/// Checks every value, then replaces each "auto".
coop_status coop_config_resolve(const coop_table *table, void *config, coop_error *error);

COOP_END_DECLS
