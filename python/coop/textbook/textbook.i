// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/textbook.h>
%}
%coop_config(coop_textbook_config, coop_textbook_table)
%include <coop/textbook.h>
