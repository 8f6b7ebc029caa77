// SPDX-License-Identifier: GPL-3.0-or-later
// A header gives the size of its payload, and that gives away the settings which decide it.
#include "air/difference.h"
#include "air/two_hop.h"

#include <stdio.h>

static bool holds_its_data(const coop_node *node, const void *heard)
{
    static const coop_hop_options none = {0};
    const coop_burst_header *header = heard;
    const coop_hop_codec *codec = coop_node_class_of(node)->behaviour->context;
    const int bytes = coop_node_air(node)->frame_bytes;
    const coop_hop_options *options = coop_node_config(node, 2);
    if (!options)
        options = &none;
    const size_t symbols = codec->symbols(coop_node_config(node, 1), coop_hop_bits(bytes, options));
    return (header->length <= bytes || coop_frame_is_extra(header->length)) &&
           (header->hop != 0 || header->report == options->extra_slots) &&
           header->symbols == coop_hop_payload(symbols, options, header->hop);
}

static bool is_full(const coop_node *node, const void *heard)
{
    const coop_burst_header *header = heard;
    return header->length == coop_node_air(node)->frame_bytes && holds_its_data(node, heard);
}

void coop_hop_explain(void *state, coop_node *node, const coop_burst *burst, char *text)
{
    coop_hop *hop = state;
    const coop_burst_header *header = &burst->header;
    // An extra frame does not show its length, so the first that does tells more.
    const bool tells_more =
        coop_frame_is_extra(hop->explained.length) && !coop_frame_is_extra(header->length);
    if (text[0] && !tells_more && header->symbols == hop->explained.symbols &&
        header->hop == hop->explained.hop)
        return;
    hop->explained = *header;
    // Several sizes of frame can share a size of payload, and most frames are full.
    if (!coop_difference_find(node, hop->codec->sized_by, is_full, header, text) &&
        !coop_difference_find(node, hop->codec->sized_by, holds_its_data, header, text))
        snprintf(text, COOP_NODE_DIAGNOSIS_SIZE,
                 "another node has other settings: a frame has %d symbols there and %zu here, so "
                 "compare these: %s",
                 header->symbols,
                 coop_hop_payload(hop->coder.symbols, &hop->coder.options, header->hop),
                 hop->codec->sized_by);
}
