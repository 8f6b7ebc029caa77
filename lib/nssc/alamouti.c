// SPDX-License-Identifier: GPL-3.0-or-later
// The Alamouti code makes two paths look like one flat channel, so the other stages need no change.
#include "nssc/state.h"

static void shape(const void *config, coop_shape *frame)
{
    frame->in[0] = frame->in[1] = frame->in[2] = frame->out[0] = frame->out[1] = 2;
}

static void encode(void *state, const void *config, size_t pairs, const void *const *in,
                   void *const *out)
{
    ((const coop_nssc_state *)state)->kernels->alamouti_encode(in[0], out[0], out[1], 2 * pairs);
}

static void combine(void *state, const void *config, size_t pairs, const void *const *in,
                    void *const *out)
{
    const coop_nssc_state *stage = state;
    stage->kernels->alamouti_combine(in[0], in[1], in[2], out[0], out[1], 2 * pairs);
}

#define ALAMOUTI_PARTS                                                                             \
    .group = "NSSC", .table = &coop_nssc_table, .parameters = "",                                  \
    .state_size = sizeof(coop_nssc_state), .shape = shape, .init = coop_nssc_state_init

const coop_stage_class coop_nssc_alamouti_encoder_stage = {
    .name = "nssc_alamouti_encoder",
    .title = "NSSC Alamouti Encoder",
    .doc = "Spreads each pair of codewords a, b over two antennas, at half the power each. Give "
           "each antenna a Flat Channel that holds its gain over the pair, and join them with a "
           "Path Adder.",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "From the NSSC Source or Relay."}},
    .outputs = {{"out1", COOP_ITEM_COMPLEX, "Antenna 1: a, then -conj(b)."},
                {"out2", COOP_ITEM_COMPLEX, "Antenna 2: b, then conj(a)."}},
    .process = encode,
    ALAMOUTI_PARTS,
};

const coop_stage_class coop_nssc_alamouti_combiner_stage = {
    .name = "nssc_alamouti_combiner",
    .title = "NSSC Alamouti Combiner",
    .doc = "Undoes the Alamouti code. Its outputs are those of one Flat Channel with the same "
           "noise power, ready for the NSSC Relay or Destination.",
    .inputs = {{"in", COOP_ITEM_COMPLEX, "The sum of both paths."},
               {"gain1", COOP_ITEM_COMPLEX, "The gain from antenna 1."},
               {"gain2", COOP_ITEM_COMPLEX, "The gain from antenna 2."}},
    .outputs = {{"out", COOP_ITEM_COMPLEX, "Each codeword times the gain, plus noise."},
                {"gain", COOP_ITEM_COMPLEX, "Real: the root mean square of the two gains."}},
    .process = combine,
    ALAMOUTI_PARTS,
};
