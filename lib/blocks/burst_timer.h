// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/tags.h>
#include <gnuradio/types.h>

#include <vector>

namespace gr::coop
{

/// Cuts a node's continuous stream into the timed bursts that gr-uhd's sink takes: tx_sob and
/// tx_time on the first sample, tx_eob on the last, and no samples between bursts.
class burst_timer
{
public:
    /// A sample made in answer to one received goes out `lead` samples after that one came in.
    explicit burst_timer(int lead) : d_lead(lead) {}

    /// Takes the tags of the received sample that the next one answers.
    void set_clock(const std::vector<tag_t> &tags);

    bool has_clock() const { return d_has_time && d_rate > 0; }

    /// Moves the samples of bursts to the front, and returns how many they are. `tags` gets their
    /// tags, with offsets that count from there.
    size_t keep_bursts(gr_complex *samples, size_t count, std::vector<tag_t> &tags);

private:
    pmt::pmt_t time_of_next() const;

    const int d_lead;
    bool d_has_time = false;
    uint64_t d_seconds = 0, d_since_time = 0;
    double d_fraction = 0, d_rate = 0;
    bool d_in_burst = false, d_must_end = false;
    int d_zeros = 0;
};

} // namespace gr::coop
