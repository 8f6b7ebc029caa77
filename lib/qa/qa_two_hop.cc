// SPDX-License-Identifier: GPL-3.0-or-later
// What holds for every scheme with one source, one relay and one destination.
#include "qa/support.h"

#include <coop/air.h>
#include <coop/channel.h>

#include <algorithm>
#include <deque>

// From air/role.h, which is not C++.
extern "C" void coop_node_give(coop_node *node, const coop_frame *frame);

namespace
{

using qa::samples;

constexpr size_t frame_bytes = 32, chunk = 500;
constexpr double silent = -300;
const char *const schemes[] = {"daf", "nssc", "ttchm"};

qa::bits data_of(uint32_t sequence)
{
    qa::bits bytes(sequence % 5 == 4 ? sequence % frame_bytes : frame_bytes);
    for (size_t i = 0; i < bytes.size(); i++)
        bytes[i] = uint8_t(31 * sequence + 7 * i * i);
    return bytes;
}

/// Three nodes with noise of their own. Each frame that arrives is checked against its data.
struct network {
    network(std::string scheme_name, uint32_t frame_count, double sd_db, double sr_db, double rd_db,
            qa::settings for_all = {})
        : scheme(std::move(scheme_name)), shared(std::move(for_all)), frames(frame_count),
          sd(gain(sd_db)), sr(gain(sr_db)), rd(gain(rd_db)),
          noise(coop_noise_create({1, 0, 0}, nullptr), coop_noise_destroy),
          source(make("source", {{"session", "1"}})), relay(make("relay")),
          destination(make("destination"))
    {
    }

    /// A burst has an RMS of 1/4 and two samples a symbol.
    static float gain(double snr_db) { return float(sqrt(8 * pow(10, snr_db / 10))); }

    std::shared_ptr<coop_node> make(const std::string &role, qa::settings values = {})
    {
        values.insert(shared.begin(), shared.end());
        values.insert({{"frame_bytes", "32"}, {"samples_per_symbol", "2"}, {"turnaround", "200"}});
        std::vector<coop_setting> list;
        for (const auto &[name, value] : values)
            list.push_back({name.c_str(), value.c_str()});
        const coop_node_host host{this, take, give};
        coop_error error{};
        coop_node *node =
            coop_node_create(coop_node_class_find((scheme + "_" + role + "_node").c_str(), nullptr),
                             list.data(), list.size(), &host, &error);
        CPPUNIT_ASSERT_MESSAGE(error.message, node);
        return {node, coop_node_destroy};
    }

    static coop_supply take(void *context, uint8_t *bytes, size_t, size_t *length)
    {
        network &self = *static_cast<network *>(context);
        if (self.taken == self.frames)
            return COOP_SUPPLY_END;
        const qa::bits data = data_of(self.taken++);
        *length = std::copy(data.begin(), data.end(), bytes) - bytes;
        return COOP_SUPPLY_FRAME;
    }

    static void give(void *context, const coop_frame *frame)
    {
        network &self = *static_cast<network *>(context);
        if (frame->end) {
            self.ends.push_back(frame->sequence);
            return;
        }
        self.wrong +=
            qa::bits(frame->bytes, frame->bytes + frame->length) != data_of(frame->sequence);
        self.arrived.push_back(frame->sequence);
        self.paired += frame->direct && frame->relayed;
    }

    /// A node that is `deaf` loses its samples and sends none, as in an overflow.
    void run(size_t count, coop_node *deaf = nullptr)
    {
        if (deaf && reports_overflows)
            coop_node_overflow(deaf);
        for (size_t done = 0; done < count; done += chunk) {
            samples sent(chunk), answer(chunk), at_relay(chunk), at_destination(chunk);
            coop_node_process(source.get(), nullptr, sent.data(), chunk);
            coop_noise_generate(noise.get(), 1, at_relay.data(), chunk);
            coop_noise_generate(noise.get(), 1, at_destination.data(), chunk);
            for (size_t i = 0; i < chunk; i++) {
                const coop_complex relayed = in_flight.front();
                in_flight.pop_front();
                at_destination[i] += sd * sent[i] + rd * relayed;
                at_relay[i] += sr * sent[i] + leakage * relayed;
            }
            if (relay && relay.get() != deaf)
                coop_node_process(relay.get(), at_relay.data(), answer.data(), chunk);
            in_flight.insert(in_flight.end(), answer.begin(), answer.end());
            if (destination.get() != deaf)
                coop_node_process(destination.get(), at_destination.data(), nullptr, chunk);
        }
    }

