// SPDX-License-Identifier: GPL-3.0-or-later
// What a SoapySDR device says of itself, and its settings, all from the node's model.
#pragma once

#include <coop/medium.h>

#include <SoapySDR/Device.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <sstream>
#include <stdexcept>

namespace coopair
{

using SoapySDR::Kwargs;
using names = std::vector<std::string>;

class described_device : public SoapySDR::Device
{
public:
    explicit described_device(const Kwargs &identity)
        : d_radio(attach(identity), coop_transceiver_destroy),
          d_model(*coop_transceiver_model(radio())), d_info(identity)
    {
        if (!is_ideal())
            d_info["model"] = d_model.name;
        for (const int direction : {SOAPY_SDR_RX, SOAPY_SDR_TX}) {
            const coop_radio_chain &c = chain(direction);
            d_settings[direction].frequency = coop_transceiver_medium(radio())->frequency;
            d_settings[direction].antenna = c.antenna ? c.antenna : c.antennas ? c.antennas : "";
            spread_gain(direction, coop_radio_unity_gain(&c));
        }
    }

    std::string getDriverKey() const override { return d_model.driver; }
    std::string getHardwareKey() const override { return d_model.hardware; }
    Kwargs getHardwareInfo() const override { return d_info; }
    size_t getNumChannels(int direction) const override
    {
        return chain(direction).antennas != nullptr;
    }
    bool getFullDuplex(int, size_t) const override { return d_model.full_duplex; }

    names listSensors() const override
    {
        return d_model.lock_sensor ? names{"medium_open", d_model.lock_sensor}
                                   : names{"medium_open"};
    }
    SoapySDR::ArgInfo getSensorInfo(const std::string &key) const override
    {
        SoapySDR::ArgInfo info;
        info.key = info.name = key;
        info.type = SoapySDR::ArgInfo::BOOL;
        info.value = readSensor(key); // which is all that gr-soapy looks at from Python
        return info;
    }
    std::string readSensor(const std::string &key) const override
    {
        const bool value = one_of(listSensors(), key, "sensor") == "medium_open"
                               ? coop_transceiver_is_open(radio())
                               : !d_model.senses_reference || d_clock_source == "internal" ||
                                     coop_transceiver_node(radio())->reference;
        return value ? "true" : "false";
    }

    names listClockSources() const override { return split(d_model.clock_sources); }
    std::string getClockSource() const override
    {
        return d_model.clock_sources ? d_clock_source : "";
    }
    void setClockSource(const std::string &source) override
    {
        if (d_model.clock_sources)
            d_clock_source = one_of(listClockSources(), source, "clock source");
    }

    names listAntennas(int direction, size_t) const override
    {
        return split(chain(direction).antennas);
    }
    std::string getAntenna(int direction, size_t) const override
    {
        return d_settings.at(direction).antenna;
    }
    void setAntenna(int direction, size_t channel, const std::string &name) override
    {
        if (!is_ideal())
            d_settings.at(direction).antenna =
                one_of(listAntennas(direction, channel), name, "antenna");
    }

    double getMasterClockRate() const override { return coop_transceiver_rate(radio()); }
    double getSampleRate(int, size_t) const override { return coop_transceiver_rate(radio()); }
    SoapySDR::RangeList getSampleRateRange(int direction, size_t channel) const override
    {
        if (is_ideal())
            return {{getSampleRate(direction, channel), getSampleRate(direction, channel)}};
        SoapySDR::RangeList ranges;
        for (const coop_radio_range &range : d_model.rates) {
            for (int i = 0; range.step > 0 && range.min + i * range.step <= range.max; i++)
                ranges.emplace_back(range.min + i * range.step, range.min + i * range.step);
            if (range.step == 0 && range.max > 0)
                ranges.emplace_back(range.min, range.max);
        }
        return ranges;
    }
    std::vector<double> listSampleRates(int direction, size_t channel) const override
    {
        std::vector<double> rates;
        for (const SoapySDR::Range &range : getSampleRateRange(direction, channel)) {
            rates.push_back(range.minimum());
            if (range.maximum() > range.minimum())
                rates.push_back(range.maximum());
        }
        return rates;
    }
    void setSampleRate(int, size_t, double rate) override
    {
        coop_error error;
        if (coop_transceiver_set_rate(radio(), rate, &error) != COOP_OK)
            throw std::invalid_argument(error.message);
    }

