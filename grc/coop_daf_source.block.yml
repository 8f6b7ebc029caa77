# Made by `./run generate` from the C sources; edit those.
id: coop_daf_source
label: D-AF Source
category: '[Cooperative Relaying]/D-AF'
flags:
- python
parameters:
- id: relays
  label: Relays
  dtype: int
  default: '1'
  hide: none
- id: phi
  label: Source share
  dtype: raw
  default: '''auto'''
  hide: none
- id: frame_bits
  label: Frame bits
  dtype: int
  default: '1000'
  hide: none
inputs:
- label: bits
  domain: stream
  dtype: byte
outputs:
- label: out
  domain: stream
  dtype: complex
asserts:
- ${ 1 <= relays <= 8 }
- ${ str(phi) == 'auto' or 0 < phi < 1 }
- ${ 1 <= frame_bits <= 1000000 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.daf_source(
        relays=${relays},
        phi=${phi},
        frame_bits=${frame_bits},
    )
  callbacks:
  - set_phi(${phi})
documentation: |
  Differential BPSK at the source's share of a total power of 1. A bit of 1 flips the sign. Send the output through one Flat Channel to the D-AF Destination, and through another to each D-AF Relay.

  Inputs
    bits: The data, in frames.

  Outputs
    out: Per frame, a reference symbol and then one per bit.

  Parameters
    Relays: Relays with the same statistics, each in a time slot of its own. Allowed: a whole number in [1, 8].
    Source share: The source's share of the total power; the relays split the rest. auto is 0.64 with one relay and 0.5 with more. Allowed: a number in (0, 1), or auto. It can change while running.
    Frame bits: Bits per frame. A frame has one symbol more: the reference that starts it. Allowed: a whole number in [1, 1000000].
file_format: 1
