// SPDX-License-Identifier: GPL-3.0-or-later
// A virtual medium whose radios one test thread drives.
#pragma once

#include "qa/support.h"

#include <coop/medium.h>

#include <unistd.h>

namespace qa
{

using radio = std::shared_ptr<coop_transceiver>;

/// A node's radio is ideal unless its settings say otherwise.
class medium
{
public:
    explicit medium(const settings &values = {})
    {
        static int count = 0;
        d_name = "qa-" + std::to_string(getpid()) + "-" + std::to_string(count++);
        const auto config = qa::config<coop_medium_config>(coop_medium_table, values);
        d_medium.reset(coop_medium_create(&config, nullptr), coop_medium_destroy);
    }

    medium &node(const char *name, settings values = {})
    {
        values.insert({{"typical", "false"},
                       {"noise_db", "-200"},
                       {"tx_phase", "0"},
                       {"rx_phase", "0"},
                       {"latency", "2000"}});
        const auto config = qa::config<coop_medium_node_config>(coop_medium_node_table, values);
        CPPUNIT_ASSERT(coop_medium_add_node(get(), name, &config, nullptr) == COOP_OK);
        return *this;
    }

    medium &link(const char *from, const char *to, const settings &values)
    {
        const auto config = qa::config<coop_medium_link_config>(coop_medium_link_table, values);
        CPPUNIT_ASSERT(coop_medium_add_link(get(), from, to, &config, nullptr) == COOP_OK);
        return *this;
    }

    radio attach(const char *name, bool receive, bool transmit)
    {
        coop_medium_open(get(), d_name.c_str(), nullptr);
        radio made(coop_transceiver_create(d_name.c_str(), name, &error), coop_transceiver_destroy);
        if (made) {
            coop_transceiver_activate(made.get(), COOP_RECEIVE, receive);
            coop_transceiver_activate(made.get(), COOP_TRANSMIT, transmit);
        }
        return made;
    }

    coop_medium *get() const { return d_medium.get(); }
    coop_error error;

private:
    std::string d_name;
    std::shared_ptr<coop_medium> d_medium;
};

} // namespace qa
