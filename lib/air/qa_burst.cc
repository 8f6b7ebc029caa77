// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/receiver.h"
#include "qa/support.h"

#include <coop/air/burst.h>

#include <algorithm>
#include <cstring>
#include <random>

namespace
{

using qa::samples;

struct heard {
    coop_burst burst;
    samples payload, gains;
};

coop_burst_header header_of(uint32_t sequence, uint16_t symbols, bool pilots = false)
{
    return {2, 9, 1, pilots, false, 0xBEEF, sequence, 77, symbols, 0x1234};
}

samples qpsk(size_t count, unsigned seed)
{
    const qa::bits bits = qa::random_bits(2 * count, seed);
    samples symbols;
    for (size_t i = 0; i < count; i++)
        symbols.push_back(coop_complex(1 - 2.0F * bits[2 * i], 1 - 2.0F * bits[2 * i + 1]) *
                          float(M_SQRT1_2));
    return symbols;
}

/// The textbook pulse, summed sample by sample: it shares nothing with the transmitter's filters.
void add_exactly(samples &stream, const samples &symbols, int sps, const coop_burst_timing &timing)
{
    const double period = sps * (1 + timing.clock), b = 0.35;
    for (size_t k = 0; k < symbols.size(); k++) {
        const double centre = timing.time + k * period;
        for (auto n = size_t(centre - 8 * period); n < size_t(centre + 8 * period); n++) {
            const double t = (n - centre) / period + 1e-9;
            const double pulse = (sin(M_PI * t * (1 - b)) + 4 * b * t * cos(M_PI * t * (1 + b))) /
                                 (M_PI * t * (1 - 16 * b * b * t * t));
            const double turns = timing.phase + timing.carrier * (n - timing.time);
            stream.at(n) += symbols[k] * coop_complex(pulse * std::polar(1.0, 2 * M_PI * turns));
        }
    }
}

struct air {
    explicit air(int samples_per_symbol)
        : sps(samples_per_symbol),
          tx(coop_burst_transmitter_create(sps, 6000, nullptr), coop_burst_transmitter_destroy),
          rx(coop_burst_receiver_create(sps, 6000, nullptr), coop_burst_receiver_destroy)
    {
    }

    samples build(const coop_burst_header &header, const samples &payload) const
    {
        samples symbols(coop_burst_length(&header));
        coop_burst_build(tx.get(), &header, payload.data(), symbols.data());
        return symbols;
    }

    void add(samples &stream, const samples &symbols, const coop_burst_timing &timing,
             float amplitude = 1) const
    {
        const coop_waveform wave =
            coop_burst_shape(tx.get(), symbols.data(), symbols.size(), &timing, amplitude);
        for (size_t i = 0; i < wave.count; i++)
            stream.at(wave.first + i) += wave.samples[i];
    }

    std::vector<heard> listen(const samples &stream, size_t chunk = 1000) const
    {
        std::vector<heard> found;
        for (size_t i = 0; i < stream.size();) {
            i += coop_burst_receiver_push(rx.get(), &stream[i], std::min(chunk, stream.size() - i));
            while (const coop_burst *burst = coop_burst_receiver_next(rx.get())) {
                const auto copy = [&](const coop_complex *from) {
                    return from ? samples(from, from + burst->header.symbols) : samples();
                };
                found.push_back({*burst, copy(burst->payload), copy(burst->gains)});
            }
        }
        return found;
    }

    int sps;
    std::shared_ptr<coop_burst_transmitter> tx;
    std::shared_ptr<coop_burst_receiver> rx;
};

/// In dB below the signal.
double error_level(const heard &got, const samples &sent)
{
    double miss = 0;
    for (size_t i = 0; i < sent.size(); i++)
        miss += std::norm(got.payload[i] / got.gains[i] - sent[i]);
    return -10 * log10(miss / sent.size());
}

/// One burst of 3000 4QAM symbols with pilots at 4 samples a symbol, and what rooms do to it.
struct room {
    explicit room(unsigned number, bool knows_alphabet = true)
        : seed(number), payload(qpsk(3000, seed)),
          symbols(link.build(header_of(seed, 3000, true), payload))
    {
        const auto level = float(M_SQRT1_2);
        const coop_air_alphabet alphabet = {{level, level}, {level, level}};
        if (knows_alphabet)
            coop_burst_receiver_expect(link.rx.get(), 2, 1, &alphabet);
    }

