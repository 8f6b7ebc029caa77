// SPDX-License-Identifier: GPL-3.0-or-later
// JBD on the air, and through it the beacon's rules, since its rounds are the shortest.
#include "qa/network.h"

#include <coop/jbd.h>

#include <utility>

using namespace qa;

namespace
{

const std::vector<std::string> jbd_names = {"relay1", "user1", "user2", "relay2"};
const settings two_relays = {{"relays", "2"}};

double jbd_loss(const std::string &a, const std::string &b)
{
    return a == b ? 10 : a[0] == 'u' && b[0] == 'u' ? 70 : 22;
}

station &start_jbd(network &n, const std::string &name, const settings &values = {},
                   const bytes &file = {})
{
    const std::string role = name.substr(0, name.size() - 1);
    return n.start(name, role == "user" ? coop_jbd_user_node : coop_jbd_relay_node,
                   with({{role, name.substr(role.size())}},
                        with(values, {{"max_latency", "16384"}, {"relays", "1"}})),
                   file);
}

} // namespace

COOP_TEST(jbd_exchanges_files_with_nodes_started_in_any_order)
{
    const settings cases[] = {{{"relays", "1"}},
                              {{"relays", "2"}},
                              {{"relays", "2"}, {"code", "alamouti"}},
                              {{"relays", "1"}, {"code", "alamouti"}},
                              {{"relays", "2"}, {"psk", "2"}, {"samples_per_symbol", "3"}}};
    unsigned seed = 0;
    for (const settings &values : cases) {
        network n(jbd_names, {}, jbd_loss, ++seed);
        std::vector<std::string> order = jbd_names;
        order.resize(2 + std::stoi(values.at("relays")));
        std::rotate(order.begin(), order.begin() + (seed + 2) % order.size(), order.end());
        // Equal files must not look like an echo.
        std::map<std::string, bytes> files = {{"user1", random_bytes(5000, 1)},
                                              {"user2", random_bytes(seed % 2 ? 5000 : 10, 1)}};
        std::map<std::string, station *> at;
        for (const std::string &name : order) {
            at[name] = &start_jbd(n, name, values, files[name]);
            n.run(12.6);
        }
        CPPUNIT_ASSERT(
            n.run(80, [&] { return at["user1"]->status().done && at["user2"]->status().done; }));
        CPPUNIT_ASSERT(at["user1"]->received[1] == files["user2"]);
        CPPUNIT_ASSERT(at["user2"]->received[0] == files["user1"]);
    }
}

COOP_TEST(jbd_bears_cheap_crystals_that_drift_spurs_and_radios_that_swap_i_and_q)
{
    for (int odd_one = 0; odd_one < 2; odd_one++) {
        // 20 ppm of 915 MHz and 1 kHz/s, at 1 MS/s.
        const settings fast = {{"clock_ppm", "20"}, {"carrier_hz", "18300"}},
                       slow = {{"clock_ppm", "-20"}, {"carrier_hz", "-18300"}};
        network n(jbd_names, {{"relay1", fast}, {"user1", slow}, {"user2", fast}, {"relay2", slow}},
                  jbd_loss);
        const settings values = {{"relays", "2"}, {"max_latency", "100000"}};
        const bytes files[] = {random_bytes(6000, 1), random_bytes(6000, 2)};
        station &beacon = start_jbd(n, "relay1", values), &relay = start_jbd(n, "relay2", values);
        station &first = start_jbd(n, "user1", values, files[0]),
                &second = start_jbd(n, "user2", values, files[1]);
        beacon.drift = 1e-9;
        first.drift = relay.drift = -1e-9;
        second.tuning = 0.14;
        beacon.spurs = first.spurs = {0.02};
        relay.spurs = second.spurs = {-0.131};
        (odd_one ? beacon : first).hears_swapped = true;
        (odd_one ? beacon : relay).sends_swapped = true;
        CPPUNIT_ASSERT(n.run(120, [&] { return first.status().done && second.status().done; }));
        CPPUNIT_ASSERT(first.received[1] == files[1]);
        CPPUNIT_ASSERT(second.received[0] == files[0]);
    }
}

