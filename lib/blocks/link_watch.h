// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <coop/core.h>
#include <gnuradio/block.h>

#include <atomic>
#include <chrono>
#include <map>
#include <mutex>
#include <set>

namespace gr::coop
{

/// Looks for mistakes in the link around one stage's block, and logs each once. It changes no
/// sample. Only the block's own thread may call what is neither const nor `note_change`.
class link_watch
{
public:
    /// `mutex` guards `stage`.
    link_watch(const gr::block &block, const coop_stage *stage, std::mutex &mutex,
               logger_ptr logger, std::string name);

    /// Checks the parameters and the wiring, once the flowgraph has its buffers.
    void start();

    void note_change() { d_changes++; }

    /// Takes a `frame_settings` tag.
    void hear(size_t input, const pmt::pmt_t &settings);

    /// Sees every frame before the stage does, but reads only the first and then one a second.
    void look(size_t frames, const void *const *inputs);

    /// The value of the `frame_settings` tag of an output that has `agrees`.
    pmt::pmt_t settings_of(size_t output) const;

    /// Whether the inputs' `frame_settings` still describe this output.
    bool forwards_settings(size_t output) const;

    /// Whether it builds a signal that a far end must agree on.
    bool sends() const { return d_sends; }

    bool is_twin_of(const link_watch &other) const;
    std::string get(const std::string &parameter) const;
    std::string name() const;
    const coop_stage *stage() const { return d_stage; }

    static bool is_settings(const tag_t &tag);

private:
    /// Messages by the subject that is logged once.
    using findings = std::map<std::string, std::string>;

    void report(const findings &found);
    void compare(size_t input, const pmt::pmt_t &settings, bool live, findings &found) const;
    void find_duplicates(size_t input, const pmt::pmt_t &settings, findings &found) const;
    void check_bits(size_t frames, const void *const *inputs);
    bool gather(size_t frames, const void *const *inputs);
    void judge();

    const gr::block &d_block;
    const coop_stage *d_stage;
    std::mutex &d_mutex;
    logger_ptr d_logger;
    std::string d_name;
    bool d_sends = false, d_reads = false;
    std::set<std::string> d_logged;
    std::map<std::pair<size_t, std::string>, pmt::pmt_t> d_heard; ///< by input and sender
    std::atomic<unsigned> d_changes{0};
    unsigned d_judged_changes = 0;
    std::map<std::string, int> d_strikes;
    bool d_judged = false;
    std::chrono::steady_clock::time_point d_next_look;
    size_t d_checked_bits = 0;
    size_t d_gathered = 0; ///< frames
    std::vector<std::vector<uint8_t>> d_sample;
};

/// How one block finds the watch of another.
class watched
{
public:
    virtual ~watched() = default;
    virtual const link_watch &watch() const = 0;
};

} // namespace gr::coop
