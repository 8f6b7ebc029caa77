// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/names.h"

#include <coop/air/node.h>
#include <coop/core.h>

#include <string.h>

// Defines `modules`, which CMake lists from the module.c files.
#include "modules.h"

const coop_stage_class *coop_stage_class_at(size_t index)
{
    for (const coop_module *const *module = modules; *module; module++)
        for (const coop_stage_class *const *stage = (*module)->stages; *stage; stage++)
            if (index-- == 0)
                return *stage;
    return NULL;
}

const coop_scheme *coop_scheme_at(size_t index)
{
    for (const coop_module *const *module = modules; *module; module++)
        if ((*module)->scheme && index-- == 0)
            return (*module)->scheme;
    return NULL;
}

const coop_stage_class *coop_stage_class_find(const char *name, coop_error *error)
{
    coop_name_hint hint = {.wanted = name};
    const coop_stage_class *stage;
    for (size_t i = 0; (stage = coop_stage_class_at(i)); i++) {
        if (strcmp(stage->name, name) == 0)
            return stage;
        coop_name_hint_offer(&hint, stage->name);
    }
    coop_name_hint_fail(&hint, "block", error);
    return NULL;
}

const coop_scheme *coop_scheme_find(const char *name, coop_error *error)
{
    coop_name_hint hint = {.wanted = name};
    const coop_scheme *scheme;
    for (size_t i = 0; (scheme = coop_scheme_at(i)); i++) {
        if (strcmp(scheme->name, name) == 0)
            return scheme;
        coop_name_hint_offer(&hint, scheme->name);
    }
    coop_name_hint_fail(&hint, "scheme", error);
    return NULL;
}

const coop_node_class *coop_node_class_at(size_t index)
{
    for (const coop_module *const *module = modules; *module; module++)
        for (const coop_node_class *const *node = (*module)->nodes; node && *node; node++)
            if (index-- == 0)
                return *node;
    return NULL;
}

const coop_node_class *coop_node_class_find(const char *name, coop_error *error)
{
    coop_name_hint hint = {.wanted = name};
    const coop_node_class *node;
    for (size_t i = 0; (node = coop_node_class_at(i)); i++) {
        if (strcmp(node->name, name) == 0)
            return node;
        coop_name_hint_offer(&hint, node->name);
    }
    coop_name_hint_fail(&hint, "node", error);
    return NULL;
}