    void add_path(double delay, std::complex<double> gain, double carrier, double clock = 0)
    {
        samples scaled = symbols;
        for (coop_complex &symbol : scaled)
            symbol *= coop_complex(gain);
        add_exactly(stream, scaled, 4, {1000.3 + 4 * delay, carrier / 4, carrier * delay, clock});
    }

    void add_noise(double snr_db)
    {
        const samples noise = qa::random_samples(stream.size(), seed, 4 * pow(10, -snr_db / 10));
        for (size_t n = 0; n < stream.size(); n++)
            stream[n] += noise[n];
    }

    heard listen() const
    {
        const std::vector<heard> found = link.listen(stream);
        CPPUNIT_ASSERT_EQUAL(size_t(1), found.size());
        return found[0];
    }

    air link{4};
    unsigned seed;
    samples payload, symbols, stream = samples(18000);
};

/// Q is 1 dB stronger than I, and 10 degrees from its place.
void unbalance(samples &stream)
{
    for (coop_complex &x : stream)
        x = x.real() + std::polar(1.122F, float(M_PI * 100 / 180)) * x.imag();
}

/// What the best linear equaliser of any length leaves of two paths, in dB (Proakis, Digital
/// Communications: the unbiased SNR from the folded spectrum).
double linear_bound(double snr_db, double delay, std::complex<double> echo)
{
    double error = 0;
    for (int bin = 0; bin < 1000; bin++) {
        double folded = 0;
        for (const double f : {bin / 1000.0, bin / 1000.0 - 1})
            folded += (1 - sin(M_PI * std::clamp((std::abs(f) - 0.5) / 0.35, -0.5, 0.5))) / 2 *
                      std::norm(1.0 + echo * std::polar(1.0, -2 * M_PI * f * delay));
        error += 1e-3 / (1 + pow(10, snr_db / 10) * folded);
    }
    return 10 * log10(1 / error - 1);
}

} // namespace

COOP_TEST(the_header_has_its_documented_bytes)
{
    const coop_burst_header header = header_of(0x01020304, 0x0506, true);
    qa::bits bytes(COOP_BURST_HEADER_BYTES);
    coop_burst_header_pack(&header, bytes.data());
    // The last two are the low half of zlib.crc32 of the others.
    CPPUNIT_ASSERT(bytes == (qa::bits{0x21, 0x59, 0xEF, 0xBE, 4, 3, 2, 1, 77, 0, 6, 5, 0x34, 0x12,
                                      0xa0, 0x82}));
}

COOP_TEST(the_header_parser_takes_only_what_packs_back_to_the_same_bytes)
{
    std::mt19937 random(1);
    int accepted = 0;
    for (int trial = 0; trial < 20000; trial++) {
        const auto next = [&](unsigned bound) { return uint16_t(random() % bound); };
        const coop_burst_header sent{
            uint8_t(next(16)), uint8_t(next(16)),  uint8_t(next(4)), bool(next(2)), bool(next(2)),
            next(65536),       uint32_t(random()), next(65536),      next(65536),   next(65536)};
        qa::bits bytes(COOP_BURST_HEADER_BYTES), again = bytes;
        coop_burst_header_pack(&sent, bytes.data());
        const qa::bits original = bytes;
        for (int flips = trial % 2 * (1 + next(40)); flips > 0; flips--)
            bytes[next(16)] ^= 1 << next(8);
        coop_burst_header parsed;
        const bool is_sound = coop_burst_header_parse(bytes.data(), &parsed);
        CPPUNIT_ASSERT(is_sound || bytes != original);
        if (is_sound) {
            coop_burst_header_pack(&parsed, again.data());
            CPPUNIT_ASSERT(again == bytes);
            accepted += bytes != original;
        }
    }
    CPPUNIT_ASSERT(accepted <= 2); // 0.15 are expected of a 16-bit check
}

