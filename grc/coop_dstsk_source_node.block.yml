# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_source_node
label: DSTSK Source Node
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
  dtype: int
  default: '52'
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
- id: users
  label: Users
  dtype: int
  default: '2'
  hide: part
- id: chips
  label: Chips
  dtype: int
  default: '63'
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
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
  hide: part
- id: matrices
  label: Matrices
  dtype: enum
  default: paper
  options:
  - paper
  - determinant
  - bound
  - auto
  hide: part
- id: matrix_file
  label: Matrix file
  dtype: string
  default: ''''''
  hide: part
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
    ${ refresh(id, 'dstsk_source_node') if refresh else '' }
  make: |-
    coop.dstsk_source_node(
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
        users=${users},
        chips=${chips},
        max_latency=${max_latency},
        tx_offset=${tx_offset},
        timing_error=${timing_error},
        carrier_error=${carrier_error},
        max_latency_s=${max_latency_s},
        tx_offset_s=${tx_offset_s},
        psk=${psk},
        matrices='${matrices}',
        matrix_file=${matrix_file},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::node_block::make("dstsk_source_node", {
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
        {"users", ${cpp.value(users)}},
        {"chips", ${cpp.value(chips)}},
        {"max_latency", ${cpp.value(max_latency)}},
        {"tx_offset", ${cpp.value(tx_offset)}},
        {"timing_error", ${cpp.value(timing_error)}},
        {"carrier_error", ${cpp.value(carrier_error)}},
        {"max_latency_s", ${cpp.value(max_latency_s)}},
        {"tx_offset_s", ${cpp.value(tx_offset_s)}},
        {"psk", ${cpp.value(psk)}},
        {"matrices", ${cpp.value(matrices)}},
        {"matrix_file", ${cpp.value(matrix_file)}},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("amplitude", ${cpp.value(amplitude)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  One user. It follows the destination's beacon, and sends PDUs as spread DPSK in every round in which an array listens.

  Inputs
    rx: From the radio.
    pdus_in: PDUs of bytes. One whose metadata has end = true ends the transfer.

  Outputs
    tx: To the radio.
    status: A dictionary of counts and of each link's SNR, once a period, for a Node Meter.

  Parameters
    Samples per symbol: A symbol is one chip, or one sample of an OFDM block. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Frame bytes: The data that a user sends in one round; a longer PDU is split. The same on all nodes. Allowed: a whole number in [16, 900].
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
    Users: How many there are. The same on all nodes. Allowed: a whole number in [1, 5].
    Chips: The length of the Gold codes: 31, 63 or 127. With 1 nothing is spread, and the senders take turns. The same on all nodes. Allowed: a whole number in [1, 127].
    Latency limit (samples): The most that any node's lead and radio together may take from receiving to transmitting. It sets how many rounds a relay holds a frame. It counts samples_per_symbol to a symbol, and is the same time on all nodes. With sample_rate, the default is at least 0.1 s. Allowed: a whole number in [0, 33554432].
    Transmit offset (samples): How late the radio transmits, beyond the lead. A number holds until the node hears itself. auto is 0 for timed bursts, and otherwise sends no data until then. Allowed: a number in [-16777216, 33554432], or auto.
    Timing error (symbols): Sends the data this late, to try what the scheme tolerates. Allowed: a number in [-32, 32].
    Carrier error: Sends and reads the data this high, in cycles per symbol, to try what the scheme tolerates. Allowed: a number in [-0.1, 0.1].
    Latency limit (s): Replaces max_latency, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Transmit offset (s): Replaces tx_offset, unless it is auto. Allowed: a number in [-1000, 1000], or auto.
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. auto is bound from 16 frame_bits on, and paper below. Allowed: one of paper, determinant, bound, auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
file_format: 1
