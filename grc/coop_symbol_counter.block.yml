# Made by `./run generate` from the C sources; edit those.
id: coop_symbol_counter
label: Symbol Error Counter (SER)
category: '[Cooperative Relaying]/Measurement'
flags:
- python
- cpp
parameters:
- id: symbol_bits
  label: Bits per symbol
  dtype: int
  default: '2'
  hide: none
- id: frame_symbols
  label: Frame symbols
  dtype: real
  default: '500'
  hide: none
- id: stride
  label: Bit stride
  dtype: real
  default: '1'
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
- label: ser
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
    ${ refresh(id, 'symbol_counter') if refresh else '' }
  make: |-
    coop.symbol_counter(
        symbol_bits=${symbol_bits},
        frame_symbols=${frame_symbols},
        stride=${stride},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("symbol_counter", {
        {"symbol_bits", ${cpp.value(symbol_bits)}},
        {"frame_symbols", ${cpp.value(frame_symbols)}},
        {"stride", ${cpp.value(stride)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Compares two bit streams, and gives one item per frame. A symbol is wrong when any of its bits is.

  Inputs
    sent: The bits that were sent.
    received: The decisions.

  Outputs
    ser: The symbol error rate since the start.
    errors: Symbol errors in this frame.

  Parameters
    Bits per symbol: Bits that share a symbol. Allowed: a whole number in [1, 16].
    Frame symbols: Symbols compared for each output item. Allowed: a whole number in [1, 8388608].
    Bit stride: How far apart a symbol's bits lie: this many symbols give their first bits, then their second. Allowed: a whole number in [1, 8388608].
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