    size_t period() const { return coop_node_period(source.get()); }

    /// Returns how many frames are missing.
    size_t finish()
    {
        while (!coop_node_status_of(source.get())->done)
            run(chunk);
        run(in_flight.size() + period());
        coop_node_flush(destination.get());
        CPPUNIT_ASSERT_EQUAL(size_t(0), wrong);
        return frames - arrived.size();
    }

    /// The relay's output reaches the air `latency` after its input left it.
    void delay_relay(size_t lead, size_t latency)
    {
        relay = make("relay", {{"lead", std::to_string(lead)}});
        in_flight.assign(latency, 0);
    }

    static std::string notice(const std::shared_ptr<coop_node> &node)
    {
        const char *text = coop_node_status_of(node.get())->notice;
        return text ? text : "";
    }

    const coop_node_status &heard() const { return *coop_node_status_of(destination.get()); }

    std::string scheme;
    qa::settings shared;
    uint32_t frames, taken = 0;
    float sd, sr, rd, leakage = 0;
    bool reports_overflows = true;
    std::shared_ptr<coop_noise> noise;
    std::shared_ptr<coop_node> source, relay, destination;
    std::deque<coop_complex> in_flight;
    std::vector<uint32_t> arrived, ends;
    size_t wrong = 0, paired = 0;
};

struct prompt_network : network {
    template <typename... Arguments>
    explicit prompt_network(Arguments... arguments) : network(arguments...)
    {
        delay_relay(chunk, chunk + 77);
    }
};

double ideal_loss(const char *scheme, double sd, double sr, double rd, size_t frames,
                  coop_setting option = {"session", "1"})
{
    const coop_setting settings[] = {{"frame_bytes", "32"}, option};
    return coop_air_ideal_loss(scheme, settings, 2, sd, sr, rd, frames, 1, nullptr);
}

} // namespace

COOP_TEST(frames_arrive_in_order_whatever_the_relay_delay)
{
    qa::for_each_simd([] {
        for (const char *scheme : schemes) {
            for (const size_t lead : {size_t(chunk), size_t(30001)}) {
                network air(scheme, 15, 7, 26, 26);
                air.delay_relay(lead, lead + 150);
                CPPUNIT_ASSERT_EQUAL(size_t(0), air.finish());
                CPPUNIT_ASSERT(std::is_sorted(air.arrived.begin(), air.arrived.end()));
                CPPUNIT_ASSERT(air.ends == std::vector<uint32_t>{15});
                CPPUNIT_ASSERT_GREATER(size_t(12), air.paired);
                ASSERT_NEAR(7, air.heard().links[0].snr_db, 0.5);
                ASSERT_NEAR(26, air.heard().links[1].snr_db, 0.5);
            }
        }
    });
}

COOP_TEST(either_path_is_enough_where_the_scheme_allows)
{
    for (const std::string scheme : schemes) {
        prompt_network direct(scheme, 10, 26, silent, silent), relayed(scheme, 10, silent, 26, 26);
        // Without a relay, frames do not wait for one.
        direct.run(3 * direct.period());
        CPPUNIT_ASSERT_EQUAL(size_t(3), direct.arrived.size());
        CPPUNIT_ASSERT_EQUAL(size_t(0), direct.finish());
        CPPUNIT_ASSERT_EQUAL(size_t(scheme == "ttchm" ? 10 : 0), relayed.finish());
        CPPUNIT_ASSERT_EQUAL(uint64_t(scheme == "ttchm" ? 10 : 0), relayed.heard().frames_missing);
    }
}

