// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_radio/models.h"
#include "virtual_radio/shared.h"

#define MEDIUM(member) COOP_FIELD(coop_medium_config, member)
#define NODE(member) COOP_FIELD(coop_medium_node_config, member)
#define LINK(member) COOP_FIELD(coop_medium_link_config, member)

static const coop_param medium_params[] = {
    {MEDIUM(rate), COOP_REAL, "1e6", "Sample rate",
     "Samples a second, of a node that has no other.", .min = 1e3, .max = 1e9},
    {MEDIUM(frequency), COOP_REAL, "915e6", "Frequency", "Where a node is until it tunes, in Hz.",
     .min = 0, .max = 1e12},
    {MEDIUM(bits), COOP_INT, "12", "Bits", "Of each receiver's converter.", .min = 4, .max = 22},
    {MEDIUM(wait_for_all), COOP_BOOL, "true", "Wait for all",
     "Time starts when every node has begun to stream."},
    {MEDIUM(real_time), COOP_BOOL, "false", "Real time", "Never run faster than the sample rate."},
    {MEDIUM(seed), COOP_SEED, "1", "Seed", "Of the noise, the fading and every auto value."},
    {0},
};

static const coop_param node_params[] = {
    {NODE(clock_ppm), COOP_REAL, "0", "Clock error", "How fast the sample clock runs, in ppm.",
     .min = -500, .max = 500},
    {NODE(carrier_hz), COOP_REAL, "0", "Carrier error", "How high the carrier is, in Hz.",
     .min = -1e9, .max = 1e9},
    {NODE(noise_db), COOP_REAL, "-50", "Noise", "Power per sample, in dB of full scale.",
     .min = -200, .max = 20},
    {NODE(tx_phase), COOP_REAL, "auto", "Transmit phase", "In radians; auto draws it.", .min = -7,
     .max = 7, .flags = COOP_AUTO},
    {NODE(rx_phase), COOP_REAL, "auto", "Receive phase", "In radians; auto draws it.", .min = -7,
     .max = 7, .flags = COOP_AUTO},
    {NODE(latency), COOP_REAL, "auto", "Latency",
     "Samples from the first one received to the first one sent; auto draws it.", .min = 1024,
     .max = 16384, .flags = COOP_AUTO},
    {NODE(overflow_every), COOP_INT, "0", "Overflow period",
     "Samples delivered between overflows, rounded up to a multiple of 512; 0 for none.", .min = 0,
     .max = 2e9},
    {NODE(overflow_samples), COOP_INT, "4096", "Overflow length",
     "Samples lost in each overflow, rounded up to a multiple of 512.", .min = 1, .max = 65536},
    {NODE(model), COOP_CHOICE, "ideal", "Model", "The real radio that it behaves like.",
     .choices = COOP_RADIO_NAMES},
    {NODE(rate), COOP_REAL, "auto", "Sample rate",
     "auto is the medium's, or the next above it that the model offers.", .min = 1e3, .max = 1e9,
     .flags = COOP_AUTO},
    {NODE(tx_delay), COOP_REAL, "auto", "Transmit delay",
     "Samples by which it radiates after the stated time; auto is the model's.", .min = 0,
     .max = MEDIUM_MAX_TX_DELAY, .flags = COOP_AUTO},
    {NODE(reference), COOP_BOOL, "false", "Reference", "An external clock is connected."},
    {NODE(typical), COOP_BOOL, "true", "Typical", "The model brings its typical impairments."},
    {NODE(drift), COOP_REAL, "auto", "Drift", "Of the carrier, in Hz a second.", .min = -1e6,
     .max = 1e6, .flags = COOP_AUTO},
    {NODE(drift_s), COOP_REAL, "60", "Drift time", "The carrier holds still after so many seconds.",
     .min = 0, .max = 1e6},
    {NODE(linewidth_hz), COOP_REAL, "0", "Linewidth",
     "Of a free-running oscillator, between its half-power points.", .min = 0, .max = 1e6},
    {NODE(phase_noise_db), COOP_REAL, "auto", "Phase noise",
     "Of a locked synthesiser within its loop, in dBc/Hz.", .min = COOP_RADIO_NONE_DB, .max = -30,
     .flags = COOP_AUTO},
    {NODE(loop_hz), COOP_REAL, "100e3", "Loop bandwidth", "Where that phase noise is 3 dB down.",
     .min = 1, .max = 1e8},
    {NODE(iq_gain_db), COOP_REAL, "auto", "IQ gain", "Of the Q branch over the I branch.",
     .min = -20, .max = 20, .flags = COOP_AUTO},
    {NODE(iq_degrees), COOP_REAL, "auto", "IQ skew", "The branches' departure from a right angle.",
     .min = -80, .max = 80, .flags = COOP_AUTO},
    {NODE(dc_db), COOP_REAL, "auto", "DC offset", "Of the receiver, in dB of full scale.",
     .min = COOP_RADIO_NONE_DB, .max = 0, .flags = COOP_AUTO},
    {NODE(carrier_leak_db), COOP_REAL, "auto", "Carrier leak",
     "Of the transmitter, in dB of full scale.", .min = COOP_RADIO_NONE_DB, .max = 0,
     .flags = COOP_AUTO},
    {NODE(tone_db), COOP_REALS, "auto", "Tone levels",
     "At the receiver, in dB of full scale; auto is none.", .min = COOP_RADIO_NONE_DB, .max = 20,
     .min_count = 1, .max_count = COOP_MAX_LIST, .flags = COOP_AUTO},
    {NODE(tone_hz), COOP_REALS, "auto", "Tone frequencies", "From the receiver's centre.",
     .min = -1e9, .max = 1e9, .min_count = 1, .max_count = COOP_MAX_LIST, .flags = COOP_AUTO},
    {NODE(saturation_db), COOP_REAL, "auto", "Saturation",
     "The amplifier's greatest output, in dB of full scale.", .min = -60,
     .max = COOP_RADIO_LINEAR_DB, .flags = COOP_AUTO},
    {NODE(smoothness), COOP_REAL, "2", "Smoothness", "The p of Rapp's amplifier.", .min = 0.5,
     .max = 10},
    {NODE(rx_inverted), COOP_BOOL, "false", "Inverted receiver", "It swaps I and Q."},
    {NODE(tx_inverted), COOP_BOOL, "false", "Inverted transmitter", "It swaps I and Q."},
    {0},
};

