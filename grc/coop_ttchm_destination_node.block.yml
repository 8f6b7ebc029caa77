# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_destination_node
label: TTCHM Destination Node
category: '[Cooperative Relaying]/On the Air'
flags:
- python
- cpp
parameters:
- id: frame_bytes
  label: Frame bytes
  dtype: real
  default: '512'
  hide: none
- id: samples_per_symbol
  label: Samples per symbol
  dtype: int
  default: '4'
  hide: none
- id: turnaround
  label: Turnaround (samples)
  dtype: real
  default: '4608'
  hide: none
- id: pair_frames
  label: Pairing (frames)
  dtype: int
  default: '32'
  hide: none
- id: sample_rate
  label: Sample rate (Hz)
  dtype: raw
  default: '''auto'''
  hide: none
- id: symbol_rate
  label: Symbol rate (Hz)
  dtype: raw
  default: '''auto'''
  hide: part
- id: turnaround_s
  label: Turnaround (s)
  dtype: raw
  default: '''auto'''
  hide: part
- id: offset_hz
  label: Offset (Hz)
  dtype: real
  default: '0.0'
  hide: part
- id: ppm
  label: Crystal error (ppm)
  dtype: real
  default: '0.0'
  hide: part
- id: frequency
  label: Frequency (Hz)
  dtype: raw
  default: '''auto'''
  hide: part
- id: whole_pdus
  label: Whole PDUs
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: algorithm
  label: Algorithm
  dtype: enum
  default: map
  options:
  - map
  - approx-log-map
  - max-log
  - max-log-8bit
  hide: part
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
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: ratio
  label: HM ratio
  dtype: raw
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
- id: mode
  label: Mode
  dtype: enum
  default: cooperative
  options:
  - cooperative
  - relay-both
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
- id: symbols
  label: symbols
  domain: message
  optional: true
- id: status
  label: status
  domain: message
  optional: true
templates:
  imports: |-
    <%
    try:
        from gnuradio.coop.companion import refresh
    except ImportError:
        refresh = None
    %>\
    from gnuradio import coop
    ${ refresh(id, 'ttchm_destination_node') if refresh else '' }
  make: |-
    coop.ttchm_destination_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        turnaround=${turnaround},
        pair_frames=${pair_frames},
        sample_rate=${sample_rate},
        symbol_rate=${symbol_rate},
        turnaround_s=${turnaround_s},
        offset_hz=${offset_hz},
        ppm=${ppm},
        frequency=${frequency},
        whole_pdus=${whole_pdus},
        algorithm='${algorithm}',
        iterations=${iterations},
        l1_metric='${l1_metric}',
        cancel=${cancel},
        ratio=${ratio},
        labels='${labels}',
        states=${states},
        mode='${mode}',
    )
  callbacks: []
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/node_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::node_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::node_block::make("ttchm_destination_node", {
        {"frame_bytes", ${cpp.value(frame_bytes)}},
        {"samples_per_symbol", ${cpp.value(samples_per_symbol)}},
        {"turnaround", ${cpp.value(turnaround)}},
        {"pair_frames", ${cpp.value(pair_frames)}},
        {"sample_rate", ${cpp.value(sample_rate)}},
        {"symbol_rate", ${cpp.value(symbol_rate)}},
        {"turnaround_s", ${cpp.value(turnaround_s)}},
        {"offset_hz", ${cpp.value(offset_hz)}},
        {"ppm", ${cpp.value(ppm)}},
        {"frequency", ${cpp.value(frequency)}},
        {"whole_pdus", ${cpp.value(whole_pdus)}},
        {"algorithm", ${cpp.value(algorithm)}},
        {"iterations", ${cpp.value(iterations)}},
        {"l1_metric", ${cpp.value(l1_metric)}},
        {"cancel", ${cpp.value(cancel)}},
        {"ratio", ${cpp.value(ratio)}},
        {"labels", ${cpp.value(labels)}},
        {"states", ${cpp.value(states)}},
        {"mode", ${cpp.value(mode)}},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Decodes L1 from the direct burst, and L2 from both bursts. A strong direct link needs no relay, but a frame whose direct burst is lost is missing, unless the mode is relay-both.

  Inputs
    rx: From the radio.

  Outputs
    pdus_out: A PDU for each good frame, in order, with sequence, session, user_number, direct and relayed in its metadata. With whole_pdus, each PDU as it was sent, with those keys added.
    end: A dictionary at the end of a transfer, whose frames is how many were sent.
    symbols: A PDU of each burst's payload over the channel's gain, or if it is differential its phase steps, for a Constellation Sink of type Complex Message. Its metadata names the sender.
    status: A dictionary of counts and of each link's SNR, once a period, for a Node Meter.

  Parameters
    Frame bytes: The data in a frame; a longer PDU is split, and a shorter one padded on the air. The same on all nodes. Allowed: a whole number in [16, 8000].
    Samples per symbol: The signal is 1.35 symbol rates wide. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Turnaround (samples): The most by which the relay's radio may transmit late, beyond its lead. The source leaves room for it after each frame. It counts samples_per_symbol to a symbol, and is the same time on all nodes. With sample_rate, the default is at least 1 ms. Allowed: a whole number in [0, 4194304].
    Pairing (frames): How long a direct burst waits for its relayed copy, in frame periods. Allowed: a whole number in [1, 256].
    Sample rate (Hz): Of the radio. With auto it is unknown, and nothing can be given in Hz or seconds. Allowed: a number in (0, 10000000000], or auto.
    Symbol rate (Hz): The same on all nodes, and at most half the sample rate; the node resamples. auto is sample_rate / samples_per_symbol. Allowed: a number in (0, 10000000000], or auto.
    Turnaround (s): Replaces turnaround, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Offset (Hz): How far above the radio's centre the node sends and listens. From 0.7 symbol rates, the radio's DC spike is outside the signal. Allowed: a number in [-5000000000, 5000000000].
    Crystal error (ppm): How fast the radio's crystal runs. The node moves its carrier back by this share of frequency, in both directions. Allowed: a number in [-200, 200].
    Frequency (Hz): What the radio is tuned to. Only ppm needs it. Allowed: a number in [0, 1000000000000], or auto.
    Whole PDUs: Each PDU arrives as one, with its metadata, or not at all. Otherwise each frame arrives as a PDU of its own. The same at both ends. Allowed: true or false.
    Algorithm: map is exact; approx-log-map corrects each maximum from a table; max-log is faster, and max-log-8bit the fastest. Allowed: one of map, approx-log-map, max-log, max-log-8bit.
    Iterations: Each runs both component decoders. auto is 4, and 20 for ldpc. Allowed: a whole number in [1, 100], or auto.
    L1 metric: centres takes each quadrant as one point, as in (13); exact sums over its four. Allowed: one of centres, exact.
    Cancel L1: Demaps L2 with L1 known, in the frames whose L1 is valid. Allowed: true or false.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. auto is 3, or 2.5 in the tuned system. Allowed: a number in (0, 10000], or auto.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    States: 8 or 16. auto follows the feedback polynomial, and is otherwise 8. Allowed: a whole number in [8, 16], or auto.
    Mode: cooperative: the relay forwards L2, and L1 needs the direct link. relay-both: it forwards L1 too, in a third slot. The same on all nodes. Allowed: one of cooperative, relay-both.
file_format: 1
