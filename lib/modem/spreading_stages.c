// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/support.h"
#include "modem/spreading_kernels.h"

#include <coop/modem/spreading.h>

typedef struct {
    float code[2 * COOP_MAX_CHIPS];
    const coop_spreading_kernels *kernels;
} spreading;

static coop_status init(void *state, const void *config, coop_error *error)
{
    spreading *s = state;
    const coop_spreading_config *c = config;
    coop_simd simd;
    if (coop_simd_choose(&simd, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    s->kernels = COOP_SIMD_SELECT(coop_spreading_kernels, simd);
    float *codes = coop_alloc(c->code + 1, c->chips * sizeof *codes, error);
    if (!codes)
        return COOP_NO_MEMORY;
    const coop_status status = coop_spreading_codes(c, c->code + 1, codes, error);
    for (int i = 0; i < 2 * c->chips; i++)
        s->code[i] = codes[c->code * c->chips + i / 2];
    coop_free(codes);
    return status;
}

static void spreader_shape(const void *config, coop_shape *frame)
{
    frame->out[0] = ((const coop_spreading_config *)config)->chips;
}

static void despreader_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = ((const coop_spreading_config *)config)->chips;
}

static void spread(void *state, const void *config, size_t count, const void *const *in,
                   void *const *out)
{
    const spreading *s = state;
    s->kernels->spread(s->code, ((const coop_spreading_config *)config)->chips, in[0], out[0],
                       count);
}

static void despread(void *state, const void *config, size_t count, const void *const *in,
                     void *const *out)
{
    const spreading *s = state;
    s->kernels->despread(s->code, ((const coop_spreading_config *)config)->chips, in[0], out[0],
                         count);
}

#define FAMILY_NAMES "codes chips candidates code_seed"
#define SPREADING_PARTS                                                                            \
    .group = "Modem", .table = &coop_spreading_table, .parameters = "code " FAMILY_NAMES,          \
    .state_size = sizeof(spreading), .init = init

const coop_stage_class coop_spreader_stage = {
    .name = "spreader",
    .title = "DS-CDMA Spreader",
    .doc = "Multiplies each symbol by a code of unit energy, so each chip has 1/chips of the "
           "symbol's power.",
    .inputs = {{"symbols", COOP_ITEM_COMPLEX, "One sample per symbol."}},
    .outputs = {{"chips", COOP_ITEM_COMPLEX, "One sample per chip.", .agrees = FAMILY_NAMES}},
    .shape = spreader_shape,
    .process = spread,
    SPREADING_PARTS,
};

const coop_stage_class coop_despreader_stage = {
    .name = "despreader",
    .title = "DS-CDMA Despreader",
    .doc = "Correlates with the code of a DS-CDMA Spreader that has the same parameters. Its "
           "symbols come back at their own size, and white noise keeps its power per sample. The "
           "input must start on a symbol's first chip.",
    .inputs = {{"chips", COOP_ITEM_COMPLEX, "One sample per chip.", .agrees = FAMILY_NAMES}},
    .outputs = {{"symbols", COOP_ITEM_COMPLEX, "One sample per symbol."}},
    .shape = despreader_shape,
    .process = despread,
    SPREADING_PARTS,
};
