# Made by `./run generate` from the C sources; edit those.
id: coop_adder
label: Path Adder
category: '[Cooperative Relaying]/Channels'
flags:
- python
parameters:
- id: paths
  label: Paths
  dtype: int
  default: '2'
  hide: none
inputs:
- label: in
  domain: stream
  dtype: complex
  multiplicity: ${ paths }
outputs:
- label: out
  domain: stream
  dtype: complex
asserts:
- ${ 2 <= paths <= 32 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.adder(
        paths=${paths},
    )
  callbacks: []
documentation: |
  Adds the signals that meet at one antenna. Let only one of their channels add noise.

  Inputs
    in: From each channel.

  Outputs
    out: The sum.

  Parameters
    Paths: Signals to add. Allowed: a whole number in [2, 32].
file_format: 1
