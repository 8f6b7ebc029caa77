# Made by `./run generate` from the C sources; edit those.
id: coop_daf_source
label: DAF Source (Differential BPSK)
category: '[Cooperative Relaying]/D-AF'
flags:
- python
- cpp
parameters:
- id: relays
  label: Relays
  dtype: int
  default: '1'
  hide: none
- id: phi
  label: Source share
  dtype: raw
  default: '''auto'''
  hide: none
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: none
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
    ${ refresh(id, 'daf_source') if refresh else '' }
  make: |-
    coop.daf_source(
        relays=${relays},
        phi=${phi},
        frame_bits=${frame_bits},
        log_name='${id}',
        length_tags=${length_tags},
    )
  callbacks:
  - set_phi(${phi})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("daf_source", {
        {"relays", ${cpp.value(relays)}},
        {"phi", ${cpp.value(phi)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("phi", ${cpp.value(phi)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Differential BPSK at the source's share of a total power of 1. A bit of 1 flips the sign. Send the output through one Flat Channel to the D-AF Destination, and through another to each D-AF Relay.

  Inputs
    bits: The data, in frames.

  Outputs
    out: Per frame, a reference symbol and then one per bit.

  Parameters
    Relays: Relays with the same statistics, each in a time slot of its own. Allowed: a whole number in [1, 8].
    Source share: The source's share of the total power; the relays split the rest. auto is 0.64 with one relay and 0.5 with more. Allowed: a number in (0, 1), or auto. It can change while running.
    Frame bits: Bits per frame. A frame has one symbol more: the reference that starts it. Allowed: a whole number in [1, 1000000].
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
