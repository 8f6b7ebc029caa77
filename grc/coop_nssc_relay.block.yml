# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_relay
label: NSSC Relay (Decode and Forward)
category: '[Cooperative Relaying]/NSSC'
flags:
- python
- cpp
parameters:
- id: mapping
  label: Relay mapping
  dtype: enum
  default: nssc
  options:
  - nssc
  - spsc
  - conventional
  hide: none
- id: power_split
  label: Layer 1 share
  dtype: real
  default: '0.8'
  hide: none
- id: psk
  label: PSK order
  dtype: int
  default: '2'
  hide: none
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
- label: gain
  domain: stream
  dtype: complex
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
    ${ refresh(id, 'nssc_relay') if refresh else '' }
  make: |-
    coop.nssc_relay(
        mapping='${mapping}',
        power_split=${power_split},
        psk=${psk},
        log_name='${id}',
        length_tags=${length_tags},
    )
  callbacks:
  - set_power_split(${power_split})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("nssc_relay", {
        {"mapping", ${cpp.value(mapping)}},
        {"power_split", ${cpp.value(power_split)}},
        {"psk", ${cpp.value(psk)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("power_split", ${cpp.value(power_split)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Decides the nearest codeword and, right or wrong, sends its layers on with the relay's mapping at mean power 1. Turn on the gain output of the Flat Channel before it.

  Inputs
    in: From the source-relay channel.
    gain: That channel's gain, or an estimate of it.

  Outputs
    out: To the relay-destination channel.

  Parameters
    Relay mapping: conventional repeats the source's codeword; spsc exchanges the powers of the layers; nssc also inverts layer 1. Allowed: one of nssc, spsc, conventional.
    Layer 1 share: Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide. Allowed: a number in (0, 1). It can change while running.
    PSK order: 2 for BPSK layers, or 4 for QPSK. Allowed: a whole number in [2, 4].
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
