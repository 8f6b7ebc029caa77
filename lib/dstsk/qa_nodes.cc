// SPDX-License-Identifier: GPL-3.0-or-later
#include "dstsk/listener.h"
#include "qa/network.h"

#include <coop/channel.h>

using namespace qa;

namespace
{

const std::vector<std::string> dstsk_names = {"destination", "relay1", "relay2", "relay3",
                                              "relay4",      "user1",  "user2"};
const settings short_dstsk = {{"frame_bytes", "16"}, {"chips", "31"}, {"max_latency", "16384"}};

double dstsk_loss(const std::string &a, const std::string &b)
{
    return a == b ? 10 : a[0] == 'd' && b[0] == 'u' ? 39 : 30;
}

station &start_relay(network &n, int number, const settings &values)
{
    return n.start("relay" + to_string(number), coop_dstsk_relay_node,
                   with({{"relay", to_string(number)}}, values));
}

} // namespace

COOP_TEST(a_listener_measures_its_snr_and_doppler)
{
    for (const double doppler : {0.004, 0.03}) {
        const settings values = {{"users", "2"}, {"frame_bits", "4000"}};
        auto config = qa::config<coop_dstsk_config>(coop_dstsk_stage_table, values);
        coop_config_resolve(&coop_dstsk_stage_table, &config, nullptr);
        const qa::bits data[] = {qa::random_bits(2000, 1), qa::random_bits(2000, 2)};
        qa::stage array(coop_dstsk_transmitter_stage, values);
        array.process(1, {data[0].data(), data[1].data()});
        samples slots(8002);
        for (int column = 0; column < 2; column++) {
            qa::stage fader(coop_fading_source_stage,
                            {{"doppler", to_string(doppler)}, {"stream", to_string(column)}});
            const samples h = fader.process(4001).output<coop_complex>();
            const samples x = array.output<coop_complex>(column);
            for (size_t i = 0; i < slots.size(); i++)
                slots[i] += 1e-3F * h[i / 2] * x[i];
        }
        double power = 0;
        for (const coop_complex x : slots)
            power += std::norm(x) / slots.size();
        samples chips = qa::stage(coop_spreader_stage, {{"codes", "gold"}, {"chips", "31"}})
                            .process(slots.size(), {slots.data()})
                            .output<coop_complex>();
        const samples noise = qa::random_samples(chips.size(), 3, power / 20);
        std::transform(chips.begin(), chips.end(), noise.begin(), chips.begin(), std::plus<>());

        coop_listener listener = {};
        const coop_dstsk_codebook book = coop_dstsk_codebook_of_array(&config, nullptr);
        const coop_spreading_config code = {COOP_CODES_GOLD, 31, 1, 1, 0};
        CPPUNIT_ASSERT(!coop_listener_init(&listener, &book, &config, 8000, &code, 1, nullptr));
        const auto is_first_users = [](void *sent, const uint8_t *bits) {
            const uint8_t *expected = static_cast<uint8_t *>(sent);
            return std::all_of(expected, expected + 2000, [&](const uint8_t &bit) {
                return bit == bits[2 * (&bit - expected)];
            });
        };
        qa::bits sent = data[0];
        CPPUNIT_ASSERT(coop_listener_hear(&listener, chips.data(), is_first_users, sent.data()));
        ASSERT_RELATIVE(20.0, listener.config.gain, 0.05);
        ASSERT_RELATIVE(doppler, listener.config.doppler, 0.25);
        coop_listener_release(&listener);
    }
}

COOP_TEST(dstsk_bears_cheap_crystals_that_drift_spurs_and_radios_that_swap_i_and_q)
{
    // 20 ppm of 915 MHz and 1 kHz/s at 1 MS/s, each way. A round lasts a tenth of a second.
    std::map<std::string, settings> crystals;
    for (const std::string &name : dstsk_names)
        crystals[name] = {{"clock_ppm", name == "destination" ? "20" : "-20"},
                          {"carrier_hz", name == "destination" ? "18300" : "-18300"}};
    network n(dstsk_names, crystals, dstsk_loss);
    const settings values = {{"frame_bytes", "16"}, {"users", "1"}, {"max_latency", "16384"}};
    const bytes file = random_bytes(64, 1);
    station &destination = n.start("destination", coop_dstsk_destination_node, values);
    station &first = start_relay(n, 1, values), &second = start_relay(n, 2, values);
    station &user = n.start("user1", coop_dstsk_source_node, values, file);
    destination.drift = 1e-9;
    first.drift = user.drift = -1e-9;
    second.tuning = 0.11;
    destination.spurs = first.spurs = {0.02};
    second.spurs = user.spurs = {-0.131};
    first.hears_swapped = user.sends_swapped = true;
    CPPUNIT_ASSERT(n.run(40, [&] { return destination.ended[0]; }));
    CPPUNIT_ASSERT(destination.received[0] == file);
}

