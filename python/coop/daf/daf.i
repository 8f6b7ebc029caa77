// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/daf.h>
%}
%coop_config(coop_daf_config, coop_daf_table)
%include <coop/daf.h>
