// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/counter_state.h"
#include "core/names.h"
#include "core/param_value.h"
#include "core/support.h"

#include <coop/core/counter.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    size_t count;
    coop_port at[COOP_MAX_PORTS];
} port_list;

struct coop_stage {
    const coop_stage_class *class;
    coop_pool pool;
    void *given; ///< keeps each "auto", so that it follows live changes
    void *config;
    void *trial;
    void *state;
    bool needs_release;
    const coop_param *seed;
    port_list inputs, outputs;
    size_t memory;
};

static const coop_param *find(const coop_stage *stage, const char *name, coop_error *error)
{
    return coop_param_find(stage->class->table, stage->class->parameters, name, error);
}

/// A condition on a parameter that the stage lacks holds too.
static bool holds(const coop_stage *stage, const char *when)
{
    if (!when)
        return true;
    const int name_length = (int)strcspn(when, "=");
    char name[64];
    snprintf(name, sizeof name, "%.*s", name_length, when);
    const coop_text value = coop_stage_get(stage, name, NULL);
    return !find(stage, name, NULL) ||
           coop_name_index(when + name_length + 1, '|', value.text) >= 0;
}

static coop_status list_ports(const coop_stage *stage, const coop_port_kind *kinds,
                              const size_t *frame_items, port_list *ports, coop_error *error)
{
    static const size_t item_sizes[] = {[COOP_ITEM_BIT] = sizeof(uint8_t),
                                        [COOP_ITEM_INT] = sizeof(int32_t),
                                        [COOP_ITEM_FLOAT] = sizeof(float),
                                        [COOP_ITEM_COMPLEX] = sizeof(coop_complex)};
    for (size_t k = 0; k < COOP_MAX_PORT_KINDS && kinds[k].name; k++) {
        int repeats = holds(stage, kinds[k].when);
        if (repeats && kinds[k].repeat)
            memcpy(&repeats, (char *)stage->config + find(stage, kinds[k].repeat, NULL)->offset,
                   sizeof repeats);
        if (ports->count + repeats > COOP_MAX_PORTS)
            return coop_fail(error, COOP_BAD_PARAMETER, "%s would have more than %d ports",
                             stage->class->name, COOP_MAX_PORTS);
        for (int i = 0; i < repeats; i++)
            ports->at[ports->count++] =
                (coop_port){&kinds[k], item_sizes[kinds[k].item], frame_items[k]};
    }
    return COOP_OK;
}

