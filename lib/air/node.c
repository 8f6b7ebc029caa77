// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/kernels.h"
#include "air/node_parts.h"
#include "air/role.h"

#include <string.h>

typedef struct {
    bool started, ended;
    uint16_t session;
    uint64_t expected;
} transfer;

struct coop_node {
    const coop_node_class *class;
    const coop_air_kernels *kernels;
    coop_pool pool;
    void *configs[COOP_NODE_MAX_PARTS];
    void *state;
    bool needs_release;
    coop_node_host host;
    coop_node_plan plan;
    coop_node_status status;
    size_t step, into_step;

    coop_burst_receiver *receiver;
    coop_complex *silence; ///< one step
    transfer transfers[COOP_NODE_MAX_USERS];

    coop_burst_transmitter *transmitter;
    coop_complex *symbols;
    coop_complex *timeline; ///< a ring of what will be transmitted, in whole steps
    size_t timeline_size;
    uint64_t sending_until, running_until, draining_until;
    coop_frame outgoing;
    uint8_t *outgoing_bytes;
    bool has_outgoing;
    uint32_t next_sequence;
};

static coop_status create_radio_parts(coop_node *node, coop_error *error)
{
    const coop_air_config *air = coop_node_air(node);
    const int sps = air->samples_per_symbol;
    const size_t symbols = coop_max_size(node->plan.max_symbols, COOP_BURST_HEAD);
    node->step = (size_t)COOP_BURST_STEP * sps;
    node->silence = coop_pool_take(&node->pool, node->step, sizeof(coop_complex));
    node->outgoing_bytes = coop_pool_take(&node->pool, air->frame_bytes, 1);
    if (node->class->listens && !(node->receiver = coop_burst_receiver_create(sps, symbols, error)))
        return COOP_FAILED;
    if (node->class->transmits) {
        if (!(node->transmitter = coop_burst_transmitter_create(sps, symbols, error)))
            return COOP_FAILED;
        node->timeline_size = coop_round_up(
            node->plan.horizon + (symbols + symbols / 1000) * sps + 2 * node->step, node->step);
        node->timeline = coop_pool_take(&node->pool, node->timeline_size, sizeof(coop_complex));
        node->symbols = coop_pool_take(&node->pool, symbols, sizeof(coop_complex));
    }
    return coop_pool_status(&node->pool, error);
}

static bool start(coop_node *node, const coop_setting *settings, size_t count, coop_error *error)
{
    const coop_role *role = node->class->behaviour;
    coop_simd simd;
    node->state = coop_pool_take(&node->pool, 1, role->state_size);
    if (coop_simd_choose(&simd, error) != COOP_OK ||
        coop_parts_configure(node->class->parts, settings, count, &node->pool, node->configs,
                             error) != COOP_OK)
        return false;
    node->kernels = COOP_SIMD_SELECT(coop_air_kernels, simd);
    node->needs_release = true;
    return role->init(node->state, node, &node->plan, error) == COOP_OK &&
           create_radio_parts(node, error) == COOP_OK;
}

coop_node *coop_node_create(const coop_node_class *node_class, const coop_setting *settings,
                            size_t count, const coop_node_host *host, coop_error *error)
{
    coop_node *node = coop_alloc(1, sizeof *node, error);
    if (!node)
        return NULL;
    node->class = node_class;
    if (host)
        node->host = *host;
    if (start(node, settings, count, error))
        return node;
    coop_node_destroy(node);
    return NULL;
}

void coop_node_destroy(coop_node *node)
{
    if (!node)
        return;
    if (node->needs_release && node->class->behaviour->release)
        node->class->behaviour->release(node->state);
    coop_burst_receiver_destroy(node->receiver);
    coop_burst_transmitter_destroy(node->transmitter);
    coop_pool_release(&node->pool);
    coop_free(node);
}

