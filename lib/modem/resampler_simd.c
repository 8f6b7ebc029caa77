// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd.h"
#include "modem/resampler_kernels.h"

static size_t run(const coop_resampler_bank *bank, coop_resampler_time *time,
                  const coop_complex *in, size_t end, coop_complex *out, size_t room)
{
    const coop_resampler_bank b = *bank;
    const size_t width = 2 * b.taps;
    const double phases_per_part = (double)b.phases / (double)b.parts;
    coop_resampler_time now = *time;
    size_t made = 0;
    for (; made < room && now.whole < end; made++) {
        const double phase = (double)(int64_t)now.part * phases_per_part;
        const int64_t row = (int64_t)phase;
        const float *taps = b.rows + row * width, *from = (const float *)(in + now.whole);
        vf early = {0}, late = {0};
        for (size_t j = 0; j < width; j += LANES) {
            const vf x = vf_load(from + j);
            early += x * vf_load(taps + j);
            late += x * vf_load(taps + width + j);
        }
        vf sum = early + (late - early) * (float)(phase - (double)row);
        FOR_UNROLLED (int step = LANES / 2; step > 1; step /= 2)
            sum += vf_permute(sum, vi_lane() ^ step);
        memcpy(out + made, &sum, sizeof *out);
        now.part += b.step.part;
        const bool carries = now.part >= b.parts;
        now.part -= carries ? b.parts : 0;
        now.whole += b.step.whole + carries;
    }
    *time = now;
    return made;
}

const coop_resampler_kernels COOP_SIMD_EXPORT(coop_resampler_kernels) = {run};
