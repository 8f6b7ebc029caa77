# Made by `./run generate` from the C sources; edit those.
id: coop_adder
label: Path Adder
category: '[Cooperative Relaying]/Channels'
flags:
- python
- cpp
parameters:
- id: paths
  label: Paths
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
  multiplicity: ${ paths }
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
    ${ refresh(id, 'adder') if refresh else '' }
  make: |-
    coop.adder(
        paths=${paths},
        log_name='${id}',
        length_tags=${length_tags},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("adder", {
        {"paths", ${cpp.value(paths)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Adds the signals that meet at one antenna. Let only one of their channels add noise.

  Inputs
    in: From each channel.

  Outputs
    out: The sum.

  Parameters
    Paths: Signals to add. Allowed: a whole number in [2, 32].
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
