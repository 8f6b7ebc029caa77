// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/tags.h>

#include <algorithm>
#include <optional>
#include <sstream>
#include <unordered_map>

namespace gr::coop
{

/// Tells the length tags of tagged streams from other tags.
class length_tags
{
public:
    /// `keys` are separated by commas. "auto" takes every key that ends in "len" or "length".
    explicit length_tags(std::string keys)
    {
        std::replace(keys.begin(), keys.end(), ',', ' ');
        std::istringstream list(keys);
        for (std::string key; list >> key;)
            d_keys.push_back(key);
    }

    /// For a length tag, the input on which its key came first. A stream can have only one
    /// division into packets, so that input's counts.
    std::optional<size_t> input_of(const tag_t &tag, size_t input)
    {
        if (!pmt::is_symbol(tag.key) || !pmt::is_integer(tag.value) || pmt::to_long(tag.value) <= 0)
            return std::nullopt;
        const auto [known, is_new] = d_inputs.try_emplace(tag.key);
        if (is_new && is_length(pmt::symbol_to_string(tag.key)))
            known->second = input;
        return known->second;
    }

private:
    bool is_length(const std::string &key) const
    {
        const auto ends_in = [&](const std::string &end) {
            return key.size() >= end.size() && key.substr(key.size() - end.size()) == end;
        };
        return std::any_of(d_keys.begin(), d_keys.end(), [&](const std::string &wanted) {
            return wanted == "auto" ? ends_in("len") || ends_in("length") : wanted == key;
        });
    }

    std::vector<std::string> d_keys;
    std::unordered_map<pmt::pmt_t, std::optional<size_t>> d_inputs;
};

} // namespace gr::coop
