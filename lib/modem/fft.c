// SPDX-License-Identifier: GPL-3.0-or-later
// fftwf_make_planner_thread_safe would not do here. It guards making and destroying plans, but
// gr-fft also imports and exports wisdom and sets the thread count, under its own mutex only.
#include "modem/fft.h"

#include "core/support.h"

#include <coop/modem/ofdm.h>

#include <fftw3.h>
#include <pthread.h>

static pthread_mutex_t own_lock = PTHREAD_MUTEX_INITIALIZER;
static void (*shared_lock)(void), (*shared_unlock)(void);

void coop_fft_share_planner(void (*lock)(void), void (*unlock)(void))
{
    pthread_mutex_lock(&own_lock);
    shared_lock = unlock ? lock : NULL;
    shared_unlock = lock ? unlock : NULL;
    pthread_mutex_unlock(&own_lock);
}

static void lock_planner(void)
{
    pthread_mutex_lock(&own_lock);
    if (shared_lock)
        shared_lock();
}

static void unlock_planner(void)
{
    if (shared_unlock)
        shared_unlock();
    pthread_mutex_unlock(&own_lock);
}

coop_status coop_fft_init(coop_fft *fft, size_t size, coop_fft_direction direction,
                          coop_error *error)
{
    fft->in = coop_alloc(size, sizeof *fft->in, error);
    fft->out = coop_alloc(size, sizeof *fft->out, error);
    if (!fft->in || !fft->out)
        return COOP_NO_MEMORY;
    lock_planner();
    // gr-fft leaves its last thread count behind. Its wisdom file also loads only into a planner
    // that had threads set up before its first plan.
    if (fftwf_init_threads())
        fftwf_plan_with_nthreads(1);
    // An estimate would still take over measured wisdom, which differs from run to run, unless
    // it asks for a restriction that the wisdom was made without.
    fft->plan = fftwf_plan_dft_1d((int)size, (fftwf_complex *)fft->in, (fftwf_complex *)fft->out,
                                  direction == COOP_FFT_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                                  FFTW_ESTIMATE | FFTW_CONSERVE_MEMORY);
    unlock_planner();
    return fft->plan ? COOP_OK : coop_fail(error, COOP_FAILED, "FFTW has no plan for %zu", size);
}

void coop_fft_run(const coop_fft *fft)
{
    fftwf_execute(fft->plan);
}

void coop_fft_release(coop_fft *fft)
{
    if (fft->plan) {
        lock_planner();
        fftwf_destroy_plan(fft->plan);
        unlock_planner();
    }
    coop_free(fft->in);
    coop_free(fft->out);
}
