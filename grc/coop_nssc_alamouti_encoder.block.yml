# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_alamouti_encoder
label: NSSC Alamouti Encoder
category: '[Cooperative Relaying]/NSSC'
flags:
- python
- cpp
parameters:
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
- label: out1
  domain: stream
  dtype: complex
  optional: true
- label: out2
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
    ${ refresh(id, 'nssc_alamouti_encoder') if refresh else '' }
  make: |-
    coop.nssc_alamouti_encoder(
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("nssc_alamouti_encoder", {
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Spreads each pair of codewords a, b over two antennas, at half the power each. Give each antenna a Flat Channel that holds its gain over the pair, and join them with a Path Adder.

  Inputs
    in: From the NSSC Source or Relay.

  Outputs
    out1: Antenna 1: a, then -conj(b).
    out2: Antenna 2: b, then conj(a).

  Parameters
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
