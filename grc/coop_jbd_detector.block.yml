# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_detector
label: JBD Detector
category: '[Cooperative Relaying]/JBD'
flags:
- python
- cpp
parameters:
- id: user
  label: User
  dtype: enum
  default: a
  options:
  - a
  - b
  option_labels:
  - 1 (a)
  - 2 (b)
  hide: none
- id: detector
  label: Detector
  dtype: enum
  default: frame
  options:
  - differential
  - frame
  - coherent
  hide: none
- id: code
  label: Code
  dtype: enum
  default: none
  options:
  - none
  - alamouti
  - real2
  - real4
  hide: none
- id: blocks
  label: Blocks
  dtype: raw
  default: '''auto'''
  hide: none
- id: psk
  label: PSK order
  dtype: raw
  default: '''auto'''
  hide: none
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
- id: null_dc
  label: Empty DC
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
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
- id: scramble
  label: Scramble
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: drift
  label: Drift order
  dtype: int
  default: '3'
  hide: part
- id: window
  label: Window
  dtype: real
  default: '16'
  hide: ${ 'part' if str(detector).lower() in ['frame'] else 'all' }
- id: symbols
  label: Symbol output
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: in
  domain: stream
  dtype: complex
- label: partner
  domain: stream
  dtype: complex
  hide: ${ not str(detector).lower() in ['coherent'] }
outputs:
- label: bits
  domain: stream
  dtype: byte
  optional: ${ str(symbols).lower() in ['true'] }
- label: symbols
  domain: stream
  dtype: complex
  hide: ${ not str(symbols).lower() in ['true'] }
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
    ${ refresh(id, 'jbd_detector') if refresh else '' }
  make: |-
    coop.jbd_detector(
        user='${user}',
        detector='${detector}',
        code='${code}',
        blocks=${blocks},
        psk=${psk},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        null_dc=${null_dc},
        waveform='${waveform}',
        scramble=${scramble},
        drift=${drift},
        window=${window},
        symbols=${symbols},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks: []
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("jbd_detector", {
        {"user", ${cpp.value(user)}},
        {"detector", ${cpp.value(detector)}},
        {"code", ${cpp.value(code)}},
        {"blocks", ${cpp.value(blocks)}},
        {"psk", ${cpp.value(psk)}},
        {"subcarriers", ${cpp.value(subcarriers)}},
        {"prefix", ${cpp.value(prefix)}},
        {"guard", ${cpp.value(guard)}},
        {"null_dc", ${cpp.value(null_dc)}},
        {"waveform", ${cpp.value(waveform)}},
        {"scramble", ${cpp.value(scramble)}},
        {"drift", ${cpp.value(drift)}},
        {"window", ${cpp.value(window)}},
        {"symbols", ${cpp.value(symbols)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Decides the partner's bits from the carriers that a JBD Estimator leaves.

  Inputs
    in: Each block's carriers.
    partner: The partner's true gains, from a JBD Genie.

  Outputs
    bits: The partner's bits.
    symbols: The partner's symbols before slicing and descrambling.

  Parameters
    User: Where this block stands: a is user 1, and b user 2. Allowed: one of a, b.
    Detector: differential is (12), or (19) with a code; frame estimates the partner's channel from its own decisions; coherent is told it, and needs users with the pilot waveform. Allowed: one of differential, frame, coherent.
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    Blocks: M, the OFDM blocks of a frame. The first, or a code's first group, is the reference. auto is 15, or 200 with a code. Allowed: a whole number in [2, 10000], or auto.
    PSK order: 2, 4 or 8. auto is 4, or 2 with a real code. Allowed: a whole number in [2, 8], or auto.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Empty DC: Leaves the subcarrier at 0 Hz empty. Allowed: true or false.
    Waveform: differential is the paper's; pilot sends plain PSK after the reference. auto is differential, except for the coherent detector. Allowed: one of differential, pilot, or auto.
    Scramble: Flips the bits and the reference by a sequence of each user's own, so that equal or constant data do no harm. Allowed: true or false.
    Drift order: Degree of the polynomial in time with which the weighted estimator and the pilot waveform follow a channel. Each degree needs four more groups in the frame. Allowed: a whole number in [0, 3].
    Window: Time constant, in groups, of the frame detector's memory of the partner's channel. Allowed: a whole number in [2, 10000].
    Symbol output: Adds an output with the symbols before slicing. Allowed: true or false.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
