// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/link_sharing.h"
#include "core/support.h"

#include <stdio.h>
#include <string.h>

enum { MAX_NODES = 256, MAX_METERS = COOP_MAX_STREAMS + COOP_EVENT_KINDS };

typedef struct {
    coop_stage *stage;
    const void *shared_config; ///< set where later nodes may borrow the stage
    bool borrows;
    size_t frames; ///< its own, per frame of the link
    coop_wire feeds[COOP_MAX_PORTS];
    const void *in[COOP_MAX_PORTS];
    void *out[COOP_MAX_PORTS];
} link_node;

struct coop_link {
    const coop_scheme *scheme;
    coop_pool pool;
    coop_error error;
    void *config;
    link_node *nodes[MAX_NODES];
    size_t node_count;
    coop_stream streams[COOP_MAX_STREAMS];
    coop_meter meters[MAX_METERS];
    size_t meter_count;
    coop_budget budget;
    uint64_t wanted_bits;
    coop_plan plan;
};

static const coop_wire no_wire = {-1, -1};

static const coop_port *port_of(const coop_link *link, coop_wire wire)
{
    const coop_stage *stage = coop_link_stage(link, wire.node);
    return stage ? coop_stage_output(stage, wire.port) : NULL;
}

size_t coop_link_items(const coop_link *link, coop_wire wire)
{
    const coop_port *port = port_of(link, wire);
    return port ? link->nodes[wire.node]->frames * port->frame_items : 0;
}

static coop_status connect_inputs(coop_link *link, link_node *node, const coop_wire *inputs,
                                  size_t count)
{
    const coop_port *port;
    for (size_t i = 0; (port = coop_stage_input(node->stage, i)); i++) {
        const coop_port *feed = i < count ? port_of(link, inputs[i]) : NULL;
        const size_t items = feed ? coop_link_items(link, inputs[i]) : 0;
        if (i == 0)
            node->frames = items / port->frame_items;
        if (!feed || feed->kind->item != port->kind->item ||
            items != node->frames * port->frame_items)
            return coop_fail(&link->error, COOP_FAILED,
                             "input %zu of %s does not fit the wire that feeds it", i,
                             coop_stage_class_of(node->stage)->name);
        node->feeds[i] = inputs[i];
        node->in[i] = link->nodes[inputs[i].node]->out[inputs[i].port];
    }
    return COOP_OK;
}

static coop_wire add_node(coop_link *link, const coop_stage_class *stage_class, const void *config,
                          const coop_wire *inputs, size_t count, size_t frames,
                          coop_stage *borrowed)
{
    if (link->node_count == MAX_NODES)
        coop_fail(&link->error, COOP_FAILED, "a link has at most %d stages", MAX_NODES);
    if (link->error.status != COOP_OK)
        return no_wire;
    link_node *node = coop_pool_take(&link->pool, 1, sizeof *node);
    if (coop_pool_status(&link->pool, &link->error) != COOP_OK)
        return no_wire;
    node->borrows = borrowed;
    node->stage = borrowed ? borrowed : coop_stage_create(stage_class, config, &link->error);
    if (!node->stage)
        return no_wire;
    node->frames = frames;
    link->nodes[link->node_count++] = node;
    if (connect_inputs(link, node, inputs, count) != COOP_OK)
        return no_wire;
    const coop_port *port;
    for (size_t i = 0; (port = coop_stage_output(node->stage, i)); i++)
        node->out[i] =
            coop_pool_take(&link->pool, node->frames * port->frame_items, port->item_size);
    coop_pool_status(&link->pool, &link->error);
    return (coop_wire){(int)link->node_count - 1, 0};
}

coop_wire coop_link_add(coop_link *link, const coop_stage_class *stage_class, const void *config,
                        const coop_wire *inputs, size_t count)
{
    return add_node(link, stage_class, config, inputs, count, 1, NULL);
}

coop_wire coop_link_add_shared(coop_link *link, const coop_stage_class *stage_class,
                               const void *config, const coop_wire *inputs, size_t count)
{
    for (size_t n = 0; n < link->node_count; n++) {
        const link_node *node = link->nodes[n];
        if (node->shared_config == config && coop_stage_class_of(node->stage) == stage_class)
            return add_node(link, stage_class, config, inputs, count, 1, node->stage);
    }
    const coop_wire wire = coop_link_add(link, stage_class, config, inputs, count);
    if (wire.node >= 0)
        link->nodes[wire.node]->shared_config = config;
    return wire;
}

coop_wire coop_link_add_source(coop_link *link, const coop_stage_class *stage_class,
                               const void *config, size_t frames)
{
    return add_node(link, stage_class, config, NULL, 0, frames, NULL);
}

coop_wire coop_link_add_bits(coop_link *link, int stream, size_t bits)
{
    const coop_bits_config config = {.stream = stream};
    return coop_link_add_source(link, &coop_bit_source_stage, &config, bits);
}

coop_wire coop_wire_port(coop_wire wire, int port)
{
    return (coop_wire){wire.node, port};
}