static const coop_param link_params[] = {
    {LINK(loss_db), COOP_REAL, "20", "Path loss", "In dB.", .min = -60, .max = 300},
    {LINK(delay), COOP_REAL, "0", "Delay", "In samples.", .min = 0, .max = MEDIUM_MAX_DELAY},
    {LINK(phase), COOP_REAL, "0", "Phase", "In radians.", .min = -7, .max = 7},
    {LINK(doppler_hz), COOP_REAL, "0", "Doppler", "Of Jakes fading, in Hz; 0 for no fading.",
     .min = 0, .max = 1e6},
    {LINK(k_factor), COOP_REAL, "0", "Rician K", "Line-of-sight power over scattered power.",
     .min = 0, .max = 1e6},
    {LINK(both_ways), COOP_BOOL, "true", "Both ways", "Adds the reverse path, with equal fading."},
    {LINK(shift_hz), COOP_REAL, "0", "Doppler shift", "Of the whole path, in Hz.", .min = -1e6,
     .max = 1e6},
    {0},
};

const coop_table coop_medium_table = {sizeof(coop_medium_config), medium_params, NULL};
const coop_table coop_medium_node_table = {sizeof(coop_medium_node_config), node_params, NULL};
const coop_table coop_medium_link_table = {sizeof(coop_medium_link_config), link_params, NULL};