COOP_TEST(a_node_without_the_beacon_is_silent_and_rejoins)
{
    network n(jbd_names, {}, jbd_loss);
    start_jbd(n, "relay1");
    const station &user = start_jbd(n, "user1", {}, random_bytes(50000, 1));
    start_jbd(n, "user2", {}, random_bytes(50000, 2));
    CPPUNIT_ASSERT(n.run(40, [&] { return user.status().frames_good > 3; }));
    CPPUNIT_ASSERT_EQUAL(std::string(), user.notice());

    n.kill("relay1");
    n.run(6);
    const uint64_t silent_from = user.last_loud, taken = user.status().frames_sent;
    n.run(10);
    CPPUNIT_ASSERT_EQUAL(silent_from, user.last_loud);
    CPPUNIT_ASSERT_EQUAL(taken, user.status().frames_sent);
    ASSERT_CONTAINS(user.notice(), "lost the beacon");

    start_jbd(n, "relay1", {{"code", "alamouti"}});
    n.run(6);
    CPPUNIT_ASSERT_EQUAL(silent_from, user.last_loud);
    ASSERT_CONTAINS(user.notice(), "other settings");

    n.kill("relay1");
    start_jbd(n, "relay1");
    const uint64_t good = user.status().frames_good;
    CPPUNIT_ASSERT(n.run(25, [&] { return user.status().frames_good > good + 5; }));
    CPPUNIT_ASSERT_EQUAL(std::string(), user.notice());
}

COOP_TEST(jbd_resumes_after_overflows_at_any_node)
{
    for (const std::string &name : jbd_names) {
        network n(jbd_names, {{name, {{"overflow_every", "600000"}}}}, jbd_loss);
        start_jbd(n, "relay1", two_relays);
        start_jbd(n, "relay2", two_relays);
        const station &first = start_jbd(n, "user1", two_relays, random_bytes(19200, 1));
        const station &second = start_jbd(n, "user2", two_relays, random_bytes(19200, 2));
        CPPUNIT_ASSERT(n.run(150, [&] { return first.status().done && second.status().done; }));
        // Two overflows each.
        for (const station *user : {&first, &second}) {
            CPPUNIT_ASSERT_EQUAL(uint64_t{80},
                                 user->status().frames_good + user->status().frames_missing);
            CPPUNIT_ASSERT_LESSEQUAL(uint64_t{name == "relay1" ? 12U : 7U},
                                     user->status().frames_missing);
        }
    }
}

COOP_TEST(a_radio_that_cannot_hear_itself_needs_its_offset_stated)
{
    const auto loss = [](const std::string &a, const std::string &b) {
        return a == "user1" && b == a ? 200 : jbd_loss(a, b);
    };
    network n(jbd_names, {{"user1", {{"latency", "3000"}}}}, loss);
    start_jbd(n, "relay1");
    const station &partner = start_jbd(n, "user2");
    const station &deaf = start_jbd(n, "user1", {}, random_bytes(1000, 1));
    n.run(30);
    ASSERT_CONTAINS(deaf.notice(), "cannot hear its own transmitter");
    ASSERT_CONTAINS(partner.notice(), "waiting for the other user");
    n.kill("user1");
    // A restart adds up to 255 samples, which the beacon's report takes out.
    start_jbd(n, "user1", {{"tx_offset", "3000"}}, random_bytes(1000, 1));
    n.run(30);
    CPPUNIT_ASSERT_EQUAL(uint64_t{5}, partner.status().frames_good);
}

COOP_TEST(a_wrong_stated_offset_gives_way_to_the_measured_one)
{
    network n(jbd_names, {{"relay1", {{"latency", "3000"}}}, {"user1", {{"latency", "3000"}}}},
              jbd_loss);
    start_jbd(n, "relay1", {{"tx_offset", "2900"}});
    const station &partner = start_jbd(n, "user2");
    start_jbd(n, "user1", {{"tx_offset", "2800"}}, random_bytes(2400, 1));
    n.run(30);
    CPPUNIT_ASSERT_EQUAL(uint64_t{10}, partner.status().frames_good);
}

COOP_TEST(a_relay_that_returns_to_a_running_exchange_rarely_spoils_a_frame)
{
    uint64_t lost = 0;
    for (unsigned seed = 1; seed <= 8; seed++) {
        network n(jbd_names, {}, jbd_loss, seed);
        const settings values = with({{"code", seed % 2 ? "none" : "alamouti"}}, two_relays);
        start_jbd(n, "relay1", values);
        start_jbd(n, "relay2", values);
        const station &first = start_jbd(n, "user1", values, random_bytes(4800, 1));
        const station &second = start_jbd(n, "user2", values, random_bytes(4800, 2));
        CPPUNIT_ASSERT(n.run(40, [&] { return first.status().frames_good > 0; }));
        n.kill("relay2");
        n.run(4);
        const station &returned = start_jbd(n, "relay2", values);
        CPPUNIT_ASSERT(n.run(40, [&] { return first.status().done && second.status().done; }));
        CPPUNIT_ASSERT(returned.status().frames_sent > 5);
        lost += first.status().frames_missing + second.status().frames_missing;
    }
    // Dying in the middle of a frame spoils that one too.
    CPPUNIT_ASSERT_LESSEQUAL(uint64_t{4}, lost);
}

