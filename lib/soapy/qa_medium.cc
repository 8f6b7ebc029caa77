// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/medium.h"

#include <cmath>

namespace
{

using qa::medium;
using qa::radio;
using qa::samples;
using wave = std::function<std::complex<double>(double)>;

long read(const radio &r, samples &heard, size_t count)
{
    samples chunk(count);
    int64_t first;
    const long result = coop_transceiver_read(r.get(), chunk.data(), count, &first, 0);
    heard.insert(heard.end(), chunk.begin(), chunk.begin() + std::max(result, 0L));
    return result;
}

/// Sends `signal` from one radio, and returns as many samples from another.
samples pass(const radio &from, const radio &to, const samples &signal, size_t chunk = 4096)
{
    samples heard;
    for (size_t sent = 0, turns = 0; heard.size() < signal.size(); turns++) {
        CPPUNIT_ASSERT(turns < 4 * signal.size());
        if (sent < signal.size())
            sent += std::max(0L, coop_transceiver_write(from.get(), &signal[sent],
                                                        std::min(chunk, signal.size() - sent), 0));
        read(to, heard, std::min(chunk, signal.size() - heard.size()));
    }
    return heard;
}

samples sampled(const wave &signal, size_t count)
{
    samples out(count);
    for (size_t i = 0; i < count; i++)
        out[i] = signal(i);
    return out;
}

std::complex<double> turn(double turns)
{
    return std::polar(1.0, 2 * M_PI * turns);
}

std::complex<double> three_tones(double t)
{
    return 0.3 * (turn(0.39 * t) + turn(-0.21 * t) + turn(0.033 * t));
}

double power(const samples &x, size_t from = 0)
{
    double sum = 0;
    for (size_t i = from; i < x.size(); i++)
        sum += std::norm(x[i]);
    return sum / (x.size() - from);
}

} // namespace

COOP_TEST(a_link_matches_the_continuous_time_model)
{
    qa::for_each_simd([] {
        medium m;
        m.node("a", {{"clock_ppm", "40"},
                     {"carrier_hz", "9000"},
                     {"tx_phase", "1"},
                     {"latency", "2000.25"}})
            .node("b", {{"clock_ppm", "-30"}, {"carrier_hz", "-3500"}, {"rx_phase", "0.5"}})
            .link("a", "b", {{"loss_db", "6"}, {"delay", "17.37"}, {"phase", "0.25"}});
        const radio a = m.attach("a", false, true), b = m.attach("b", true, false);
        samples error = pass(a, b, sampled(three_tones, 300000));
        // Each node starts at its first tile from time 16384 on.
        for (size_t j = 3000; j < error.size(); j++) {
            const double t = (16384 + j) / (1 - 30e-6);
            const double k = (t - 17.37) * (1 + 40e-6) - 16896 - 2000.25;
            error[j] -= coop_complex(std::polar(std::pow(10, -0.3), 1.75) * turn(0.0125 * t) *
                                     three_tones(k));
        }
        CPPUNIT_ASSERT_LESS(1e-5 * 0.27 / 4, power(error, 3000));
    });
}

COOP_TEST(what_is_heard_does_not_depend_on_chunks)
{
    const auto run = [](size_t chunk) {
        medium m;
        m.node("a", {{"clock_ppm", "100"}})
            .node("b", {{"noise_db", "-30"}})
            .link("a", "b", {{"delay", "0.5"}, {"doppler_hz", "300"}});
        samples bursts = qa::random_samples(20000, 1, 0.05);
        std::fill(bursts.begin() + 3000, bursts.begin() + 9001, 0);
        const radio a = m.attach("a", false, true);
        return pass(a, m.attach("b", true, false), bursts, chunk);
    };
    const samples whole = run(20000);
    for (const size_t chunk : {1, 509, 1031})
        CPPUNIT_ASSERT(whole == run(chunk));
}

COOP_TEST(noise_has_its_power_and_the_converter_its_bits)
{
    qa::for_each_simd([] {
        medium m;
        m.node("a").node("b", {{"noise_db", "-30"}}).link("a", "b", {{"loss_db", "-3"}});
        const radio a = m.attach("a", false, true), b = m.attach("b", true, false);
        ASSERT_RELATIVE(1e-3, power(pass(a, b, samples(50000))), 0.02);
        samples loud(9000, {5, -0.9F});
        loud[0] = {NAN, INFINITY};
        loud[1] = 0.5F;
        const samples heard = pass(a, b, loud);
        for (const coop_complex x : heard)
            CPPUNIT_ASSERT_EQUAL(std::round(x.real() * 2048), x.real() * 2048);
        CPPUNIT_ASSERT_EQUAL(coop_complex(2047.0F / 2048, -1), heard.back());
        CPPUNIT_ASSERT_EQUAL(uint64_t{8999}, coop_medium_status(m.get(), "a", nullptr).clipped);
    });
}

