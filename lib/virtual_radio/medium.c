// SPDX-License-Identifier: GPL-3.0-or-later
// The host: it describes the medium, admits nodes, and frees those whose process has gone.
#include "core/support.h"
#include "virtual_radio/connection.h"
#include "virtual_radio/mixer.h"
#include "virtual_radio/models.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { STOP, LISTENER, FIRST_GUEST, WATCHED = FIRST_GUEST + 2 * COOP_MEDIUM_MAX_NODES };

struct coop_medium {
    medium_shared *shared;
    int memory;
    int spare; ///< given up to tell a guest that there is no descriptor for it
    bool opened, serving;
    atomic_bool stopping;
    pthread_t server;
    struct pollfd watched[WATCHED];
    uint64_t numbers[WATCHED];
};

coop_medium *coop_medium_create(const coop_medium_config *config, coop_error *error)
{
    coop_medium_config checked = *config;
    if (coop_config_resolve(&coop_medium_table, &checked, error) != COOP_OK)
        return NULL;
    coop_medium *medium = coop_alloc(1, sizeof *medium, error);
    if (!medium)
        return NULL;
    for (int i = 0; i < WATCHED; i++)
        medium->watched[i] = (struct pollfd){-1, POLLIN, 0};
    medium->spare = -1;
    medium->shared = coop_connection_allocate(&medium->memory, error);
    if (!medium->shared) {
        coop_medium_destroy(medium);
        return NULL;
    }
    coop_shared_init(medium->shared, &checked);
    return medium;
}

static void forget(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

void coop_medium_close(coop_medium *medium)
{
    if (medium->serving) {
        medium->stopping = true;
        eventfd_write(medium->watched[STOP].fd, 1);
        pthread_join(medium->server, NULL);
        medium->serving = false;
        coop_shared_lock(medium->shared);
        medium->shared->closed = true;
        coop_shared_unlock(medium->shared);
    }
    for (int i = 0; i < WATCHED; i++)
        forget(&medium->watched[i].fd);
    forget(&medium->spare);
}

void coop_medium_destroy(coop_medium *medium)
{
    if (!medium)
        return;
    coop_medium_close(medium);
    coop_connection_unmap(medium->shared);
    forget(&medium->memory);
    coop_free(medium);
}

static coop_status check_unopened(const coop_medium *medium, coop_error *error)
{
    return medium->opened ? coop_fail(error, COOP_BAD_PARAMETER, "the medium was already opened")
                          : COOP_OK;
}

static void draw_if_auto(double *value, coop_random *random, double from, double to)
{
    const double drawn = from + (to - from) * coop_random_uniform(random);
    if (isnan(*value))
        *value = drawn;
}

coop_status coop_medium_add_node(coop_medium *medium, const char *name,
                                 const coop_medium_node_config *config, coop_error *error)
{
    medium_shared *shared = medium->shared;
    coop_medium_node_config c = *config;
    if (check_unopened(medium, error) || coop_connection_check_name("node", name, error) ||
        coop_config_resolve(&coop_medium_node_table, &c, error) ||
        coop_impairments_resolve(&c, error))
        return COOP_BAD_PARAMETER;
    if (coop_shared_find(shared, name, NULL) >= 0)
        return coop_fail(error, COOP_BAD_PARAMETER, "two nodes are named '%s'", name);
    if (shared->node_count == COOP_MEDIUM_MAX_NODES)
        return coop_fail(error, COOP_BAD_PARAMETER, "a medium takes at most %d nodes",
                         COOP_MEDIUM_MAX_NODES);
    if (fabs(c.carrier_hz) > shared->config.rate / 4)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "carrier_hz = %g is out of range: at most a quarter of the rate, %g",
                         c.carrier_hz, shared->config.rate / 4);
    const coop_radio_model *model = &coop_radio_models[c.model];
    if (isnan(c.rate))
        c.rate = fmax(coop_radio_rate_from(model, shared->config.rate), shared->config.rate);
    if (coop_shared_check_rate(shared, &c, c.rate, error))
        return COOP_BAD_PARAMETER;
    if (isnan(c.tx_delay))
        c.tx_delay = model->tx_delay;

    coop_random random =
        coop_random_start((coop_key){shared->config.seed, shared->node_count, COOP_RANDOM_PHASE});
    draw_if_auto(&c.tx_phase, &random, -M_PI, M_PI);
    draw_if_auto(&c.rx_phase, &random, -M_PI, M_PI);
    draw_if_auto(&c.latency, &random, 2048, 4096);
    c.overflow_every = coop_round_up(c.overflow_every, MEDIUM_TILE);
    c.overflow_samples = coop_round_up(c.overflow_samples, MEDIUM_TILE);

    const size_t ring_offset = shared->bytes;
    const size_t ring_bytes = coop_shared_ring_bytes(shared, &c);
    if (coop_connection_grow(&medium->shared, medium->memory, ring_offset + ring_bytes, error))
        return COOP_FAILED;
    shared = medium->shared;
    medium_node *node = &shared->nodes[shared->node_count++];
    snprintf(node->name, sizeof node->name, "%s", name);
    node->config = c;
    node->ring_offset = ring_offset;
    coop_shared_set_rate(shared, node, c.rate);
    sem_init(&node->streams[COOP_RECEIVE].wake, 1, 0);
    sem_init(&node->streams[COOP_TRANSMIT].wake, 1, 0);
    return COOP_OK;
}