/// Keeps one frame ready for the role. False if the node must wait for it.
static bool fetch_outgoing(coop_node *node)
{
    if (!node->class->takes || !node->host.take || node->has_outgoing)
        return true;
    const coop_air_config *air = coop_node_air(node);
    size_t length = 0;
    const coop_supply supply =
        node->host.take(node->host.context, node->outgoing_bytes, air->frame_bytes, &length);
    if (supply == COOP_SUPPLY_FRAME || supply == COOP_SUPPLY_END) {
        const bool end = supply == COOP_SUPPLY_END;
        node->has_outgoing = true;
        node->outgoing = (coop_frame){.end = end,
                                      .session = (uint16_t)air->session,
                                      .sequence = node->next_sequence++,
                                      .bytes = node->outgoing_bytes,
                                      .length = end ? 0 : coop_min_size(length, air->frame_bytes)};
    }
    return supply != COOP_SUPPLY_WAIT || node->status.samples < node->sending_until ||
           node->status.samples < node->running_until;
}

static void note_link(coop_node *node, const coop_burst *burst)
{
    if (node->plan.unlisted_senders >> burst->header.sender & 1)
        return;
    coop_node_link *link = &node->status.links[burst->header.sender];
    const double weight = fmax(1.0 / (double)++link->bursts, 1.0 / 8);
    link->snr_db += weight * (coop_to_db(burst->snr) - link->snr_db);
    link->carrier += weight * (burst->timing.carrier - link->carrier);
    if (burst->header.symbols > 0)
        link->clock_ppm += weight * (-1e6 * burst->timing.clock - link->clock_ppm);
    if (!node->plan.sets_last_heard)
        node->status.last_heard = node->status.samples;
}

static void hear_bursts(coop_node *node)
{
    const coop_role *role = node->class->behaviour;
    const coop_burst *burst;
    while ((burst = coop_burst_receiver_next(node->receiver))) {
        if (burst->header.scheme == node->plan.scheme && burst->payload && role->burst &&
            role->burst(node->state, node, burst))
            note_link(node, burst);
        else
            node->status.foreign_bursts++;
    }
}

static void play(coop_node *node, coop_complex *out, size_t count)
{
    if (node->status.samples >= node->sending_until) {
        if (out)
            memset(out, 0, count * sizeof *out);
        return;
    }
    coop_complex *due = node->timeline + node->status.samples % node->timeline_size;
    if (out) {
        memcpy(out, due, count * sizeof *out);
        node->kernels->limit(out, count);
    }
    memset(due, 0, count * sizeof *due);
}

/// Runs to the end of the current step at most.
static size_t advance(coop_node *node, const coop_complex *in, coop_complex *out, size_t count)
{
    count = coop_min_size(count, node->step - node->into_step);
    // The input is read first, so that both may be one buffer.
    if (node->receiver)
        coop_burst_receiver_push(node->receiver, in ? in : node->silence, count);
    play(node, out, count);
    node->status.samples += count;
    node->into_step = (node->into_step + count) % node->step;
    if (node->receiver && node->into_step == 0)
        hear_bursts(node);
    return count;
}

size_t coop_node_process(coop_node *node, const coop_complex *received, coop_complex *transmitted,
                         size_t count)
{
    const coop_role *role = node->class->behaviour;
    size_t made = 0;
    node->draining_until = 0;
    while (made < count && !node->status.done) {
        if (node->into_step == 0) {
            if (!fetch_outgoing(node))
                break;
            if (role->step)
                role->step(node->state, node);
        }
        made += advance(node, received ? received + made : NULL,
                        transmitted ? transmitted + made : NULL, count - made);
    }
    return made;
}

size_t coop_node_drain(coop_node *node, coop_complex *transmitted, size_t count)
{
    if (!node->draining_until)
        node->draining_until = node->status.samples + (node->receiver ? 2 * node->step : 0);
    size_t made = 0;
    while (made < count) {
        const uint64_t until =
            node->draining_until > node->sending_until ? node->draining_until : node->sending_until;
        if (node->status.samples >= until)
            break;
        made += advance(node, NULL, transmitted ? transmitted + made : NULL,
                        coop_min_size(count - made, until - node->status.samples));
    }
    return made;
}

void coop_node_flush(coop_node *node)
{
    if (node->class->behaviour->flush)
        node->class->behaviour->flush(node->state, node);
}

void coop_node_overflow(coop_node *node)
{
    node->status.overflows++;
    if (node->class->behaviour->overflow)
        node->class->behaviour->overflow(node->state, node);
}

