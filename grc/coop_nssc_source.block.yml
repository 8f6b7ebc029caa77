# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_source
label: NSSC Source
category: '[Cooperative Relaying]/NSSC'
flags:
- python
parameters:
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
- label: l1
  domain: stream
  dtype: byte
- label: l2
  domain: stream
  dtype: byte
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
    coop.nssc_source(
        power_split=${power_split},
        psk=${psk},
    )
  callbacks:
  - set_power_split(${power_split})
documentation: |
  Adds two BPSK or QPSK layers into one codeword of mean power 1. A bit of 1 is positive. Send the output through one Flat Channel to the NSSC Destination, and through another to the NSSC Relay.

  Inputs
    l1: Layer 1. With QPSK, the real axis's bit comes first.
    l2: Layer 2.

  Outputs
    out: The codewords.

  Parameters
    Layer 1 share: Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide. Allowed: a number in (0, 1). It can change while running.
    PSK order: 2 for BPSK layers, or 4 for QPSK. Allowed: a whole number in [2, 4].
file_format: 1