COOP_TEST(the_scrambler_is_the_documented_sequence)
{
    qa::bits bits(1001);
    coop_burst_scramble(bits.data(), bits.size(), 5);
    for (size_t n = 0; n < bits.size(); n++)
        CPPUNIT_ASSERT_EQUAL(n < 15 ? (1 + 6 * 7919 % 32767) >> n & 1 : bits[n - 15] ^ bits[n - 14],
                             int(bits[n]));
}

COOP_TEST(shaping_matches_the_textbook_pulse)
{
    qa::for_each_simd([] {
        for (const int sps : {2, 5}) {
            const coop_burst_timing timing{100.37, 0.01, 0.2, 1e-4};
            samples fast(1200 * sps), exact = fast;
            air(sps).add(fast, qpsk(1000, 1), timing);
            add_exactly(exact, qpsk(1000, 1), sps, timing);
            double miss = 0;
            for (size_t i = 0; i < fast.size(); i++)
                miss += std::norm(fast[i] - exact[i]);
            CPPUNIT_ASSERT_LESS(1e-4, miss / (1000 * sps));
        }
    });
}

COOP_TEST(the_receiver_measures_time_carrier_clock_and_snr)
{
    qa::for_each_simd([] {
        unsigned seed = 0;
        for (const int sps : {2, 3, 4}) {
            for (const double carrier : {-0.15 * sps, -0.05, 0.0, 0.023, 0.15 * sps}) {
                const air link(sps);
                const coop_burst_timing timing{500 + 0.31 * ++seed, carrier / sps, 0.3,
                                               carrier < 0 ? 1e-4 : -5e-5};
                const samples payload = qpsk(4000, seed);
                samples stream = qa::random_samples(6000 * sps, seed, 0.01F * sps);
                add_exactly(stream, link.build(header_of(seed, 4000, true), payload), sps, timing);
                const std::vector<heard> found = link.listen(stream);
                CPPUNIT_ASSERT_EQUAL(size_t(1), found.size());
                const coop_burst &burst = found[0].burst;
                CPPUNIT_ASSERT_EQUAL(seed, burst.header.sequence);
                ASSERT_NEAR(timing.time / sps, burst.timing.time / sps, 0.02);
                ASSERT_NEAR(carrier, burst.timing.carrier * sps, 2e-5);
                ASSERT_NEAR(timing.clock, burst.timing.clock, 1e-5);
                ASSERT_NEAR(0.3, burst.timing.phase, 0.01);
                ASSERT_NEAR(20, 10 * log10(burst.snr), 0.8);
                ASSERT_NEAR(19.8, error_level(found[0], payload), 0.5);
            }
        }
    });
}

COOP_TEST(headers_are_read_at_minus_one_db)
{
    const air link(2);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> offset(-0.025, 0.025);
    samples stream = qa::random_samples(501 * 1500, 2, 2 * 1.26F);
    for (int i = 0; i < 500; i++)
        link.add(stream, link.build(header_of(i, 0), {}),
                 {100 + 1500.013 * i, offset(random), 0, 0});
    CPPUNIT_ASSERT_GREATER(size_t(475), link.listen(stream).size());
}

