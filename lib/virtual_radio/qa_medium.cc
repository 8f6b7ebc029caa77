// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/medium.h"

#include <atomic>
#include <cmath>
#include <thread>

namespace
{

using qa::medium;
using qa::radio;
using qa::samples;
using wave = std::function<std::complex<double>(double)>;

long read(const radio &r, samples &heard, size_t count, double timeout_seconds = 0)
{
    samples chunk(count);
    int64_t first;
    const long result =
        coop_transceiver_read(r.get(), chunk.data(), count, &first, timeout_seconds);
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

/// Writes all of `signal`, or as much as fits without a wait.
size_t write(const radio &r, const samples &signal)
{
    size_t sent = 0;
    for (long more; sent < signal.size(); sent += more)
        if ((more = coop_transceiver_write(r.get(), &signal[sent], signal.size() - sent, 0)) < 0)
            break;
    return sent;
}

/// It may wait, since time passes a node that sends bursts only while the medium's thread sleeps.
void read_until(const radio &r, samples &heard, size_t count)
{
    while (heard.size() < count)
        CPPUNIT_ASSERT(read(r, heard, count - heard.size(), 10) > 0);
}

void assert_report(const radio &r, coop_burst_outcome outcome, int64_t sample)
{
    coop_burst_report report;
    CPPUNIT_ASSERT(coop_transceiver_report(r.get(), &report, 0));
    CPPUNIT_ASSERT_EQUAL(outcome, report.outcome);
    CPPUNIT_ASSERT_EQUAL(sample, report.sample);
}

/// What "b" hears of "a" over a lossless link, from a whole tile after the signal has set in.
samples through(const qa::settings &sender, const qa::settings &receiver, const wave &signal,
                size_t count, qa::settings link = {})
{
    medium m(qa::settings{{"bits", "22"}});
    link.insert({"loss_db", "0"});
    m.node("a", sender).node("b", receiver).link("a", "b", link);
    const radio a = m.attach("a", false, true), b = m.attach("b", true, false);
    const samples heard = pass(a, b, sampled(signal, count + 4096));
    return {heard.begin() + 4096, heard.end()};
}

wave tone(double amplitude, double frequency)
{
    return [=](double t) { return amplitude * turn(frequency * t); };
}

/// The power of the spectral line at `frequency`, in cycles per sample.
double line(const samples &x, double frequency)
{
    std::complex<double> sum = 0;
    for (size_t i = 0; i < x.size(); i++)
        sum += std::complex<double>(x[i]) * turn(-frequency * i);
    return std::norm(sum / double(x.size()));
}

/// The mean square of the phase's change over `lag` samples.
double phase_change(const samples &x, size_t lag)
{
    double sum = 0;
    for (size_t i = lag; i < x.size(); i++)
        sum += std::pow(std::arg(x[i] * std::conj(x[i - lag])), 2);
    return sum / (x.size() - lag);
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
        m.node("a", {{"clock_ppm", "100"},
                     {"drift", "1e4"},
                     {"linewidth_hz", "100"},
                     {"phase_noise_db", "-80"},
                     {"iq_degrees", "5"},
                     {"carrier_leak_db", "-30"},
                     {"saturation_db", "-10"}})
            .node("b", {{"noise_db", "-30"},
                        {"linewidth_hz", "50"},
                        {"iq_gain_db", "1"},
                        {"tone_db", "-20"},
                        {"tone_hz", "1234"}})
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

COOP_TEST(nodes_at_different_rates_match_the_continuous_time_model)
{
    for (const auto &[from, to] : {std::pair{8.0, 2.4}, {1.0, 2.5}, {32.0, 0.125}, {2.0, 2.0}}) {
        medium m;
        m.node("a", {{"rate", std::to_string(from * 1e6)},
                     {"carrier_hz", "4000"},
                     {"latency", "2000.25"},
                     {"tx_delay", "52"}})
            .node("b", {{"rate", std::to_string(to * 1e6)}, {"clock_ppm", "-30"}})
            .link("a", "b", {{"loss_db", "6"}, {"delay", "17.37"}});
        const radio a = m.attach("a", false, true), b = m.attach("b", true, false);
        const double band = 0.9 * std::min(from, to), skipped = std::ceil(16384 * to / 512) * 512;
        const double latency = std::max(2000.0, std::floor(768 * from / (to * (1 - 30e-6)) + 1));
        // A tone that only the sender's band holds must not fold into the receiver's.
        const double outside = from > to ? 0.1 : 0;
        const samples sent = sampled(
            [&, from = from, to = to](double k) {
                return three_tones(k / from * band) + outside * turn(0.7 * to * k / from);
            },
            static_cast<size_t>(7000 * from / std::min(to, 1.0) / (from > 8 ? 2 : 1)));
        samples error;
        for (size_t at = 0; at < sent.size();) {
            at += write(a, samples(sent.begin() + at, sent.end()));
            while (read(b, error, 4096) > 0)
                continue;
        }
        const auto settled = static_cast<size_t>((latency + 100) * to / from + 40 * to + 30);
        CPPUNIT_ASSERT(error.size() > settled + 1000);
        for (size_t j = settled; j < error.size(); j++) {
            const double t = (skipped + j) / to / (1 - 30e-6);
            const double k = (t - 17.37 - 16384) * from - latency - 52.25;
            error[j] -=
                coop_complex(std::pow(10, -0.3) * turn(0.004 * t) * three_tones(k / from * band));
        }
        CPPUNIT_ASSERT_LESS(1e-5 * 0.27 / 4, power(error, settled));
    }
}

COOP_TEST(a_model_has_its_converter_and_noise_is_a_density)
{
    medium m;
    m.node("a", {{"model", "hackrf"}, {"rate", "4e6"}, {"noise_db", "-30"}});
    samples heard;
    read_until(m.attach("a", true, false), heard, 50000);
    ASSERT_RELATIVE(4e-3, power(heard), 0.02);
    for (const coop_complex x : heard)
        CPPUNIT_ASSERT_EQUAL(std::round(x.real() * 128), x.real() * 128);
}

COOP_TEST(a_burst_leaves_at_its_time_or_is_reported_late)
{
    medium m;
    m.node("a", {{"model", "b200"}, {"latency", "2000.5"}}).link("a", "a", {{"loss_db", "0"}});
    const radio a = m.attach("a", true, true);
    coop_transceiver_end_burst(a.get());
    const samples burst(100, 0.5);
    const auto send_at = [&](int64_t first) {
        CPPUNIT_ASSERT_EQUAL(100L, coop_transceiver_write_at(a.get(), burst.data(), 100, first, 0));
    };
    samples heard;
    read_until(a, heard, 100000);
    send_at(16384 + 99000);
    CPPUNIT_ASSERT_EQUAL(burst.size(), write(a, burst));
    coop_transceiver_end_burst(a.get());
    send_at(16384 + 110000);
    coop_transceiver_end_burst(a.get());
    read_until(a, heard, 120000);
    send_at(16384 + 130000);
    read_until(a, heard, 150000);

    assert_report(a, COOP_BURST_LATE, 16384 + 99000);
    assert_report(a, COOP_BURST_SENT, 16384 + 110100);
    assert_report(a, COOP_BURST_UNDERFLOW, 16384 + 130100);
    coop_burst_report report;
    CPPUNIT_ASSERT(!coop_transceiver_report(a.get(), &report, 0));
    samples expected(heard.size());
    for (const int first : {110052, 130052})
        std::fill_n(expected.begin() + first, 100, 0.5F);
    CPPUNIT_ASSERT(expected == heard);
}

COOP_TEST(time_waits_for_a_thread_that_is_still_working_on_a_burst)
{
    medium m;
    m.node("a", {{"model", "b200"}});
    const radio a = m.attach("a", true, true);
    coop_transceiver_end_burst(a.get());
    samples heard;
    read_until(a, heard, 1);
    std::atomic<bool> working{true};
    std::thread worker([&] {
        while (working)
            continue;
    });
    for (int i = 0; i < 100; i++)
        read(a, heard, 4096);
    working = false;
    worker.join();
    CPPUNIT_ASSERT_LESS(size_t{4097}, heard.size());
}

COOP_TEST(what_is_queued_is_lost_at_the_close)
{
    for (const auto &[model, queue] : {std::pair{"hackrf", 15 << 17},
                                       {"lime", 1 << 22},
                                       {"bladerf", 1 << 17},
                                       {"pluto", 1 << 14},
                                       {"b200", 32640}}) {
        for (const int zeros : {0, queue}) {
            medium m;
            m.node("a", {{"model", model}}).node("b").link("a", "b", {{"loss_db", "0"}});
            radio a = m.attach("a", false, true);
            const radio b = m.attach("b", true, false);
            samples sent(10000 + zeros), heard;
            std::fill_n(sent.begin(), 10000, 0.5F);
            read(b, heard, 512);
            CPPUNIT_ASSERT_EQUAL(sent.size(), write(a, sent));
            a.reset();
            read_until(b, heard, 20000);
            CPPUNIT_ASSERT_EQUAL(zeros ? 10000L : 0L, std::count(heard.begin(), heard.end(), 0.5F));
            CPPUNIT_ASSERT_EQUAL(uint64_t{zeros ? 0U : 10000U},
                                 coop_medium_status(m.get(), "a", nullptr).dropped);
        }
    }
}

COOP_TEST(some_drivers_lose_samples_without_a_word)
{
    for (const auto &[model, reports] :
         {std::pair{"pluto", 0}, {"lime", 0}, {"rtlsdr", 2}, {"b200", 2}}) {
        medium m;
        m.node("a", {{"model", model}, {"overflow_every", "10240"}});
        const radio a = m.attach("a", true, false);
        samples heard;
        int reported = 0;
        while (heard.size() < 30000)
            reported += read(a, heard, 700) == COOP_STREAM_OVERFLOW;
        CPPUNIT_ASSERT_EQUAL(reports, reported);
        CPPUNIT_ASSERT_EQUAL(uint64_t{2}, coop_medium_status(m.get(), "a", nullptr).overflows);
    }
}

COOP_TEST(a_node_that_waits_for_its_transmitter_instead_of_reading_overflows)
{
    medium m;
    m.node("a", {{"model", "b200"}});
    const radio a = m.attach("a", true, true);
    const coop_complex sample = 0.5;
    CPPUNIT_ASSERT_EQUAL(1L, coop_transceiver_write_at(a.get(), &sample, 1, 16384 + 100000, 60));
    samples heard;
    CPPUNIT_ASSERT_EQUAL(long{COOP_STREAM_OVERFLOW}, read(a, heard, 512));
}

COOP_TEST(iq_imbalance_has_its_image_ratio_and_a_swap_mirrors_the_spectrum)
{
    qa::for_each_simd([] {
        const double g = std::pow(10, 1.5 / 20), c = std::cos(10 * M_PI / 180);
        const double image = (1 - 2 * g * c + g * g) / (1 + 2 * g * c + g * g);
        for (const std::string way : {"tx", "rx"}) {
            for (const bool swapped : {false, true}) {
                const qa::settings none, skewed = {{"iq_gain_db", "1.5"},
                                                   {"iq_degrees", "10"},
                                                   {way + "_inverted", swapped ? "true" : "false"}};
                const samples y = through(way == "tx" ? skewed : none, way == "tx" ? none : skewed,
                                          tone(0.5, 0.05), 1000);
                const double wanted = swapped ? -0.05 : 0.05;
                ASSERT_RELATIVE(image, line(y, -wanted) / line(y, wanted), 1e-3);
                ASSERT_RELATIVE(0.25, power(y), 0.005);
            }
        }
    });
}

COOP_TEST(leaks_and_tones_are_lines_of_their_level)
{
    qa::for_each_simd([] {
        const samples y = through(
            {{"carrier_leak_db", "-30"}, {"carrier_hz", "7000"}},
            {{"dc_db", "-40"}, {"tone_db", "-20,-50,-10"}, {"tone_hz", "20e3,-113e3,600e3"}},
            tone(0, 0), 1000);
        ASSERT_RELATIVE(1e-3, line(y, 0.007), 0.005);
        ASSERT_RELATIVE(1e-4, line(y, 0), 0.005);
        ASSERT_RELATIVE(1e-2, line(y, 0.02), 0.005);
        ASSERT_RELATIVE(1e-5, line(y, -0.113), 0.005);
        // The third tone is outside the band.
        ASSERT_RELATIVE(1e-2 + 1e-3 + 1e-4 + 1e-5, power(y), 0.005);
    });
}

COOP_TEST(the_amplifier_follows_rapps_curve)
{
    qa::for_each_simd([] {
        for (const double p : {0.5, 2.0, 10.0}) {
            for (const double in : {0.01, 0.3, 0.9}) {
                const samples y =
                    through({{"saturation_db", "-10"}, {"smoothness", std::to_string(p)}}, {},
                            tone(in, 0), 1);
                const double out = in / std::pow(1 + std::pow(in / std::sqrt(0.1), 2 * p), 0.5 / p);
                ASSERT_NEAR(0, std::abs(y[0] - coop_complex(out)), 2e-3 * out);
            }
        }
    });
}

COOP_TEST(phase_noise_has_its_linewidth_and_its_loop)
{
    const qa::settings free = {{"linewidth_hz", "20"}};
    const samples walk = through(free, free, tone(0.5, 0), 400000);
    // A Lorentzian line of this full width, within a tile and across several. Two radios add.
    for (const auto &[lag, tolerance] : {std::pair{1, 0.02}, {100, 0.06}, {1200, 0.2}})
        ASSERT_RELATIVE(2 * 2 * M_PI * 20e-6 * lag, phase_change(walk, lag), tolerance);
    const samples locked =
        through({}, {{"phase_noise_db", "-80"}, {"loop_hz", "20e3"}}, tone(0.5, 0), 100000);
    // The integral of 1e-8 / (1 + (f / 20e3)^2) over all f.
    const double variance = 1e-8 * M_PI * 20e3;
    for (const int lag : {1, 8, 2000})
        ASSERT_RELATIVE(2 * variance * (1 - std::exp(-2 * M_PI * 0.02 * lag)),
                        phase_change(locked, lag), 0.06);
}

COOP_TEST(a_carrier_drifts_and_then_holds)
{
    const samples y = through({{"drift", "3e4"}, {"drift_s", "0.05"}}, {{"drift", "-1e4"}},
                              tone(0.5, 0), 60000, {{"shift_hz", "70"}});
    for (size_t i = 0; i < y.size(); i += 997) {
        const double t = (16384 + 4096 + i) * 1e-6;
        const double sender = t < 0.05 ? 1.5e4 * t * t : 37.5 + 1500 * (t - 0.05);
        ASSERT_NEAR(0, std::abs(y[i] - coop_complex(0.5 * turn(sender + 0.5e4 * t * t + 70 * t))),
                    2e-3);
    }
}

COOP_TEST(a_model_brings_impairments_that_a_setting_replaces)
{
    const qa::settings lime = {{"model", "lime"}, {"typical", "true"}};
    qa::settings changed = lime;
    changed.insert({"dc_db", "-20"});
    const double typical = coop_radio_model_find("lime", nullptr)->flaws.dc_db;
    ASSERT_NEAR(typical, 10 * std::log10(power(through({}, lime, tone(0, 0), 10))), 0.7);
    ASSERT_RELATIVE(0.01, power(through({}, changed, tone(0, 0), 10)), 0.01);
}
