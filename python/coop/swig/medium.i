// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/medium.h>
%}
%coop_config(coop_medium_config, coop_medium_table)
%coop_config(coop_medium_node_config, coop_medium_node_table)
%coop_config(coop_medium_link_config, coop_medium_link_table)
%coop_object(coop_medium)
%newobject coop_medium_create;
%immutable;
%include <coop/radio_models.h>
%mutable;
%include <coop/medium.h>
