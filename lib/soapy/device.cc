// SPDX-License-Identifier: GPL-3.0-or-later
// The SoapySDR module, driver=coopair: a coop_transceiver behind the device interface.
#include <coop/medium.h>

#include <SoapySDR/ConverterRegistry.hpp>
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.h>
#include <SoapySDR/Logger.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <thread>

namespace
{

using SoapySDR::Kwargs;
using names = std::vector<std::string>;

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
    double frequency = 0, gain = 0, stalled_seconds = 0;
    SoapySDR::ConverterRegistry::ConverterFunction convert = nullptr;
    std::vector<coop_complex> converted;
};

class device : public SoapySDR::Device
{
public:
    explicit device(const Kwargs &args) : d_identity(identity(args))
    {
        coop_error error;
        d_radio.reset(coop_transceiver_create(d_identity["medium"].c_str(),
                                              d_identity["node"].c_str(), &error));
        if (!d_radio)
            throw std::runtime_error(error.message);
        d_rate = coop_transceiver_medium(d_radio.get())->rate;
        for (stream &s : d_streams)
            s.frequency = coop_transceiver_medium(d_radio.get())->frequency;
    }

    std::string getDriverKey() const override { return "coopair"; }
    std::string getHardwareKey() const override { return "gr-coop virtual radio"; }
    Kwargs getHardwareInfo() const override { return d_identity; }

    names listSensors() const override { return {"medium_open"}; }
    SoapySDR::ArgInfo getSensorInfo(const std::string &key) const override
    {
        SoapySDR::ArgInfo info;
        info.key = key;
        info.type = SoapySDR::ArgInfo::BOOL;
        info.value = readSensor(key); // which is all that gr-soapy looks at from Python
        return info;
    }
    std::string readSensor(const std::string &) const override
    {
        return coop_transceiver_is_open(d_radio.get()) ? "true" : "false";
    }

    size_t getNumChannels(int) const override { return 1; }
    bool getFullDuplex(int, size_t) const override { return true; }
    bool hasHardwareTime(const std::string &what) const override { return what.empty(); }
    long long getHardwareTime(const std::string &) const override { return d_time_ns; }

    double getSampleRate(int, size_t) const override { return d_rate; }
    std::vector<double> listSampleRates(int, size_t) const override { return {d_rate}; }
    void setSampleRate(int, size_t, double rate) override
    {
        if (rate != d_rate)
            throw std::invalid_argument("the medium's sample rate is " + std::to_string(d_rate));
    }

    names listFrequencies(int, size_t) const override { return {"RF"}; }
    SoapySDR::RangeList getFrequencyRange(int, size_t, const std::string &) const override
    {
        return {{0, 1e12}};
    }
    double getFrequency(int direction, size_t, const std::string &) const override
    {
        return d_streams[index(direction)].frequency;
    }
    void setFrequency(int direction, size_t, const std::string &, double frequency,
                      const Kwargs &) override
    {
        tune(direction, &stream::frequency, frequency);
    }

    names listGains(int, size_t) const override { return {"GAIN"}; }
    SoapySDR::Range getGainRange(int, size_t) const override { return {-100, 100}; }
    SoapySDR::Range getGainRange(int direction, size_t channel, const std::string &) const override
    {
        return getGainRange(direction, channel);
    }
    double getGain(int direction, size_t) const override
    {
        return d_streams[index(direction)].gain;
    }
    double getGain(int direction, size_t channel, const std::string &) const override
    {
        return getGain(direction, channel);
    }
    void setGain(int direction, size_t, double gain) override
    {
        tune(direction, &stream::gain, std::clamp(gain, -100.0, 100.0));
    }
    void setGain(int direction, size_t channel, const std::string &, double gain) override
    {
        setGain(direction, channel, gain);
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
    size_t getStreamMTU(SoapySDR::Stream *) const override { return MTU; }

    SoapySDR::Stream *setupStream(int direction, const std::string &format,
                                  const std::vector<size_t> &channels, const Kwargs &) override
    {
        stream &s = d_streams[index(direction)];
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
        deactivateStream(handle, 0, 0);
        of(handle).open = false;
    }

    int activateStream(SoapySDR::Stream *handle, int flags, long long, size_t) override
    {
        if (flags != 0)
            return SOAPY_SDR_NOT_SUPPORTED;
        coop_transceiver_activate(d_radio.get(), of(handle).direction, true);
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *handle, int, long long) override
    {
        coop_transceiver_activate(d_radio.get(), of(handle).direction, false);
        return 0;
    }

    int readStream(SoapySDR::Stream *handle, void *const *buffers, size_t count, int &flags,
                   long long &time_ns, long timeout_us) override
    {
        stream &s = of(handle);
        auto *out = s.convert ? s.converted.data() : static_cast<coop_complex *>(buffers[0]);
        int64_t first = 0;
        const long result = coop_transceiver_read(d_radio.get(), out, std::min(count, MTU), &first,
                                                  1e-6 * timeout_us);
        flags = 0;
        if (result > 0) {
            flags = SOAPY_SDR_HAS_TIME;
            d_time_ns = time_ns = std::llround(first * (1e9L / d_rate));
            if (s.convert)
                s.convert(out, buffers[0], result, 1);
        }
        return report(s, result, timeout_us);
    }

    int writeStream(SoapySDR::Stream *handle, const void *const *buffers, size_t count, int &flags,
                    long long, long timeout_us) override
    {
        if (flags & SOAPY_SDR_HAS_TIME)
            return SOAPY_SDR_NOT_SUPPORTED;
        stream &s = of(handle);
        count = std::min(count, MTU);
        const auto *in = static_cast<const coop_complex *>(buffers[0]);
        if (s.convert) {
            s.convert(buffers[0], s.converted.data(), count, 1);
            in = s.converted.data();
        }
        const long result = coop_transceiver_write(d_radio.get(), in, count, 1e-6 * timeout_us);
        // Waiting for another node is no fault, and gr-soapy's sink would log every timeout.
        const int reported = report(s, result, timeout_us);
        return reported == SOAPY_SDR_TIMEOUT ? 0 : reported;
    }

private:
    static size_t index(int direction) { return direction == SOAPY_SDR_TX; }
    static stream &of(SoapySDR::Stream *handle) { return *reinterpret_cast<stream *>(handle); }

    void tune(int direction, double stream::*setting, double value)
    {
        if (!std::isfinite(value))
            throw std::invalid_argument("a frequency or gain must be finite");
        stream &s = d_streams[index(direction)];
        s.*setting = value;
        coop_transceiver_tune(d_radio.get(), s.direction, s.frequency, s.gain);
    }

    int report(stream &s, long result, long timeout_us)
    {
        const bool hinted = s.stalled_seconds >= SECONDS_BEFORE_HINT;
        s.stalled_seconds =
            result == COOP_STREAM_TIMEOUT ? s.stalled_seconds + 1e-6 * timeout_us : 0;
        if (!hinted && s.stalled_seconds >= SECONDS_BEFORE_HINT)
            SoapySDR::logf(SOAPY_SDR_WARNING, "coopair: the medium is waiting for node '%s'",
                           coop_transceiver_laggard(d_radio.get()));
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

    Kwargs d_identity;
    std::unique_ptr<coop_transceiver, void (*)(coop_transceiver *)> d_radio{
        nullptr, coop_transceiver_destroy};
    double d_rate;
    std::atomic<long long> d_time_ns{0};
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
