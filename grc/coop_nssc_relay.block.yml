# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_relay
label: NSSC Relay
category: '[Cooperative Relaying]/NSSC'
flags:
- python
parameters:
- id: mapping
  label: Relay mapping
  dtype: enum
  default: nssc
  options:
  - nssc
  - spsc
  - conventional
  hide: none
- id: power_split
  label: Layer 1 share
  dtype: real
  default: '0.8'
  hide: none
- id: psk
  label: PSK order
  dtype: int
  default: '2'
  hide: none
inputs:
- label: in
  domain: stream
  dtype: complex
- label: gain
  domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
asserts:
- ${ 0 < power_split < 1 }
- ${ 2 <= psk <= 4 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.nssc_relay(
        mapping='${mapping}',
        power_split=${power_split},
        psk=${psk},
    )
  callbacks:
  - set_power_split(${power_split})
documentation: |
  Decides the nearest codeword and, right or wrong, sends its layers on with the relay's mapping at mean power 1. Turn on the gain output of the Flat Channel before it.

  Inputs
    in: From the source-relay channel.
    gain: That channel's gain, or an estimate of it.

  Outputs
    out: To the relay-destination channel.

  Parameters
    Relay mapping: conventional repeats the source's codeword; spsc exchanges the powers of the layers; nssc also inverts layer 1. Allowed: one of nssc, spsc, conventional.
    Layer 1 share: Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide. Allowed: a number in (0, 1). It can change while running.
    PSK order: 2 for BPSK layers, or 4 for QPSK. Allowed: a whole number in [2, 4].
file_format: 1