COOP_TEST(dstsk_delivers_every_file_with_the_beacon_started_last)
{
    network n(dstsk_names, {}, dstsk_loss);
    const bytes files[] = {random_bytes(150, 1), random_bytes(100, 2)};
    const station &first = n.start("user1", coop_dstsk_source_node, short_dstsk, files[0]);
    for (int relay = 4; relay > 0; relay--)
        start_relay(n, relay, short_dstsk);
    n.run(1.3);
    CPPUNIT_ASSERT_EQUAL(uint64_t{0}, first.last_loud);
    ASSERT_CONTAINS(first.notice(), "waiting for the beacon");
    station &destination = n.start("destination", coop_dstsk_destination_node, short_dstsk);
    n.run(2.5);
    n.start("user2", coop_dstsk_source_node, with({{"user", "2"}}, short_dstsk), files[1]);
    CPPUNIT_ASSERT(n.run(40, [&] { return destination.ended[0] && destination.ended[1]; }));
    CPPUNIT_ASSERT(destination.received[0] == files[0] && destination.received[1] == files[1]);
    CPPUNIT_ASSERT_EQUAL(uint64_t{0}, destination.status().frames_bad);
}

COOP_TEST(dstsk_outlives_a_dead_relay_and_one_that_cannot_decode_a_user)
{
    const auto loss = [](const std::string &a, const std::string &b) {
        return a == "relay1" && b == "user2" ? 90 : dstsk_loss(a, b);
    };
    network n(dstsk_names, {}, loss, 2);
    const settings values = with({{"psk", "4"}}, short_dstsk);
    station &destination = n.start("destination", coop_dstsk_destination_node, values);
    for (int relay = 1; relay <= 4; relay++)
        start_relay(n, relay, values);
    n.run(10);
    const bytes files[] = {random_bytes(200, 1), random_bytes(200, 2)};
    n.start("user1", coop_dstsk_source_node, values, files[0]);
    n.start("user2", coop_dstsk_source_node, with({{"user", "2"}}, values), files[1]);
    n.run(8);
    n.kill("relay3");
    CPPUNIT_ASSERT(n.run(40, [&] { return destination.ended[0] && destination.ended[1]; }));
    CPPUNIT_ASSERT(destination.received[0] == files[0] && destination.received[1] == files[1]);
}

COOP_TEST(dstsk_without_spreading_is_ten_times_as_fast_and_minds_no_loud_user)
{
    const auto loss = [](const std::string &a, const std::string &b) {
        return a[0] == 'r' && b == "user2" ? 10 : dstsk_loss(a, b);
    };
    for (const char *psk : {"2", "4"}) {
        network n(dstsk_names, {}, loss);
        const settings values = {{"chips", "1"}, {"psk", psk}, {"max_latency", "16384"}};
        station &destination = n.start("destination", coop_dstsk_destination_node, values);
        for (int relay = 1; relay <= 4; relay++)
            start_relay(n, relay, values);
        n.run(20);
        const bytes files[] = {random_bytes(1560, 1), random_bytes(1560, 2)};
        n.start("user1", coop_dstsk_source_node, values, files[0]);
        n.start("user2", coop_dstsk_source_node, with({{"user", "2"}}, values), files[1]);
        const uint64_t start = destination.status().samples;
        CPPUNIT_ASSERT(n.run(60, [&] { return destination.ended[0] && destination.ended[1]; }));
        CPPUNIT_ASSERT(destination.received[0] == files[0] && destination.received[1] == files[1]);
        // With spreading these files take 8 million samples, even without the time to join.
        CPPUNIT_ASSERT_LESS(uint64_t{800000}, destination.status().samples - start);
    }
}
