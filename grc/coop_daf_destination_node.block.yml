# Made by `./run generate` from the C sources; edit those.
id: coop_daf_destination_node
label: D-AF Destination Node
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
- id: combiner
  label: Combiner
  dtype: enum
  default: dml
  options:
  - dml
  - cdd
  - sc
  - tvd
  - msdd
  hide: none
- id: window
  label: Window
  dtype: int
  default: '10'
  hide: ${ 'part' if str(combiner).lower() in ['msdd'] else 'all' }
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
- ${ 2 <= window <= 12 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.daf_destination_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        turnaround=${turnaround},
        pair_frames=${pair_frames},
        combiner='${combiner}',
        window=${window},
    )
  callbacks: []
documentation: |
  Pairs direct and relayed bursts, and combines them by the SNRs and Dopplers that it measures. It decodes from either alone too.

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
    Combiner: As in the D-AF Destination, but from measured SNRs and Dopplers. Allowed: one of dml, cdd, sc, tvd, msdd.
    Window: Symbols that msdd decides together. Allowed: a whole number in [2, 12].
file_format: 1
