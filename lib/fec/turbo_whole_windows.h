// SPDX-License-Identifier: GPL-3.0-or-later
// What the turbo decoder's wider numbers share. A row of them fills any vector, so each window
// takes one lane, and they have the range to measure every branch against the one labelled 0.
#pragma once

enum { PARTS = 1, FIRST_BRANCH_IS_NEUTRAL = true };

INLINE void branch_metrics(vcell input, vcell parity, vcell gamma[4])
{
    gamma[0] = (vcell){0} + NEUTRAL;
    gamma[1] = parity;
    gamma[2] = input;
    gamma[3] = both(parity, input);
}

INLINE vcell posterior_of(vcell input, vcell output, vcell systematic)
{
    return without(both(input, output), systematic);
}
