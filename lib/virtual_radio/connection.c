// SPDX-License-Identifier: GPL-3.0-or-later
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): memfd_create, accept4 and ucred
#include "virtual_radio/connection.h"

#include "core/support.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static const char out_of_descriptors[] =
    "cannot be opened: this process has run out of file descriptors (ulimit -n)";

typedef struct {
    uint64_t layout, size, number, bytes;
} greeting;

/// A message that carries one descriptor.
typedef struct {
    struct msghdr header;
    struct iovec part;
    greeting body;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
} envelope;

static void prepare(envelope *message)
{
    memset(message, 0, sizeof *message);
    message->part = (struct iovec){&message->body, sizeof message->body};
    message->header.msg_iov = &message->part;
    message->header.msg_iovlen = 1;
    message->header.msg_control = message->control;
    message->header.msg_controllen = sizeof message->control;
}

coop_status coop_connection_check_name(const char *kind, const char *name, coop_error *error)
{
    const size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.");
    if (length > 0 && length <= COOP_MEDIUM_MAX_NAME && !name[length])
        return COOP_OK;
    return coop_fail(error, COOP_BAD_PARAMETER,
                     "the %s name '%.60s' must be 1 to %d letters, digits, '-', '_' or '.'", kind,
                     name, COOP_MEDIUM_MAX_NAME);
}

static socklen_t address_of(const char *name, struct sockaddr_un *address)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    const int length = snprintf(address->sun_path + 1, sizeof address->sun_path - 1,
                                "gr-coop/%u/%s", (unsigned)geteuid(), name);
    return offsetof(struct sockaddr_un, sun_path) + 1 + length;
}

static bool peer_is_this_user(int connection)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    return getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           peer.uid == geteuid();
}

static medium_shared *map(int memory, size_t bytes)
{
    void *at = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    return at == MAP_FAILED ? NULL : at;
}

medium_shared *coop_connection_allocate(int *memory, coop_error *error)
{
    *memory = memfd_create("gr-coop medium", MFD_CLOEXEC);
    medium_shared *shared = NULL;
    coop_connection_grow(&shared, *memory, coop_round_up(sizeof *shared, 4096), error);
    return shared;
}

coop_status coop_connection_grow(medium_shared **shared, int memory, size_t bytes,
                                 coop_error *error)
{
    medium_shared *grown =
        memory >= 0 && ftruncate(memory, (off_t)bytes) == 0 ? map(memory, bytes) : NULL;
    if (!grown)
        return coop_fail(error, COOP_FAILED, "no shared memory for the medium: %s",
                         strerror(errno));
    coop_connection_unmap(*shared);
    grown->bytes = bytes;
    *shared = grown;
    return COOP_OK;
}

void coop_connection_unmap(medium_shared *shared)
{
    if (shared)
        munmap(shared, shared->bytes);
}

int coop_connection_listen(const char *name, coop_error *error)
{
    if (coop_connection_check_name("medium", name, error) != COOP_OK)
        return -1;
    struct sockaddr_un address;
    const socklen_t size = address_of(name, &address);
    const int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener >= 0 && bind(listener, (struct sockaddr *)&address, size) == 0 &&
        listen(listener, COOP_MEDIUM_MAX_NODES) == 0)
        return listener;
    if (errno == EADDRINUSE)
        coop_fail(error, COOP_BAD_PARAMETER, "a medium named '%s' is already running", name);
    else
        coop_fail(error, COOP_FAILED, "cannot open the medium: %s", strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}

int coop_connection_accept(int listener, int memory, size_t bytes, uint64_t number)
{
    const int connection = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
    if (connection < 0)
        return -1;
    envelope message;
    prepare(&message);
    message.body = (greeting){MEDIUM_LAYOUT, sizeof(medium_shared), number, bytes};
    struct cmsghdr *rights = CMSG_FIRSTHDR(&message.header);
    rights->cmsg_len = CMSG_LEN(sizeof memory);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(rights), &memory, sizeof memory);
    if (memory < 0)
        message.header.msg_controllen = 0;
    if (peer_is_this_user(connection) && sendmsg(connection, &message.header, MSG_NOSIGNAL) > 0)
        return connection;
    close(connection);
    return -1;
}

/// Returns what went wrong, or NULL.
static const char *receive_memory(int connection, medium_shared **shared, uint64_t *number)
{
    if (!peer_is_this_user(connection))
        return "belongs to another user";
    envelope message;
    prepare(&message);
    struct pollfd answer = {connection, POLLIN, 0};
    int ready;
    while ((ready = poll(&answer, 1, 30000)) < 0 && errno == EINTR)
        continue;
    if (ready <= 0 || recvmsg(connection, &message.header, MSG_CMSG_CLOEXEC) <= 0)
        return "does not answer";
    const struct cmsghdr *rights = CMSG_FIRSTHDR(&message.header);
    if (!rights || rights->cmsg_type != SCM_RIGHTS)
        return message.header.msg_flags & MSG_CTRUNC
                   ? out_of_descriptors
                   : "has run out of file descriptors (ulimit -n)";
    int memory;
    memcpy(&memory, CMSG_DATA(rights), sizeof memory);
    const bool fits = message.body.layout == MEDIUM_LAYOUT && message.body.size == sizeof **shared;
    *shared = fits ? map(memory, message.body.bytes) : NULL;
    *number = message.body.number;
    close(memory);
    return !fits ? "runs another version of gr-coop" : *shared ? NULL : "does not fit in memory";
}

int coop_connection_open(const char *name, medium_shared **shared, uint64_t *number,
                         coop_error *error)
{
    if (coop_connection_check_name("medium", name, error) != COOP_OK)
        return -1;
    struct sockaddr_un address;
    const socklen_t size = address_of(name, &address);
    const int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const char *problem = "is not running: start it with `gr_coop medium`";
    if (connection < 0)
        problem = out_of_descriptors;
    else if (connect(connection, (struct sockaddr *)&address, size) == 0)
        problem = receive_memory(connection, shared, number);
    if (!problem)
        return connection;
    coop_fail(error, COOP_BAD_PARAMETER, "the medium '%s' %s", name, problem);
    if (connection >= 0)
        close(connection);
    return -1;
}

bool coop_connection_is_alive(int connection)
{
    // Nothing follows the greeting, so any event is the end.
    return poll(&(struct pollfd){connection, POLLIN, 0}, 1, 0) <= 0;
}
