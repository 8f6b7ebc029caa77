// SPDX-License-Identifier: GPL-3.0-or-later
#include "nssc/model.h"

#include <math.h>

/// The source sends alpha1 s1 + alpha2 s2, and the relay beta1 s1 + beta2 s2. SPSC exchanges the
/// amplitudes, (9) and (10), and NSSC also negates the first, (11) and (12).
coop_nssc_model coop_nssc_model_of(const coop_nssc_config *config)
{
    const int axes = config->psk == 4 ? 2 : 1;
    const double first = sqrt(config->power_split / axes);
    const double second = sqrt((1 - config->power_split) / axes);
    const double betas[][2] = {[COOP_NSSC_NSSC] = {-second, first},
                               [COOP_NSSC_SPSC] = {second, first},
                               [COOP_NSSC_CONVENTIONAL] = {first, second}};
    const double *beta = betas[config->mapping];
    return (coop_nssc_model){axes, second > first, {first, second}, {beta[0], beta[1]}};
}
