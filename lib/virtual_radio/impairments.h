// SPDX-License-Identifier: GPL-3.0-or-later
// What a radio's mixer, synthesiser and amplifier do to its samples, in one direction.
#pragma once

#include "virtual_radio/kernels.h"
#include "virtual_radio/shared.h"

typedef struct coop_impairments coop_impairments;

/// Replaces each auto by the model's value, and checks what a table cannot.
coop_status coop_impairments_resolve(coop_medium_node_config *node, coop_error *error);

coop_impairments *coop_impairments_create(const medium_shared *shared, int node,
                                          coop_direction direction,
                                          const coop_medium_kernels *kernels, coop_error *error);
void coop_impairments_destroy(coop_impairments *chain);

/// In place, on samples of one tile, from number `first` on. Returns whether it added anything
/// that does not depend on them, so that silence is silent no more.
bool coop_impairments_apply(coop_impairments *chain, int64_t first, coop_complex *samples,
                            size_t count);

/// The turns that a node's carrier has gained by drifting, `seconds` after the medium began.
double coop_drift_turns(const coop_medium_node_config *node, double seconds);
