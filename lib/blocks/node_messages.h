// SPDX-License-Identifier: GPL-3.0-or-later
// What a node's block publishes. docs/air.md lists the keys.
#pragma once

#include <coop/air/node.h>
#include <pmt/pmt.h>

#include <sstream>
#include <vector>

namespace gr::coop
{

inline void put(pmt::pmt_t &dictionary, const std::string &key, const pmt::pmt_t &value)
{
    dictionary = pmt::dict_add(dictionary, pmt::intern(key), value);
}

inline std::vector<std::string> senders_of(const coop_node_class &node_class)
{
    std::istringstream words(node_class.senders);
    std::vector<std::string> names;
    for (std::string name; words >> name;)
        names.push_back(name);
    return names;
}

inline pmt::pmt_t describe(const coop_frame &frame)
{
    pmt::pmt_t meta = pmt::make_dict();
    put(meta, frame.end ? "frames" : "sequence", pmt::from_uint64(frame.sequence));
    put(meta, "session", pmt::from_long(frame.session));
    put(meta, "user", pmt::from_long(frame.user));
    put(meta, "user_number", pmt::from_long(frame.user + 1));
    put(meta, "direct", pmt::from_bool(frame.direct));
    put(meta, "relayed", pmt::from_bool(frame.relayed));
    return meta;
}

inline pmt::pmt_t describe(const coop_node_status &status, const std::vector<std::string> &senders)
{
    pmt::pmt_t all = pmt::make_dict();
    for (const auto &[key, count] : {std::pair{"samples", status.samples},
                                     {"frames_sent", status.frames_sent},
                                     {"frames_good", status.frames_good},
                                     {"frames_bad", status.frames_bad},
                                     {"frames_missing", status.frames_missing},
                                     {"foreign_bursts", status.foreign_bursts},
                                     {"overflows", status.overflows}})
        put(all, key, pmt::from_uint64(count));
    for (size_t i = 0; i < senders.size(); i++) {
        const coop_node_link &link = status.links[i];
        if (link.bursts == 0)
            continue;
        put(all, senders[i] + ".bursts", pmt::from_uint64(link.bursts));
        put(all, senders[i] + ".snr_db", pmt::from_double(link.snr_db));
        put(all, senders[i] + ".carrier", pmt::from_double(link.carrier));
        put(all, senders[i] + ".clock_ppm", pmt::from_double(link.clock_ppm));
    }
    return all;
}

} // namespace gr::coop