COOP_TEST(a_weak_burst_is_heard_after_a_strong_one_and_under_dc)
{
    for (const float level : {1e-6F, 1.0F, 3e4F}) {
        const air link(4);
        const samples payload = qpsk(2000, 3);
        const samples symbols = link.build(header_of(0, 2000, true), payload);
        samples stream = qa::random_samples(40000, 4, 4e-9F * level * level);
        for (coop_complex &sample : stream)
            sample += coop_complex(0.02F, -0.01F) * level;
        link.add(stream, symbols, {5000, 0.002, 0, 0}, level);
        link.add(stream, symbols, {17000, -0.002, 0, 0}, 1e-3F * level);
        const std::vector<heard> found = link.listen(stream);
        CPPUNIT_ASSERT_EQUAL(size_t(2), found.size());
        CPPUNIT_ASSERT_GREATER(38.0, error_level(found[0], payload));
        ASSERT_NEAR(29.3, error_level(found[1], payload), 1);
    }
}

COOP_TEST(pilots_follow_fading_and_the_doppler_is_measured)
{
    const air link(4);
    const samples payload = qpsk(4000, 5);
    samples stream(24000);
    link.add(stream, link.build(header_of(0, 4000, true), payload), {300, 0, 0, 0});
    // Paths at +-f around a steady one: |h(t + T) - h(t)|^2 averages (pi f T)^2 / 2.
    const double f = 2e-3;
    for (size_t n = 0; n < stream.size(); n++)
        stream[n] *= float(1 + 0.5 * cos(2 * M_PI * f * n / 4));
    const std::vector<heard> found = link.listen(stream);
    CPPUNIT_ASSERT_EQUAL(size_t(1), found.size());
    CPPUNIT_ASSERT_GREATER(30.0, error_level(found[0], payload));
    ASSERT_RELATIVE(f / 2 / sqrt(1.125), found[0].burst.doppler, 0.15);
}

COOP_TEST(echoes_cost_what_they_cost_the_best_linear_equaliser)
{
    qa::for_each_simd([] {
        unsigned seed = 0;
        for (const double delay : {-2.0, 0.4, 1.0, 1.7, 3.0}) {
            for (const double snr_db : {10, 25}) {
                room r(++seed, false);
                const std::complex<double> echo = std::polar(0.5, 1.9 * seed);
                r.add_path(0, 1, 0.3, 4e-5);
                r.add_path(delay, echo, 0.3, 4e-5);
                r.add_noise(snr_db);
                const heard got = r.listen();
                const double level = error_level(got, r.payload);
                ASSERT_NEAR(linear_bound(snr_db, delay, echo) - 0.3, level, 0.6);
                // The decoders are told of the noise that is left.
                ASSERT_NEAR(level, 10 * log10(got.burst.snr), 0.7);
                if (delay == 3) {
                    ASSERT_NEAR(0.25, got.burst.echo, 0.05);
                    ASSERT_NEAR(3, got.burst.echo_spread, 0.2);
                }
            }
        }
    });
}

COOP_TEST(soft_decisions_bring_deep_echoes_near_the_matched_filter_bound)
{
    qa::for_each_simd([] {
        for (const unsigned delay : {1, 2, 3}) {
            room r(delay);
            const std::complex<double> echo = std::polar(0.8, 2.0 * delay);
            r.add_path(0, 1, -0.2);
            r.add_path(delay, echo, -0.2);
            r.add_noise(15);
            // Paths whole symbols apart add their powers. A linear equaliser is 5.6 dB short of
            // that.
            const double bound = 15 + 10 * log10(1 + std::norm(echo));
            const heard got = r.listen();
            ASSERT_NEAR(bound - 0.7, error_level(got, r.payload), 0.8);
            ASSERT_NEAR(error_level(got, r.payload), 10 * log10(got.burst.snr), 1.2);
        }
    });
}

COOP_TEST(a_header_is_read_through_an_echo_as_strong_as_the_signal)
{
    for (unsigned seed = 0; seed < 8; seed++) {
        room r(seed);
        r.add_path(0, 1, -0.1);
        r.add_path(seed % 2 ? 3 : 1, std::polar(1.0, M_PI / 2 * (seed >> 1)), -0.1);
        r.add_noise(20);
        CPPUNIT_ASSERT_EQUAL(seed, r.listen().burst.header.sequence);
    }
}

