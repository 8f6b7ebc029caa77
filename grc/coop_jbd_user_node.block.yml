# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_user_node
label: JBD User Node
category: '[Cooperative Relaying]/On the Air'
flags:
- python
- cpp
parameters:
- id: samples_per_symbol
  label: Samples per symbol
  dtype: int
  default: '2'
  hide: none
- id: frame_bytes
  label: Frame bytes
  dtype: real
  default: '240'
  hide: none
- id: amplitude
  label: Amplitude
  dtype: real
  default: '0.25'
  hide: none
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
  hide: none
- id: lead
  label: Lead (samples)
  dtype: real
  default: '32768'
  hide: none
- id: session
  label: Session
  dtype: raw
  default: '''auto'''
  hide: part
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
- id: lead_s
  label: Lead (s)
  dtype: raw
  default: '''auto'''
  hide: part
- id: tail
  label: Tail (samples)
  dtype: real
  default: '0'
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
- id: user
  label: User
  dtype: int
  default: '1'
  hide: none
- id: relays
  label: Relays
  dtype: int
  default: '2'
  hide: part
- id: max_latency
  label: Latency limit (samples)
  dtype: real
  default: '100000'
  hide: part
- id: tx_offset
  label: Transmit offset (samples)
  dtype: raw
  default: '''auto'''
  hide: part
- id: timing_error
  label: Timing error (symbols)
  dtype: real
  default: '0.0'
  hide: part
- id: carrier_error
  label: Carrier error
  dtype: real
  default: '0.0'
  hide: part
- id: max_latency_s
  label: Latency limit (s)
  dtype: raw
  default: '''auto'''
  hide: part
- id: tx_offset_s
  label: Transmit offset (s)
  dtype: raw
  default: '''auto'''
  hide: part
- id: code
  label: Code
  dtype: enum
  default: none
  options:
  - none
  - alamouti
  - real2
  - real4
  hide: part
- id: psk
  label: PSK order
  dtype: raw
  default: '''auto'''
  hide: part
- id: subcarriers
  label: Subcarriers
  dtype: real
  default: '64'
  hide: part
- id: prefix
  label: Cyclic prefix
  dtype: real
  default: '16'
  hide: part
- id: guard
  label: Guard carriers
  dtype: real
  default: '0'
  hide: part
- id: waveform
  label: Waveform
  dtype: enum
  default: auto
  options:
  - auto
  - differential
  - pilot
  hide: part
- id: estimator
  label: Estimator
  dtype: enum
  default: weighted
  options:
  - paper
  - weighted
  - none
  hide: part
- id: detector
  label: Detector
  dtype: enum
  default: frame
  options:
  - differential
  - frame
  hide: part
- id: drift
  label: Drift order
  dtype: int
  default: '3'
  hide: part
- id: robust
  label: Robust
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: ${ 'part' if str(estimator).lower() in ['weighted'] else 'all' }
inputs:
- label: rx
  domain: stream
  dtype: complex
- id: pdus_in
  label: pdus_in
  domain: message
  optional: true