static coop_status describe_ports(coop_stage *stage, coop_error *error)
{
    coop_shape shape = {.memory = 0};
    for (size_t k = 0; k < COOP_MAX_PORT_KINDS; k++)
        shape.in[k] = shape.out[k] = 1;
    if (stage->class->shape)
        stage->class->shape(stage->config, &shape);
    stage->memory = shape.memory;
    if (list_ports(stage, stage->class->inputs, shape.in, &stage->inputs, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    return list_ports(stage, stage->class->outputs, shape.out, &stage->outputs, error);
}

/// A stage at its defaults, not yet started.
static coop_stage *allocate(const coop_stage_class *class, coop_error *error)
{
    coop_stage *stage = coop_alloc(1, sizeof *stage, error);
    if (!stage)
        return NULL;
    stage->class = class;
    stage->given = coop_pool_take(&stage->pool, 1, class->table->config_size);
    stage->config = coop_pool_take(&stage->pool, 1, class->table->config_size);
    stage->trial = coop_pool_take(&stage->pool, 1, class->table->config_size);
    stage->state = coop_pool_take(&stage->pool, 1, class->state_size);
    if (coop_pool_status(&stage->pool, error) != COOP_OK) {
        coop_stage_destroy(stage);
        return NULL;
    }
    stage->seed = find(stage, "seed", NULL);
    coop_config_defaults(class->table, stage->given);
    return stage;
}

static bool start(coop_stage *stage, coop_error *error)
{
    const coop_stage_class *class = stage->class;
    memcpy(stage->config, stage->given, class->table->config_size);
    if (coop_config_resolve(class->table, stage->config, error) != COOP_OK)
        return false;
    stage->needs_release = true;
    if (class->init && class->init(stage->state, stage->config, error) != COOP_OK)
        return false;
    if (describe_ports(stage, error) != COOP_OK)
        return false;
    if (class->retune)
        class->retune(stage->state, stage->config);
    coop_stage_reset(stage);
    return true;
}

coop_stage *coop_stage_create(const coop_stage_class *stage_class, const void *config,
                              coop_error *error)
{
    coop_stage *stage = allocate(stage_class, error);
    if (!stage)
        return NULL;
    // Only what a block could be given too, so that both engines see the same stage.
    const coop_param *param;
    for (size_t i = 0; (param = coop_param_at(stage_class->table, stage_class->parameters, i)); i++)
        coop_param_copy(param, stage->given, config);
    if (start(stage, error))
        return stage;
    coop_stage_destroy(stage);
    return NULL;
}

coop_stage *coop_stage_create_with(const coop_stage_class *stage_class,
                                   const coop_setting *settings, size_t count, coop_error *error)
{
    coop_stage *stage = allocate(stage_class, error);
    if (!stage)
        return NULL;
    if (coop_config_apply(stage_class->table, stage_class->parameters, stage->given, settings,
                          count, error) == COOP_OK &&
        start(stage, error))
        return stage;
    coop_stage_destroy(stage);
    return NULL;
}

void coop_stage_destroy(coop_stage *stage)
{
    if (!stage)
        return;
    if (stage->needs_release && stage->class->release)
        stage->class->release(stage->state);
    coop_pool_release(&stage->pool);
    coop_free(stage);
}

void coop_stage_reset(coop_stage *stage)
{
    if (stage->class->reset)
        stage->class->reset(stage->state, stage->config);
}

void coop_stage_reseed(coop_stage *stage, uint64_t seed)
{
    if (stage->seed) {
        memcpy((char *)stage->given + stage->seed->offset, &seed, sizeof seed);
        coop_param_copy(stage->seed, stage->config, stage->given);
    }
    coop_stage_reset(stage);
}

void coop_stage_process(coop_stage *stage, size_t frames, const void *const *in, void *const *out)
{
    if (frames > 0)
        stage->class->process(stage->state, stage->config, frames, in, out);
}

bool coop_stage_is_counter(const coop_stage *stage)
{
    return stage->class == &coop_error_counter_stage || stage->class == &coop_symbol_counter_stage;
}

void coop_counter_process_part(coop_stage *counter, size_t bits, const uint8_t *sent,
                               uint8_t *received, float *rate, int32_t *errors)
{
    const size_t frame = coop_stage_input(counter, 0)->frame_items;
    coop_counter_state *state = counter->state;
    *errors = 0;
    if (bits > 0) {
        memcpy(received + bits, sent + bits, frame - bits);
        coop_stage_process(counter, 1, (const void *[]){sent, received}, (void *[]){rate, errors});
        state->counted -= floor(state->per_frame * (double)(frame - bits) / (double)frame);
    }
    *rate = (float)(state->errors / state->counted);
}

coop_status coop_stage_set(coop_stage *stage, const char *name, const char *value,
                           coop_error *error)
{
    const coop_stage_class *class = stage->class;
    const coop_param *param = find(stage, name, error);
    if (!param)
        return COOP_BAD_PARAMETER;
    if (!(param->flags & COOP_LIVE))
        return coop_fail(error, COOP_BAD_PARAMETER, "%s is fixed once a %s exists", name,
                         class->name);
    memcpy(stage->trial, stage->given, class->table->config_size);
    if (coop_param_set(param, stage->trial, value, error) != COOP_OK ||
        coop_config_resolve(class->table, stage->trial, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    coop_param_set(param, stage->given, value, NULL);
    memcpy(stage->config, stage->trial, class->table->config_size);
    if (class->retune)
        class->retune(stage->state, stage->config);
    return COOP_OK;
}

coop_text coop_stage_get(const coop_stage *stage, const char *name, coop_error *error)
{
    const coop_param *param = find(stage, name, error);
    return param ? coop_param_get(param, stage->config) : (coop_text){{0}};
}

const coop_stage_class *coop_stage_class_of(const coop_stage *stage)
{
    return stage->class;
}

size_t coop_stage_input_count(const coop_stage *stage)
{
    return stage->inputs.count;
}

size_t coop_stage_output_count(const coop_stage *stage)
{
    return stage->outputs.count;
}

const coop_port *coop_stage_input(const coop_stage *stage, size_t index)
{
    return index < stage->inputs.count ? &stage->inputs.at[index] : NULL;
}

const coop_port *coop_stage_output(const coop_stage *stage, size_t index)
{
    return index < stage->outputs.count ? &stage->outputs.at[index] : NULL;
}

size_t coop_stage_memory(const coop_stage *stage)
{
    return stage->memory;
}

bool coop_stage_heeds(const coop_stage *stage, const char *name)
{
    const coop_param *param = find(stage, name, NULL);
    return param && holds(stage, param->when);
}

static bool share_value(const coop_stage *stage, const coop_stage *other, const char *name)
{
    const coop_text own = coop_stage_get(stage, name, NULL);
    const coop_text theirs = coop_stage_get(other, name, NULL);
    return own.text[0] && strcmp(own.text, theirs.text) == 0;
}

bool coop_stage_is_twin(const coop_stage *stage, const coop_stage *other)
{
    if (!share_value(stage, other, "seed") || !share_value(stage, other, "stream"))
        return false;
    if (!stage->class->draws || !other->class->draws)
        return stage->class == other->class;
    return stage->class->draws(stage->config) & other->class->draws(other->config);
}

coop_status coop_stage_review(const coop_stage *stage, coop_error *finding)
{
    return stage->class->review ? stage->class->review(stage->config, finding) : COOP_OK;
}

coop_status coop_stage_inspect(const coop_stage *stage, size_t frames, const void *const *in,
                               coop_error *finding)
{
    if (!stage->class->inspect || frames * stage->inputs.at[0].frame_items < COOP_INSPECTED_ITEMS)
        return COOP_OK;
    return stage->class->inspect(stage->state, stage->config, frames, in, finding);
}
