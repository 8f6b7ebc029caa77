// SPDX-License-Identifier: GPL-3.0-or-later
// docs/virtual-radio.md names the source of each entry.
#include "virtual_radio/models.h"

#include "core/support.h"

#include <string.h>

// clang-format off
const coop_radio_model coop_radio_models[] = {
    [COOP_RADIO_IDEAL] = {
        "ideal", "coopair", "gr-coop virtual radio",
        .receive = {"", NULL, {{"GAIN", {-100, 100}}}, {-100, 100}, {0, 1e12}},
        .transmit = {"", NULL, {{"GAIN", {-100, 100}}}, {-100, 100}, {0, 1e12}},
        .full_duplex = true, .has_time = true, .sends_at_time = true, .reports_overflow = true,
        .flaws = {0, COOP_RADIO_NONE_DB, 0, 0, COOP_RADIO_NONE_DB, COOP_RADIO_NONE_DB,
                  COOP_RADIO_LINEAR_DB},
    },
    [COOP_RADIO_HACKRF] = {
        "hackrf", "HackRF", "HackRF One",
        .receive = {"TX/RX", NULL, {{"LNA", {0, 40, 8}}, {"AMP", {0, 14, 14}}, {"VGA", {0, 62, 2}}},
                    {0, 116}, {0, 7.25e9}, 131072, 15 * 131072},
        .transmit = {"TX/RX", NULL, {{"VGA", {0, 47, 1}}, {"AMP", {0, 14, 14}}},
                     {0, 61}, {0, 7.25e9}, 131072, 15 * 131072},
        .rates = {{1e6, 20e6, 1e6}}, .bits = 8,
        .reports_overflow = true, .repeats_after_timeout = true,
        .flaws = {10, -85, 0.3, 2, -35, -45, 3},
    },
    [COOP_RADIO_RTLSDR] = {
        "rtlsdr", "RTLSDR", "R820T",
        .receive = {"RX", NULL, {{"TUNER", {0, 49.6}}},
                    {0, 49.6}, {24e6, 1.764e9}, 131072, 15 * 131072},
        .rates = {{225001, 300e3}, {900001, 3.2e6}}, .bits = 8,
        .has_agc = true, .has_time = true, .reports_overflow = true,
        .flaws = {20, -80, 0, 0, -50, COOP_RADIO_NONE_DB, COOP_RADIO_LINEAR_DB},
    },
    [COOP_RADIO_AIRSPY] = {
        "airspy", "Airspy", "Airspy",
        .receive = {"RX", NULL, {{"LNA", {0, 15}}, {"MIX", {0, 15}}, {"VGA", {0, 15}}},
                    {0, 45}, {24e6, 1.8e9}, 65536, 8 * 65536},
        .rates = {{2.5e6, 2.5e6}, {10e6, 10e6}}, .bits = 12,
        // Its driver keeps SoapySDR's default answer, though it has no transmitter.
        .full_duplex = true, .has_agc = true, .reports_overflow = true,
        .flaws = {2, -90, 0, 0, COOP_RADIO_NONE_DB, COOP_RADIO_NONE_DB, COOP_RADIO_LINEAR_DB},
    },
    [COOP_RADIO_PLUTO] = {
        "pluto", "PlutoSDR", "ADALM-PLUTO",
        .receive = {"A_BALANCED", NULL, {{"PGA", {0, 73}}},
                    {0, 73}, {70e6, 6e9}, 65536, 4 * 65536},
        .transmit = {"A", NULL, {{"PGA", {0, 89}}}, {0, 89}, {70e6, 6e9}, 4096, 4 * 4096},
        .rates = {{25e6 / 384, 61.44e6}}, .bits = 12, .buffer_seconds = 1.0 / 60,
        .full_duplex = true, .has_agc = true,
        .flaws = {10, -95, 0.03, 0.2, -60, -55, 6},
    },
    [COOP_RADIO_LIME] = {
        "lime", "FX3", "LimeSDR-USB",
        .receive = {"NONE|LNAH|LNAL|LNAW|LB1|LB2", "LNAL",
                    {{"TIA", {0, 12}}, {"LNA", {0, 30}}, {"PGA", {-12, 19}}},
                    {-12, 61}, {0, 3.8e9}, 1020, 1 << 22},
        .transmit = {"NONE|BAND1|BAND2", "BAND1", {{"PAD", {0, 52}}, {"IAMP", {-12, 12}}},
                     {-12, 64}, {0, 3.8e9}, 1020, 1 << 22},
        .rates = {{100e3, 61.44e6}}, .bits = 12,
        .full_duplex = true, .has_time = true, .sends_at_time = true,
        .clock_sources = "internal|external", .lock_sensor = "clock_locked",
        .flaws = {2, -90, 0.1, 0.6, -50, -50, 6},
    },
    [COOP_RADIO_BLADERF] = {
        "bladerf", "bladeRF", "bladerf2",
        .receive = {"RX", NULL, {{"full", {1, 77, 1}}}, {-16, 60, 1}, {70e6, 6e9}, 4096, 32 * 4096},
        .transmit = {"TX", NULL, {{"dsa", {-89.75, 0, 0.25}}},
                     {-23.75, 66, 0.25}, {47e6, 6e9}, 4096, 32 * 4096},
        .rates = {{520834, 61.44e6}}, .bits = 12,
        .full_duplex = true, .has_agc = true, .has_time = true, .sends_at_time = true,
        .reports_overflow = true, .clock_sources = "internal|ref_in",
        .flaws = {2, -100, 0.03, 0.2, -60, -55, 6},
    },
    [COOP_RADIO_B200] = {
        "b200", "b200", "B200",
        .receive = {"TX/RX|RX2", "RX2", {{"PGA", {0, 76, 1}}},
                    {0, 76, 1}, {50e6, 6e9}, 2040, 16 * 2040},
        .transmit = {"TX/RX", NULL, {{"PGA", {0, 89.75, 0.25}}},
                     {0, 89.75, 0.25}, {50e6, 6e9}, 2040, 16 * 2040},
        .rates = {{220e3, 61.44e6}}, .bits = 12, .tx_delay = 52,
        .full_duplex = true, .has_agc = true, .has_time = true, .sends_at_time = true,
        .reports_overflow = true, .clock_sources = "internal|external|gpsdo",
        .lock_sensor = "ref_locked", .senses_reference = true,
        .flaws = {2, -100, 0.03, 0.2, -60, -55, 6},
    },
};
// clang-format on

