// SPDX-License-Identifier: GPL-3.0-or-later
// The LDPC code that TTCM is compared with.
#pragma once

#include <coop/ttchm.h>

/// The code of python/coop/sim/stock_stages.py.
enum { COOP_TTCHM_LDPC_BITS = 902, COOP_TTCHM_LDPC_LENGTH = 1800 };

/// Places in a link that the flowgraph engine fills with gr-fec's blocks. They have no `process`,
/// so coop_link_run refuses them.
extern const coop_stage_class coop_ttchm_ldpc_encoder_slot, coop_ttchm_ldpc_decoder_slot;
