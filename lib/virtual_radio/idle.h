// SPDX-License-Identifier: GPL-3.0-or-later
// A node that sends bursts says nothing when it has none. So simulated time can pass it by only
// once its process has finished with every sample that it has read.
#pragma once

#include <pthread.h>
#include <stdbool.h>

/// pthread_mutex_lock for a mutex that other processes take too. A thread that waits for one
/// sleeps with work in hand, and under load for many milliseconds.
int coop_lock_without_idling(pthread_mutex_t *mutex);

/// Whether all other threads of this process sleep at one moment, and none in the call above.
bool coop_process_is_idle(void);
