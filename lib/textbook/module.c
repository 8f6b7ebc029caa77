// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/textbook.h>

const coop_module coop_textbook_module = {
    (const coop_stage_class *const[]){&coop_textbook_source_stage, &coop_textbook_relay_stage,
                                      &coop_textbook_destination_stage, &coop_textbook_outage_stage,
                                      NULL},
    &coop_textbook_scheme, NULL};
