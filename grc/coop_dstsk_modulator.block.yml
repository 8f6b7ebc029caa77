# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_modulator
label: DPSK/DSTSK Modulator
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: dpsk
  options:
  - dpsk
  - dstsk
  hide: none
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
  hide: none
- id: users
  label: Users
  dtype: int
  default: '4'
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
  hide: part
- id: matrix_file
  label: Matrix file
  dtype: string
  default: ''''''
  hide: part
inputs:
- label: bits
  domain: stream
  dtype: byte
outputs:
- label: out
  domain: stream
  dtype: complex
- label: second
  domain: stream
  dtype: complex
  hide: ${ not str(modulation).lower() in ['dstsk'] }
  optional: true
asserts:
- ${ 2 <= psk <= 4 }
- ${ 1 <= users <= 5 }
- ${ 2 <= frame_bits <= 1000000 }
- ${ str(dispersions) == 'auto' or 1 <= dispersions <= 16 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.dstsk_modulator(
        modulation='${modulation}',
        psk=${psk},
        users=${users},
        frame_bits=${frame_bits},
        matrices='${matrices}',
        dispersions=${dispersions},
        matrix_file=${matrix_file},
    )
  callbacks: []
documentation: |
  Differential modulation without a code. A frame has frame_bits bits for dpsk, and users times as many for dstsk, and starts with a reference.

  Inputs
    bits: The labels, highest bit first.

  Outputs
    out: The symbols, or the first column slot by slot.
    second: The second column.

  Parameters
    Modulation: dpsk has psk phases, and dstsk has 2^users codewords. Allowed: one of dpsk, dstsk.
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. Allowed: one of paper, determinant, bound.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
file_format: 1