outputs:
- label: tx
  domain: stream
  dtype: complex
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
    ${ refresh(id, 'jbd_user_node') if refresh else '' }
  make: |-
    coop.jbd_user_node(
        samples_per_symbol=${samples_per_symbol},
        frame_bytes=${frame_bytes},
        amplitude=${amplitude},
        timed=${timed},
        lead=${lead},
        session=${session},
        sample_rate=${sample_rate},
        symbol_rate=${symbol_rate},
        lead_s=${lead_s},
        tail=${tail},
        whole_pdus=${whole_pdus},
        offset_hz=${offset_hz},
        ppm=${ppm},
        frequency=${frequency},
        user=${user},
        relays=${relays},
        max_latency=${max_latency},
        tx_offset=${tx_offset},
        timing_error=${timing_error},
        carrier_error=${carrier_error},
        max_latency_s=${max_latency_s},
        tx_offset_s=${tx_offset_s},
        code='${code}',
        psk=${psk},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        waveform='${waveform}',
        estimator='${estimator}',
        detector='${detector}',
        drift=${drift},
        robust=${robust},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::node_block::make("jbd_user_node", {
        {"samples_per_symbol", ${cpp.value(samples_per_symbol)}},
        {"frame_bytes", ${cpp.value(frame_bytes)}},
        {"amplitude", ${cpp.value(amplitude)}},
        {"timed", ${cpp.value(timed)}},
        {"lead", ${cpp.value(lead)}},
        {"session", ${cpp.value(session)}},
        {"sample_rate", ${cpp.value(sample_rate)}},
        {"symbol_rate", ${cpp.value(symbol_rate)}},
        {"lead_s", ${cpp.value(lead_s)}},
        {"tail", ${cpp.value(tail)}},
        {"whole_pdus", ${cpp.value(whole_pdus)}},
        {"offset_hz", ${cpp.value(offset_hz)}},
        {"ppm", ${cpp.value(ppm)}},
        {"frequency", ${cpp.value(frequency)}},
        {"user", ${cpp.value(user)}},
        {"relays", ${cpp.value(relays)}},
        {"max_latency", ${cpp.value(max_latency)}},
        {"tx_offset", ${cpp.value(tx_offset)}},
        {"timing_error", ${cpp.value(timing_error)}},
        {"carrier_error", ${cpp.value(carrier_error)}},
        {"max_latency_s", ${cpp.value(max_latency_s)}},
        {"tx_offset_s", ${cpp.value(tx_offset_s)}},
        {"code", ${cpp.value(code)}},
        {"psk", ${cpp.value(psk)}},
        {"subcarriers", ${cpp.value(subcarriers)}},
        {"prefix", ${cpp.value(prefix)}},
        {"guard", ${cpp.value(guard)}},
        {"waveform", ${cpp.value(waveform)}},
        {"estimator", ${cpp.value(estimator)}},
        {"detector", ${cpp.value(detector)}},
        {"drift", ${cpp.value(drift)}},
        {"robust", ${cpp.value(robust)}},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("amplitude", ${cpp.value(amplitude)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  User 1 or 2. It follows the first relay's beacon, sends its PDUs at the same time as the other user, and finds that user's PDUs under its own echo.

  Inputs
    rx: From the radio.
    pdus_in: PDUs of bytes. One whose metadata has end = true ends the transfer.

  Outputs
    tx: To the radio.
    pdus_out: A PDU for each good frame, in order, with sequence, session, user_number, direct and relayed in its metadata. With whole_pdus, each PDU as it was sent, with those keys added.
    end: A dictionary at the end of a transfer, whose frames is how many were sent.
    symbols: A PDU of the other user's symbols of each round, once the echo is removed, for a Constellation Sink of type Complex Message. Its metadata names the sender.
    status: A dictionary of counts and of each link's SNR, once a period, for a Node Meter.

  Parameters
    Samples per symbol: A symbol is one chip, or one sample of an OFDM block. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Frame bytes: The data that a user sends in one round; a longer PDU is split. The same on all nodes. Allowed: a whole number in [16, 2000].
    Amplitude: The RMS of what is sent, as a share of full scale. Peaks are limited to full scale. Allowed: a number in [0, 1]. It can change while running.
    Timed bursts (UHD): Sends bursts whose tx_time comes from rx_time, for a USRP. Otherwise the output is one continuous stream, as Soapy needs. Allowed: true or false.
    Lead (samples): How long after a received sample its answer is due, so that the radio never runs dry. Allowed: a whole number in [0, 16777216].
    Session: Marks the frames of one transfer; auto draws it. Allowed: a whole number in [0, 65535], or auto.
    Sample rate (Hz): Of the radio. With auto it is unknown, and nothing can be given in Hz or seconds. Allowed: a number in (0, 10000000000], or auto.
    Symbol rate (Hz): The same on all nodes, and at most half the sample rate; the node resamples. auto is sample_rate / samples_per_symbol. Allowed: a number in (0, 10000000000], or auto.
    Lead (s): Replaces lead, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Tail (samples): Zeros sent after the end of the transfer. They push it out of the radio's queue, which most drivers drop when they close. Allowed: a whole number in [0, 67108864].
    Whole PDUs: Each PDU arrives as one, with its metadata, or not at all. Otherwise each frame arrives as a PDU of its own. The same at both ends. Allowed: true or false.
    Offset (Hz): How far above the radio's centre the node sends and listens. From 0.7 symbol rates, the radio's DC spike is outside the signal. Allowed: a number in [-5000000000, 5000000000].
    Crystal error (ppm): How fast the radio's crystal runs. The node moves its carrier back by this share of frequency, in both directions. Allowed: a number in [-200, 200].
    Frequency (Hz): What the radio is tuned to. Only ppm needs it. Allowed: a number in [0, 1000000000000], or auto.
    User: Which user this is, from 1. Allowed: a whole number in [1, 5].
    Relays: How many there are. The same on all nodes. Allowed: a whole number in [1, 4].
    Latency limit (samples): The most that any node's lead and radio together may take from receiving to transmitting. It sets how many rounds a relay holds a frame. It counts samples_per_symbol to a symbol, and is the same time on all nodes. With sample_rate, the default is at least 0.1 s. Allowed: a whole number in [0, 33554432].
    Transmit offset (samples): How late the radio transmits, beyond the lead. A number holds until the node hears itself. auto is 0 for timed bursts, and otherwise sends no data until then. Allowed: a number in [-16777216, 33554432], or auto.
    Timing error (symbols): Sends the data this late, to try what the scheme tolerates. Allowed: a number in [-32, 32].
    Carrier error: Sends and reads the data this high, in cycles per symbol, to try what the scheme tolerates. Allowed: a number in [-0.1, 0.1].
    Latency limit (s): Replaces max_latency, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Transmit offset (s): Replaces tx_offset, unless it is auto. Allowed: a number in [-1000, 1000], or auto.
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    PSK order: 2, 4 or 8. auto is 4, or 2 with a real code. Allowed: a whole number in [2, 8], or auto.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Waveform: differential is the paper's; pilot sends plain PSK after the reference. auto is differential, except for the coherent detector. Allowed: one of differential, pilot, or auto.
    Estimator: How the user's own echo is found. paper is (8), or (17) with a code; weighted is complex, and smoothed across subcarriers; none leaves the echo in. Allowed: one of paper, weighted, none.
    Detector: differential is (12), or (19) with a code; frame estimates the partner's channel from its own decisions. Allowed: one of differential, frame.
    Drift order: Degree of the polynomial in time with which the weighted estimator and the pilot waveform follow a channel. Each degree needs four more groups in the frame. Allowed: a whole number in [0, 3].
    Robust: Guards the weighted estimator against the chance fits of few blocks or few carriers. Allowed: true or false.
file_format: 1
