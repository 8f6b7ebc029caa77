// SPDX-License-Identifier: GPL-3.0-or-later
// A stage turns whole frames on its inputs into whole frames on its outputs. Sources, channels,
// relays and destinations are all stages; simulations, blocks and radio nodes drive the same ones.
#pragma once

#include <coop/core/param.h>

COOP_BEGIN_DECLS

enum { COOP_MAX_PORT_KINDS = 8, COOP_MAX_PORTS = 32, COOP_INSPECTED_ITEMS = 1000 };

typedef enum {
    COOP_ITEM_BIT,    ///< uint8_t, of which the lowest bit counts
    COOP_ITEM_INT,    ///< int32_t
    COOP_ITEM_FLOAT,  ///< float; an LLR is ln P(1)/P(0), as in gr-fec
    COOP_ITEM_COMPLEX ///< coop_complex
} coop_item;

typedef struct {
    const char *name;
    coop_item item;
    const char *help;
    const char *repeat; ///< the COOP_INT parameter that counts these ports; NULL for one
    /// "parameter=this|that" makes the port optional. GRC numbers hidden ports too, so an absent
    /// port must never come before a present one.
    const char *when;
    /// The parameters that both ends of a link must share, separated by spaces. A block tags an
    /// output with their values, and compares an input's tags from its own group with its own.
    /// On an input, "!name" must differ between the senders, and "<name" must not exceed theirs.
    /// `frame_length`, the items in a frame, can be named on any output, and binds any group.
    const char *agrees;
} coop_port_kind;

/// Items per frame for each kind of port. All start at 1.
typedef struct {
    size_t in[COOP_MAX_PORT_KINDS];
    size_t out[COOP_MAX_PORT_KINDS];
    size_t memory; ///< how many later frames one input frame affects; starts at 0
} coop_shape;

/// What a kind of stage is and does. Any function may be NULL; a class without `process` only
/// holds a place in a link for a block of GNU Radio. `state` starts zeroed, and `config` is checked
/// and resolved.
typedef struct {
    const char *name;  ///< of the Python class; the GRC id is coop_NAME
    const char *title; ///< the GRC label
    const char *group; ///< the branch of GRC's block tree
    const char *doc;
    const coop_table *table;
    const char *parameters; ///< the ones it reads, separated by spaces; the rest stay at default
    coop_port_kind inputs[COOP_MAX_PORT_KINDS];
    coop_port_kind outputs[COOP_MAX_PORT_KINDS];
    bool starts_frames; ///< its block tags the first item of every output frame
    size_t state_size;
    void (*shape)(const void *config, coop_shape *shape);
    /// Refuses values that do not go together, and allocates.
    coop_status (*init)(void *state, const void *config, coop_error *error);
    /// Follows `init`, and every change of a COOP_LIVE parameter.
    void (*retune)(void *state, const void *config);
    /// Follows the first `retune`, and returns to the start of the stream.
    void (*reset)(void *state, const void *config);
    /// `in` and `out` hold the ports that are present, repeats side by side.
    void (*process)(void *state, const void *config, size_t frames, const void *const *in,
                    void *const *out);
    /// Also follows an `init` that failed.
    void (*release)(void *state);
    /// Its outputs still hold its inputs' frames, although both have `agrees`.
    bool forwards_frames;
    /// A bit 1 << purpose for each coop_random_purpose that it draws with its `seed` and `stream`.
    /// Without this function, only stages of its own class draw the same values.
    unsigned (*draws)(const void *config);
    /// Fails for values that are allowed, but probably not meant.
    coop_status (*review)(const void *config, coop_error *finding);
    /// Fails if the frames, COOP_INSPECTED_ITEMS or more on the first input, belie the parameters.
    coop_status (*inspect)(const void *state, const void *config, size_t frames,
                           const void *const *in, coop_error *finding);
} coop_stage_class;

typedef struct {
    const coop_port_kind *kind;
    size_t item_size;
    size_t frame_items;
} coop_port;

typedef struct coop_stage coop_stage;

/// `config` is the struct that the class's table describes. Returns NULL on failure.
coop_stage *coop_stage_create(const coop_stage_class *stage_class, const void *config,
                              coop_error *error);

/// The same from text, starting at the defaults.
coop_stage *coop_stage_create_with(const coop_stage_class *stage_class,
                                   const coop_setting *settings, size_t count, coop_error *error);

void coop_stage_destroy(coop_stage *stage);

/// Returns to the start of the stream, and keeps the parameters.
void coop_stage_reset(coop_stage *stage);

/// Sets the parameter `seed`, if the stage has one, and resets.
void coop_stage_reseed(coop_stage *stage, uint64_t seed);

/// Buffers need no alignment and must not overlap. Never allocates.
void coop_stage_process(coop_stage *stage, size_t frames, const void *const *in, void *const *out);

/// Changes a COOP_LIVE parameter. On failure the stage is unchanged.
coop_status coop_stage_set(coop_stage *stage, const char *name, const char *value,
                           coop_error *error);

/// The resolved value of a parameter.
coop_text coop_stage_get(const coop_stage *stage, const char *name, coop_error *error);

const coop_stage_class *coop_stage_class_of(const coop_stage *stage);
size_t coop_stage_input_count(const coop_stage *stage);
size_t coop_stage_output_count(const coop_stage *stage);
/// NULL past the last port.
const coop_port *coop_stage_input(const coop_stage *stage, size_t index);
/// NULL past the last port.
const coop_port *coop_stage_output(const coop_stage *stage, size_t index);
/// How many later frames one input frame affects.
size_t coop_stage_memory(const coop_stage *stage);

/// Whether the stage has this parameter, and its `when` holds.
bool coop_stage_heeds(const coop_stage *stage, const char *name);

/// Whether two stages draw some of the same random values.
bool coop_stage_is_twin(const coop_stage *stage, const coop_stage *other);

/// Fails, with the reason, if the parameters are allowed but probably not meant.
coop_status coop_stage_review(const coop_stage *stage, coop_error *finding);

/// Fails, with the reason, if input frames belie the parameters. It changes nothing, and passes
/// fewer than COOP_INSPECTED_ITEMS items on the first input.
coop_status coop_stage_inspect(const coop_stage *stage, size_t frames, const void *const *in,
                               coop_error *finding);

/// The stages that every link needs.
extern const coop_stage_class coop_bit_source_stage, coop_error_counter_stage;

typedef struct {
    uint64_t seed;
    int stream;
    int frame_bits;
    int memory;
} coop_bits_config;

extern const coop_table coop_bits_table;

typedef struct {
    int symbol_bits;
    int frame_symbols;
    int stride;
} coop_symbols_config;

extern const coop_stage_class coop_symbol_counter_stage;

COOP_END_DECLS
