// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleanup.h"
#include "air/diagnosis.h"
#include "air/difference.h"
#include "air/kernels.h"
#include "air/ledger.h"
#include "air/node_parts.h"
#include "air/rate_adapter.h"
#include "air/receiver.h"
#include "air/role.h"
#include "air/view.h"

#include <complex.h>
#include <string.h>

/// The least silence after which frame 0 of a known session is a restart, and not a late copy.
enum { RESTART_PERIODS = 32 };

struct coop_node {
    const coop_node_class *class;
    const coop_air_kernels *kernels;
    coop_pool pool;
    void *configs[COOP_NODE_MAX_PARTS];
    void *state;
    bool needs_release;
    coop_node_host host;
    coop_node_plan plan;
    coop_node_status status;   ///< in the link's samples
    coop_node_status reported; ///< in the device's
    coop_rate_adapter adapter;
    size_t step, into_step;
    bool step_has_begun;

    coop_burst_receiver *receiver;
    coop_cleanup cleanup;
    coop_diagnosis diagnosis;
    int foreign_scheme; ///< of the last foreign burst
    coop_node_watcher *watcher;
    coop_view view;
    coop_ledger ledgers[COOP_NODE_MAX_USERS];
    bool gives_everything;

    coop_burst_transmitter *transmitter;
    coop_complex *symbols;
    coop_complex *timeline; ///< a ring of what will be transmitted, in whole steps
    size_t timeline_size;
    uint64_t sending_until, running_until, draining_until;
    coop_frame outgoing;
    uint8_t *outgoing_bytes;
    bool has_outgoing, sends_inverted;
    uint32_t next_sequence;
};

static bool prepare_to_listen(coop_node *node, coop_error *error)
{
    const coop_air_config *air = coop_node_air(node);
    node->diagnosis = (coop_diagnosis){air, node->adapter.ratio, coop_air_shift(air),
                                       node->plan.period, node->plan.agreed};
    return coop_cleanup_init(&node->cleanup, air->samples_per_symbol, &node->pool, error) ==
               COOP_OK &&
           coop_diagnosis_init(&node->diagnosis, &node->pool, error) == COOP_OK;
}

static coop_status create_radio_parts(coop_node *node, coop_error *error)
{
    const coop_air_config *air = coop_node_air(node);
    const int sps = air->samples_per_symbol;
    const size_t symbols = coop_max_size(node->plan.max_symbols, COOP_BURST_HEAD);
    node->step = (size_t)COOP_BURST_STEP * sps;
    node->outgoing_bytes = coop_pool_take(&node->pool, air->frame_bytes, 1);
    if (node->class->listens && !(node->receiver = coop_burst_receiver_create(sps, symbols, error)))
        return COOP_FAILED;
    for (int hop = 0; node->receiver && hop < (int)COOP_COUNT(node->plan.alphabets); hop++)
        coop_burst_receiver_expect(node->receiver, node->plan.scheme, hop,
                                   &node->plan.alphabets[hop]);
    if (node->receiver && !prepare_to_listen(node, error))
        return COOP_FAILED;
    if (node->class->symbols)
        node->view =
            (coop_view){coop_pool_take(&node->pool, symbols, sizeof(coop_complex)), symbols};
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
    if (coop_rate_adapter_init(&node->adapter, coop_node_air(node), node->class->listens,
                               node->class->transmits, error) != COOP_OK)
        return false;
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
    coop_cleanup_release(&node->cleanup);
    coop_diagnosis_release(&node->diagnosis);
    coop_rate_adapter_release(&node->adapter);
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
    } else if (supply == COOP_SUPPLY_EXTRA && node->host.label) {
        coop_frame *frame = &node->outgoing;
        *frame = (coop_frame){.session = (uint16_t)air->session,
                              .bytes = node->outgoing_bytes,
                              .length = air->frame_bytes};
        node->host.label(node->host.context, &frame->extra, &frame->sequence);
        node->has_outgoing = coop_frame_is_extra(frame->extra);
    }
    return supply != COOP_SUPPLY_WAIT || node->status.samples < node->sending_until ||
           node->status.samples < node->running_until;
}

static void note_link(coop_node *node, const coop_burst *burst)
{
    node->diagnosis.recent++;
    if (node->plan.unlisted_senders >> burst->header.sender & 1)
        return;
    coop_diagnosis_note(&node->diagnosis, burst);
    const coop_burst_header *header = &burst->header;
    if (burst->gains)
        coop_node_show(node, header->sender, burst->payload, burst->gains, header->symbols);
    else
        coop_node_show_steps(node, header->sender, burst->payload, header->symbols);
    coop_node_link *link = &node->status.links[burst->header.sender];
    const double weight = fmax(1.0 / (double)++link->bursts, 1.0 / 8);
    link->snr_db += weight * (coop_to_db(burst->snr) - link->snr_db);
    link->carrier += weight * (burst->timing.carrier - link->carrier);
    if (burst->header.symbols > 0)
        link->clock_ppm += weight * (-1e6 * burst->timing.clock - link->clock_ppm);
    if (!node->plan.sets_last_heard)
        node->status.last_heard = node->status.samples;
}

