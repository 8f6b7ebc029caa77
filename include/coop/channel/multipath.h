// SPDX-License-Identifier: GPL-3.0-or-later
// A frequency-selective channel with a propagation delay. docs/channels.md gives the model.
//
// It is a tapped delay line, whose Rayleigh taps lie one sample apart and hold for a frame. The
// convolution is linear, so the end of a frame runs into the next.
#pragma once

#include <coop/core.h>

COOP_BEGIN_DECLS

enum { COOP_MULTIPATH_MAX_DELAY = 4096 };

typedef struct {
    coop_reals profile;
    int delay;
    int frame_length;
    double gain;
    double snr_db;
    bool noise;
    bool fading;
    int path;
    double chain_phase;
    double carrier_offset;
    int prefix;
    bool csi;
    uint64_t seed;
    int stream;
} coop_multipath_config;

extern const coop_table coop_multipath_table;
extern const coop_stage_class coop_multipath_channel_stage;

COOP_END_DECLS
