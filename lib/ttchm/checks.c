// SPDX-License-Identifier: GPL-3.0-or-later
// What the stages can tell of a mistake in their settings.
#include "core/noise_check.h"
#include "core/support.h"
#include "ttchm/state.h"

#include <complex.h>

/// A turbo code needs primitive feedback, and only these are among 8 and 16 states. Python hands
/// 0o13 over as 11, which is valid too.
coop_status coop_ttchm_review(const void *config, coop_error *finding)
{
    const int feedback = ((const coop_ttchm_config *)config)->feedback;
    if (feedback == 13 || feedback == 15 || feedback == 23 || feedback == 31)
        return COOP_OK;
    return coop_fail(finding, COOP_BAD_PARAMETER,
                     "feedback=%d is read as octal digits, and that polynomial is not primitive, "
                     "so the code is weak. If you wrote 0o%o, write feedback=%o, and feedforward "
                     "likewise",
                     feedback, feedback, feedback);
}

coop_status coop_ttchm_check_snr(const coop_ttchm_config *c, bool layered, const void *const *in,
                                 size_t symbols, coop_error *finding)
{
    const coop_ttchm_levels hm =
        layered ? coop_ttchm_levels_of(c->ratio) : (coop_ttchm_levels){M_SQRT1_2, 0};
    const double axis[] = {hm.a + hm.b, -hm.a - hm.b, hm.a - hm.b, hm.b - hm.a};
    const int levels = layered ? 4 : 2;
    coop_complex points[16];
    for (int p = 0; p < levels * levels; p++)
        points[p] = (float)axis[p % levels] + I * (float)axis[p / levels];
    return coop_check_coherent_snr(c->snr_db, in[0], in[1], symbols, points, levels * levels, 0,
                                   finding);
}

coop_status coop_ttchm_inspect_source(const void *state, const void *config, size_t frames,
                                      const void *const *in, coop_error *finding)
{
    const size_t symbols = frames * ((const coop_ttchm_state *)state)->symbols;
    return coop_ttchm_check_snr(config, true, in, symbols, finding);
}
