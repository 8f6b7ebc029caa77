// SPDX-License-Identifier: GPL-3.0-or-later
// The SoapySDR module, driver=coopair: a coop_transceiver behind the device interface.
#include "described_device.h"

#include <SoapySDR/ConverterRegistry.hpp>
#include <SoapySDR/Formats.h>
#include <SoapySDR/Logger.hpp>
#include <SoapySDR/Registry.hpp>
#include <SoapySDR/Time.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <climits>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <thread>

namespace
{

using coopair::names;
using SoapySDR::Kwargs;

constexpr size_t MTU = 32768;
constexpr double SECONDS_BEFORE_HINT = 20;

std::string value_or(const Kwargs &args, const std::string &key, const std::string &fallback)
{
    const auto found = args.find(key);
    return found == args.end() ? fallback : found->second;
}

/// The arguments that tell devices apart. A source and a sink that agree on them share one.
Kwargs identity(const Kwargs &args)
{
    return {{"medium", value_or(args, "medium", "default")}, {"node", value_or(args, "node", "")}};
}

struct stream {
    coop_direction direction;
    bool open = false;
    std::atomic<bool> active{false};
    double stalled_seconds = 0;
    SoapySDR::ConverterRegistry::ConverterFunction convert = nullptr;
    std::vector<coop_complex> converted;
};

class device : public coopair::described_device
{
public:
    /// uhd-soapysdr marks the devices that it opens.
    explicit device(const Kwargs &args)
        : described_device(identity(args)), d_under_uhd(value_or(args, "type", "") == "soapy")
    {
    }

    bool hasHardwareTime(const std::string &what) const override
    {
        return model().has_time && what.empty();
    }
    long long getHardwareTime(const std::string &) const override { return d_time_ns + d_epoch_ns; }
    void setHardwareTime(long long time_ns, const std::string &what) override
    {
        if (what.empty())
            d_epoch_ns = time_ns - d_time_ns;
    }

    names getStreamFormats(int, size_t) const override
    {
        return {SOAPY_SDR_CF32, SOAPY_SDR_CS16, SOAPY_SDR_CS8};
    }
    std::string getNativeStreamFormat(int, size_t, double &full_scale) const override
    {
        full_scale = 1;
        return SOAPY_SDR_CF32;
    }
    size_t getStreamMTU(SoapySDR::Stream *handle) const override
    {
        if (is_ideal())
            return MTU;
        return of(handle).direction == COOP_RECEIVE ? coop_transceiver_buffer(radio())
                                                    : model().transmit.buffer;
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &format,
                                  const std::vector<size_t> &channels, const Kwargs &) override
    {
        stream &s = d_streams[index(direction)];
        if (getNumChannels(direction) == 0)
            throw std::runtime_error(getHardwareKey() + " cannot transmit");
        if (s.open || channels.size() > 1 || (!channels.empty() && channels[0] != 0))
            throw std::runtime_error("a coopair node has one stream each way, on channel 0");
        s.convert = nullptr;
        if (format != SOAPY_SDR_CF32) {
            s.convert = direction == SOAPY_SDR_RX
                            ? SoapySDR::ConverterRegistry::getFunction(SOAPY_SDR_CF32, format)
                            : SoapySDR::ConverterRegistry::getFunction(format, SOAPY_SDR_CF32);
            s.converted.resize(MTU);
        }
        s.open = true;
        return reinterpret_cast<SoapySDR::Stream *>(&s);
    }

    void closeStream(SoapySDR::Stream *handle) override
    {
        set_active(of(handle), false);
        of(handle).open = false;
    }

    int activateStream(SoapySDR::Stream *handle, int flags, long long, size_t) override
    {
        if (flags != 0)
            return SOAPY_SDR_NOT_SUPPORTED;
        set_active(of(handle), true);
        // UHD's transmitters send bursts, and one that has sent none yet rests.
        if (d_under_uhd && of(handle).direction == COOP_TRANSMIT)
            coop_transceiver_end_burst(radio());
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *handle, int, long long) override
    {
        // UHD deactivates after every burst, which must still be sent.
        if (d_under_uhd && of(handle).direction == COOP_TRANSMIT)
            coop_transceiver_end_burst(radio());
        else
            set_active(of(handle), false);
        return 0;
    }

    int readStream(SoapySDR::Stream *handle, void *const *buffers, size_t count, int &flags,
                   long long &time_ns, long timeout_us) override
    {
        stream &s = of(handle);
        flags = 0;
        if (!s.active || is_deafened()) {
            std::this_thread::sleep_for(std::chrono::microseconds(timeout_us));
            return SOAPY_SDR_TIMEOUT;
        }
        auto *out = s.convert ? s.converted.data() : static_cast<coop_complex *>(buffers[0]);
        int64_t first = 0;
        const long result =
            coop_transceiver_read(radio(), out, std::min(count, MTU), &first, 1e-6 * timeout_us);
        if (result > 0) {
            flags = model().has_time ? SOAPY_SDR_HAS_TIME : 0;
            time_ns = time_of(first);
            d_time_ns = time_ns - d_epoch_ns;
            if (s.convert)
                s.convert(out, buffers[0], result, 1);
        }
        return report(s, result, timeout_us);
    }