COOP_TEST(iq_images_are_removed_and_an_inverted_spectrum_is_used)
{
    unsigned seed = 0;
    for (const double carrier : {0.0, 5e-5, -4e-4, 0.02, 0.25, -0.6}) {
        for (const bool is_swapped : {false, true}) {
            room r(++seed);
            unbalance(r.symbols);
            r.add_path(0, std::polar(1.0, 0.9 * seed), carrier);
            r.add_noise(22);
            unbalance(r.stream);
            for (coop_complex &x : r.stream)
                x = is_swapped ? coop_complex(x.imag(), x.real()) : x;
            const heard got = r.listen();
            CPPUNIT_ASSERT_EQUAL(is_swapped, got.burst.inverted);
            ASSERT_NEAR(carrier, 4 * got.burst.timing.carrier, 1e-4);
            // Each image is 19.6 dB down, and the transmitter's adds 0.5 dB of power.
            CPPUNIT_ASSERT_GREATER(21.0, error_level(got, r.payload));
            CPPUNIT_ASSERT_GREATER(0.0, got.burst.image);
        }
    }
}

COOP_TEST(iq_images_do_not_mislead_the_equaliser)
{
    for (unsigned seed = 0; seed < 6; seed++) {
        room r(seed);
        const std::complex<double> turn = std::polar(1.0, 0.6 * seed),
                                   echo = std::polar(0.5, 1.0 + seed);
        const double carrier = seed % 3 * 1e-4;
        unbalance(r.symbols);
        r.add_path(0, turn, carrier);
        r.add_path(1, turn * echo, carrier);
        r.add_noise(22);
        unbalance(r.stream);
        CPPUNIT_ASSERT_GREATER(linear_bound(22, 1, echo) - 1, error_level(r.listen(), r.payload));
    }
}

COOP_TEST(phase_noise_costs_what_it_costs_a_smoother_that_knows_the_data)
{
    qa::for_each_simd([] {
        // Two oscillators with lines of 100 Hz, at 250,000 symbols a second.
        const double walk = 2 * M_PI * 200 / 250e3, noise = 0.02;
        room r(1);
        r.add_path(0, 1, 0.01);
        const samples steps = qa::random_samples(r.stream.size(), 9, 2 * walk / 4);
        float phase = 0;
        for (size_t n = 0; n < r.stream.size(); n++)
            r.stream[n] *= std::polar(1.0F, phase += steps[n].real());
        r.add_noise(-10 * log10(noise));
        const heard got = r.listen();
        // Half of a Kalman predictor's variance. The pilots alone would leave 1.9 dB more.
        const double left = (walk + sqrt(walk * walk + 2 * walk * noise)) / 4;
        ASSERT_NEAR(-10 * log10(noise + left), error_level(got, r.payload), 0.3);
        ASSERT_NEAR(-10 * log10(noise + left), 10 * log10(got.burst.snr), 0.8);
    });
}

COOP_TEST(a_clean_burst_is_not_corrected)
{
    for (unsigned seed = 0; seed < 8; seed++) {
        room r(seed);
        r.add_path(0, 1, 0.003 * seed);
        r.add_noise(2 + 7 * seed);
        const coop_burst burst = r.listen().burst;
        CPPUNIT_ASSERT(!burst.inverted && burst.echo == 0 && burst.image == 0);
        CPPUNIT_ASSERT_EQUAL(uint64_t(0), coop_burst_receiver_unread(r.link.rx.get())->count);
    }
}

