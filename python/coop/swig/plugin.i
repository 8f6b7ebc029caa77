// SPDX-License-Identifier: GPL-3.0-or-later
// A user's scheme in C, and where it crashed.
%{
#include <coop/plugin.h>

#include <execinfo.h>
#include <signal.h>

static int crash_file;

static void write_crash(int number)
{
    void *frames[64];
    backtrace_symbols_fd(frames, backtrace(frames, 64), crash_file);
    raise(number);
}
%}

%ignore coop_plugin;
%include <coop/plugin.h>

%inline %{
/* From now on a crash writes the C stack to the descriptor, and then ends the process as before. */
void trace_crashes(int descriptor)
{
    void *frame;
    backtrace(&frame, 1); /* its first call loads a library, which a handler must not do */
    crash_file = descriptor;
    const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    const struct sigaction action = {.sa_handler = write_crash, .sa_flags = SA_RESETHAND};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        sigaction(fatal[i], &action, NULL);
}
%}
