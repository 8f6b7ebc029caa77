# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_user
label: JBD User (OFDM)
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
  hide: none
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
- id: power
  label: User power
  dtype: real
  default: '1.0'
  hide: part
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: bits
  domain: stream
  dtype: byte
outputs:
- label: out
  domain: stream
  dtype: complex
templates:
  imports: |-
    <%
    try:
        from gnuradio.coop.companion import refresh
    except ImportError:
        refresh = None
    %>\
    from gnuradio import coop
    ${ refresh(id, 'jbd_user') if refresh else '' }
  make: |-
    coop.jbd_user(
        user='${user}',
        code='${code}',
        blocks=${blocks},
        psk=${psk},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        null_dc=${null_dc},
        waveform='${waveform}',
        scramble=${scramble},
        power=${power},
        log_name='${id}',
        length_tags=${length_tags},
    )
  callbacks:
  - set_power(${power})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("jbd_user", {
        {"user", ${cpp.value(user)}},
        {"code", ${cpp.value(code)}},
        {"blocks", ${cpp.value(blocks)}},
        {"psk", ${cpp.value(psk)}},
        {"subcarriers", ${cpp.value(subcarriers)}},
        {"prefix", ${cpp.value(prefix)}},
        {"guard", ${cpp.value(guard)}},
        {"null_dc", ${cpp.value(null_dc)}},
        {"waveform", ${cpp.value(waveform)}},
        {"scramble", ${cpp.value(scramble)}},
        {"power", ${cpp.value(power)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("power", ${cpp.value(power)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Differential PSK, or a differential space-time code, on each OFDM subcarrier. Users 1 (a) and 2 (b) send at once. Give the same bits to this user's own JBD Receiver. Give each Multipath Channel the frame length blocks x (subcarriers + prefix): 1200 by default, and 16000 with a code. The two directions of a link share their path and delay, and only one of the paths into a node adds noise.

  Inputs
    bits: The data, in frames.

  Outputs
    out: The frame's OFDM blocks, each after its prefix.

  Parameters
    User: Where this block stands: a is user 1, and b user 2. Allowed: one of a, b.
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    Blocks: M, the OFDM blocks of a frame. The first, or a code's first group, is the reference. auto is 15, or 200 with a code. Allowed: a whole number in [2, 10000], or auto.
    PSK order: 2, 4 or 8. auto is 4, or 2 with a real code. Allowed: a whole number in [2, 8], or auto.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Empty DC: Leaves the subcarrier at 0 Hz empty. Allowed: true or false.
    Waveform: differential is the paper's; pilot sends plain PSK after the reference. auto is differential, except for the coherent detector. Allowed: one of differential, pilot, or auto.
    Scramble: Flips the bits and the reference by a sequence of each user's own, so that equal or constant data do no harm. Allowed: true or false.
    User power: Each user's power on a subcarrier in use. Allowed: a number in [1e-06, 1000000]. It can change while running.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