COOP_TEST(the_ideal_receiver_follows_differential_bpsk)
{
    const double bit_error = 0.5 * exp(-pow(10, 0.9));
    ASSERT_RELATIVE(1 - pow(1 - bit_error, 8 * frame_bytes + 32),
                    ideal_loss("daf", 9, -90, -90, 8000), 0.2);
    CPPUNIT_ASSERT(std::isnan(ideal_loss("nonsense", 9, 9, 9, 1)));
}

COOP_TEST(the_ideal_loss_takes_the_parameters_of_the_nodes_and_no_others)
{
    for (size_t i = 0; const coop_node_class *node = coop_node_class_at(i); i++) {
        if (std::find(std::begin(schemes), std::end(schemes), std::string(node->scheme)) ==
            std::end(schemes))
            continue;
        std::vector<coop_setting> settings{{"frame_bytes", "32"}};
        const coop_node_part &own = node->parts[1];
        for (size_t p = 0; const coop_param *param = coop_param_at(own.table, own.parameters, p);
             p++)
            settings.push_back({param->name, param->initial});
        CPPUNIT_ASSERT_EQUAL(0.0, coop_air_ideal_loss(node->scheme, settings.data(),
                                                      settings.size(), 40, 40, 40, 1, 1, nullptr));
    }
    const coop_setting more_ports{"soft", "true"};
    coop_error error{};
    CPPUNIT_ASSERT(std::isnan(coop_air_ideal_loss("nssc", &more_ports, 1, 9, 9, 9, 1, 1, &error)));
    ASSERT_CONTAINS(error.message, "unknown parameter 'soft'");
}

COOP_TEST(the_turbo_code_loses_less_than_no_code_does_with_4_db_more)
{
    const struct {
        const char *scheme;
        double sd, sr, rd;
    } points[] = {{"daf", 0.5, 5.5, 5.5}, {"nssc", 2.5, 10.5, 2.5}};
    for (const auto &[scheme, sd, sr, rd] : points) {
        prompt_network air(scheme, 100, sd, sr, rd, qa::settings{{"fec", "turbo"}});
        CPPUNIT_ASSERT_LESS(size_t(10), air.finish());
        CPPUNIT_ASSERT_GREATER(0.1, ideal_loss(scheme, sd + 4, sr + 4, rd + 4, 300));
    }
}

COOP_TEST(a_relay_forwards_a_coded_frame_that_it_could_not_decode)
{
    const coop_setting turbo{"fec", "turbo"};
    // Each of the two paths is too weak by itself, and the relayed one at its first hop.
    CPPUNIT_ASSERT_GREATER(0.9, ideal_loss("daf", 0.3, -90, -90, 100, turbo));
    CPPUNIT_ASSERT_LESS(0.1, ideal_loss("daf", 0.3, 0.3, 40, 100, turbo));
}

COOP_TEST(a_relay_of_both_layers_needs_no_direct_link_and_still_uses_one)
{
    const qa::settings both = {{"mode", "relay-both"}};
    prompt_network relayed("ttchm", 10, silent, 26, 8, both),
        direct("ttchm", 10, 26, silent, silent, both);
    CPPUNIT_ASSERT_EQUAL(size_t(0), relayed.finish());
    CPPUNIT_ASSERT_EQUAL(size_t(0), direct.finish());
    CPPUNIT_ASSERT_EQUAL(std::string(), network::notice(relayed.destination));
    // The direct link is too weak for L1, but adds to the relay's copy of it.
    const coop_setting mode{"mode", "relay-both"};
    CPPUNIT_ASSERT_LESS(0.8 * ideal_loss("ttchm", -90, 26, 1.5, 400, mode),
                        ideal_loss("ttchm", -2, 26, 1.5, 400, mode));
}

COOP_TEST(a_relay_takes_no_slot_that_the_source_has_not_left)
{
    prompt_network air("ttchm", 6, 26, 26, 26);
    air.relay = air.make("relay", {{"lead", "500"}, {"mode", "relay-both"}});
    CPPUNIT_ASSERT_EQUAL(size_t(0), air.finish());
    CPPUNIT_ASSERT_EQUAL(uint64_t(0), coop_node_status_of(air.relay.get())->frames_sent);
}

