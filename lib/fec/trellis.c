// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bytes.h"
#include "core/support.h"
#include "fec/branches.h"

static unsigned step(coop_branches code, unsigned *state, unsigned bit)
{
    const unsigned branch = 2 * *state + ((bit & 1) ^ coop_branch_input(code, 2 * *state));
    *state = branch & (code.states - 1);
    return coop_branch_parity(code, branch);
}

static uint16_t eight_steps(coop_branches code, unsigned state, unsigned byte)
{
    unsigned parity = 0;
    for (int i = 0; i < 8; i++)
        parity |= step(code, &state, byte >> i) << i;
    return (uint16_t)(state << 8 | parity);
}

coop_status coop_trellis_init(coop_trellis *trellis, unsigned feedback, unsigned feedforward,
                              coop_error *error)
{
    if (feedback < 3 || feedback >= 2 * COOP_MAX_STATES || feedback % 2 == 0)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "feedback=%o is not allowed: it must be odd, from 3 to 37 in octal",
                         feedback);
    const int memory = 31 - __builtin_clz(feedback);
    if (feedforward == 0 || feedforward >= 2U << memory || feedforward == feedback)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "feedforward=%o is not allowed: it must be from 1 to %o in octal, and "
                         "differ from feedback=%o",
                         feedforward, (2U << memory) - 1, feedback);
    *trellis = (coop_trellis){memory, feedback, feedforward};
    const coop_branches code = coop_branches_of(trellis);
    for (unsigned byte = 0; byte < 256; byte++)
        trellis->from_byte[byte] = eight_steps(code, 0, byte);
    for (unsigned state = 0; state < code.states; state++)
        trellis->from_state[state] = eight_steps(code, state, 0);
    return COOP_OK;
}

/// Eight steps at a time. The code is linear, so the parts due to the inputs and to the state can
/// be looked up apart, and added.
unsigned coop_trellis_encode(const coop_trellis *trellis, const uint8_t *bits, uint8_t *parity,
                             size_t count)
{
    unsigned state = 0;
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const unsigned both =
            trellis->from_byte[coop_pack_byte(bits + i)] ^ trellis->from_state[state];
        coop_unpack_byte(both, parity + i);
        state = both >> 8;
    }
    for (; i < count; i++)
        parity[i] = (uint8_t)step(coop_branches_of(trellis), &state, bits[i]);
    return state;
}

/// An input equal to the feedback shifts a 0 into the register.
void coop_trellis_terminate(const coop_trellis *trellis, unsigned state, uint8_t *bits,
                            uint8_t *parity)
{
    const coop_branches code = coop_branches_of(trellis);
    for (int i = 0; i < trellis->memory; i++) {
        bits[i] = (uint8_t)coop_branch_input(code, 2 * state);
        parity[i] = (uint8_t)step(code, &state, bits[i]);
    }
}
