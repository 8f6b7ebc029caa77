# Made by `./run generate` from the C sources; edit those.
id: coop_daf_destination_node
label: DAF Destination Node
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
  - msdd-map
  hide: part
- id: window
  label: Window
  dtype: int
  default: '10'
  hide: ${ 'part' if str(combiner).lower() in ['msdd', 'msdd-map'] else 'all' }
- id: fec
  label: Error correction
  dtype: enum
  default: none
  options:
  - none
  - turbo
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
    ${ refresh(id, 'daf_destination_node') if refresh else '' }
  make: |-
    coop.daf_destination_node(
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
        combiner='${combiner}',
        window=${window},
        fec='${fec}',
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::node_block::make("daf_destination_node", {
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
        {"combiner", ${cpp.value(combiner)}},
        {"window", ${cpp.value(window)}},
        {"fec", ${cpp.value(fec)}},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Pairs direct and relayed bursts, and combines them by the SNRs and Dopplers that it measures. It decodes from either alone too.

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
    Combiner: As in the D-AF Destination, but from measured SNRs and Dopplers. Allowed: one of dml, cdd, sc, tvd, msdd, msdd-map.
    Window: Symbols that msdd decides together. Allowed: a whole number in [2, 12].
    Error correction: turbo codes each frame at rate 1/2: it needs less SNR, and takes twice as long. The relay does not decode it. The same on all nodes. Allowed: one of none, turbo.
file_format: 1
