// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/jbd.h>
%}
%coop_config(coop_jbd_config, coop_jbd_table)
%include <coop/jbd.h>
