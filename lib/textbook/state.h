// SPDX-License-Identifier: GPL-3.0-or-later
// The state that every stage starts with.
#pragma once

#include "textbook/kernels.h"
#include "textbook/model.h"

typedef struct {
    const coop_textbook_kernels *kernels;
    coop_textbook_constants constants;
} coop_textbook_state;

coop_status coop_textbook_init(void *state, const void *config, coop_error *error);
void coop_textbook_retune(void *state, const void *config);

#define COOP_TEXTBOOK_STAGE_PARTS                                                                  \
    .group = "Textbook Relaying", .table = &coop_textbook_table, .retune = coop_textbook_retune
