// SPDX-License-Identifier: GPL-3.0-or-later
// Whole networks of nodes on the virtual medium, in one thread.
#include "qa/medium.h"
#include "slots/listener.h"
#include "slots/timeline.h"

#include <coop/channel.h>
#include <coop/slots.h>

#include <algorithm>
#include <cstring>
#include <random>

namespace
{

using qa::samples;
using qa::settings;
using bytes = std::vector<uint8_t>;
using std::to_string;

bytes random_bytes(size_t count, unsigned seed)
{
    std::mt19937 generator(seed);
    bytes made(count);
    std::generate(made.begin(), made.end(), generator);
    return made;
}

struct station {
    qa::radio radio;
    std::shared_ptr<coop_node> node;
    bytes to_send;
    size_t sent = 0;
    std::map<int, bytes> received;
    std::map<int, bool> ended;
    samples unsent;
    uint64_t last_loud = 0;

    const coop_node_status &status() const { return *coop_node_status_of(node.get()); }
    std::string notice() const { return status().notice ? status().notice : ""; }

    static coop_supply take(void *context, uint8_t *out, size_t room, size_t *length)
    {
        auto *self = static_cast<station *>(context);
        *length = std::min(room, self->to_send.size() - self->sent);
        std::copy_n(self->to_send.begin() + self->sent, *length, out);
        self->sent += *length;
        return *length ? COOP_SUPPLY_FRAME : COOP_SUPPLY_END;
    }

    static void give(void *context, const coop_frame *frame)
    {
        auto *self = static_cast<station *>(context);
        bytes &file = self->received[frame->user];
        file.insert(file.end(), frame->bytes, frame->bytes + frame->length);
        self->ended[frame->user] = frame->end;
    }

    /// Returns whether any sample moved.
    bool turn()
    {
        if (!unsent.empty()) {
            const long count = coop_transceiver_write(radio.get(), unsent.data(), unsent.size(), 0);
            unsent.erase(unsent.begin(), unsent.begin() + std::max(count, 0L));
            return count > 0;
        }
        unsent.resize(4096);
        int64_t first;
        const long count =
            coop_transceiver_read(radio.get(), unsent.data(), unsent.size(), &first, 0);
        if (count == COOP_STREAM_OVERFLOW)
            coop_node_overflow(node.get());
        unsent.resize(
            coop_node_process(node.get(), unsent.data(), unsent.data(), std::max(count, 0L)));
        if (std::any_of(unsent.begin(), unsent.end(), [](coop_complex x) { return x != 0.0F; }))
            last_loud = status().samples;
        if (status().done)
            radio.reset();
        return count != COOP_STREAM_TIMEOUT;
    }
};

/// Oscillators within 2 ppm at 915 MHz, with drawn phases, latencies and delays.
class network
{
public:
    network(const std::vector<std::string> &names, const std::map<std::string, settings> &special,
            const std::function<double(const std::string &, const std::string &)> &loss,
            unsigned seed = 1)
        : d_medium({{"wait_for_all", "false"}, {"seed", to_string(seed)}})
    {
        std::mt19937 generator(seed);
        double sign = 1;
        for (const std::string &name : names) {
            const double ppm = (sign = -sign) * (2 - generator() % 100 / 100.0);
            settings values = special.count(name) ? special.at(name) : settings{};
            values.insert({{"clock_ppm", to_string(ppm)},
                           {"carrier_hz", to_string(915 * ppm)},
                           {"noise_db", "-55"},
                           {"tx_phase", "auto"},
                           {"rx_phase", "auto"},
                           {"latency", "auto"}});
            d_medium.node(name.c_str(), values);
        }
        for (size_t a = 0; a < names.size(); a++)
            for (size_t b = a; b < names.size(); b++)
                d_medium.link(names[a].c_str(), names[b].c_str(),
                              {{"loss_db", to_string(loss(names[a], names[b]))},
                               {"delay", to_string(a == b ? 0 : generator() % 800 / 100.0)}});
    }

    station &start(const std::string &name, const coop_node_class &role, settings values,
                   const bytes &file = {})
    {
        station &s = d_stations[name] = station();
        values.insert({{"session", to_string(++d_starts)}, {"lead", "8192"}});
        std::vector<coop_setting> list;
        for (const auto &[key, value] : values)
            list.push_back({key.c_str(), value.c_str()});
        const coop_node_host host = {&s, station::take, station::give};
        coop_error error = {};
        s.node.reset(coop_node_create(&role, list.data(), list.size(), &host, &error),
                     coop_node_destroy);
        CPPUNIT_ASSERT_MESSAGE(error.message, s.node);
        s.to_send = file;
        s.unsent.resize(coop_node_air(s.node.get())->lead);
        s.radio = d_medium.attach(name.c_str(), true, true);
        return s;
    }

    void kill(const std::string &name) { d_stations.erase(name); }

    /// Runs for at most `rounds`, and returns whether `goal` came true.
    bool run(
        double rounds, const std::function<bool()> &goal = [] { return false; })
    {
        std::map<std::string, uint64_t> until;
        for (auto &[name, s] : d_stations)
            until[name] = s.status().samples + rounds * coop_node_period(s.node.get());
        while (!goal()) {
            bool moved = false;
            for (auto &[name, s] : d_stations) {
                if (s.status().samples > until[name])
                    return false;
                moved |= s.radio && s.turn();
            }
            if (!moved)
                return goal();
        }
        return true;
    }

private:
    qa::medium d_medium;
    std::map<std::string, station> d_stations;
    int d_starts = 0;
};

settings with(settings values, const settings &more)
{
    values.insert(more.begin(), more.end());
    return values;
}

const std::vector<std::string> dstsk_names = {"destination", "relay1", "relay2", "relay3",
                                              "relay4",      "user1",  "user2"};
const settings short_dstsk = {{"frame_bytes", "16"}, {"chips", "31"}, {"max_latency", "16384"}};

double dstsk_loss(const std::string &a, const std::string &b)
{
    return a == b ? 10 : a[0] == 'd' && b[0] == 'u' ? 39 : 30;
}

void start_relay(network &n, int number, const settings &values)
{
    n.start("relay" + to_string(number), coop_dstsk_relay_node,
            with({{"relay", to_string(number)}}, values));
}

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

COOP_TEST(the_timeline_finds_clock_and_carrier_through_gaps_and_jumps)
{
    std::mt19937 generator(1);
    std::normal_distribution<double> noise;
    coop_timeline line = {20000, 4};
    double start = 1234.5;
    const auto truth = [&](int n) { return start + n * 20000 * (1 + 37e-6); };
    const uint32_t first = UINT32_MAX - 20;
    for (int n = 0; n < 80; n++) {
        start += n == 60 ? 777 : 0;
        if (n % 7 == 5)
            continue;
        const bool fits = coop_timeline_observe(
            &line, first + n, truth(n) + 0.02 * noise(generator), 0.003 + 1e-5 * noise(generator));
        CPPUNIT_ASSERT_EQUAL(n != 0 && n != 60, fits);
        CPPUNIT_ASSERT_EQUAL(n > 0, coop_timeline_is_locked(&line));
        if (n < 20)
            continue;
        ASSERT_NEAR(truth(n + 2), coop_timeline_at(&line, first + n + 1, 20000), 0.06);
        ASSERT_NEAR(0.003, line.carrier, 8e-6);
        CPPUNIT_ASSERT_EQUAL(first + n + 3, coop_timeline_round_after(&line, truth(n + 2) + 1));
    }
}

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
