# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_source_node
label: TTCHM Source Node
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
- id: clock
  label: Clock
  dtype: enum
  default: bursts
  options:
  - bursts
  - continuous
  - receiver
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
  hide: part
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
- id: tail
  label: Tail (samples)
  dtype: real
  default: '0'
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
  hide: ${ not str(clock).lower() in ['receiver'] }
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
    ${ refresh(id, 'ttchm_source_node') if refresh else '' }
  make: |-
    coop.ttchm_source_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        amplitude=${amplitude},
        clock='${clock}',
        lead=${lead},
        turnaround=${turnaround},
        session=${session},
        sample_rate=${sample_rate},
        symbol_rate=${symbol_rate},
        turnaround_s=${turnaround_s},
        lead_s=${lead_s},
        tail=${tail},
        offset_hz=${offset_hz},
        ppm=${ppm},
        frequency=${frequency},
        whole_pdus=${whole_pdus},
        ratio=${ratio},
        labels='${labels}',
        states=${states},
        mode='${mode}',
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::node_block::make("ttchm_source_node", {
        {"frame_bytes", ${cpp.value(frame_bytes)}},
        {"samples_per_symbol", ${cpp.value(samples_per_symbol)}},
        {"amplitude", ${cpp.value(amplitude)}},
        {"clock", ${cpp.value(clock)}},
        {"lead", ${cpp.value(lead)}},
        {"turnaround", ${cpp.value(turnaround)}},
        {"session", ${cpp.value(session)}},
        {"sample_rate", ${cpp.value(sample_rate)}},
        {"symbol_rate", ${cpp.value(symbol_rate)}},
        {"turnaround_s", ${cpp.value(turnaround_s)}},
        {"lead_s", ${cpp.value(lead_s)}},
        {"tail", ${cpp.value(tail)}},
        {"offset_hz", ${cpp.value(offset_hz)}},
        {"ppm", ${cpp.value(ppm)}},
        {"frequency", ${cpp.value(frequency)}},
        {"whole_pdus", ${cpp.value(whole_pdus)}},
        {"ratio", ${cpp.value(ratio)}},
        {"labels", ${cpp.value(labels)}},
        {"states", ${cpp.value(states)}},
        {"mode", ${cpp.value(mode)}},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("amplitude", ${cpp.value(amplitude)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Sends each PDU as a burst of two turbo-coded layers on hierarchical 16QAM with pilots, and leaves a slot after it for the TTCHM Relay Node.

  Inputs
    rx: From the radio, as a clock only.
    pdus_in: PDUs of bytes. One whose metadata has end = true ends the transfer.

  Outputs
    tx: To the radio.
    status: A dictionary of counts and of each link's SNR, once a period, for a Node Meter.

  Parameters
    Frame bytes: The data in a frame; a longer PDU is split, and a shorter one padded on the air. The same on all nodes. Allowed: a whole number in [16, 8000].
    Samples per symbol: The signal is 1.35 symbol rates wide. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Amplitude: The RMS of a burst, as a share of full scale. Peaks are limited to full scale, which distorts from about 0.45. Allowed: a number in [0, 1]. It can change while running.
    Clock: bursts pauses the stream when there is nothing to send. continuous sends zeros then. receiver does too, one sample for each on its input. Allowed: one of bursts, continuous, receiver.
    Lead (samples): Zeros sent before the first received sample is answered, so that the radio never runs dry. The node allows for them in its timing. Allowed: a whole number in [0, 16777216].
    Turnaround (samples): The most by which the relay's radio may transmit late, beyond its lead. The source leaves room for it after each frame. It counts samples_per_symbol to a symbol, and is the same time on all nodes. With sample_rate, the default is at least 1 ms. Allowed: a whole number in [0, 4194304].
    Session: Marks the frames of one transfer. auto draws one, so that a restarted source is not taken for a repeat. Allowed: a whole number in [0, 65535], or auto.
    Sample rate (Hz): Of the radio. With auto it is unknown, and nothing can be given in Hz or seconds. Allowed: a number in (0, 10000000000], or auto.
    Symbol rate (Hz): The same on all nodes, and at most half the sample rate; the node resamples. auto is sample_rate / samples_per_symbol. Allowed: a number in (0, 10000000000], or auto.
    Turnaround (s): Replaces turnaround, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Lead (s): Replaces lead, unless it is auto. Allowed: a number in [0, 1000], or auto.
    Tail (samples): Zeros sent after the end of the transfer. They push it out of the radio's queue, which most drivers drop when they close. Allowed: a whole number in [0, 67108864].
    Offset (Hz): How far above the radio's centre the node sends and listens. From 0.7 symbol rates, the radio's DC spike is outside the signal. Allowed: a number in [-5000000000, 5000000000].
    Crystal error (ppm): How fast the radio's crystal runs. The node moves its carrier back by this share of frequency, in both directions. Allowed: a number in [-200, 200].
    Frequency (Hz): What the radio is tuned to. Only ppm needs it. Allowed: a number in [0, 1000000000000], or auto.
    Whole PDUs: Each PDU arrives as one, with its metadata, or not at all. Otherwise each frame arrives as a PDU of its own. The same at both ends. Allowed: true or false.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. auto is 3, or 2.5 in the tuned system. Allowed: a number in (0, 10000], or auto.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    States: 8 or 16. auto follows the feedback polynomial, and is otherwise 8. Allowed: a whole number in [8, 16], or auto.
    Mode: cooperative: the relay forwards L2, and L1 needs the direct link. relay-both: it forwards L1 too, in a third slot. The same on all nodes. Allowed: one of cooperative, relay-both.
file_format: 1
