# Made by `./run generate` from the C sources; edit those.
id: coop_error_counter
label: Error Counter
category: '[Cooperative Relaying]/Measurement'
flags:
- python
parameters:
- id: frame_bits
  label: Frame bits
  dtype: int
  default: '1000'
  hide: none
- id: memory
  label: Memory (frames)
  dtype: int
  default: '0'
  hide: none
inputs:
- label: sent
  domain: stream
  dtype: byte
- label: received
  domain: stream
  dtype: byte
outputs:
- label: ber
  domain: stream
  dtype: float
- label: errors
  domain: stream
  dtype: int
  optional: true
asserts:
- ${ 1 <= frame_bits <= 16777216 }
- ${ 0 <= memory <= 1000000000 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.error_counter(
        frame_bits=${frame_bits},
        memory=${memory},
    )
  callbacks:
  - set_memory(${memory})
documentation: |
  Compares two bit streams, and gives one item per frame. It waits for the later stream, so the sent bits can come straight from their source.

  Inputs
    sent: The bits that were sent.
    received: The decisions.

  Outputs
    ber: The running bit error rate.
    errors: Bit errors in this frame.

  Parameters
    Frame bits: Bits compared for each output item. Allowed: a whole number in [1, 16777216].
    Memory (frames): The rate forgets with this time constant. 0 counts everything since the start. Allowed: a whole number in [0, 1000000000]. It can change while running.
file_format: 1
