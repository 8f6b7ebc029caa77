# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_destination_node
label: TTCHM Destination Node
category: '[Cooperative Relaying]/On the Air'
flags:
- python
parameters:
- id: frame_bytes
  label: Frame bytes
  dtype: int
  default: '512'
  hide: none
- id: samples_per_symbol
  label: Samples per symbol
  dtype: int
  default: '4'
  hide: none
- id: turnaround
  label: Turnaround (samples)
  dtype: int
  default: '4608'
  hide: none
- id: pair_frames
  label: Pairing (frames)
  dtype: int
  default: '32'
  hide: none
- id: algorithm
  label: Algorithm
  dtype: enum
  default: map
  options:
  - map
  - approx-log-map
  - max-log
  hide: none
- id: iterations
  label: Iterations
  dtype: raw
  default: '''auto'''
  hide: part
- id: l1_metric
  label: L1 metric
  dtype: enum
  default: centres
  options:
  - centres
  - exact
  hide: part
- id: cancel
  label: Cancel L1
  dtype: bool
  default: 'False'
  hide: part
- id: ratio
  label: HM ratio
  dtype: real
  default: '3.0'
  hide: part
- id: labels
  label: L2 labels
  dtype: enum
  default: shifted
  options:
  - shifted
  - mirrored
  hide: part
- id: states
  label: States
  dtype: raw
  default: '''auto'''
  hide: part
inputs:
- label: rx
  domain: stream
  dtype: complex
outputs:
- id: pdus_out
  label: pdus_out
  domain: message
  optional: true
- id: end
  label: end
  domain: message
  optional: true
asserts:
- ${ 16 <= frame_bytes <= 8000 }
- ${ 2 <= samples_per_symbol <= 16 }
- ${ 0 <= turnaround <= 4194304 }
- ${ 1 <= pair_frames <= 256 }
- ${ str(iterations) == 'auto' or 1 <= iterations <= 100 }
- ${ 0 < ratio <= 10000 }
- ${ str(states) == 'auto' or 8 <= states <= 16 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.ttchm_destination_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        turnaround=${turnaround},
        pair_frames=${pair_frames},
        algorithm='${algorithm}',
        iterations=${iterations},
        l1_metric='${l1_metric}',
        cancel=${cancel},
        ratio=${ratio},
        labels='${labels}',
        states=${states},
    )
  callbacks: []
documentation: |
  Decodes L1 from the direct burst, and L2 from both bursts. A strong direct link needs no relay, but a frame whose direct burst is lost is missing.

  Inputs
    rx: From the radio.

  Outputs
    pdus_out: A PDU for each good frame, in order, with sequence, session, user, direct and relayed in its metadata.
    end: A dictionary at the end of a transfer, whose frames is how many were sent.

  Parameters
    Frame bytes: The data in a frame; a longer PDU is split, and a shorter one padded on the air. The same on all nodes. Allowed: a whole number in [16, 8000].
    Samples per symbol: The signal is 1.35 symbol rates wide. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Turnaround (samples): The most by which the relay's radio may transmit late, beyond its lead. The source leaves room for it after each frame. The same time on all nodes. Allowed: a whole number in [0, 4194304].
    Pairing (frames): How long a direct burst waits for its relayed copy, in frame periods. Allowed: a whole number in [1, 256].
    Algorithm: map is exact; approx-log-map corrects each maximum from a table; max-log is the fastest. Allowed: one of map, approx-log-map, max-log.
    Iterations: Each runs both component decoders. auto is 4, and 20 for ldpc. Allowed: a whole number in [1, 100], or auto.
    L1 metric: centres takes each quadrant as one point, as in (13); exact sums over its four. Allowed: one of centres, exact.
    Cancel L1: Demaps L2 with L1 known, in the frames whose L1 is valid. Allowed: true or false.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. Allowed: a number in (0, 10000].
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    States: 8 or 16. auto follows the feedback polynomial, and is otherwise 8. Allowed: a whole number in [8, 16], or auto.
file_format: 1
