# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_relay
label: TTCHM Relay
category: '[Cooperative Relaying]/TTCHM'
flags:
- python
parameters:
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '5.0'
  hide: none
- id: ratio
  label: HM ratio
  dtype: real
  default: '3.0'
  hide: none
- id: labels
  label: L2 labels
  dtype: enum
  default: shifted
  options:
  - shifted
  - mirrored
  hide: none
- id: l1_metric
  label: L1 metric
  dtype: enum
  default: centres
  options:
  - centres
  - exact
  hide: none
- id: cancel
  label: Cancel L1
  dtype: bool
  default: 'False'
  hide: none
- id: mode
  label: Mode
  dtype: enum
  default: cooperative
  options:
  - cooperative
  - direct
  - relay-both
  hide: part
- id: algorithm
  label: Algorithm
  dtype: enum
  default: map
  options:
  - map
  - approx-log-map
  - max-log
  hide: part
- id: iterations
  label: Iterations
  dtype: raw
  default: '''auto'''
  hide: part
- id: extrinsic_scale
  label: Extrinsic scale
  dtype: real
  default: '0.8'
  hide: ${ 'part' if str(algorithm).lower() in ['max-log'] else 'all' }
- id: early_stop
  label: Early stop
  dtype: bool
  default: 'False'
  hide: part
- id: frame_bits
  label: Frame bits
  dtype: raw
  default: '''auto'''
  hide: part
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
  hide: part
- id: crc
  label: CRC
  dtype: bool
  default: 'False'
  hide: part
inputs:
- label: in
  domain: stream
  dtype: complex
- label: gain
  domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
- label: valid
  domain: stream
  dtype: byte
  optional: ${ not (str(mode).lower() in ['relay-both']) }
- label: l1
  domain: stream
  dtype: complex
  hide: ${ not str(mode).lower() in ['relay-both'] }
  optional: true
asserts:
- ${ -50 <= snr_db <= 200 }
- ${ 0 < ratio <= 10000 }
- ${ str(iterations) == 'auto' or 1 <= iterations <= 100 }
- ${ 0.25 <= extrinsic_scale <= 1 }
- ${ str(frame_bits) == 'auto' or 64 <= frame_bits <= 1000000 }
- ${ str(states) == 'auto' or 8 <= states <= 16 }
- ${ str(feedback) == 'auto' or 11 <= feedback <= 37 }
- ${ str(feedforward) == 'auto' or 1 <= feedforward <= 37 }
- ${ 0 <= interleaver_seed < 2**64 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.ttchm_relay(
        snr_db=${snr_db},
        ratio=${ratio},
        labels='${labels}',
        l1_metric='${l1_metric}',
        cancel=${cancel},
        mode='${mode}',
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
    )
  callbacks:
  - set_snr_db(${snr_db})
  - set_ratio(${ratio})
documentation: |
  Decodes L2, encodes it again and sends it on 4QAM of unit energy. With a CRC, it sends zeros in place of a frame that fails. Send the output through a Flat Channel to the TTCHM Destination (Relayed).

  Inputs
    in: From the source-relay channel.
    gain: The gain output of that channel; 0 erases a symbol.

  Outputs
    out: L2, for the second time slot.
    valid: One per frame: 1 if the CRC matches or, without a CRC, if every LLR is beyond 12.
    l1: L1, for a third time slot.

  Parameters
    SNR (dB): 1/N0, as in the Flat Channel. The gain input carries the rest. Allowed: a number in [-50, 200]. It can change while running.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. Allowed: a number in (0, 10000]. It can change while running.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    L1 metric: centres takes each quadrant as one point, as in (13); exact sums over its four. Allowed: one of centres, exact.
    Cancel L1: Demaps L2 with L1 known, in the frames whose L1 is valid. Allowed: true or false.
    Mode: cooperative: the relay forwards L2. direct: there is no relay. relay-both: the relay forwards L2 and L1, in a time slot each. Allowed: one of cooperative, direct, relay-both.
    Algorithm: map is exact; approx-log-map corrects each maximum from a table; max-log is the fastest. Allowed: one of map, approx-log-map, max-log.
    Iterations: Each runs both component decoders. auto is 4, and 20 for ldpc. Allowed: a whole number in [1, 100], or auto.
    Extrinsic scale: What max-log multiplies extrinsic LLRs by, rounded to a multiple of 1/32. Allowed: a number in [0.25, 1].
    Early stop: Stops iterating once every LLR of the frame is beyond 12. Allowed: true or false.
    Frame bits: Data bits per frame and layer. A frame has one symbol for each, and for each bit of the CRC and of the tails. auto is 12000, and 902 for ldpc. Allowed: a whole number in [64, 1000000], or auto.
    States: 8 or 16. auto follows the feedback polynomial, and is otherwise 8. Allowed: a whole number in [8, 16], or auto.
    Feedback (octal): H0, in octal; its lowest bit is the coefficient of D^0. auto is 13 for 8 states and 23 for 16. Allowed: a whole number in [11, 37], or auto.
    Feedforward (octal): H1, in octal. auto is 6 for 8 states and 16 for 16 with natural mapping, and 15 or 35 with Gray: the same two codes either way. Allowed: a whole number in [1, 37], or auto.
    Mapping: Q carries the data bit. I carries the parity bit (gray), or the sum of both (natural). Allowed: one of natural, gray.
    Interleaver: odd-even keeps even positions even. s-random also parts neighbours. contention-free is an s-random one that decodes faster, from 1024 bits up. Allowed: one of random, odd-even, s-random, contention-free.
    Interleaver seed: Which interleaver of its kind. It is part of the code, so both ends need the same. Allowed: a whole number in [0, 2^64).
    Terminate: Ends both encoders in state 0, with 6 more symbols for 8 states and 8 for 16. Allowed: true or false.
    CRC: Adds a CRC-32 to each frame. A relay then stays silent when it fails. Allowed: true or false.
file_format: 1
