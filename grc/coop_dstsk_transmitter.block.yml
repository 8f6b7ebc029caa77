# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_transmitter
label: DSTSK Transmitter
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
parameters:
- id: users
  label: Users
  dtype: int
  default: '4'
  hide: none
- id: relays
  label: Relays per array
  dtype: int
  default: '2'
  hide: none
- id: frame_bits
  label: Frame bits
  dtype: int
  default: '1000'
  hide: none
- id: matrices
  label: Matrices
  dtype: enum
  default: paper
  options:
  - paper
  - determinant
  - bound
  hide: none
- id: dispersions
  label: Matrix count
  dtype: raw
  default: '''auto'''
  hide: none
- id: matrix_file
  label: Matrix file
  dtype: string
  default: ''''''
  hide: part
- id: interleaver_seed
  label: Interleaver seed
  dtype: int
  default: '1'
  hide: part
inputs:
- label: bits
  domain: stream
  dtype: byte
  multiplicity: ${ users }
outputs:
- label: out
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
asserts:
- ${ 1 <= users <= 5 }
- ${ 1 <= relays <= 2 }
- ${ 2 <= frame_bits <= 1000000 }
- ${ str(dispersions) == 'auto' or 1 <= dispersions <= 16 }
- ${ 0 <= interleaver_seed < 2**64 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.dstsk_transmitter(
        users=${users},
        relays=${relays},
        frame_bits=${frame_bits},
        matrices='${matrices}',
        dispersions=${dispersions},
        matrix_file=${matrix_file},
        interleaver_seed=${interleaver_seed},
    )
  callbacks: []
documentation: |
  What an array sends when its relays make no error. It is also a transmitter with two antennas, for DSTSK without relays.

  Inputs
    bits: Each user's data, frame_bits / 2 per frame.

  Outputs
    out: Each relay's column, slot by slot.

  Parameters
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    Relays per array: Two relays send DSTSK. One sends DPSK with 2^users phases. Allowed: a whole number in [1, 2].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. Allowed: one of paper, determinant, bound.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Interleaver seed: Draws the two interleavers. Both ends need the same. Allowed: a whole number in [0, 2^64).
file_format: 1
