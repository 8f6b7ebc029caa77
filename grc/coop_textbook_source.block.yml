# Made by `./run generate` from the C sources; edit those.
id: coop_textbook_source
label: PSK/QAM Source
category: '[Cooperative Relaying]/Textbook Relaying'
flags:
- python
- cpp
parameters:
- id: protocol
  label: Protocol
  dtype: enum
  default: af
  options:
  - direct
  - af
  - af-fixed
  - df
  - selective-df
  - cmrc
  - incremental
  - hybrid
  hide: none
- id: modulation
  label: Modulation
  dtype: enum
  default: bpsk
  options:
  - bpsk
  - qpsk
  - 8psk
  - 16qam
  - 64qam
  hide: none
- id: phi
  label: Source share
  dtype: real
  default: '0.5'
  hide: ${ 'none' if str(protocol).lower() in ['af', 'af-fixed', 'df', 'selective-df', 'cmrc', 'incremental', 'hybrid'] else 'all' }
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
    ${ refresh(id, 'textbook_source') if refresh else '' }
  make: |-
    coop.textbook_source(
        protocol='${protocol}',
        modulation='${modulation}',
        phi=${phi},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("textbook_source", {
        {"protocol", ${cpp.value(protocol)}},
        {"modulation", ${cpp.value(modulation)}},
        {"phi", ${cpp.value(phi)}},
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
  Maps bits to Gray-coded BPSK, QPSK, 8-PSK, 16-QAM or 64-QAM, with the source's share of the energy. Send the output through one Flat Channel to each receiver.

  Inputs
    bits: One bit per byte.

  Outputs
    out: One sample per symbol.

  Parameters
    Protocol: direct has no relay. af amplifies and forwards with a gain that follows the fading, and af-fixed with a constant one. df decodes and forwards, right or wrong; selective-df forwards only correct blocks; cmrc is df with less trust in a weak first hop. incremental is af when the direct link alone is in outage. hybrid forwards correct blocks, and amplifies the others. Allowed: one of direct, af, af-fixed, df, selective-df, cmrc, incremental, hybrid.
    Modulation: Gray-coded PSK or square QAM. Allowed: one of bpsk, qpsk, 8psk, 16qam, 64qam.
    Source share: The source's share of a symbol's energy; the relays have the rest. direct has it all. Allowed: a number in (0, 1). It can change while running.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
