// SPDX-License-Identifier: GPL-3.0-or-later
#include <coop/core/base.h>

#include <math.h>
#include <time.h>

static double thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/// Times a chain of operations that each wait one cycle for the one before. The shortest try is the
/// least disturbed.
double coop_measure_clock_hz(void)
{
    enum { TRIES = 5, STEPS = 1 << 21, CYCLES_PER_STEP = 2 };
    double shortest = INFINITY;
    for (int attempt = 0; attempt < TRIES; attempt++) {
        uint64_t chain = 1, operand = 3;
        const double start = thread_seconds();
#pragma GCC unroll 16
        for (int i = 0; i < STEPS; i++) {
            chain = (chain + operand) ^ operand;
            // Keeps the compiler from knowing either value, and so from shortening the chain.
            __asm__ volatile("" : "+r"(chain), "+r"(operand));
        }
        shortest = fmin(shortest, thread_seconds() - start);
    }
    return CYCLES_PER_STEP * STEPS / shortest;
}
