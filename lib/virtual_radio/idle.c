// SPDX-License-Identifier: GPL-3.0-or-later
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): gettid and RUSAGE_THREAD
#include "virtual_radio/idle.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static atomic_int threads_at_a_lock;

int coop_lock_without_idling(pthread_mutex_t *mutex)
{
    threads_at_a_lock++;
    const int result = pthread_mutex_lock(mutex);
    threads_at_a_lock--;
    return result;
}

/// How often the other threads have gone to sleep.
static long sleeps_of_others(void)
{
    struct rusage all, own;
    getrusage(RUSAGE_SELF, &all);
    getrusage(RUSAGE_THREAD, &own);
    return all.ru_nvcsw - own.ru_nvcsw;
}

static bool is_busy(DIR *threads, long thread)
{
    char text[128];
    snprintf(text, sizeof text, "%ld/stat", thread);
    const int file = openat(dirfd(threads), text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    // The state follows the thread's name, which is in brackets and may hold more of them.
    const char *name_end = strrchr(text, ')');
    return name_end && name_end[1] && (name_end[2] == 'R' || name_end[2] == 'D');
}

bool coop_process_is_idle(void)
{
    const long sleeps = sleeps_of_others(), self = gettid();
    if (threads_at_a_lock > 0)
        return false;
    DIR *threads = opendir("/proc/self/task");
    if (!threads)
        return true;
    bool idle = true;
    for (const struct dirent *entry; idle && (entry = readdir(threads));) {
        const long thread = strtol(entry->d_name, NULL, 10);
        idle = thread == 0 || thread == self || !is_busy(threads, thread);
    }
    closedir(threads);
    // One that fell asleep meanwhile may have woken another that was already looked at.
    return idle && sleeps == sleeps_of_others();
}