    /// The medium has one filter, which passes the whole band.
    SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{0, 1e9}}; }

    names listFrequencies(int, size_t) const override { return {"RF"}; }
    SoapySDR::RangeList getFrequencyRange(int direction, size_t, const std::string &) const override
    {
        return {as_range(chain(direction).frequency)};
    }
    double getFrequency(int direction, size_t, const std::string &) const override
    {
        return d_settings.at(direction).frequency;
    }
    void setFrequency(int direction, size_t, const std::string &, double frequency,
                      const Kwargs &) override
    {
        d_settings.at(direction).frequency = within(chain(direction).frequency, frequency);
        tune(direction);
    }

    bool hasGainMode(int direction, size_t) const override
    {
        return direction == SOAPY_SDR_RX && d_model.has_agc;
    }
    names listGains(int direction, size_t) const override
    {
        names found;
        for (const coop_radio_stage &stage : chain(direction).stages)
            if (stage.name)
                found.emplace_back(stage.name);
        return found;
    }
    SoapySDR::Range getGainRange(int direction, size_t) const override
    {
        return as_range(chain(direction).gain);
    }
    SoapySDR::Range getGainRange(int direction, size_t, const std::string &name) const override
    {
        return as_range(stage_range(direction, name));
    }
    double getGain(int direction, size_t) const override { return d_settings.at(direction).gain; }
    double getGain(int direction, size_t channel, const std::string &name) const override
    {
        return d_settings.at(direction).stages.at(
            one_of(listGains(direction, channel), name, "gain"));
    }
    void setGain(int direction, size_t, double gain) override
    {
        spread_gain(direction, within(chain(direction).gain, gain));
        tune(direction);
    }
    void setGain(int direction, size_t, const std::string &name, double gain) override
    {
        settings &s = d_settings.at(direction);
        gain = within(stage_range(direction, name), gain);
        s.gain += gain - s.stages[name];
        s.stages[name] = gain;
        tune(direction);
    }

protected:
    coop_transceiver *radio() const { return d_radio.get(); }
    const coop_radio_model &model() const { return d_model; }
    bool is_ideal() const { return coop_transceiver_node(radio())->model == COOP_RADIO_IDEAL; }
    const coop_radio_chain &chain(int direction) const
    {
        return direction == SOAPY_SDR_TX ? d_model.transmit : d_model.receive;
    }

private:
    struct settings {
        double frequency = 0, gain = 0;
        std::map<std::string, double> stages;
        std::string antenna;
    };

    static coop_transceiver *attach(const Kwargs &identity)
    {
        coop_error error;
        coop_transceiver *radio = coop_transceiver_create(identity.at("medium").c_str(),
                                                          identity.at("node").c_str(), &error);
        if (!radio)
            throw std::runtime_error(error.message);
        return radio;
    }

    static names split(const char *list)
    {
        names parts;
        std::istringstream text(list ? list : "");
        for (std::string part; std::getline(text, part, '|');)
            parts.push_back(part);
        return parts;
    }

    std::string one_of(const names &offered, const std::string &name, const std::string &kind) const
    {
        if (std::find(offered.begin(), offered.end(), name) == offered.end())
            throw std::invalid_argument(getHardwareKey() + " has no " + kind + " '" + name + "'");
        return name;
    }

    static SoapySDR::Range as_range(const coop_radio_range &range)
    {
        return {range.min, range.max, range.step};
    }

    static double within(const coop_radio_range &range, double value)
    {
        if (!std::isfinite(value))
            throw std::invalid_argument("a frequency or gain must be finite");
        return std::clamp(value, range.min, range.max);
    }

    const coop_radio_range &stage_range(int direction, const std::string &name) const
    {
        const names all = listGains(direction, 0);
        const auto found = std::find(all.begin(), all.end(), one_of(all, name, "gain"));
        return chain(direction).stages[found - all.begin()].range;
    }

    /// Fills the stages in order.
    void spread_gain(int direction, double gain)
    {
        settings &s = d_settings.at(direction);
        s.gain = gain;
        double left = gain - chain(direction).gain.min;
        for (const coop_radio_stage &stage : chain(direction).stages) {
            const double share = std::min(left, stage.range.max - stage.range.min);
            if (stage.name)
                s.stages[stage.name] = stage.range.min + share;
            left -= share;
        }
    }

    void tune(int direction)
    {
        const settings &s = d_settings.at(direction);
        coop_transceiver_tune(radio(), direction == SOAPY_SDR_TX ? COOP_TRANSMIT : COOP_RECEIVE,
                              s.frequency, s.gain - coop_radio_unity_gain(&chain(direction)));
    }

    std::unique_ptr<coop_transceiver, void (*)(coop_transceiver *)> d_radio;
    const coop_radio_model &d_model;
    Kwargs d_info;
    std::array<settings, 2> d_settings;
    std::string d_clock_source = "internal";
};

} // namespace coopair
