// SPDX-License-Identifier: GPL-3.0-or-later
// A scheme that is built outside libcoop, as a shared library, and loaded by its path.
#pragma once

#include <coop/core.h>

/// MAJOR.MINOR of these headers. Structs may grow whenever it changes.
#define COOP_ABI_VERSION "0.2"

/// Tells builds apart that share a version, as those between two releases do.
#define COOP_ABI_SIZE (sizeof(coop_scheme) + sizeof(coop_stage_class) + sizeof(coop_param))

COOP_BEGIN_DECLS

/// What such a library exports. This struct alone is the same in every version.
typedef struct {
    const char *abi_version;
    size_t abi_size;
    const coop_scheme *scheme;
} coop_plugin;

/// Loads a shared library that has COOP_EXPORT_SCHEME, which runs its code, and keeps it loaded.
/// NULL, with an error, if it was built for another version or its scheme is incomplete.
const coop_scheme *coop_scheme_load(const char *path, coop_error *error);

#ifndef SWIG
/// How a scheme reports a failure: writes `error`, unless it is NULL, and returns `status`.
coop_status coop_fail(coop_error *error, coop_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/// COOP_EXPORT_SCHEME defines it; libcoop does not.
extern const coop_plugin coop_exported_scheme;
#endif

COOP_END_DECLS

/// Stands once in the library, after its coop_scheme.
#define COOP_EXPORT_SCHEME(scheme)                                                                 \
    const coop_plugin coop_exported_scheme = {COOP_ABI_VERSION, COOP_ABI_SIZE, &(scheme)}
