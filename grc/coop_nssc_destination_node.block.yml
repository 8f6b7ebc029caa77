# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_destination_node
label: NSSC Destination Node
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
- id: mapping
  label: Relay mapping
  dtype: enum
  default: nssc
  options:
  - nssc
  - spsc
  - conventional
  hide: none
- id: decoder
  label: Decoder
  dtype: enum
  default: lcsic
  options:
  - lcsic
  - near-ml
  - cmrc
  - ml
  - robust
  hide: part
- id: delta
  label: Delta
  dtype: raw
  default: '''auto'''
  hide: ${ 'part' if str(decoder).lower() in ['lcsic', 'cmrc'] else 'all' }
- id: power_split
  label: Layer 1 share
  dtype: real
  default: '0.8'
  hide: part
- id: psk
  label: PSK order
  dtype: int
  default: '2'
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
- ${ str(delta) == 'auto' or 0 < delta <= 1 }
- ${ 0 < power_split < 1 }
- ${ 2 <= psk <= 4 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.nssc_destination_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        turnaround=${turnaround},
        pair_frames=${pair_frames},
        mapping='${mapping}',
        decoder='${decoder}',
        delta=${delta},
        power_split=${power_split},
        psk=${psk},
    )
  callbacks: []
documentation: |
  Pairs direct and relayed bursts, and decodes both layers with the gains that their pilots give. It decodes from either alone too.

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
    Relay mapping: conventional repeats the source's codeword; spsc exchanges the powers of the layers; nssc also inverts layer 1. Allowed: one of nssc, spsc, conventional.
    Decoder: lcsic combines linearly and cancels one layer; near-ml also tries each error of the relay; cmrc weights the relayed copy by its weaker hop; ml is exact; robust is near-ml that allows for estimation error. Allowed: one of lcsic, near-ml, cmrc, ml, robust.
    Delta: How far lcsic and cmrc trust the source-relay link. auto is 1 for cmrc, and otherwise 0.2. Allowed: a number in (0, 1], or auto.
    Layer 1 share: Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide. Allowed: a number in (0, 1).
    PSK order: 2 for BPSK layers, or 4 for QPSK. Allowed: a whole number in [2, 4].
file_format: 1