COOP_TEST(estimation_costs_less_than_a_decibel_and_no_bad_frame_gets_through)
{
    const struct {
        const char *scheme;
        double sd, sr, rd;
    } points[] = {{"daf", 4, 9, 9}, {"nssc", 7.5, 15.5, 7.5}, {"ttchm", 2.5, 15.5, 2.5}};
    for (const auto &[scheme, sd, sr, rd] : points) {
        prompt_network air(scheme, 300, sd, sr, rd);
        const size_t missing = air.finish();
        CPPUNIT_ASSERT_LESS(ideal_loss(scheme, sd - 1, sr - 1, rd - 1, 600), missing / 300.0);
        CPPUNIT_ASSERT_GREATER(ideal_loss(scheme, sd + 0.5, sr + 0.5, rd + 0.5, 600),
                               missing / 300.0);
        CPPUNIT_ASSERT_EQUAL(uint64_t(missing), air.heard().frames_missing);
        CPPUNIT_ASSERT_GREATER(uint64_t(missing / 2), air.heard().frames_bad);
    }
}

COOP_TEST(an_overflow_anywhere_costs_at_most_two_frames)
{
    size_t lost = 0;
    for (const char *scheme : schemes) {
        for (size_t place = 0; place < 10; place++) {
            for (const bool at_relay : {false, true}) {
                prompt_network air(scheme, 8, 5, 26, 26);
                air.run(2 * air.period() + place * chunk);
                air.run((1 + place % 3) * chunk, (at_relay ? air.relay : air.destination).get());
                const size_t missing = air.finish();
                CPPUNIT_ASSERT_LESS(size_t(3), missing);
                lost += missing;
            }
        }
    }
    CPPUNIT_ASSERT_GREATER(size_t(10), lost);
}

COOP_TEST(a_restarted_relay_serves_the_next_whole_frame)
{
    for (const char *scheme : schemes) {
        prompt_network air(scheme, 12, 4, 26, 26);
        air.run(3 * air.period());
        air.relay.reset();
        air.run(3 * air.period());
        const uint32_t on_the_air = coop_node_status_of(air.source.get())->frames_sent;
        air.delay_relay(chunk, chunk);
        CPPUNIT_ASSERT_GREATER(size_t(1), air.finish());
        CPPUNIT_ASSERT_EQUAL(on_the_air, air.arrived.at(air.arrived.size() - (12 - on_the_air)));
    }
}

COOP_TEST(a_relay_that_hears_itself_finds_its_slot)
{
    for (const float leakage : {0.0F, 300.0F}) {
        network air("ttchm", 20, 7, 26, 26);
        air.delay_relay(0, air.period() * 3 / 2);
        air.leakage = leakage;
        const size_t missing = air.finish();
        CPPUNIT_ASSERT(leakage > 0 ? missing <= 3 : missing > 7);
    }
}

COOP_TEST(a_relay_that_starts_first_finds_its_slot_before_the_first_frame)
{
    network air("ttchm", 20, 7, 26, 26);
    air.delay_relay(chunk, air.period() * 3 / 2);
    air.leakage = 300;
    air.sd = air.sr = 0;
    air.run(14 * air.period());
    air.sd = network::gain(7);
    air.sr = network::gain(26);
    air.taken = 0;
    air.source = air.make("source", {{"session", "2"}});
    CPPUNIT_ASSERT_EQUAL(size_t(0), air.finish());
    CPPUNIT_ASSERT_EQUAL(uint64_t(0), air.heard().foreign_bursts);
    CPPUNIT_ASSERT_EQUAL(std::string(), network::notice(air.relay));
}

