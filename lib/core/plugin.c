// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"

#include <coop/plugin.h>

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static const char *missing_member(const coop_scheme *scheme)
{
    const struct {
        const char *name;
        bool present;
    } members[] = {{"name", scheme->name},
                   {"title", scheme->title},
                   {"snr_meaning", scheme->snr_meaning},
                   {"table", scheme->table && scheme->table->params},
                   {"best", scheme->best},
                   {"default_snr", scheme->default_snr},
                   {"default_max_bits", scheme->default_max_bits > 0},
                   {"wire", scheme->wire}};
    for (size_t i = 0; i < COOP_COUNT(members); i++)
        if (!members[i].present)
            return members[i].name;
    return NULL;
}

static coop_status check_table(const coop_table *table, coop_error *error)
{
    for (const coop_param *param = table->params; param->name; param++)
        if (!param->initial || !param->label || !param->help ||
            (param->type == COOP_CHOICE && !param->choices))
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "its parameter %s lacks a default, a label, help or its choices",
                             param->name);
    const coop_param *snr = coop_param_find(table, NULL, "snr_db", NULL);
    if (!snr || snr->type != COOP_REAL)
        return coop_fail(error, COOP_BAD_PARAMETER, "its table has no COOP_REAL named snr_db");
    return COOP_OK;
}

static coop_status check_plugin(const coop_plugin *plugin, coop_error *error)
{
    if (!plugin)
        return coop_fail(error, COOP_BAD_PARAMETER, "it has no COOP_EXPORT_SCHEME");
    if (strcmp(plugin->abi_version, COOP_ABI_VERSION) != 0)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "it was built for libcoop %.20s, and this is %s: rebuild it",
                         plugin->abi_version, COOP_ABI_VERSION);
    if (plugin->abi_size != COOP_ABI_SIZE)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "it was built with other headers than this libcoop: rebuild it");
    const char *missing = missing_member(plugin->scheme);
    if (missing)
        return coop_fail(error, COOP_BAD_PARAMETER, "its coop_scheme has no %s", missing);
    return check_table(plugin->scheme->table, error);
}

const coop_scheme *coop_scheme_load(const char *path, coop_error *error)
{
    // Without a slash, the loader would search the system's folders.
    char file[PATH_MAX];
    snprintf(file, sizeof file, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        const char *cause = dlerror();
        const bool needs_other = strstr(cause, "libcoop.so") || strstr(cause, "symbol: coop_");
        coop_fail(error, COOP_BAD_PARAMETER, "%s (%s)",
                  needs_other ? "it is not linked to this libcoop, " COOP_ABI_VERSION ": rebuild it"
                              : "it cannot be loaded",
                  cause);
        return NULL;
    }
    const coop_plugin *plugin = dlsym(library, "coop_exported_scheme");
    if (check_plugin(plugin, error) == COOP_OK)
        return plugin->scheme;
    dlclose(library);
    return NULL;
}