COOP_TEST(jbd_survives_a_transmit_delay_that_some_or_all_nodes_cannot_hear)
{
    for (const std::string deaf :
         {"relay1 relay2 user1 user2", "relay1", "relay1 user2", "relay2"}) {
        const auto loss = [&](const std::string &a, const std::string &b) {
            return a == b && deaf.find(a) != std::string::npos ? 200 : jbd_loss(a, b);
        };
        std::map<std::string, settings> radios;
        for (const std::string &name : jbd_names)
            radios[name] = {{"latency", "3052"}};
        network n(jbd_names, radios, loss);
        const settings values = with({{"tx_offset", "3000"}, {"code", "alamouti"}}, two_relays);
        start_jbd(n, "relay1", values);
        start_jbd(n, "relay2", values);
        const station &first = start_jbd(n, "user1", values, random_bytes(2400, 1));
        const station &second = start_jbd(n, "user2", values, random_bytes(2400, 2));
        n.run(50, [&] { return first.status().done && second.status().done; });
        CPPUNIT_ASSERT_MESSAGE(deaf,
                               first.received.count(1) && first.received.at(1) == second.to_send);
        CPPUNIT_ASSERT_MESSAGE(deaf,
                               second.received.count(0) && second.received.at(0) == first.to_send);
    }
}

COOP_TEST(a_beacon_too_late_for_the_guard_is_named)
{
    const auto loss = [](const std::string &a, const std::string &b) {
        return a == b ? 200 : jbd_loss(a, b);
    };
    const settings prompt = {{"latency", "3000"}};
    network n(jbd_names,
              {{"relay1", {{"latency", "3160"}}},
               {"relay2", prompt},
               {"user1", prompt},
               {"user2", prompt}},
              loss);
    const settings values = with({{"tx_offset", "3000"}}, two_relays);
    const station &relay = start_jbd(n, "relay2", values);
    for (const char *name : {"relay1", "user1", "user2"})
        start_jbd(n, name, values, random_bytes(9000, 1));
    n.run(25);
    ASSERT_CONTAINS(relay.notice(), "raise tx_offset on its node");
}

COOP_TEST(a_node_that_the_beacon_no_longer_hears_says_so)
{
    network n(jbd_names, {}, jbd_loss);
    start_jbd(n, "relay1");
    start_jbd(n, "user2", {}, random_bytes(50000, 2));
    const station &user = start_jbd(n, "user1", {}, random_bytes(50000, 1));
    CPPUNIT_ASSERT(n.run(40, [&] { return user.status().frames_good > 0; }));
    coop_node_set(user.node.get(), "amplitude", "0", nullptr);
    n.run(25);
    ASSERT_CONTAINS(user.notice(), "waiting for the beacon's node to hear it");
    coop_node_set(user.node.get(), "amplitude", "0.25", nullptr);
    CPPUNIT_ASSERT(n.run(15, [&] { return user.notice().empty(); }));
}

COOP_TEST(a_few_samples_lost_without_a_tag_cost_a_follower_two_frames_at_most)
{
    for (const char *name : {"user1", "relay2"}) {
        network n(jbd_names, {{name, {{"overflow_every", "403000"}, {"overflow_samples", "512"}}}},
                  jbd_loss);
        start_jbd(n, "relay1", two_relays);
        start_jbd(n, "relay2", two_relays).reports_overflows = false;
        station &first = start_jbd(n, "user1", two_relays, random_bytes(24000, 1));
        const station &second = start_jbd(n, "user2", two_relays, random_bytes(24000, 2));
        first.reports_overflows = false;
        CPPUNIT_ASSERT(n.run(150, [&] { return first.status().done && second.status().done; }));
        const uint64_t losses = first.status().samples / 403000;
        CPPUNIT_ASSERT_GREATEREQUAL(uint64_t{4}, losses);
        for (const station *user : {&std::as_const(first), &second})
            CPPUNIT_ASSERT_LESSEQUAL(2 * losses, user->status().frames_missing);
    }
}