const coop_radio_model *coop_radio_model_find(const char *name, coop_error *error)
{
    for (size_t i = 0; i < COOP_COUNT(coop_radio_models); i++)
        if (strcmp(coop_radio_models[i].name, name) == 0)
            return &coop_radio_models[i];
    coop_fail(error, COOP_BAD_PARAMETER, "model=%.60s is not one of %s", name, COOP_RADIO_NAMES);
    return NULL;
}

double coop_radio_rate_from(const coop_radio_model *model, double least)
{
    if (model->rates[0].max == 0)
        return least;
    for (int i = 0; i < COOP_RADIO_MAX_RATES; i++) {
        const coop_radio_range range = model->rates[i];
        double rate = fmax(least, range.min);
        if (range.step > 0)
            rate = range.min + ceil((rate - range.min) / range.step) * range.step;
        if (rate <= range.max)
            return rate;
    }
    return 0;
}

double coop_radio_unity_gain(const coop_radio_chain *chain)
{
    return floor((chain->gain.min + chain->gain.max) / 2);
}

int coop_radio_receive_buffer(const coop_radio_model *model, double rate)
{
    return model->buffer_seconds > 0 ? 1 << (int)ceil(log2(round(rate * model->buffer_seconds)))
                                     : model->receive.buffer;
}
