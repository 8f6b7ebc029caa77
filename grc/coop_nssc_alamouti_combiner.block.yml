# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_alamouti_combiner
label: NSSC Alamouti Combiner
category: '[Cooperative Relaying]/NSSC'
flags:
- python
parameters: []
inputs:
- label: in
  domain: stream
  dtype: complex
- label: gain1
  domain: stream
  dtype: complex
- label: gain2
  domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
- label: gain
  domain: stream
  dtype: complex
  optional: true
asserts: []
templates:
  imports: from gnuradio import coop
  make: |-
    coop.nssc_alamouti_combiner(
    )
  callbacks: []
documentation: |
  Undoes the Alamouti code. Its outputs are those of one Flat Channel with the same noise power, ready for the NSSC Relay or Destination.

  Inputs
    in: The sum of both paths.
    gain1: The gain from antenna 1.
    gain2: The gain from antenna 2.

  Outputs
    out: Each codeword times the gain, plus noise.
    gain: Real: the root mean square of the two gains.

  Parameters
file_format: 1
