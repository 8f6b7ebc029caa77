# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_relay_node
label: NSSC Relay Node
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
- id: amplitude
  label: Amplitude
  dtype: real
  default: '0.25'
  hide: none
- id: lead
  label: Lead (samples)
  dtype: real
  default: '0'
  hide: none
- id: turnaround
  label: Turnaround (samples)
  dtype: real
  default: '4608'
  hide: none
- id: sample_rate
  label: Sample rate (Hz)
  dtype: raw
  default: '''auto'''
  hide: part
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
- id: lead_s
  label: Lead (s)
  dtype: raw
  default: '''auto'''
  hide: part
- id: timed
  label: Timed bursts (UHD)
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: tx_offset
  label: Transmit offset (samples)
  dtype: raw
  default: '''auto'''
  hide: part
- id: tx_offset_s
  label: Transmit offset (s)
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
- id: mapping
  label: Relay mapping
  dtype: enum
  default: nssc
  options:
  - nssc
  - spsc
  - conventional
  hide: part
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
- label: tx
  domain: stream
  dtype: complex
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
    ${ refresh(id, 'nssc_relay_node') if refresh else '' }
  make: |-
    coop.nssc_relay_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        amplitude=${amplitude},
        lead=${lead},
        turnaround=${turnaround},
        sample_rate=${sample_rate},
        symbol_rate=${symbol_rate},
        turnaround_s=${turnaround_s},
        lead_s=${lead_s},
        timed=${timed},
        tx_offset=${tx_offset},
        tx_offset_s=${tx_offset_s},
        offset_hz=${offset_hz},
        ppm=${ppm},
        frequency=${frequency},
        mapping='${mapping}',
        power_split=${power_split},
        psk=${psk},
        fec='${fec}',
    )
  callbacks:
  - set_amplitude(${amplitude})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/node_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::node_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::node_block::make("nssc_relay_node", {
        {"frame_bytes", ${cpp.value(frame_bytes)}},
        {"samples_per_symbol", ${cpp.value(samples_per_symbol)}},
        {"amplitude", ${cpp.value(amplitude)}},
        {"lead", ${cpp.value(lead)}},
        {"turnaround", ${cpp.value(turnaround)}},
        {"sample_rate", ${cpp.value(sample_rate)}},
        {"symbol_rate", ${cpp.value(symbol_rate)}},
        {"turnaround_s", ${cpp.value(turnaround_s)}},
        {"lead_s", ${cpp.value(lead_s)}},
        {"timed", ${cpp.value(timed)}},
        {"tx_offset", ${cpp.value(tx_offset)}},
        {"tx_offset_s", ${cpp.value(tx_offset_s)}},
        {"offset_hz", ${cpp.value(offset_hz)}},
        {"ppm", ${cpp.value(ppm)}},
        {"frequency", ${cpp.value(frequency)}},
        {"mapping", ${cpp.value(mapping)}},
        {"power_split", ${cpp.value(power_split)}},
        {"psk", ${cpp.value(psk)}},
        {"fec", ${cpp.value(fec)}},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("amplitude", ${cpp.value(amplitude)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Decides each of the source's codewords and, right or wrong, sends it on with the relay's mapping. Its header tells the destination the SNR of the first hop.

  Inputs
    rx: From the radio.

  Outputs
    tx: To the radio.
    symbols: A PDU of each burst's payload over the channel's gain, or if it is differential its phase steps, for a Constellation Sink of type Complex Message. Its metadata names the sender.
    status: A dictionary of counts and of each link's SNR, once a period, for a Node Meter.

  Parameters
    Frame bytes: The data in a frame; a longer PDU is split, and a shorter one padded on the air. The same on all nodes. Allowed: a whole number in [16, 8000].
    Samples per symbol: The signal is 1.35 symbol rates wide. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Amplitude: The RMS of a burst, as a share of full scale. Peaks are limited to full scale, which distorts from about 0.45. Allowed: a number in [0, 1]. It can change while running.
    Lead (samples): Zeros sent before the first received sample is answered, so that the radio never runs dry. The node allows for them in its timing. Allowed: a whole number in [0, 16777216].
    Turnaround (samples): The most by which the relay's radio may transmit late, beyond its lead. The source leaves room for it after each frame. It counts samples_per_symbol to a symbol, and is the same time on all nodes. With sample_rate, the default is at least 1 ms. Allowed: a whole number in [0, 4194304].
    Sample rate (Hz): Of the radio. With auto it is unknown, and nothing can be given in Hz or seconds. Allowed: a number in (0, 10000000000], or auto.
    Symbol rate (Hz): The same on all nodes, and at most half the sample rate; the node resamples. auto is sample_rate / samples_per_symbol. Allowed: a number in (0, 10000000000], or auto.
    Turnaround (s): Replaces turnaround, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Lead (s): Replaces lead, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Timed bursts (UHD): Sends bursts whose tx_time comes from rx_time, for a USRP. Otherwise the output is one continuous stream, as Soapy needs. Allowed: true or false.
    Transmit offset (samples): How late the radio transmits, beyond the lead. A number holds until the relay hears itself. auto leaves it to the turnaround. Allowed: a number in [-16777216, 33554432], or auto.
    Transmit offset (s): Replaces tx_offset, unless it is auto. Allowed: a number in [-1000, 1000], or auto.
    Offset (Hz): How far above the radio's centre the node sends and listens. From 0.7 symbol rates, the radio's DC spike is outside the signal. Allowed: a number in [-5000000000, 5000000000].
    Crystal error (ppm): How fast the radio's crystal runs. The node moves its carrier back by this share of frequency, in both directions. Allowed: a number in [-200, 200].
    Frequency (Hz): What the radio is tuned to. Only ppm needs it. Allowed: a number in [0, 1000000000000], or auto.
    Relay mapping: conventional repeats the source's codeword; spsc exchanges the powers of the layers; nssc also inverts layer 1. Allowed: one of nssc, spsc, conventional.
    Layer 1 share: Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide. Allowed: a number in (0, 1).
    PSK order: 2 for BPSK layers, or 4 for QPSK. Allowed: a whole number in [2, 4].
    Error correction: turbo codes each frame at rate 1/2: it needs less SNR, and takes twice as long. The relay does not decode it. The same on all nodes. Allowed: one of none, turbo.
file_format: 1
