// SPDX-License-Identifier: GPL-3.0-or-later
#include "soapy/shared.h"

#define MEDIUM(member) COOP_FIELD(coop_medium_config, member)
#define NODE(member) COOP_FIELD(coop_medium_node_config, member)
#define LINK(member) COOP_FIELD(coop_medium_link_config, member)

static const coop_param medium_params[] = {
    {MEDIUM(rate), COOP_REAL, "1e6", "Sample rate", "Samples a second, of every node.", .min = 1e3,
     .max = 1e9},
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
    {0},
};

const coop_table coop_medium_table = {sizeof(coop_medium_config), medium_params, NULL};
const coop_table coop_medium_node_table = {sizeof(coop_medium_node_config), node_params, NULL};
const coop_table coop_medium_link_table = {sizeof(coop_medium_link_config), link_params, NULL};
