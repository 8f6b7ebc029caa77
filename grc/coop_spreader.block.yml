# Made by `./run generate` from the C sources; edit those.
id: coop_spreader
label: DSCDMA Spreader
category: '[Cooperative Relaying]/Modem'
flags:
- python
- cpp
parameters:
- id: code
  label: Code number
  dtype: int
  default: '0'
  hide: none
- id: codes
  label: Codes
  dtype: enum
  default: random
  options:
  - random
  - gold
  - walsh
  hide: none
- id: chips
  label: Chips
  dtype: raw
  default: '''auto'''
  hide: none
- id: candidates
  label: Candidates
  dtype: real
  default: '4096'
  hide: ${ 'none' if str(codes).lower() in ['random'] else 'all' }
- id: code_seed
  label: Code seed
  dtype: int
  default: '1'
  hide: ${ 'none' if str(codes).lower() in ['random'] else 'all' }
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: symbols
  domain: stream
  dtype: complex
outputs:
- label: chips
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
    ${ refresh(id, 'spreader') if refresh else '' }
  make: |-
    coop.spreader(
        code=${code},
        codes='${codes}',
        chips=${chips},
        candidates=${candidates},
        code_seed=${code_seed},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("spreader", {
        {"code", ${cpp.value(code)}},
        {"codes", ${cpp.value(codes)}},
        {"chips", ${cpp.value(chips)}},
        {"candidates", ${cpp.value(candidates)}},
        {"code_seed", ${cpp.value(code_seed)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Multiplies each symbol by a code of unit energy, so each chip has 1/chips of the symbol's power.

  Inputs
    symbols: One sample per symbol.

  Outputs
    chips: One sample per chip.

  Parameters
    Code number: Which code of the family; give each transmitter its own. Allowed: a whole number in [0, 31].
    Codes: The family of spreading codes. In step, walsh codes are orthogonal, and gold codes correlate by -1/chips. Allowed: one of random, gold, walsh.
    Chips: Chips per symbol: a power of 2 for walsh, and 31, 63, 127, 511, 1023 or 2047 for gold. auto is 256, or 127 for gold. Allowed: a whole number in [1, 4096], or auto.
    Candidates: Each random code is the one of this many draws that correlates least with the codes before it. 1 selects nothing. Allowed: a whole number in [1, 65536].
    Code seed: Draws the random codes. Both ends need the same. Allowed: a whole number in [0, 2^64).
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
