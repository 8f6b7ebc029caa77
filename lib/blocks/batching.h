// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <coop/core/stage.h>
#include <gnuradio/block.h>

#include <chrono>

namespace gr::coop
{

/// Waking a thread costs more than a light kernel spends on one of GNU Radio's default buffers.
/// This lets a block work on larger pieces, unless latency matters: in a program that runs in
/// real time, or where its user has set a Max Output Buffer.
class batching
{
public:
    explicit batching(gr::block &block) : d_block(block) {}

    /// Call before the buffers are allocated.
    void ask_for_buffers(const coop_stage *stage, int inputs, int outputs);

    /// Call after they are.
    void start();

    /// Where input comes quickly and in small pieces, sleeps while more gathers and returns true.
    bool gather(const gr_vector_int &available);

    void note_work() { d_last_work = std::chrono::steady_clock::now(); }

private:
    gr::block &d_block;
    bool d_enabled = false;
    std::chrono::steady_clock::time_point d_last_work;
};

} // namespace gr::coop
