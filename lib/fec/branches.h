// SPDX-License-Identifier: GPL-3.0-or-later
// The trellis as the decoders see it. A branch is the content of the encoder's shift register, the
// newest bit lowest: it leaves the state branch / 2 and enters the state branch % states.
#pragma once

#include <coop/fec.h>

enum { COOP_MAX_STATES = 1 << COOP_TRELLIS_MAX_MEMORY };

/// Passed by value to inlined loops: where it is constant, the state metrics stay in registers.
typedef struct {
    unsigned states, feedback, feedforward;
} coop_branches;

static inline coop_branches coop_branches_of(const coop_trellis *trellis)
{
    return (coop_branches){1U << trellis->memory, trellis->feedback, trellis->feedforward};
}

static inline unsigned coop_branch_input(coop_branches code, unsigned branch)
{
    return (unsigned)__builtin_parity(branch & code.feedback);
}

static inline unsigned coop_branch_parity(coop_branches code, unsigned branch)
{
    return (unsigned)__builtin_parity(branch & code.feedforward);
}

/// 2 input + parity
static inline unsigned coop_branch_label(coop_branches code, unsigned branch)
{
    return 2 * coop_branch_input(code, branch) + coop_branch_parity(code, branch);
}