    int writeStream(SoapySDR::Stream *handle, const void *const *buffers, size_t offered,
                    int &flags, long long time_ns, long timeout_us) override
    {
        stream &s = of(handle);
        const size_t until_timeout = samples_until_timeout(timeout_us);
        const size_t count = std::min({offered, MTU, until_timeout});
        const auto *in = static_cast<const coop_complex *>(buffers[0]);
        if (s.convert) {
            s.convert(buffers[0], s.converted.data(), count, 1);
            in = s.converted.data();
        }
        if (is_deafened())
            set_active(d_streams[COOP_RECEIVE], false);
        // A driver that cannot keep a time ignores it.
        const long result = (flags & SOAPY_SDR_HAS_TIME) && model().sends_at_time
                                ? coop_transceiver_write_at(radio(), in, count, sample_at(time_ns),
                                                            1e-6 * timeout_us)
                                : coop_transceiver_write(radio(), in, count, 1e-6 * timeout_us);
        if ((flags & SOAPY_SDR_END_BURST) && result == static_cast<long>(offered))
            coop_transceiver_end_burst(radio());
        d_written += std::max(result, 0L);
        if (result == static_cast<long>(until_timeout) && offered > until_timeout)
            return SOAPY_SDR_TIMEOUT;
        const int reported = report(s, result, timeout_us);
        // uhd-soapysdr throws on an error, and never returns while writes take nothing.
        if (d_under_uhd)
            return reported < 0 ? SOAPY_SDR_TIMEOUT : reported;
        // Waiting for another node is no fault, and gr-soapy's sink would log every timeout.
        return reported == SOAPY_SDR_TIMEOUT ? 0 : reported;
    }

    int readStreamStatus(SoapySDR::Stream *handle, size_t &channels, int &flags, long long &time_ns,
                         long timeout_us) override
    {
        if (of(handle).direction != COOP_TRANSMIT)
            return SOAPY_SDR_NOT_SUPPORTED;
        coop_burst_report burst;
        if (!coop_transceiver_report(radio(), &burst, 1e-6 * timeout_us))
            return SOAPY_SDR_TIMEOUT;
        channels = 1;
        time_ns = time_of(burst.sample);
        flags = SOAPY_SDR_HAS_TIME | (burst.outcome == COOP_BURST_SENT ? SOAPY_SDR_END_BURST : 0);
        return burst.outcome == COOP_BURST_LATE        ? SOAPY_SDR_TIME_ERROR
               : burst.outcome == COOP_BURST_UNDERFLOW ? SOAPY_SDR_UNDERFLOW
                                                       : 0;
    }

private:
    static size_t index(int direction) { return direction == SOAPY_SDR_TX; }
    static stream &of(SoapySDR::Stream *handle) { return *reinterpret_cast<stream *>(handle); }

    long long time_of(int64_t sample) const
    {
        return d_epoch_ns + SoapySDR::ticksToTimeNs(sample, coop_transceiver_rate(radio()));
    }

    int64_t sample_at(long long time_ns) const
    {
        return SoapySDR::timeNsToTicks(time_ns - d_epoch_ns, coop_transceiver_rate(radio()));
    }

    /// With the queue full, the wait for the next buffer lasts as long as one takes to send.
    size_t samples_until_timeout(long timeout_us) const
    {
        const size_t buffer = model().transmit.buffer, queue = model().transmit.queue;
        const bool times_out = model().repeats_after_timeout && d_written >= queue &&
                               d_written % buffer != 0 &&
                               1e6 * buffer / coop_transceiver_rate(radio()) > timeout_us;
        return times_out ? buffer - d_written % buffer : LONG_MAX;
    }

    /// Half duplex hears nothing once it transmits.
    bool is_deafened() const
    {
        return !model().full_duplex && d_streams[COOP_RECEIVE].active &&
               d_streams[COOP_TRANSMIT].active;
    }

    void set_active(stream &s, bool active)
    {
        s.active = active;
        coop_transceiver_activate(radio(), s.direction, active);
    }

    int report(stream &s, long result, long timeout_us)
    {
        const bool hinted = s.stalled_seconds >= SECONDS_BEFORE_HINT;
        s.stalled_seconds =
            result == COOP_STREAM_TIMEOUT ? s.stalled_seconds + 1e-6 * timeout_us : 0;
        if (!hinted && s.stalled_seconds >= SECONDS_BEFORE_HINT)
            SoapySDR::logf(SOAPY_SDR_WARNING, "coopair: the medium is waiting for node '%s'",
                           coop_transceiver_laggard(radio()));
        switch (result) {
        case COOP_STREAM_TIMEOUT:
            return SOAPY_SDR_TIMEOUT;
        case COOP_STREAM_OVERFLOW:
            return SOAPY_SDR_OVERFLOW;
        case COOP_STREAM_CLOSED:
            // gr-soapy tries again at once.
            std::this_thread::sleep_for(std::chrono::milliseconds(500));
            return SOAPY_SDR_STREAM_ERROR;
        default:
            return static_cast<int>(result);
        }
    }

    const bool d_under_uhd;
    size_t d_written = 0;
    std::atomic<long long> d_time_ns{0}, d_epoch_ns{0};
    std::array<stream, 2> d_streams{{{COOP_RECEIVE}, {COOP_TRANSMIT}}};
};

/// Answers only to its name, so that it is never taken for the radio that a program looks for.
SoapySDR::KwargsList find(const Kwargs &args)
{
    if (value_or(args, "driver", "") != "coopair")
        return {};
    return {identity(args)};
}

SoapySDR::Device *make(const Kwargs &args)
{
    return new device(args);
}

const SoapySDR::Registry registration("coopair", find, make, SOAPY_SDR_ABI_VERSION);

} // namespace
