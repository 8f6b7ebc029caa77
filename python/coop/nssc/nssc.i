// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/nssc.h>
%}
%coop_config(coop_nssc_config, coop_nssc_table)
%include <coop/nssc.h>
