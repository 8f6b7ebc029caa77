// SPDX-License-Identifier: GPL-3.0-or-later
#include "batching.h"

#include <coop/air.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/block_registry.h>

#include <algorithm>
#include <thread>

namespace gr::coop
{
namespace
{

constexpr long buffer_bytes = 1 << 19;
constexpr std::chrono::microseconds quick{100}, gathering_time{300};

/// Blocks of one name are numbered from 0, and a number is used again once its block is gone.
bool exists(const std::string &name)
{
    try {
        return global_block_registry.block_lookup(pmt::intern(name + "0")) != nullptr;
    } catch (const std::exception &) {
        return false;
    }
}

/// The wiring is not known before the buffers are made, so this asks of the whole program.
bool runs_in_real_time()
{
    for (size_t i = 0; const coop_node_class *node = coop_node_class_at(i); i++)
        if (exists(node->name))
            return true;
    constexpr const char *soapy_sink = "sink";
    return exists("throttle") || exists("usrp_sink") || exists(soapy_sink) ||
           exists("audio_alsa_sink");
}

size_t largest_frame_bytes(const coop_stage *stage)
{
    size_t largest = 1;
    for (const auto port_at : {coop_stage_input, coop_stage_output})
        for (size_t i = 0; const coop_port *port = port_at(stage, i); i++)
            largest = std::max(largest, port->frame_items * port->item_size);
    return largest;
}

} // namespace

void batching::ask_for_buffers(const coop_stage *stage, int inputs, int outputs)
{
    d_enabled = d_block.max_output_buffer(0) <= 0 && !runs_in_real_time();
    if (!d_enabled)
        return;
    // Before a Head, a block works on until its output is full: a thin one gets just its share.
    const size_t largest = largest_frame_bytes(stage);
    for (int o = 0; o < outputs; o++) {
        const long items = buffer_bytes * coop_stage_output(stage, o)->frame_items / largest;
        d_block.set_min_output_buffer(o, std::max(items, d_block.min_output_buffer(o)));
    }
    // A reader has one way to ask for a buffer: GNU Radio gives it twice its decimation.
    int widest = 1;
    for (int i = 0; i < inputs; i++)
        widest = std::max(widest, d_block.input_signature()->sizeof_stream_item(i));
    d_block.set_relative_rate(1, std::max(buffer_bytes / widest / 2 - 1, 1L));
}

void batching::start()
{
    d_block.set_relative_rate(1, 1);
    // GNU Radio 3.10.5 notes the size it gave as a maximum, and shrinks the next run's buffers.
    for (int o = 0; d_enabled && o < d_block.detail()->noutputs(); o++)
        d_block.set_max_output_buffer(o, -1);
}

bool batching::gather(const gr_vector_int &available)
{
    if (!d_enabled || std::chrono::steady_clock::now() - d_last_work > quick)
        return false;
    for (size_t i = 0; i < available.size(); i++)
        if (available[i] * long{d_block.input_signature()->sizeof_stream_item(i)} >
            buffer_bytes / 2)
            return false;
    std::this_thread::sleep_for(gathering_time);
    return true;
}

} // namespace gr::coop
