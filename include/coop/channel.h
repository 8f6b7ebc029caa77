// SPDX-License-Identifier: GPL-3.0-or-later
// Noise, fading and the flat channel. docs/channels.md gives the models and their limits.
//
// The flat channel is y = h x + n. Noise comes from the Box-Muller transform. Fading is such noise,
// filtered to the model's autocorrelation, so it is Gaussian at any Doppler, which a sum of a few
// sinusoids is not.
#pragma once

#include <coop/channel/multipath.h>
#include <coop/core.h>

COOP_BEGIN_DECLS

typedef struct coop_noise coop_noise;

/// Circular complex Gaussian noise, from the start of the stream `key`.
coop_noise *coop_noise_create(coop_key key, coop_error *error);
/// Goes to the start of the stream `key`.
void coop_noise_reset(coop_noise *noise, coop_key key);
/// Goes to sample `position` of its stream.
void coop_noise_seek(coop_noise *noise, uint64_t position);
void coop_noise_destroy(coop_noise *noise);
/// The next `count` samples, with E|n|^2 = amplitude^2.
void coop_noise_generate(coop_noise *noise, float amplitude, coop_complex *out, size_t count);

typedef enum {
    COOP_FADING_JAKES,    ///< Gaussian, with autocorrelation J0(2 pi doppler lag)
    COOP_FADING_AR1,      ///< Gaussian, with autocorrelation J0(2 pi doppler)^lag
    COOP_FADING_BLOCK,    ///< a fresh Gaussian gain every `block_length` samples
    COOP_FADING_RAYLEIGH, ///< a fresh Gaussian gain every sample
    COOP_FADING_NONE,
    COOP_FADING_NAKAGAMI ///< as block, with a gamma-distributed power and a uniform phase
} coop_fading;

#define COOP_MAX_DOPPLER 0.35

/// The autocorrelation of a fading model at a lag in samples, for Jakes and AR(1).
double coop_fading_correlation(coop_fading fading, double doppler, int lag);

typedef struct {
    int fading; ///< a coop_fading
    double doppler;
    int block_length;
    double k_factor;
    double gain;
    bool noise;
    double snr_db;
    bool csi;
    double csi_error;
    uint64_t seed;
    int stream;
    double m; ///< of Nakagami fading
} coop_channel_config;

extern const coop_table coop_channel_table;

/// Channel gains.
typedef struct coop_fader coop_fader;

/// It reads fading, doppler, block_length, k_factor, m, gain, seed and stream.
coop_fader *coop_fader_create(const coop_channel_config *config, coop_error *error);
/// Starts again, with this seed.
void coop_fader_reset(coop_fader *fader, uint64_t seed);
void coop_fader_destroy(coop_fader *fader);
/// Takes a new doppler, k_factor and gain, without a jump in the fading.
coop_status coop_fader_retune(coop_fader *fader, const coop_channel_config *config,
                              coop_error *error);
/// The next `count` gains.
void coop_fader_generate(coop_fader *fader, coop_complex *out, size_t count);

extern const coop_stage_class coop_noise_source_stage, coop_fading_source_stage, coop_channel_stage;

typedef struct {
    int paths;
} coop_adder_config;

extern const coop_table coop_adder_table;
extern const coop_stage_class coop_adder_stage;

extern const coop_module coop_channel_module;

/// The defaults with this fading, mean power gain, SNR and stream: where a link's channels start.
coop_channel_config coop_channel_with(coop_fading fading, double gain, double snr_db, int stream);

COOP_END_DECLS
