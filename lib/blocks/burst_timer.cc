// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_timer.h"

#include <cmath>

namespace gr::coop
{
namespace
{

/// A burst ends with this many zeros. They flush the radio's filters, and bridge short pauses.
constexpr int closing_zeros = 256;

tag_t tag_at(size_t offset, const char *key, const pmt::pmt_t &value)
{
    tag_t tag;
    tag.offset = offset;
    tag.key = pmt::intern(key);
    tag.value = value;
    return tag;
}

bool is_time(const pmt::pmt_t &value)
{
    return pmt::is_tuple(value) && pmt::length(value) == 2 &&
           pmt::is_uint64(pmt::tuple_ref(value, 0)) && pmt::is_real(pmt::tuple_ref(value, 1));
}

} // namespace

void burst_timer::set_clock(const std::vector<tag_t> &tags)
{
    for (const tag_t &tag : tags) {
        if (pmt::eq(tag.key, pmt::intern("rx_rate")) && pmt::is_real(tag.value))
            d_rate = pmt::to_double(tag.value);
        if (pmt::eq(tag.key, pmt::intern("rx_time")) && is_time(tag.value)) {
            d_seconds = pmt::to_uint64(pmt::tuple_ref(tag.value, 0));
            d_fraction = pmt::to_double(pmt::tuple_ref(tag.value, 1));
            d_since_time = 0;
            d_has_time = true;
            d_must_end = d_in_burst;
        }
    }
}

pmt::pmt_t burst_timer::time_of_next() const
{
    // Whole seconds are split off first, or a long run would round the fraction.
    const double samples = static_cast<double>(d_since_time + d_lead);
    const double whole = std::floor(samples / d_rate);
    const double fraction = d_fraction + std::fma(-whole, d_rate, samples) / d_rate;
    const double carry = std::floor(fraction);
    return pmt::make_tuple(pmt::from_uint64(d_seconds + static_cast<int64_t>(whole + carry)),
                           pmt::from_double(fraction - carry));
}

size_t burst_timer::keep_bursts(gr_complex *samples, size_t count, std::vector<tag_t> &tags)
{
    size_t kept = 0;
    tags.clear();
    for (size_t i = 0; i < count && has_clock(); i++, d_since_time++) {
        const bool is_zero = samples[i] == gr_complex(0);
        if (!d_in_burst && is_zero)
            continue;
        if (!d_in_burst) {
            tags.push_back(tag_at(kept, "tx_sob", pmt::PMT_T));
            tags.push_back(tag_at(kept, "tx_time", time_of_next()));
        }
        d_zeros = is_zero ? d_zeros + 1 : 0;
        d_in_burst = d_zeros < closing_zeros && !d_must_end;
        if (!d_in_burst)
            tags.push_back(tag_at(kept, "tx_eob", pmt::PMT_T));
        samples[kept++] = d_must_end ? 0 : samples[i];
        d_must_end = false;
    }
    return kept;
}

} // namespace gr::coop