coop_status coop_medium_add_link(coop_medium *medium, const char *sender, const char *receiver,
                                 const coop_medium_link_config *config, coop_error *error)
{
    medium_shared *shared = medium->shared;
    medium_path path = {.fading_stream = shared->path_count, .config = *config};
    if (check_unopened(medium, error) ||
        coop_config_resolve(&coop_medium_link_table, &path.config, error))
        return COOP_BAD_PARAMETER;
    path.sender = coop_shared_find(shared, sender, error);
    path.receiver = coop_shared_find(shared, receiver, error);
    if (path.sender < 0 || path.receiver < 0)
        return COOP_BAD_PARAMETER;
    const double fastest = COOP_MIXER_MAX_DOPPLER * shared->config.rate;
    if (config->doppler_hz > fastest)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "doppler_hz = %g is out of range: at most %g at this sample rate",
                         config->doppler_hz, fastest);
    const bool reverse = config->both_ways && path.sender != path.receiver;
    if (shared->path_count + reverse >= COOP_MEDIUM_MAX_PATHS)
        return coop_fail(error, COOP_BAD_PARAMETER, "a medium takes at most %d one-way links",
                         COOP_MEDIUM_MAX_PATHS);
    shared->paths[shared->path_count++] = path;
    if (reverse)
        shared->paths[shared->path_count++] =
            (medium_path){path.receiver, path.sender, path.fading_stream, path.config};
    return COOP_OK;
}

/// After a failure that would repeat at once.
static void rest(void)
{
    poll(NULL, 0, 50);
}

static void turn_away(coop_medium *medium)
{
    forget(&medium->spare);
    int guest = coop_connection_accept(medium->watched[LISTENER].fd, -1, 0, 0);
    if (guest < 0)
        rest();
    forget(&guest);
    medium->spare = eventfd(0, EFD_CLOEXEC);
}

static void admit(coop_medium *medium, uint64_t number)
{
    errno = 0;
    int guest = coop_connection_accept(medium->watched[LISTENER].fd, medium->memory,
                                       medium->shared->bytes, number);
    if (errno == EMFILE || errno == ENFILE)
        turn_away(medium);
    else if (errno == ENOMEM || errno == ENOBUFS)
        rest();
    for (int i = FIRST_GUEST; i < WATCHED; i++) {
        if (medium->watched[i].fd < 0) {
            medium->watched[i].fd = guest;
            medium->numbers[i] = number;
            return;
        }
    }
    forget(&guest);
}

/// poll refuses more entries than the process may have descriptors, even unused ones.
static nfds_t watched_count(const coop_medium *medium)
{
    nfds_t count = WATCHED;
    while (medium->watched[count - 1].fd < 0)
        count--;
    return count;
}

static void *serve(void *argument)
{
    coop_medium *medium = argument;
    for (uint64_t number = 1; !medium->stopping; number++) {
        const nfds_t count = watched_count(medium);
        if (poll(medium->watched, count, -1) < 0) {
            rest();
            continue;
        }
        // The dead go first, so that a restarted node finds its place free.
        for (nfds_t i = FIRST_GUEST; i < count; i++) {
            if (medium->watched[i].revents) {
                coop_shared_lock(medium->shared);
                coop_shared_release(medium->shared, medium->numbers[i]);
                coop_shared_unlock(medium->shared);
                forget(&medium->watched[i].fd);
            }
        }
        if (medium->watched[LISTENER].revents)
            admit(medium, number);
    }
    return NULL;
}

coop_status coop_medium_open(coop_medium *medium, const char *name, coop_error *error)
{
    if (check_unopened(medium, error))
        return COOP_BAD_PARAMETER;
    if (medium->shared->node_count == 0)
        return coop_fail(error, COOP_BAD_PARAMETER, "a medium needs at least one node");
    if ((medium->watched[LISTENER].fd = coop_connection_listen(name, error)) < 0)
        return COOP_BAD_PARAMETER;
    medium->watched[STOP].fd = eventfd(0, EFD_CLOEXEC);
    medium->spare = eventfd(0, EFD_CLOEXEC);

    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int failure = medium->watched[STOP].fd < 0 || medium->spare < 0
                            ? errno
                            : pthread_create(&medium->server, NULL, serve, medium);
    medium->opened = medium->serving = failure == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (medium->serving)
        return COOP_OK;
    coop_medium_close(medium);
    return coop_fail(error, COOP_FAILED, "cannot start the medium's thread: %s", strerror(failure));
}

coop_medium_node_status coop_medium_status(coop_medium *medium, const char *node, coop_error *error)
{
    coop_medium_node_status status = {0};
    const int index = coop_shared_find(medium->shared, node, error);
    if (index >= 0) {
        coop_shared_lock(medium->shared);
        status = medium->shared->nodes[index].status;
        status.attached = medium->shared->nodes[index].owner != 0;
        coop_shared_unlock(medium->shared);
    }
    return status;
}