static void note_foreign(coop_node *node, const coop_burst *burst)
{
    const coop_role *role = node->class->behaviour;
    char *text = node->diagnosis.difference;
    node->status.foreign_bursts++;
    // While its own frames come, these are only a neighbour's.
    if (!node->diagnosis.is_surveying)
        return;
    node->diagnosis.foreign++;
    if (burst->header.scheme != node->foreign_scheme)
        text[0] = 0;
    node->foreign_scheme = burst->header.scheme;
    if (burst->header.scheme != node->plan.scheme || !role->explain)
        coop_difference_of_scheme(node, burst->header.scheme, text);
    else
        role->explain(node->state, node, burst, text);
}

static bool mentions(const char *words, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = words; at && length > 0 && (at = strstr(at, name)); at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == 0))
            return true;
    return false;
}

bool coop_node_must_agree(const coop_node *node, const char *name)
{
    return mentions(node->plan.sized_by, name) || mentions(node->plan.agreed, name);
}

static void diagnose(coop_node *node, bool is_last)
{
    coop_node_status *status = &node->status;
    const coop_symptoms now = {status->samples,
                               node->class->gives ? status->frames_good + status->extras_good
                                                  : status->frames_sent + status->extras_sent,
                               coop_max_size(status->frames_bad, status->frames_missing),
                               node->cleanup.blanker.pulses,
                               *coop_burst_receiver_unread(node->receiver)};
    coop_diagnosis_step(&node->diagnosis, &now, is_last, status);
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
            note_foreign(node, burst);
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

static void hear_step(coop_node *node)
{
    coop_cleanup_run(&node->cleanup);
    coop_burst_receiver_push(node->receiver, node->cleanup.step.samples, node->step);
    hear_bursts(node);
    diagnose(node, false);
}

/// Runs to the end of the current step at most.
static void advance_link(coop_node *node, const coop_complex *in, coop_complex *out, size_t count)
{
    // The input is read first, so that both may be one buffer.
    if (node->receiver && in)
        memcpy(node->cleanup.step.samples + node->into_step, in, count * sizeof *in);
    else if (node->receiver)
        memset(node->cleanup.step.samples + node->into_step, 0, count * sizeof *in);
    play(node, out, count);
    node->status.samples += count;
    node->into_step = (node->into_step + count) % node->step;
    if (count > 0 && node->into_step == 0) {
        node->step_has_begun = false;
        if (node->receiver)
            hear_step(node);
    }
}

/// The same in the device's samples, and for at most `link_room` of the link's.
static size_t advance(coop_node *node, const coop_complex *in, coop_complex *out, size_t count,
                      size_t link_room)
{
    coop_rate_adapter *adapter = &node->adapter;
    const uint64_t first = node->reported.samples;
    const bool is_sending = node->status.samples < node->sending_until || adapter->outward;
    link_room = coop_min_size(link_room, node->step - node->into_step);
    count = coop_rate_adapter_turn(adapter, count, link_room);
    if (node->receiver) {
        coop_diagnosis_hear(&node->diagnosis, in, count);
        in = coop_rate_adapter_centre(adapter, node->kernels, first, in, count);
    }
    if (adapter->ratio == 1) {
        advance_link(node, in, out, count);
    } else {
        const size_t link_count = coop_rate_adapter_receive(adapter, in, count, link_room);
        advance_link(node, adapter->heard, adapter->made, link_count);
        count = coop_rate_adapter_transmit(adapter, link_count, out, count);
        if (out && !adapter->outward)
            memset(out, 0, count * sizeof *out);
    }
    if (out && is_sending && (adapter->outward || adapter->shift)) {
        coop_rate_adapter_shift(adapter, node->kernels, first, out, count);
        node->kernels->limit(out, count);
    }
    node->reported.samples += count;
    return count;
}

static void report(coop_node *node)
{
    const double ratio = node->adapter.ratio;
    const uint64_t samples = node->reported.samples;
    node->reported = node->status;
    node->reported.samples = samples;
    node->reported.last_heard =
        (uint64_t)fmin((double)node->status.last_heard * ratio, (double)samples);
    for (int i = 0; i < COOP_BURST_MAX_SENDERS; i++)
        node->reported.links[i].carrier /= ratio;
}

size_t coop_node_process(coop_node *node, const coop_complex *received, coop_complex *transmitted,
                         size_t count)
{
    const coop_role *role = node->class->behaviour;
    size_t made = 0;
    node->draining_until = 0;
    while (made < count && !node->status.done) {
        if (node->into_step == 0 && !node->step_has_begun) {
            if (!fetch_outgoing(node))
                break;
            node->step_has_begun = true;
            if (role->step)
                role->step(node->state, node);
            // Or where its output ends would depend on `count`.
            if (node->status.done)
                break;
        }
        made += advance(node, received ? received + made : NULL,
                        transmitted ? transmitted + made : NULL, count - made, SIZE_MAX);
    }
    report(node);
    return made;
}

size_t coop_node_drain(coop_node *node, coop_complex *transmitted, size_t count)
{
    if (!node->draining_until)
        node->draining_until = node->status.samples + (node->receiver ? 2 * node->step : 0);
    size_t made = 0;
    while (made < count) {
        const uint64_t sent = node->sending_until + (uint64_t)(2 * node->adapter.delay);
        const uint64_t until = node->draining_until > sent ? node->draining_until : sent;
        if (node->status.samples >= until)
            break;
        made += advance(node, NULL, transmitted ? transmitted + made : NULL, count - made,
                        until - node->status.samples);
    }
    report(node);
    return made;
}

void coop_node_flush(coop_node *node)
{
    if (node->class->behaviour->flush)
        node->class->behaviour->flush(node->state, node);
    if (node->receiver)
        diagnose(node, true);
    report(node);
}

void coop_node_overflow(coop_node *node)
{
    node->status.overflows++;
    if (node->class->behaviour->overflow)
        node->class->behaviour->overflow(node->state, node);
    report(node);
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
    return &node->reported;
}

size_t coop_node_period(const coop_node *node)
{
    return (size_t)llround((double)node->plan.period * node->adapter.ratio);
}

const coop_node_class *coop_node_class_of(const coop_node *node)
{
    return node->class;
}

const void *coop_node_config(const coop_node *node, int part)
{
    return node->configs[part];
}

void *coop_node_edit_config(coop_node *node, int part)
{
    return node->configs[part];
}

double coop_node_link_time(const coop_node *node, double device_samples)
{
    return device_samples / node->adapter.ratio;
}

double coop_node_loop(const coop_node *node, double tx_offset)
{
    const double late = coop_node_air(node)->lead + (isnan(tx_offset) ? 0 : tx_offset);
    return coop_node_link_time(node, late) + node->adapter.delay;
}

coop_node_status *coop_node_counts(coop_node *node)
{
    return &node->status;
}

bool coop_node_read_symbols(const coop_node *node, const coop_burst_timing *timing, bool inverted,
                            coop_complex *symbols, size_t count)
{
    return coop_burst_receiver_read_as(node->receiver, timing, inverted, symbols, count);
}

void coop_node_watch(coop_node *node, coop_node_watcher *watcher)
{
    node->watcher = node->class->symbols ? watcher : NULL;
}

void coop_node_show(coop_node *node, int sender, const coop_complex *symbols,
                    const coop_complex *gains, size_t count)
{
    if (node->watcher && count > 0)
        node->watcher(node->host.context, sender, node->view.symbols,
                      coop_view_equalised(&node->view, symbols, gains, count));
}

void coop_node_show_steps(coop_node *node, int sender, const coop_complex *symbols, size_t count)
{
    if (node->watcher && count > 1)
        node->watcher(node->host.context, sender, node->view.symbols,
                      coop_view_steps(&node->view, symbols, count));
}

void coop_node_invert_sending(coop_node *node, bool inverted)
{
    node->sends_inverted = inverted;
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
            node->timeline[at + i] +=
                node->sends_inverted ? conjf(wave.samples[done + i]) : wave.samples[done + i];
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

void coop_node_skip_search(coop_node *node, double from, double until)
{
    coop_burst_receiver_skip(node->receiver, from, until);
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
    node->status.frames_sent += !node->outgoing.end && !node->outgoing.extra;
    node->status.extras_sent += node->outgoing.extra != 0;
    return &node->outgoing;
}

uint64_t coop_node_expected(const coop_node *node, int user, uint16_t session)
{
    return coop_ledger_expected(&node->ledgers[user], session);
}

void coop_node_give_everything(coop_node *node)
{
    node->gives_everything = true;
}

bool coop_node_keeps_order(const coop_node *node)
{
    return !node->gives_everything;
}

void coop_node_note_heard(coop_node *node, int user, uint16_t session, uint32_t sequence)
{
    const size_t periods = coop_max_size(coop_node_air(node)->pair_frames, RESTART_PERIODS);
    coop_ledger_hear(&node->ledgers[user], session, sequence, node->status.samples,
                     periods * node->plan.period);
}

void coop_node_give(coop_node *node, const coop_frame *frame)
{
    if (!frame->extra && !frame->end)
        coop_node_note_heard(node, frame->user, frame->session, frame->sequence);
    const uint64_t expected = coop_node_expected(node, frame->user, frame->session);
    const bool is_next = !frame->extra && coop_ledger_enter(&node->ledgers[frame->user], frame,
                                                            node->status.samples);
    if (is_next)
        node->status.frames_missing += frame->sequence - expected;
    node->status.frames_good += is_next && !frame->end;
    node->status.extras_good += !is_next && !frame->end;
    if (node->host.give && (is_next || node->gives_everything))
        node->host.give(node->host.context, frame);
}
