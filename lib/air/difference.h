// SPDX-License-Identifier: GPL-3.0-or-later
// Bursts do not carry their sender's settings, but a node can try which of its own would have to
// change for it to send the same.
#pragma once

#include "air/role.h"

/// Whether a node with the configurations that `node` has just now would send what was heard.
typedef bool coop_difference_test(const coop_node *node, const void *context);

/// Tries every value of each whole number or choice in `names`, one parameter at a time. Writes
/// those that pass as "NAME is THEIRS there and OURS here", and returns whether any did. `text`
/// has room for COOP_NODE_DIAGNOSIS_SIZE.
bool coop_difference_find(coop_node *node, const char *names, coop_difference_test *test,
                          const void *context, char *text);

/// Names the scheme of another's burst, and the node's own.
void coop_difference_of_scheme(const coop_node *node, int scheme, char *text);
