// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/ttchm.h>
%}
%coop_config(coop_ttchm_config, coop_ttchm_table)
%include <coop/ttchm.h>