void coop_link_count(coop_link *link, const char *name, coop_wire sent, coop_wire received)
{
    if (link->plan.streams == COOP_MAX_STREAMS) {
        coop_fail(&link->error, COOP_FAILED, "a link has at most %d streams", COOP_MAX_STREAMS);
        return;
    }
    const coop_bits_config config = {.frame_bits = (int)coop_link_items(link, sent)};
    const coop_wire rate =
        coop_link_add(link, &coop_error_counter_stage, &config, (coop_wire[]){sent, received}, 2);
    link->streams[link->plan.streams++] =
        (coop_stream){name, config.frame_bits, coop_wire_port(rate, 1)};
}

void coop_link_add_meter(coop_link *link, coop_event event, coop_wire counts)
{
    if (link->error.status != COOP_OK)
        return;
    if (link->meter_count == MAX_METERS)
        coop_fail(&link->error, COOP_FAILED, "a link has at most %d meters", MAX_METERS);
    else if ((unsigned)event >= COOP_EVENT_KINDS || coop_link_items(link, counts) != 1 ||
             port_of(link, counts)->kind->item != COOP_ITEM_INT)
        coop_fail(&link->error, COOP_FAILED, "a meter needs an event and one count per frame");
    else
        link->meters[link->meter_count++] = (coop_meter){event, counts};
}

void coop_link_set_budget(coop_link *link, coop_budget budget)
{
    link->budget = budget;
}

/// A symbol of one bit needs no counter of its own.
static void count_symbols(coop_link *link)
{
    const int symbol_bits = link->budget.symbol_bits;
    for (size_t s = 0; symbol_bits > 1 && s < link->plan.streams; s++) {
        const coop_symbols_config config = {symbol_bits, (int)link->streams[s].bits / symbol_bits,
                                            link->budget.symbol_stride ? link->budget.symbol_stride
                                                                       : 1};
        const coop_wire *compared = link->nodes[link->streams[s].errors.node]->feeds;
        const coop_wire rate =
            coop_link_add(link, &coop_symbol_counter_stage, &config, compared, 2);
        coop_link_add_meter(link, COOP_SYMBOL_ERRORS, coop_wire_port(rate, 1));
    }
}

void coop_link_set_batch(coop_link *link, uint64_t bits, double burst)
{
    link->wanted_bits = bits;
    link->plan.burst = burst;
}

coop_error *coop_link_error(coop_link *link)
{
    return &link->error;
}

static coop_link *allocate(const coop_scheme *scheme, coop_error *error)
{
    coop_link *link = coop_alloc(1, sizeof *link, error);
    if (!link)
        return NULL;
    link->scheme = scheme;
    link->config = coop_pool_take(&link->pool, 1, scheme->table->config_size);
    if (coop_pool_status(&link->pool, error) == COOP_OK)
        return link;
    coop_link_destroy(link);
    return NULL;
}

static void plan_batch(coop_link *link)
{
    coop_plan *plan = &link->plan;
    size_t frame_bits = 0;
    for (size_t s = 0; s < plan->streams; s++)
        frame_bits += link->streams[s].bits;
    if (frame_bits == 0) {
        coop_fail(&link->error, COOP_FAILED, "%s counts no bits", link->scheme->name);
        return;
    }
    plan->frames = coop_max_size(1, link->wanted_bits / frame_bits);
    plan->bits = plan->frames * frame_bits;
    for (size_t s = 0; s < plan->streams; s++)
        link->streams[s].bits *= plan->frames;
}

/// Wires a configured link, or destroys it and reports its first failure.
static coop_link *finish(coop_link *link, coop_error *error)
{
    if (link->error.status == COOP_OK &&
        coop_config_resolve(link->scheme->table, link->config, &link->error) == COOP_OK)
        link->scheme->wire(link, link->config);
    if (link->error.status == COOP_OK)
        count_symbols(link);
    if (link->error.status == COOP_OK)
        plan_batch(link);
    if (link->error.status == COOP_OK)
        return link;
    if (error)
        *error = link->error;
    coop_link_destroy(link);
    return NULL;
}

coop_link *coop_link_create(const coop_scheme *scheme, const void *config, coop_error *error)
{
    coop_link *link = allocate(scheme, error);
    if (!link)
        return NULL;
    memcpy(link->config, config, scheme->table->config_size);
    return finish(link, error);
}

static coop_text simulation_parameters(const coop_table *table)
{
    coop_text names = {{0}};
    for (const coop_param *param = table->params; param->name; param++) {
        const size_t used = strlen(names.text);
        if (!(param->flags & COOP_BLOCK_ONLY))
            snprintf(names.text + used, sizeof names.text - used, "%s ", param->name);
    }
    return names;
}

