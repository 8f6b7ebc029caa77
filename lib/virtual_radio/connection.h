// SPDX-License-Identifier: GPL-3.0-or-later
// How a node reaches a medium's memory: an abstract Unix socket, which has no file, passes the
// descriptor. The socket then stays open, so that each side learns when the other dies.
#pragma once

#include "virtual_radio/shared.h"

/// Refuses what cannot stand in a SoapySDR argument. `kind` is "medium" or "node".
coop_status coop_connection_check_name(const char *kind, const char *name, coop_error *error);

/// New zeroed memory, and its descriptor. NULL on failure.
medium_shared *coop_connection_allocate(int *memory, coop_error *error);
/// Makes the memory `bytes` long, which may move it.
coop_status coop_connection_grow(medium_shared **shared, int memory, size_t bytes,
                                 coop_error *error);
void coop_connection_unmap(medium_shared *shared);

/// These three return a socket, or -1.
int coop_connection_listen(const char *name, coop_error *error);
/// Hands `memory` to the next caller, if that is a process of this user. Without `memory` it
/// says that the host has run out of descriptors.
int coop_connection_accept(int listener, int memory, size_t bytes, uint64_t number);
int coop_connection_open(const char *name, medium_shared **shared, uint64_t *number,
                         coop_error *error);

bool coop_connection_is_alive(int connection);
