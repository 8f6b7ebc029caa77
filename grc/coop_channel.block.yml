# Made by `./run generate` from the C sources; edit those.
id: coop_channel
label: Flat Channel
category: '[Cooperative Relaying]/Channels'
flags:
- python
parameters:
- id: fading
  label: Fading
  dtype: enum
  default: jakes
  options:
  - jakes
  - ar1
  - block
  - rayleigh
  - none
  hide: none
- id: doppler
  label: Doppler
  dtype: real
  default: '0.01'
  hide: ${ 'none' if str(fading).lower() in ['jakes', 'ar1'] else 'all' }
- id: block_length
  label: Block length
  dtype: int
  default: '100'
  hide: ${ 'none' if str(fading).lower() in ['block'] else 'all' }
- id: gain
  label: Path gain
  dtype: real
  default: '1.0'
  hide: none
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: k_factor
  label: Rician K
  dtype: real
  default: '0.0'
  hide: part
- id: noise
  label: Add noise
  dtype: bool
  default: 'True'
  hide: part
- id: csi
  label: Gain output
  dtype: bool
  default: 'False'
  hide: part
- id: csi_error
  label: Estimation error
  dtype: real
  default: '0.0'
  hide: part
- id: seed
  label: Seed
  dtype: int
  default: '1'
  hide: part
- id: stream
  label: Stream
  dtype: raw
  default: '''auto'''
  hide: part
inputs:
- label: in
  domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
- label: gain
  domain: stream
  dtype: complex
  hide: ${ not str(csi).lower() in ['true'] }
  optional: true
asserts:
- ${ 0 <= doppler <= 0.35 }
- ${ 1 <= block_length <= 1000000000 }
- ${ 0 <= gain <= 1e+12 }
- ${ -50 <= snr_db <= 200 }
- ${ 0 <= k_factor <= 1000000 }
- ${ 0 <= csi_error <= 1 }
- ${ 0 <= seed < 2**64 }
- ${ str(stream) == 'auto' or 0 <= stream <= 2147483647 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.channel(
        fading='${fading}',
        doppler=${doppler},
        block_length=${block_length},
        gain=${gain},
        snr_db=${snr_db},
        k_factor=${k_factor},
        noise=${noise},
        csi=${csi},
        csi_error=${csi_error},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
    )
  callbacks:
  - set_doppler(${doppler})
  - set_gain(${gain})
  - set_snr_db(${snr_db})
  - set_k_factor(${k_factor})
  - set_csi_error(${csi_error})
documentation: |
  y = h x + n: path gain, Gaussian fading and noise, at one sample per symbol. The fading is stationary from the first sample.

  Inputs
    in: The transmitted samples x.

  Outputs
    out: The received samples y.
    gain: h, path gain included.

  Parameters
    Fading: jakes and ar1 vary with the Doppler, block holds each gain for the block length, rayleigh draws a gain for every sample, and none leaves only the path gain. Allowed: one of jakes, ar1, block, rayleigh, none.
    Doppler: The largest Doppler shift in cycles per sample, for jakes and ar1. Allowed: a number in [0, 0.35]. It can change while running.
    Block length: Samples that share one gain in block fading. Allowed: a whole number in [1, 1000000000].
    Path gain: The mean power gain E|h|^2, as a ratio. Allowed: a number in [0, 1000000000000]. It can change while running.
    SNR (dB): Sets the noise power to 10^(-SNR/10), whatever the signal and the path gain. Allowed: a number in [-50, 200]. It can change while running.
    Rician K: Line-of-sight power over scattered power; 0 is Rayleigh. Allowed: a number in [0, 1000000]. It can change while running.
    Add noise: Turn this off on all but one of the paths that meet at one receiver. Allowed: true or false.
    Gain output: Adds an output with the channel gain. Allowed: true or false.
    Estimation error: The gain output is an estimate whose error has this share of the true gain's amplitude. The received samples do not change. Allowed: a number in [0, 1]. It can change while running.
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. 'auto' derives it from the block's ID.
file_format: 1
