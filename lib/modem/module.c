// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/modem.h>

const coop_module coop_modem_module = {
    (const coop_stage_class *const[]){&coop_spreader_stage, &coop_despreader_stage, NULL}, NULL};
