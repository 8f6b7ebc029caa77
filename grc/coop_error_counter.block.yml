# Made by `./run generate` from the C sources; edit those.
id: coop_error_counter
label: Error Counter (BER)
category: '[Cooperative Relaying]/Measurement'
flags:
- python
- cpp
parameters:
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: none
- id: memory
  label: Memory (frames)
  dtype: real
  default: '0'
  hide: none
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: sent
  domain: stream
  dtype: byte
- label: received
  domain: stream
  dtype: byte
outputs:
- label: ber
  domain: stream
  dtype: float
  optional: true
- label: errors
  domain: stream
  dtype: int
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
    ${ refresh(id, 'error_counter') if refresh else '' }
  make: |-
    coop.error_counter(
        frame_bits=${frame_bits},
        memory=${memory},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_memory(${memory})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("error_counter", {
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"memory", ${cpp.value(memory)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("memory", ${cpp.value(memory)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Compares two bit streams, and gives one item per frame. It waits for the later stream, so the sent bits can come straight from their source.

  Inputs
    sent: The bits that were sent.
    received: The decisions.

  Outputs
    ber: The running bit error rate.
    errors: Bit errors in this frame.

  Parameters
    Frame bits: Bits compared for each output item. Allowed: a whole number in [1, 16777216].
    Memory (frames): The rate forgets with this time constant. 0 counts everything since the start. Allowed: a whole number in [0, 1000000000]. It can change while running.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
