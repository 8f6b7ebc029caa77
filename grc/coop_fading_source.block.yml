# Made by `./run generate` from the C sources; edit those.
id: coop_fading_source
label: Fading Source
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
- id: k_factor
  label: Rician K
  dtype: real
  default: '0.0'
  hide: none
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
inputs: []
outputs:
- label: gain
  domain: stream
  dtype: complex
asserts:
- ${ 0 <= doppler <= 0.35 }
- ${ 1 <= block_length <= 1000000000 }
- ${ 0 <= gain <= 1e+12 }
- ${ 0 <= k_factor <= 1000000 }
- ${ 0 <= seed < 2**64 }
- ${ str(stream) == 'auto' or 0 <= stream <= 2147483647 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.fading_source(
        fading='${fading}',
        doppler=${doppler},
        block_length=${block_length},
        gain=${gain},
        k_factor=${k_factor},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
    )
  callbacks:
  - set_doppler(${doppler})
  - set_gain(${gain})
  - set_k_factor(${k_factor})
documentation: |
  The gains of a Flat Channel that has the same parameters.

  Outputs
    gain: h, path gain included.

  Parameters
    Fading: jakes and ar1 vary with the Doppler, block holds each gain for the block length, rayleigh draws a gain for every sample, and none leaves only the path gain. Allowed: one of jakes, ar1, block, rayleigh, none.
    Doppler: The largest Doppler shift in cycles per sample, for jakes and ar1. Allowed: a number in [0, 0.35]. It can change while running.
    Block length: Samples that share one gain in block fading. Allowed: a whole number in [1, 1000000000].
    Path gain: The mean power gain E|h|^2, as a ratio. Allowed: a number in [0, 1000000000000]. It can change while running.
    Rician K: Line-of-sight power over scattered power; 0 is Rayleigh. Allowed: a number in [0, 1000000]. It can change while running.
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. 'auto' derives it from the block's ID.
file_format: 1