coop_link *coop_link_create_with(const coop_scheme *scheme, const char *preset,
                                 const coop_setting *settings, size_t count, double snr_db,
                                 coop_error *error)
{
    const bool best = strcmp(preset, "best") == 0;
    if (!best && strcmp(preset, "paper") != 0) {
        coop_fail(error, COOP_BAD_PARAMETER, "unknown preset '%.60s': choose paper or best",
                  preset);
        return NULL;
    }
    coop_link *link = allocate(scheme, error);
    if (!link)
        return NULL;
    const coop_table *table = scheme->table;
    coop_config_defaults(table, link->config);
    for (const coop_setting *setting = scheme->best; best && setting->name; setting++)
        coop_config_apply(table, NULL, link->config, setting, 1, &link->error);
    const coop_text names = simulation_parameters(table);
    coop_config_apply(table, names.text, link->config, settings, count, &link->error);
    memcpy((char *)link->config + coop_param_find(table, NULL, "snr_db", NULL)->offset, &snr_db,
           sizeof snr_db);
    return finish(link, error);
}

void coop_link_destroy(coop_link *link)
{
    if (!link)
        return;
    for (size_t n = 0; n < link->node_count; n++)
        if (!link->nodes[n]->borrows)
            coop_stage_destroy(link->nodes[n]->stage);
    coop_pool_release(&link->pool);
    coop_free(link);
}

void coop_batch_add(coop_batch *batch, const int32_t *errors, size_t streams, size_t frames)
{
    for (size_t f = 0; f < frames; f++) {
        bool bad = false;
        for (size_t s = 0; s < streams; s++) {
            batch->bit_errors[s] += errors[s * frames + f];
            bad |= errors[s * frames + f] != 0;
        }
        batch->frame_errors += bad;
    }
}

static int32_t count_on(const coop_link *link, coop_wire wire)
{
    return *(const int32_t *)link->nodes[wire.node]->out[wire.port];
}

static void run_frame(coop_link *link, coop_batch *batch)
{
    for (size_t n = 0; n < link->node_count; n++) {
        link_node *node = link->nodes[n];
        coop_stage_process(node->stage, node->frames, node->in, node->out);
    }
    int32_t errors[COOP_MAX_STREAMS];
    for (size_t s = 0; s < link->plan.streams; s++)
        errors[s] = count_on(link, link->streams[s].errors);
    coop_batch_add(batch, errors, link->plan.streams, 1);
    for (size_t m = 0; m < link->meter_count; m++)
        batch->events[link->meters[m].event] += count_on(link, link->meters[m].counts);
}

coop_status coop_link_run(coop_link *link, uint64_t seed, uint64_t first, coop_batch *batches,
                          size_t count, coop_error *error)
{
    for (size_t n = 0; n < link->node_count; n++) {
        const coop_stage_class *kind = coop_stage_class_of(link->nodes[n]->stage);
        if (!kind->process)
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "this link has GNU Radio's own %s: it needs --engine flowgraph",
                             kind->name);
    }
    for (size_t b = 0; b < count; b++) {
        const uint64_t batch_seed = coop_batch_seed(seed, first + b);
        for (size_t n = 0; n < link->node_count; n++)
            coop_stage_reseed(link->nodes[n]->stage, batch_seed);
        batches[b] = (coop_batch){0};
        for (size_t f = 0; f < link->plan.frames; f++)
            run_frame(link, &batches[b]);
    }
    return COOP_OK;
}

coop_plan coop_link_plan(const coop_link *link)
{
    return link->plan;
}

double coop_link_theory(const coop_link *link)
{
    return link->scheme->theory ? link->scheme->theory(link->config) : NAN;
}

double coop_link_theory_of(const coop_link *link, coop_metric metric)
{
    if (metric == COOP_METRIC_BER || (metric == COOP_METRIC_SER && link->budget.symbol_bits == 1))
        return coop_link_theory(link);
    return link->scheme->other_theory ? link->scheme->other_theory(link->config, metric) : NAN;
}

coop_budget coop_link_budget(const coop_link *link)
{
    return link->budget;
}

double coop_link_eb_n0_db(const coop_link *link)
{
    const coop_param *snr = coop_param_find(link->scheme->table, NULL, "snr_db", NULL);
    if (!snr || !(link->budget.energy > 0))
        return NAN;
    double snr_db;
    memcpy(&snr_db, (const char *)link->config + snr->offset, sizeof snr_db);
    return snr_db +
           coop_to_db(link->budget.energy * (double)link->plan.frames / (double)link->plan.bits);
}

const coop_meter *coop_link_meter(const coop_link *link, size_t index)
{
    return index < link->meter_count ? &link->meters[index] : NULL;
}

coop_text coop_link_get(const coop_link *link, const char *name, coop_error *error)
{
    const coop_param *param = coop_param_find(link->scheme->table, NULL, name, error);
    return param ? coop_param_get(param, link->config) : (coop_text){{0}};
}

const coop_stream *coop_link_stream(const coop_link *link, size_t index)
{
    return index < link->plan.streams ? &link->streams[index] : NULL;
}

const coop_stage *coop_link_stage(const coop_link *link, size_t node)
{
    return node < link->node_count ? link->nodes[node]->stage : NULL;
}

coop_wire coop_link_feed(const coop_link *link, size_t node, size_t input)
{
    const coop_stage *stage = coop_link_stage(link, node);
    return stage && coop_stage_input(stage, input) ? link->nodes[node]->feeds[input] : no_wire;
}
