// SPDX-License-Identifier: GPL-3.0-or-later
// Python runs nodes as blocks; this is their catalogue, and the yardstick for their receiver.
%{
#include <coop/air.h>
%}
%rename("$ignore", regextarget=1) "^coop_node_(create|destroy|process|drain|flush|overflow)$";
%rename("$ignore", regextarget=1) "^coop_node_(set|get|watch|air|status|status_of|period|host|link)$";
%ignore coop_node_give_everything;
%ignore coop_air_config;
%ignore coop_frame;
%ignore coop_node_class::behaviour;
%include <coop/air/node.h>
%include <coop/compat.h>
%include <coop/air.h>

%inline %{
const coop_node_part *node_class_part(const coop_node_class *node_class, size_t index)
{
    return index < COOP_NODE_MAX_PARTS && node_class->parts[index].table
               ? &node_class->parts[index] : NULL;
}
%}