COOP_TEST(a_preamble_without_a_header_is_counted_and_a_burst_within_another_is_heard)
{
    const air link(4);
    samples stream = qa::random_samples(30000, 1, 0.04F);
    samples broken = link.build(header_of(0, 0), {});
    std::reverse(broken.begin() + 128, broken.end());
    link.add(stream, broken, {1000, 0.1, 0, 0});
    link.add(stream, link.build(header_of(1, 4000), qpsk(4000, 1)), {6000, 0, 0, 0});
    link.add(stream, link.build(header_of(2, 0), {}), {14000, 0, 0, 0}, 1.5F);
    CPPUNIT_ASSERT_EQUAL(size_t(2), link.listen(stream).size());
    const coop_burst_unread &unread = *coop_burst_receiver_unread(link.rx.get());
    CPPUNIT_ASSERT_EQUAL(uint64_t(1), unread.count);
    ASSERT_NEAR(1000, unread.time, 1);
    ASSERT_NEAR(0.1, unread.carrier, 1e-3);
}

COOP_TEST(symbols_can_be_read_without_a_preamble)
{
    const air link(4);
    const coop_burst_timing timing{700.6, 0.004, 0.1, 6e-5};
    const samples sent = qpsk(999, 6);
    samples stream(700 + 4 * (999 + COOP_BURST_DELAY)), got(sent.size());
    link.add(stream, sent, timing);
    CPPUNIT_ASSERT(!coop_burst_receiver_read(link.rx.get(), &timing, got.data(), got.size()));
    CPPUNIT_ASSERT(link.listen(stream).empty());
    CPPUNIT_ASSERT(coop_burst_receiver_read(link.rx.get(), &timing, got.data(), got.size()));
    for (size_t i = 0; i < sent.size(); i++)
        ASSERT_NEAR(0, std::abs(got[i] - sent[i]), 0.04);
    link.listen(samples(40000));
    CPPUNIT_ASSERT(!coop_burst_receiver_read(link.rx.get(), &timing, got.data(), got.size()));
}

COOP_TEST(any_header_and_any_samples_after_it_are_safe)
{
    const air link(2);
    std::mt19937 random(7);
    const float poisons[] = {NAN, INFINITY, 0, 1e8F, 1e-30F, 1};
    for (unsigned trial = 0; trial < 120; trial++) {
        const coop_burst_header header =
            header_of(trial, random() % (trial % 3 ? 6000 : 20), trial % 2);
        samples head = link.build(header, qpsk(header.symbols, 1));
        head.resize(COOP_BURST_HEAD);
        samples stream = qa::random_samples(15000, trial, 1e-3F);
        link.add(stream, head, {1100.0 + trial, 0, 0, 0});
        for (size_t n = 3100 + random() % 9000, end = n + random() % 2000; n < end; n++)
            stream[n] *= poisons[trial / 2 % 6];
        const std::vector<heard> found = link.listen(stream, 1 + random() % 700);
        CPPUNIT_ASSERT_EQUAL(size_t(1), found.size());
        CPPUNIT_ASSERT_EQUAL(coop_burst_length(&header) <= 6000, found[0].burst.payload != nullptr);
        for (const coop_complex symbol : found[0].payload)
            CPPUNIT_ASSERT(std::isfinite(std::abs(symbol)));
    }
}

COOP_TEST(ten_thousand_bursts_back_to_back_all_arrive)
{
    // One symbol parts the bursts, and they start at every place in a step.
    const air link(2);
    const samples payload = qpsk(29, 8);
    const double spacing = 2 * 557.01;
    samples stream(4096);
    uint32_t next = 0;
    for (int i = 0, passed = 0; i < 10001; i++) {
        if (i < 10000)
            link.add(stream, link.build(header_of(i, 29, true), payload),
                     {20 + i * spacing - passed, 0, 0.37 * i, 0});
        const int count = i < 10000 ? int((i + 1) * spacing) - passed : 2000;
        for (const heard &got :
             link.listen({stream.begin(), stream.begin() + count}, 1 + i % 1500)) {
            CPPUNIT_ASSERT_EQUAL(next++, got.burst.header.sequence);
            CPPUNIT_ASSERT_GREATER(25.0, error_level(got, payload));
        }
        stream.erase(stream.begin(), stream.begin() + count);
        stream.resize(4096);
        passed += count;
    }
    CPPUNIT_ASSERT_EQUAL(10000U, next);
}
