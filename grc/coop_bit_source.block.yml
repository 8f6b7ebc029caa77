# Made by `./run generate` from the C sources; edit those.
id: coop_bit_source
label: Random Bits
category: '[Cooperative Relaying]/Measurement'
flags:
- python
parameters:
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
- label: bits
  domain: stream
  dtype: byte
asserts:
- ${ 0 <= seed < 2**64 }
- ${ str(stream) == 'auto' or 0 <= stream <= 2147483647 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.bit_source(
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
    )
  callbacks: []
documentation: |
  Independent, equally likely bits that never repeat. Give each source a stream of its own.

  Outputs
    bits: One bit per byte.

  Parameters
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. 'auto' derives it from the block's ID.
file_format: 1
