# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_genie
label: JBD Genie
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
- id: relays
  label: Relays
  dtype: int
  default: '2'
  hide: none
- id: delay_a
  label: Delays of A
  dtype: int_vector
  default: '[5, 3]'
  hide: none
- id: delay_b
  label: Delays of B
  dtype: int_vector
  default: '[14, 9]'
  hide: none
- id: profile
  label: Tap profile
  dtype: real_vector
  default: '[1.0, 0.8, 0.6]'
  hide: part
- id: blocks
  label: Blocks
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
- label: own
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: partner
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: down
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: gain
  domain: stream
  dtype: float
  multiplicity: ${ relays }
outputs:
- label: echo
  domain: stream
  dtype: complex
  optional: true
- label: partner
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
    ${ refresh(id, 'jbd_genie') if refresh else '' }
  make: |-
    coop.jbd_genie(
        user='${user}',
        code='${code}',
        relays=${relays},
        delay_a=${delay_a},
        delay_b=${delay_b},
        profile=${profile},
        blocks=${blocks},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        null_dc=${null_dc},
        power=${power},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("jbd_genie", {
        {"user", ${cpp.value(user)}},
        {"code", ${cpp.value(code)}},
        {"relays", ${cpp.value(relays)}},
        {"delay_a", ${cpp.value(delay_a)}},
        {"delay_b", ${cpp.value(delay_b)}},
        {"profile", ${cpp.value(profile)}},
        {"blocks", ${cpp.value(blocks)}},
        {"subcarriers", ${cpp.value(subcarriers)}},
        {"prefix", ${cpp.value(prefix)}},
        {"guard", ${cpp.value(guard)}},
        {"null_dc", ${cpp.value(null_dc)}},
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
  Works out the true gains of both users at this user, for the genie estimator and the coherent detector. Of the tap profile it uses only the length.

  Inputs
    own: The taps from this user to each relay.
    partner: The taps from the partner to each relay.
    down: The taps from each relay to this user.
    gain: The gain output of each relay.

  Outputs
    echo: mu, for a JBD Estimator.
    partner: nu, for a JBD Detector.

  Parameters
    User: Where this block stands: a is user 1, and b user 2. Allowed: one of a, b.
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    Relays: Relays that send at once. Allowed: a whole number in [1, 8].
    Delays of A: Samples between user A and each relay. A short list repeats. Allowed: 1 to 8 whole numbers in [0, 4096].
    Delays of B: The same for user B. Allowed: 1 to 8 whole numbers in [0, 4096].
    Tap profile: Relative RMS amplitudes of each link's taps, whose total power is 1. Allowed: 1 to 32 numbers in [0, 1000000].
    Blocks: M, the OFDM blocks of a frame. The first, or a code's first group, is the reference. auto is 15, or 200 with a code. Allowed: a whole number in [2, 10000], or auto.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Empty DC: Leaves the subcarrier at 0 Hz empty. Allowed: true or false.
    User power: Each user's power on a subcarrier in use. Allowed: a number in [1e-06, 1000000]. It can change while running.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
