# Made by `./run generate` from the C sources; edit those.
id: coop_noise_source
label: Gaussian Noise Source
category: '[Cooperative Relaying]/Channels'
flags:
- python
parameters:
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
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
- label: noise
  domain: stream
  dtype: complex
asserts:
- ${ -50 <= snr_db <= 200 }
- ${ 0 <= seed < 2**64 }
- ${ str(stream) == 'auto' or 0 <= stream <= 2147483647 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.noise_source(
        snr_db=${snr_db},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
    )
  callbacks:
  - set_snr_db(${snr_db})
documentation: |
  Circular complex Gaussian noise, with true tails beyond 6 sigma.

  Outputs
    noise: The noise.

  Parameters
    SNR (dB): Sets the noise power to 10^(-SNR/10), whatever the signal and the path gain. Allowed: a number in [-50, 200]. It can change while running.
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. 'auto' derives it from the block's ID.
file_format: 1
