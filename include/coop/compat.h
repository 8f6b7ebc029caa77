// SPDX-License-Identifier: GPL-3.0-or-later
// What programs written for release 0.1 find in coop/air.h and coop/slots.h. New programs take a
// node from its scheme's header, or from coop_node_class_find.
#pragma once

#include <coop/air/node.h>

COOP_BEGIN_DECLS

#ifndef SWIG
extern const coop_node_class coop_daf_source_node, coop_daf_relay_node, coop_daf_destination_node,
    coop_nssc_source_node, coop_nssc_relay_node, coop_nssc_destination_node, coop_ttchm_source_node,
    coop_ttchm_relay_node, coop_ttchm_destination_node, coop_jbd_user_node, coop_jbd_relay_node,
    coop_dstsk_source_node, coop_dstsk_relay_node, coop_dstsk_destination_node;
#endif
extern const coop_module coop_air_module, coop_slots_module;

COOP_END_DECLS