COOP_TEST(a_deaf_relay_out_of_its_slot_is_named_and_the_advice_cures_it)
{
    for (const size_t latency : {1200, 2500, 13000}) {
        network air("ttchm", 12, 7, 26, 26), cured("ttchm", 12, 7, 26, 26);
        air.delay_relay(chunk, chunk + latency);
        CPPUNIT_ASSERT_GREATER(size_t(5), air.finish());
        ASSERT_CONTAINS(network::notice(air.relay), "out of its slot");
        const std::string advice = network::notice(air.destination);
        ASSERT_CONTAINS(advice, "to its tx_offset");

        const int offset = std::stoi(advice.substr(advice.find("add ") + 4));
        cured.in_flight.assign(chunk + latency, 0);
        cured.relay = cured.make(
            "relay", {{"lead", std::to_string(chunk)}, {"tx_offset", std::to_string(offset)}});
        CPPUNIT_ASSERT_EQUAL(size_t(0), cured.finish());
        CPPUNIT_ASSERT_EQUAL(std::string(),
                             network::notice(cured.relay) + network::notice(cured.destination));
    }
}

COOP_TEST(a_relay_with_another_turnaround_says_so)
{
    prompt_network air("daf", 6, 7, 26, 26);
    air.relay = air.make("relay", {{"lead", "500"}, {"turnaround", "900"}});
    air.finish();
    ASSERT_CONTAINS(network::notice(air.relay), "the same turnaround");
}

COOP_TEST(samples_lost_with_or_without_a_tag_do_not_mislead_a_relay_that_hears_itself)
{
    for (const bool tagged : {true, false}) {
        for (size_t place = 0; place < 10; place++) {
            network air("ttchm", 24, 7, 26, 26);
            air.delay_relay(30000, 30100);
            air.leakage = 300;
            air.reports_overflows = tagged;
            air.run(10 * air.period() + place * chunk);
            air.run(3 * chunk, air.relay.get());
            // The frame coming in, the one going out, and the one that a late burst falls on.
            CPPUNIT_ASSERT_LESSEQUAL(size_t(tagged ? 2 : 3), air.finish());
        }
    }
}

COOP_TEST(a_restarted_source_starts_a_new_transfer)
{
    prompt_network air("daf", 5, 7, 26, 26);
    air.run(4 * air.period());
    const size_t before = air.arrived.size();
    air.taken = 0;
    air.source = air.make("source", {{"session", "2"}});
    air.finish();
    CPPUNIT_ASSERT_GREATER(size_t(1), before);
    CPPUNIT_ASSERT_GREATER(before + 3, air.arrived.size());
    CPPUNIT_ASSERT(air.ends == std::vector<uint32_t>{5});
}

COOP_TEST(a_source_that_returns_with_the_same_session_is_heard_again)
{
    prompt_network air("daf", 3, 7, 26, 26);
    air.finish();
    air.run(33 * air.period());
    air.taken = 0;
    air.source = air.make("source", {{"session", "1"}});
    air.finish();
    CPPUNIT_ASSERT((air.arrived == std::vector<uint32_t>{0, 1, 2, 0, 1, 2}));
}

COOP_TEST(a_stray_frame_makes_no_other_come_twice)
{
    network air("daf", 0, 7, 26, 26);
    for (const auto &[session, sequence] :
         {std::pair{1, 0}, {1, 1}, {2, 7}, {1, 1}, {1, 2}, {2, 7}}) {
        const coop_frame frame{0, false, uint16_t(session), uint32_t(sequence)};
        coop_node_give(air.destination.get(), &frame);
    }
    CPPUNIT_ASSERT((air.arrived == std::vector<uint32_t>{0, 1, 7, 2}));
}

COOP_TEST(bursts_of_other_settings_are_counted_and_not_decoded)
{
    for (const char *size : {"16", "64"}) {
        prompt_network air("nssc", 4, 26, 26, 26);
        air.destination = air.make("destination", {{"frame_bytes", size}});
        CPPUNIT_ASSERT_EQUAL(size_t(4), air.finish());
        CPPUNIT_ASSERT_EQUAL(uint64_t(8), air.heard().foreign_bursts);
    }
}

COOP_TEST(no_sample_passes_full_scale)
{
    network air("nssc", 2, 0, 0, 0);
    CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_node_set(air.source.get(), "amplitude", "1", nullptr));
    samples sent(2 * air.period());
    coop_node_process(air.source.get(), nullptr, sent.data(), sent.size());
    float peak = 0;
    for (const coop_complex sample : sent)
        peak = std::max(peak, std::abs(sample));
    CPPUNIT_ASSERT(peak > 0.999F && peak <= 1);
}
