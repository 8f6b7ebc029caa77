# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_alamouti_combiner
label: NSSC Alamouti Combiner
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
- label: gain1
  domain: stream
  dtype: complex
- label: gain2
  domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
  optional: true
- label: gain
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
    ${ refresh(id, 'nssc_alamouti_combiner') if refresh else '' }
  make: |-
    coop.nssc_alamouti_combiner(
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("nssc_alamouti_combiner", {
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Undoes the Alamouti code. Its outputs are those of one Flat Channel with the same noise power, ready for the NSSC Relay or Destination.

  Inputs
    in: The sum of both paths.
    gain1: The gain from antenna 1.
    gain2: The gain from antenna 2.

  Outputs
    out: Each codeword times the gain, plus noise.
    gain: Real: the root mean square of the two gains.

  Parameters
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
