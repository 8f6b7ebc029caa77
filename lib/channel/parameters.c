// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/common_params.h"

#include <coop/channel.h>

#define FIELD(member) COOP_FIELD(coop_channel_config, member)

static const coop_param params[] = {
    {FIELD(fading), COOP_CHOICE, "jakes", "Fading",
     "jakes and ar1 vary with the Doppler, block holds each gain for the block length, rayleigh "
     "draws a gain for every sample, none leaves only the path gain, and nakagami is block with "
     "Nakagami-m gains.",
     .choices = "jakes|ar1|block|rayleigh|none|nakagami"},
    {FIELD(doppler), COOP_REAL, "0.01", "Doppler",
     "The largest Doppler shift in cycles per sample, for jakes and ar1.", .min = 0,
     .max = COOP_MAX_DOPPLER, .flags = COOP_LIVE, .when = "fading=jakes|ar1"},
    {FIELD(block_length), COOP_INT, "100", "Block length",
     "Samples that share one gain in block fading.", .min = 1, .max = 1e9,
     .when = "fading=block|nakagami"},
    {FIELD(k_factor), COOP_REAL, "0", "Rician K",
     "Line-of-sight power over scattered power; 0 is Rayleigh.", .min = 0, .max = 1e6,
     .flags = COOP_LIVE},
    {FIELD(gain), COOP_REAL, "1", "Path gain", "The mean power gain E|h|^2, as a ratio.", .min = 0,
     .max = 1e12, .flags = COOP_LIVE},
    {FIELD(noise), COOP_BOOL, "true", "Add noise",
     "Turn this off on all but one of the paths "
     "that meet at one receiver."},
    COOP_PARAM_SNR(coop_channel_config, "20",
                   "Sets the noise power to 10^(-SNR/10), whatever the signal and the path gain."),
    {FIELD(csi), COOP_BOOL, "false", "Gain output", "Adds an output with the channel gain."},
    {FIELD(csi_error), COOP_REAL, "0", "Estimation error",
     "The gain output is an estimate whose error has this share of the true gain's amplitude. The "
     "received samples do not change.",
     .min = 0, .max = 1, .flags = COOP_LIVE},
    COOP_PARAM_SEED(coop_channel_config),
    COOP_PARAM_STREAM(coop_channel_config),
    {FIELD(m), COOP_REAL, "1", "Nakagami m", "At least 0.5. 1 is Rayleigh, and more fades less.",
     .min = 0, .max = 100, .when = "fading=nakagami"},
    {0},
};

const coop_table coop_channel_table = {sizeof(coop_channel_config), params, NULL};

coop_channel_config coop_channel_with(coop_fading fading, double gain, double snr_db, int stream)
{
    coop_channel_config config;
    coop_config_defaults(&coop_channel_table, &config);
    config.fading = fading;
    config.gain = gain;
    config.snr_db = snr_db;
    config.stream = stream;
    return config;
}
