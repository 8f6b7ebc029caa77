# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_alamouti_encoder
label: NSSC Alamouti Encoder
category: '[Cooperative Relaying]/NSSC'
flags:
- python
parameters: []
inputs:
- label: in
  domain: stream
  dtype: complex
outputs:
- label: out1
  domain: stream
  dtype: complex
- label: out2
  domain: stream
  dtype: complex
  optional: true
asserts: []
templates:
  imports: from gnuradio import coop
  make: |-
    coop.nssc_alamouti_encoder(
    )
  callbacks: []
documentation: |
  Spreads each pair of codewords a, b over two antennas, at half the power each. Give each antenna a Flat Channel that holds its gain over the pair, and join them with a Path Adder.

  Inputs
    in: From the NSSC Source or Relay.

  Outputs
    out1: Antenna 1: a, then -conj(b).
    out2: Antenna 2: b, then conj(a).

  Parameters
file_format: 1
