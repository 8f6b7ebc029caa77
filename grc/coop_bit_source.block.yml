# Made by `./run generate` from the C sources; edit those.
id: coop_bit_source
label: Random Bits
category: '[Cooperative Relaying]/Measurement'
flags:
- python
- cpp
parameters:
- id: seed
  label: Seed
  dtype: int
  default: '1'
  hide: part
- id: stream
  label: Stream
  dtype: raw
  default: '''auto'''
  hide: part
inputs: []
outputs:
- label: bits
  domain: stream
  dtype: byte
templates:
  imports: |-
    <%
    try:
        from gnuradio.coop.companion import refresh
    except ImportError:
        refresh = None
    %>\
    from gnuradio import coop
    ${ refresh(id, 'bit_source') if refresh else '' }
  make: |-
    coop.bit_source(
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
        log_name='${id}',
    )
  callbacks: []
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("bit_source", {
        {"seed", ${cpp.value(seed)}},
        {"stream", ${cpp.value(stream)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Independent, equally likely bits that never repeat. Give each source a stream of its own.

  Outputs
    bits: One bit per byte.

  Parameters
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. auto derives it from the block's ID.
file_format: 1