COOP_TEST(fading_is_reciprocal_with_the_jakes_correlation)
{
    const auto run = [](const char *from, const char *to) {
        medium m;
        m.node("a").node("b").link("a", "b", {{"loss_db", "10"}, {"doppler_hz", "1000"}});
        const radio sender = m.attach(from, false, true);
        return pass(sender, m.attach(to, true, false), samples(1000000, 1));
    };
    const samples h = run("a", "b");
    CPPUNIT_ASSERT(h == run("b", "a"));
    ASSERT_RELATIVE(0.1, power(h), 0.1);
    for (const int lag : {200, 600}) {
        double sum = 0;
        for (size_t i = lag; i < h.size(); i++)
            sum += (h[i] * std::conj(h[i - lag])).real();
        ASSERT_NEAR(j0(2 * M_PI * 1e-3 * lag), sum / h.size() / power(h), 0.07);
    }
}

COOP_TEST(tuning_and_gain_act_as_on_a_radio)
{
    medium m;
    m.node("a").node("b").link("a", "b", {{"loss_db", "20"}});
    const radio a = m.attach("a", false, true), b = m.attach("b", true, false);
    coop_transceiver_tune(a.get(), COOP_TRANSMIT, 915.1e6, 4);
    coop_transceiver_tune(b.get(), COOP_RECEIVE, 915e6, 6);
    const samples heard = pass(a, b, samples(8192, 1));
    ASSERT_RELATIVE(0.1, power(heard, 3000), 0.01);
    ASSERT_NEAR(0.2 * M_PI, std::arg(heard[5001] / heard[5000]), 0.01);
    coop_transceiver_tune(b.get(), COOP_RECEIVE, 917e6, 0);
    CPPUNIT_ASSERT_EQUAL(0.0, power(pass(a, b, samples(8192, 1))));
}

COOP_TEST(time_waits_for_every_node_but_not_for_one_that_left)
{
    medium m;
    m.node("a").node("b").link("a", "b", {{"loss_db", "0"}});
    const radio b = m.attach("b", true, false);
    samples heard;
    CPPUNIT_ASSERT_EQUAL(long{COOP_STREAM_TIMEOUT}, read(b, heard, 512));
    CPPUNIT_ASSERT_EQUAL(std::string("a"), std::string(coop_transceiver_laggard(b.get())));

    radio a = m.attach("a", false, true);
    CPPUNIT_ASSERT(!m.attach("a", false, true));
    ASSERT_CONTAINS(m.error.message, "in use");
    pass(a, b, samples(300000, 0.5));
    while (read(b, heard, 4096) > 0)
        continue;
    CPPUNIT_ASSERT_LESS(size_t{2000}, heard.size());

    a.reset();
    heard.clear();
    while (heard.size() < 400000)
        CPPUNIT_ASSERT(read(b, heard, 4096) > 0);
    CPPUNIT_ASSERT_EQUAL(0.0, power(heard, 1024));

    heard = pass(m.attach("a", false, true), b, samples(8192, 0.25));
    CPPUNIT_ASSERT_EQUAL(0.0, power(samples(heard.begin(), heard.begin() + 1900)));
    ASSERT_RELATIVE(0.0625, power(heard, 2400), 0.01);

    coop_medium_close(m.get());
    CPPUNIT_ASSERT_EQUAL(long{COOP_STREAM_CLOSED}, read(b, heard, 512));
}

COOP_TEST(a_node_clocked_by_its_receiver_outlives_overflows)
{
    medium m;
    m.node("a", {{"overflow_every", "10240"}, {"overflow_samples", "8192"}})
        .link("a", "a", {{"loss_db", "0"}});
    const radio a = m.attach("a", true, true);
    int overflows = 0;
    int64_t expected = 16384;
    for (samples chunk(700); overflows < 100;) {
        int64_t first;
        const long count = coop_transceiver_read(a.get(), chunk.data(), chunk.size(), &first, 0);
        if (count == COOP_STREAM_OVERFLOW) {
            overflows++;
            expected += 8192;
            continue;
        }
        CPPUNIT_ASSERT(count > 0);
        CPPUNIT_ASSERT_EQUAL(expected, first);
        expected += count;
        for (long sent = 0, more; sent < count; sent += more)
            CPPUNIT_ASSERT((more = coop_transceiver_write(a.get(), &chunk[sent], count - sent, 0)) >
                           0);
    }
    CPPUNIT_ASSERT_EQUAL(uint64_t{1024000}, coop_medium_status(m.get(), "a", nullptr).received);
}
