// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/node_parts.h"

#include "core/names.h"

#include <string.h>

const coop_param *coop_parts_find(const coop_node_part *parts, const char *name, int *part,
                                  coop_error *error)
{
    coop_name_hint hint = {.wanted = name};
    for (*part = 0; *part < COOP_NODE_MAX_PARTS && parts[*part].table; ++*part) {
        const coop_param *param;
        for (size_t i = 0; (param = coop_param_at(parts[*part].table, parts[*part].parameters, i));
             i++) {
            if (strcmp(param->name, name) == 0)
                return param;
            coop_name_hint_offer(&hint, param->name);
        }
    }
    coop_name_hint_fail(&hint, "parameter", error);
    return NULL;
}

coop_status coop_parts_configure(const coop_node_part *parts, const coop_setting *settings,
                                 size_t count, coop_pool *pool, void **configs, coop_error *error)
{
    int used = 0;
    for (; used < COOP_NODE_MAX_PARTS && parts[used].table; used++) {
        configs[used] = coop_pool_take(pool, 1, parts[used].table->config_size);
        if (coop_pool_status(pool, error) != COOP_OK)
            return COOP_NO_MEMORY;
        coop_config_defaults(parts[used].table, configs[used]);
    }
    for (size_t i = 0; i < count; i++) {
        int part;
        const coop_param *param = coop_parts_find(parts, settings[i].name, &part, error);
        if (!param || coop_param_set(param, configs[part], settings[i].value, error) != COOP_OK)
            return COOP_BAD_PARAMETER;
    }
    for (int part = 0; part < used; part++)
        if (coop_config_resolve(parts[part].table, configs[part], error) != COOP_OK)
            return COOP_BAD_PARAMETER;
    return COOP_OK;
}