coop_status coop_node_set(coop_node *node, const char *name, const char *value, coop_error *error)
{
    int part;
    const coop_param *param = coop_parts_find(node->class->parts, name, &part, error);
    if (!param)
        return COOP_BAD_PARAMETER;
    if (part != 0 || !(param->flags & COOP_LIVE))
        return coop_fail(error, COOP_BAD_PARAMETER, "%s is fixed once a %s exists", name,
                         node->class->name);
    return coop_param_set(param, node->configs[0], value, error);
}

coop_text coop_node_get(const coop_node *node, const char *name, coop_error *error)
{
    int part;
    const coop_param *param = coop_parts_find(node->class->parts, name, &part, error);
    return param ? coop_param_get(param, node->configs[part]) : (coop_text){{0}};
}

const coop_air_config *coop_node_air(const coop_node *node)
{
    return node->configs[0];
}

const coop_node_status *coop_node_status_of(const coop_node *node)
{
    return &node->status;
}

size_t coop_node_period(const coop_node *node)
{
    return node->plan.period;
}

const coop_node_class *coop_node_class_of(const coop_node *node)
{
    return node->class;
}

const void *coop_node_config(const coop_node *node, int part)
{
    return node->configs[part];
}

coop_node_status *coop_node_counts(coop_node *node)
{
    return &node->status;
}

const coop_burst_receiver *coop_node_receiver(const coop_node *node)
{
    return node->receiver;
}

bool coop_node_send_symbols(coop_node *node, const coop_complex *symbols, size_t count,
                            const coop_burst_timing *timing)
{
    const coop_air_config *air = coop_node_air(node);
    const double wait = floor(timing->time) - COOP_BURST_PULSE_SPAN * air->samples_per_symbol -
                        (double)node->status.samples;
    if (!(wait >= 0 && wait <= (double)node->plan.horizon) ||
        !isfinite(timing->carrier + timing->phase))
        return false;
    const coop_waveform wave =
        coop_burst_shape(node->transmitter, symbols, count, timing, (float)air->amplitude);
    for (size_t done = 0; done < wave.count;) {
        const size_t at = (wave.first + done) % node->timeline_size;
        const size_t run = coop_min_size(wave.count - done, node->timeline_size - at);
        for (size_t i = 0; i < run; i++)
            node->timeline[at + i] += wave.samples[done + i];
        done += run;
    }
    if (wave.first + wave.count > node->sending_until)
        node->sending_until = wave.first + wave.count;
    return true;
}

bool coop_node_send_burst(coop_node *node, const coop_burst_header *header,
                          const coop_complex *payload, const coop_burst_timing *timing)
{
    const size_t length = coop_burst_length(header);
    if (length > coop_max_size(node->plan.max_symbols, COOP_BURST_HEAD))
        return false;
    coop_burst_build(node->transmitter, header, payload, node->symbols);
    return coop_node_send_symbols(node, node->symbols, length, timing);
}

void coop_node_cancel_sending(coop_node *node)
{
    for (; node->sending_until > node->status.samples; node->sending_until--)
        node->timeline[(node->sending_until - 1) % node->timeline_size] = 0;
}

void coop_node_keep_running(coop_node *node, double time)
{
    node->running_until = (uint64_t)fmax(time, (double)node->running_until);
}

const coop_frame *coop_node_take(coop_node *node)
{
    if (!node->has_outgoing)
        return NULL;
    node->has_outgoing = node->outgoing.end;
    node->status.frames_sent += !node->outgoing.end;
    return &node->outgoing;
}

uint64_t coop_node_expected(const coop_node *node, int user, uint16_t session)
{
    const transfer *current = &node->transfers[user];
    return current->started && current->session == session ? current->expected : 0;
}

void coop_node_give(coop_node *node, const coop_frame *frame)
{
    transfer *current = &node->transfers[frame->user];
    if (!current->started || current->session != frame->session)
        *current = (transfer){.started = true, .session = frame->session};
    if (current->ended || frame->sequence < current->expected)
        return;
    node->status.frames_missing += frame->sequence - current->expected;
    node->status.frames_good += !frame->end;
    current->expected = (uint64_t)frame->sequence + 1;
    current->ended = frame->end;
    if (node->host.give)
        node->host.give(node->host.context, frame);
}
