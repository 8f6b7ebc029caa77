# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_source
label: DSTSK Source
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
parameters:
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
  hide: none
- id: frame_bits
  label: Frame bits
  dtype: int
  default: '1000'
  hide: none
- id: interleaver_seed
  label: Interleaver seed
  dtype: int
  default: '1'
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
- ${ 2 <= psk <= 4 }
- ${ 2 <= frame_bits <= 1000000 }
- ${ 0 <= interleaver_seed < 2**64 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.dstsk_source(
        psk=${psk},
        frame_bits=${frame_bits},
        interleaver_seed=${interleaver_seed},
    )
  callbacks: []
documentation: |
  One user: the RSC-URC code at rate 1/2, then DBPSK or DQPSK at power 1. Send the output to a DSTSK Uplink, or spread it with the code of the user's number.

  Inputs
    bits: The data, frame_bits / 2 per frame.

  Outputs
    out: Per frame, a reference symbol and then the others.

  Parameters
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Interleaver seed: Draws the two interleavers. Both ends need the same. Allowed: a whole number in [0, 2^64).
file_format: 1
