// SPDX-License-Identifier: GPL-3.0-or-later
// Every stage and scheme that this library has.
#pragma once

#include <coop/core/link.h>

COOP_BEGIN_DECLS

/// What the folder lib/NAME offers. Its module.c defines coop_NAME_module.
typedef struct {
    const coop_stage_class *const *stages;      ///< ends with NULL
    const coop_scheme *scheme;                  ///< may be NULL
    const struct coop_node_class *const *nodes; ///< ends with NULL, or is NULL; see coop/air/node.h
} coop_module;

extern const coop_module coop_core_module;

/// NULL past the last.
const coop_stage_class *coop_stage_class_at(size_t index);
/// NULL past the last.
const coop_scheme *coop_scheme_at(size_t index);

/// NULL, with an error, for an unknown name.
const coop_stage_class *coop_stage_class_find(const char *name, coop_error *error);
/// NULL, with an error, for an unknown name.
const coop_scheme *coop_scheme_find(const char *name, coop_error *error);

COOP_END_DECLS
