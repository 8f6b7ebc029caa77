# Made by `./run generate` from the C sources; edit those.
id: coop_despreader
label: DS-CDMA Despreader
category: '[Cooperative Relaying]/Modem'
flags:
- python
parameters:
- id: code
  label: Code number
  dtype: int
  default: '0'
  hide: none
- id: codes
  label: Codes
  dtype: enum
  default: random
  options:
  - random
  - gold
  - walsh
  hide: none
- id: chips
  label: Chips
  dtype: raw
  default: '''auto'''
  hide: none
- id: candidates
  label: Candidates
  dtype: int
  default: '4096'
  hide: ${ 'none' if str(codes).lower() in ['random'] else 'all' }
- id: code_seed
  label: Code seed
  dtype: int
  default: '1'
  hide: ${ 'none' if str(codes).lower() in ['random'] else 'all' }
inputs:
- label: chips
  domain: stream
  dtype: complex
outputs:
- label: symbols
  domain: stream
  dtype: complex
asserts:
- ${ 0 <= code <= 31 }
- ${ str(chips) == 'auto' or 1 <= chips <= 4096 }
- ${ 1 <= candidates <= 65536 }
- ${ 0 <= code_seed < 2**64 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.despreader(
        code=${code},
        codes='${codes}',
        chips=${chips},
        candidates=${candidates},
        code_seed=${code_seed},
    )
  callbacks: []
documentation: |
  Correlates with the code of a DS-CDMA Spreader that has the same parameters. Its symbols come back at their own size, and white noise keeps its power per sample. The input must start on a symbol's first chip.

  Inputs
    chips: One sample per chip.

  Outputs
    symbols: One sample per symbol.

  Parameters
    Code number: Which code of the family; give each transmitter its own. Allowed: a whole number in [0, 31].
    Codes: The family of spreading codes. In step, walsh codes are orthogonal, and gold codes correlate by -1/chips. Allowed: one of random, gold, walsh.
    Chips: Chips per symbol: a power of 2 for walsh, and 31, 63, 127, 511, 1023 or 2047 for gold. auto is 256, or 127 for gold. Allowed: a whole number in [1, 4096], or auto.
    Candidates: Each random code is the one of this many draws that correlates least with the codes before it. 1 selects nothing. Allowed: a whole number in [1, 65536].
    Code seed: Draws the random codes. Both ends need the same. Allowed: a whole number in [0, 2^64).
file_format: 1
