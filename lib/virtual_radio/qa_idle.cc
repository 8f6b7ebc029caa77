// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"
extern "C" {
#include "virtual_radio/idle.h"
}

#include <thread>

namespace
{

/// Whether this process is seen idle within so many looks, while another thread sleeps in `lock`.
bool idles_while_in(int (*lock)(pthread_mutex_t *), int looks)
{
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&mutex);
    std::thread waiter([&] {
        lock(&mutex);
        pthread_mutex_unlock(&mutex);
    });
    bool idle = false;
    for (int i = 0; i < looks && !idle; i++) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        idle = coop_process_is_idle();
    }
    pthread_mutex_unlock(&mutex);
    waiter.join();
    return idle;
}

} // namespace

COOP_TEST(a_thread_that_waits_for_the_medium_is_not_idle)
{
    CPPUNIT_ASSERT(!idles_while_in(coop_lock_without_idling, 50));
    CPPUNIT_ASSERT(idles_while_in(pthread_mutex_lock, 5000));
}
