# Made by `./run generate` from the C sources; edit those.
id: variable_coop_turbo_decoder_def
label: Turbo Decoder Definition (FEC)
category: '[Cooperative Relaying]/TTCHM'
flags:
- show_id
- python
parameters:
- id: value
  label: Ignore Me
  dtype: raw
  default: '''ok'''
  hide: all
- id: ndim
  label: Parallelism
  dtype: enum
  default: '0'
  options:
  - '0'
  - '1'
  - '2'
- id: dim1
  label: Dimension 1
  dtype: int
  default: '1'
  hide: ${ 'none' if int(ndim) >= 1 else 'all' }
- id: dim2
  label: Dimension 2
  dtype: int
  default: '1'
  hide: ${ 'none' if int(ndim) >= 2 else 'all' }
- id: algorithm
  label: Algorithm
  dtype: enum
  default: map
  options:
  - map
  - approx-log-map
  - max-log
  - max-log-8bit
  hide: none
- id: iterations
  label: Iterations
  dtype: raw
  default: '''auto'''
  hide: none
- id: extrinsic_scale
  label: Extrinsic scale
  dtype: real
  default: '0.8'
  hide: ${ 'none' if str(algorithm).lower() in ['max-log', 'max-log-8bit'] else 'all' }
- id: early_stop
  label: Early stop
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: none
- id: frame_bits
  label: Frame bits
  dtype: raw
  default: '''auto'''
  hide: none
- id: states
  label: States
  dtype: raw
  default: '''auto'''
  hide: part
- id: feedback
  label: Feedback (octal)
  dtype: raw
  default: '''auto'''
  hide: part
- id: feedforward
  label: Feedforward (octal)
  dtype: raw
  default: '''auto'''
  hide: part
- id: mapping
  label: Mapping
  dtype: enum
  default: natural
  options:
  - natural
  - gray
  hide: part
- id: interleaver
  label: Interleaver
  dtype: enum
  default: random
  options:
  - auto
  - random
  - odd-even
  - s-random
  - contention-free
  hide: part
- id: interleaver_seed
  label: Interleaver seed
  dtype: int
  default: '1'
  hide: part
- id: terminate
  label: Terminate
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: crc
  label: CRC
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: rescale
  label: Rescale input
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
value: ${ value }
templates:
  imports: |-
    <%
    try:
        from gnuradio.coop.companion import refresh
    except ImportError:
        refresh = None
    %>\
    from gnuradio import coop
    ${ refresh(id, 'ttchm_decoder') if refresh else '' }
  var_make: |-
    self.${id} = ${id} = coop.fec.turbo_decoder(${ ''.join(dim + ', ' for dim in (dim1, dim2)[:int(ndim)]) }
        algorithm='${algorithm}',
        iterations=${iterations},
        extrinsic_scale=${extrinsic_scale},
        early_stop=${early_stop},
        frame_bits=${frame_bits},
        states=${states},
        feedback=${feedback},
        feedforward=${feedforward},
        mapping='${mapping}',
        interleaver='${interleaver}',
        interleaver_seed=${interleaver_seed},
        terminate=${terminate},
        crc=${crc},
        rescale=${rescale},
    )
documentation: |
  The turbo code of the TTCM Decoder (Turbo), for the stock FEC Extended, Tagged and Async blocks. The BER Curve Gen. needs a Parallelism of 1 or 2, and a Dimension 1 of as many as it has values of Es/N0.

  Parameters
    Algorithm: map is exact; approx-log-map corrects each maximum from a table; max-log is faster, and max-log-8bit the fastest. Allowed: one of map, approx-log-map, max-log, max-log-8bit.
    Iterations: Each runs both component decoders. auto is 4, and 20 for ldpc. Allowed: a whole number in [1, 100], or auto.
    Extrinsic scale: What max-log multiplies extrinsic LLRs by, rounded to a multiple of 1/32. Allowed: a number in [0.25, 1].
    Early stop: Stops iterating once every LLR of the frame is beyond 12. Allowed: true or false.
    Frame bits: Data bits per frame and layer. A frame has one symbol for each, and for each bit of the CRC and of the tails. auto is 12000, and 902 for ldpc. Allowed: a whole number in [64, 1000000], or auto.
    States: 8 or 16. auto follows the feedback polynomial, and is otherwise 8. Allowed: a whole number in [8, 16], or auto.
    Feedback (octal): H0, as octal digits: 13, not 0o13. Its lowest bit is the coefficient of D^0. auto is 13 for 8 states and 23 for 16. Allowed: a whole number in [11, 37], or auto.
    Feedforward (octal): H1, as octal digits. auto is 6 for 8 states and 16 for 16 with natural mapping, and 15 or 35 with Gray: the same two codes either way. Allowed: a whole number in [1, 37], or auto.
    Mapping: Q carries the data bit. I carries the parity bit (gray), or the sum of both (natural). Allowed: one of natural, gray.
    Interleaver: odd-even keeps even positions even. s-random also parts neighbours. contention-free is an s-random one that decodes faster, from 1024 bits up. auto is that from 1024 bits up, and random below. Allowed: one of random, odd-even, s-random, contention-free, or auto.
    Interleaver seed: Which interleaver of its kind. It is part of the code, so both ends need the same. Allowed: a whole number in [0, 2^64).
    Terminate: Ends both encoders in state 0, with 6 more symbols for 8 states and 8 for 16. Allowed: true or false.
    CRC: Adds a CRC-32 to each frame. A relay then stays silent when it fails. Allowed: true or false.
    Rescale input: Takes soft bits of any scale, such as +-1 in noise, and turns each frame into LLRs. Allowed: true or false.
file_format: 1
