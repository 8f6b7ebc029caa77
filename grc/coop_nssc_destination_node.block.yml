# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_destination_node
label: NSSC Destination Node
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
- id: mapping
  label: Relay mapping
  dtype: enum
  default: nssc
  options:
  - nssc
  - spsc
  - conventional
  hide: part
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
  - map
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
    ${ refresh(id, 'nssc_destination_node') if refresh else '' }
  make: |-
    coop.nssc_destination_node(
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
        mapping='${mapping}',
        decoder='${decoder}',
        delta=${delta},
        power_split=${power_split},
        psk=${psk},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::node_block::make("nssc_destination_node", {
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
        {"mapping", ${cpp.value(mapping)}},
        {"decoder", ${cpp.value(decoder)}},
        {"delta", ${cpp.value(delta)}},
        {"power_split", ${cpp.value(power_split)}},
        {"psk", ${cpp.value(psk)}},
        {"fec", ${cpp.value(fec)}},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Pairs direct and relayed bursts, and decodes both layers with the gains that their pilots give. It decodes from either alone too.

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
    Relay mapping: conventional repeats the source's codeword; spsc exchanges the powers of the layers; nssc also inverts layer 1. Allowed: one of nssc, spsc, conventional.
    Decoder: lcsic combines linearly and cancels one layer; near-ml also tries each error of the relay; cmrc weights the relayed copy by its weaker hop; ml is exact; robust is near-ml that allows for estimation error, and map is ml that does. Allowed: one of lcsic, near-ml, cmrc, ml, robust, map.
    Delta: How far lcsic and cmrc trust the source-relay link. auto is 1 for cmrc, and otherwise 0.2. Allowed: a number in (0, 1], or auto.
    Layer 1 share: Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide. Allowed: a number in (0, 1).
    PSK order: 2 for BPSK layers, or 4 for QPSK. Allowed: a whole number in [2, 4].
    Error correction: turbo codes each frame at rate 1/2: it needs less SNR, and takes twice as long. The relay does not decode it. The same on all nodes. Allowed: one of none, turbo.
file_format: 1
