// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/names.h"
#include "core/param_value.h"

#include <string.h>

const coop_param *coop_param_at(const coop_table *table, const char *names, size_t index)
{
    size_t length = 0;
    const char *name = names ? coop_name_at(names, ' ', index, &length) : NULL;
    for (const coop_param *param = table->params; param->name; param++) {
        if (!names && index-- == 0)
            return param;
        if (name && strlen(param->name) == length && memcmp(param->name, name, length) == 0)
            return param;
    }
    return NULL;
}

const coop_param *coop_param_find(const coop_table *table, const char *names, const char *name,
                                  coop_error *error)
{
    const coop_param *param;
    for (size_t i = 0; (param = coop_param_at(table, names, i)); i++)
        if (strcmp(param->name, name) == 0)
            return param;
    coop_name_hint hint = {.wanted = name};
    for (size_t i = 0; (param = coop_param_at(table, names, i)); i++)
        coop_name_hint_offer(&hint, param->name);
    coop_name_hint_fail(&hint, "parameter", error);
    return NULL;
}

void coop_config_defaults(const coop_table *table, void *config)
{
    memset(config, 0, table->config_size);
    for (const coop_param *param = table->params; param->name; param++)
        coop_param_set(param, config, param->initial, NULL);
}

coop_status coop_config_apply(const coop_table *table, const char *names, void *config,
                              const coop_setting *settings, size_t count, coop_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const coop_param *param = coop_param_find(table, names, settings[i].name, error);
        if (!param || coop_param_set(param, config, settings[i].value, error) != COOP_OK)
            return COOP_BAD_PARAMETER;
    }
    return COOP_OK;
}

coop_status coop_config_resolve(const coop_table *table, void *config, coop_error *error)
{
    for (const coop_param *param = table->params; param->name; param++)
        if (coop_param_check(param, config, error) != COOP_OK)
            return COOP_BAD_PARAMETER;
    return table->resolve ? table->resolve(config, error) : COOP_OK;
}
