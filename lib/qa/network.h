// SPDX-License-Identifier: GPL-3.0-or-later
// Whole networks of nodes on the virtual medium, in one thread.
#pragma once

#include "qa/medium.h"

#include <coop/air/node.h>

#include <algorithm>
#include <random>

#if __GNUC__ >= 13
// GCC guesses that what starts a station returns a temporary argument. The network owns it.
#pragma GCC diagnostic ignored "-Wdangling-reference"
#endif

namespace qa
{

using bytes = std::vector<uint8_t>;
using std::to_string;

constexpr int noise_db = -55;

inline bytes random_bytes(size_t count, unsigned seed)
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
    bool reports_overflows = true;
    /// Faults of its radio: an oscillator that is off by `tuning` cycles per sample and moves by
    /// `drift` in each, and I and Q swapped.
    double tuning = 0, drift = 0;
    bool hears_swapped = false, sends_swapped = false;
    /// Where its receiver has a spur, in cycles per sample. That is 20 dB over the noise in a
    /// symbol rate.
    std::vector<double> spurs;

    void add_spurs(double first)
    {
        const double level =
            pow(10, (noise_db + 20) / 20.0) / sqrt(coop_node_air(node.get())->samples_per_symbol);
        for (const double spur : spurs) {
            std::complex<double> tone = std::polar(level, 2 * M_PI * spur * first);
            const std::complex<double> step = std::polar(1.0, 2 * M_PI * spur);
            for (coop_complex &sample : unsent)
                sample += coop_complex(tone *= step);
        }
    }

    /// Passes `unsent` through a mixer, downwards if `sign` is -1, from sample `first`.
    void mix(double sign, double first)
    {
        for (size_t i = 0; (tuning != 0 || drift != 0) && i < unsent.size(); i++) {
            const double n = first + i, cycles = (tuning + drift / 2 * n) * n;
            unsent[i] *= std::polar(1.0F, float(sign * 2 * M_PI * (cycles - floor(cycles))));
        }
    }

    void swap_parts(bool is_swapped)
    {
        for (size_t i = 0; is_swapped && i < unsent.size(); i++)
            unsent[i] = {unsent[i].imag(), unsent[i].real()};
    }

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
        if (count == COOP_STREAM_OVERFLOW && reports_overflows)
            coop_node_overflow(node.get());
        const double now = status().samples;
        unsent.resize(std::max(count, 0L));
        mix(-1, now);
        add_spurs(now);
        swap_parts(hears_swapped);
        unsent.resize(coop_node_process(node.get(), unsent.data(), unsent.data(), unsent.size()));
        swap_parts(sends_swapped);
        mix(1, now + coop_node_air(node.get())->lead);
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
                           {"noise_db", to_string(noise_db)},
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
    medium d_medium;
    std::map<std::string, station> d_stations;
    int d_starts = 0;
};

inline settings with(settings values, const settings &more)
{
    values.insert(more.begin(), more.end());
    return values;
}

} // namespace qa
