# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_relay
label: JBD Relay (Two Way Amplify)
category: '[Cooperative Relaying]/JBD'
flags:
- python
- cpp
parameters:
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
- id: relay
  label: Relay number
  dtype: int
  default: '1'
  hide: ${ 'none' if str(code).lower() in ['alamouti', 'real2', 'real4'] else 'all' }
- id: blocks
  label: Blocks
  dtype: raw
  default: '''auto'''
  hide: none
- id: gain
  label: Relay gain
  dtype: enum
  default: fixed
  options:
  - fixed
  - average
  - frame
  - subcarrier
  hide: none
- id: relay_power
  label: Relay power
  dtype: real
  default: '1.0'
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
- id: power
  label: User power
  dtype: real
  default: '1.0'
  hide: part
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: part
- id: csi
  label: Gain output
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
outputs:
- label: out
  domain: stream
  dtype: complex
  optional: ${ str(csi).lower() in ['true'] }
- label: gain
  domain: stream
  dtype: float
  hide: ${ not str(csi).lower() in ['true'] }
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
    ${ refresh(id, 'jbd_relay') if refresh else '' }
  make: |-
    coop.jbd_relay(
        code='${code}',
        relay=${relay},
        blocks=${blocks},
        gain='${gain}',
        relay_power=${relay_power},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        null_dc=${null_dc},
        power=${power},
        snr_db=${snr_db},
        csi=${csi},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_relay_power(${relay_power})
  - set_power(${power})
  - set_snr_db(${snr_db})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("jbd_relay", {
        {"code", ${cpp.value(code)}},
        {"relay", ${cpp.value(relay)}},
        {"blocks", ${cpp.value(blocks)}},
        {"gain", ${cpp.value(gain)}},
        {"relay_power", ${cpp.value(relay_power)}},
        {"subcarriers", ${cpp.value(subcarriers)}},
        {"prefix", ${cpp.value(prefix)}},
        {"guard", ${cpp.value(guard)}},
        {"null_dc", ${cpp.value(null_dc)}},
        {"power", ${cpp.value(power)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"csi", ${cpp.value(csi)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("relay_power", ${cpp.value(relay_power)})
  - <% from gnuradio.coop.companion import cpp %>set("power", ${cpp.value(power)})
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Amplifies the sum of both users, and gives each block a new prefix. Without a code it conjugates each block and reverses it in time. With one, it sends its own column of the code.

  Inputs
    in: The sum of both users' signals at this relay.

  Outputs
    out: The frame to send to both users.
    gain: Per frame, the amplitude gain of each carrier.

  Parameters
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    Relay number: Which of a code's relays this is, from 1. Without a code all do the same. Allowed: a whole number in [1, 8].
    Blocks: M, the OFDM blocks of a frame. The first, or a code's first group, is the reference. auto is 15, or 200 with a code. Allowed: a whole number in [2, 10000], or auto.
    Relay gain: G is 1 when fixed. Otherwise it is 1 over the received power: its average over all fading, or as measured over the frame, or on each subcarrier of the frame. Allowed: one of fixed, average, frame, subcarrier.
    Relay power: P_r: each relay multiplies its samples by the root of P_r G. Allowed: a number in [1e-06, 1000000]. It can change while running.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Empty DC: Leaves the subcarrier at 0 Hz empty. Allowed: true or false.
    User power: Each user's power on a subcarrier in use. Allowed: a number in [1e-06, 1000000]. It can change while running.
    SNR (dB): 1 over the noise power, for the average gain only. Allowed: a number in [-50, 200]. It can change while running.
    Gain output: Adds an output for the JBD Genie. Allowed: true or false.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
