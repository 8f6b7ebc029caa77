# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_estimator
label: JBD Estimator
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
- id: estimator
  label: Estimator
  dtype: enum
  default: weighted
  options:
  - paper
  - weighted
  - none
  - genie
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
- id: rounds
  label: Rounds
  dtype: int
  default: '2'
  hide: ${ 'part' if str(estimator).lower() in ['weighted'] else 'all' }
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
- label: own
  domain: stream
  dtype: byte
- label: echo
  domain: stream
  dtype: complex
  hide: ${ not str(estimator).lower() in ['genie'] }
outputs:
- label: after
  domain: stream
  dtype: complex
  optional: true
- label: estimate
  domain: stream
  dtype: complex
  optional: true
- label: before
  domain: stream
  dtype: complex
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
    ${ refresh(id, 'jbd_estimator') if refresh else '' }
  make: |-
    coop.jbd_estimator(
        user='${user}',
        estimator='${estimator}',
        code='${code}',
        blocks=${blocks},
        psk=${psk},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        null_dc=${null_dc},
        waveform='${waveform}',
        scramble=${scramble},
        rounds=${rounds},
        drift=${drift},
        robust=${robust},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("jbd_estimator", {
        {"user", ${cpp.value(user)}},
        {"estimator", ${cpp.value(estimator)}},
        {"code", ${cpp.value(code)}},
        {"blocks", ${cpp.value(blocks)}},
        {"psk", ${cpp.value(psk)}},
        {"subcarriers", ${cpp.value(subcarriers)}},
        {"prefix", ${cpp.value(prefix)}},
        {"guard", ${cpp.value(guard)}},
        {"null_dc", ${cpp.value(null_dc)}},
        {"waveform", ${cpp.value(waveform)}},
        {"scramble", ${cpp.value(scramble)}},
        {"rounds", ${cpp.value(rounds)}},
        {"drift", ${cpp.value(drift)}},
        {"robust", ${cpp.value(robust)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Demodulates a frame, estimates the gain mu of this user's own echo on each carrier, and subtracts the echo. Outputs hold the carriers in use, by rising frequency.

  Inputs
    in: The sum of all relays' signals at this user.
    own: The bits that this user sent.
    echo: The true mu, from a JBD Genie.

  Outputs
    after: Each block's carriers without the echo.
    estimate: mu, averaged over the frame: one row of carriers, or one per relay of a code.
    before: Each block's carriers as they arrived.

  Parameters
    User: Where this block stands: a is user 1, and b user 2. Allowed: one of a, b.
    Estimator: How the user's own echo is found. paper is (8), or (17) with a code; weighted is complex, and smoothed across subcarriers; none leaves the echo in; genie is told it. Allowed: one of paper, weighted, none, genie.
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    Blocks: M, the OFDM blocks of a frame. The first, or a code's first group, is the reference. auto is 15, or 200 with a code. Allowed: a whole number in [2, 10000], or auto.
    PSK order: 2, 4 or 8. auto is 4, or 2 with a real code. Allowed: a whole number in [2, 8], or auto.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Empty DC: Leaves the subcarrier at 0 Hz empty. Allowed: true or false.
    Waveform: differential is the paper's; pilot sends plain PSK after the reference. auto is differential, except for the coherent detector. Allowed: one of differential, pilot, or auto.
    Scramble: Flips the bits and the reference by a sequence of each user's own, so that equal or constant data do no harm. Allowed: true or false.
    Rounds: Decision-directed rounds of the weighted estimator. Allowed: a whole number in [0, 16].
    Drift order: Degree of the polynomial in time with which the weighted estimator and the pilot waveform follow a channel. Each degree needs four more groups in the frame. Allowed: a whole number in [0, 3].
    Robust: Guards the weighted estimator against the chance fits of few blocks or few carriers. Allowed: true or false.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
