// SPDX-License-Identifier: GPL-3.0-or-later
#include "ttchm/ldpc_slots.h"

static void encoder_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = COOP_TTCHM_LDPC_BITS;
    frame->out[0] = COOP_TTCHM_LDPC_LENGTH;
}

static void decoder_shape(const void *config, coop_shape *frame)
{
    frame->in[0] = COOP_TTCHM_LDPC_LENGTH;
    frame->out[0] = COOP_TTCHM_LDPC_BITS;
}

const coop_stage_class coop_ttchm_ldpc_encoder_slot = {
    .name = "ldpc_encoder",
    .table = &coop_ttchm_table,
    .parameters = "",
    .inputs = {{"bits", COOP_ITEM_BIT}},
    .outputs = {{"coded", COOP_ITEM_BIT}},
    .shape = encoder_shape,
};

const coop_stage_class coop_ttchm_ldpc_decoder_slot = {
    .name = "ldpc_decoder",
    .table = &coop_ttchm_table,
    .parameters = "iterations",
    .inputs = {{"llr", COOP_ITEM_FLOAT}},
    .outputs = {{"bits", COOP_ITEM_BIT}},
    .shape = decoder_shape,
};
