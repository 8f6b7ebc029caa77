# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_mapper
label: HM16QAM Mapper (or 4QAM)
category: '[Cooperative Relaying]/TTCHM'
flags:
- python
- cpp
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: hm-16qam
  options:
  - hm-16qam
  - 4qam
  hide: none
- id: ratio
  label: HM ratio
  dtype: raw
  default: '3.0'
  hide: none
- id: labels
  label: L2 labels
  dtype: enum
  default: shifted
  options:
  - shifted
  - mirrored
  hide: none
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: l1
  domain: stream
  dtype: byte
- label: l2
  domain: stream
  dtype: byte
  hide: ${ not str(modulation).lower() in ['hm-16qam'] }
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
    ${ refresh(id, 'ttchm_mapper') if refresh else '' }
  make: |-
    coop.ttchm_mapper(
        modulation='${modulation}',
        ratio=${ratio},
        labels='${labels}',
        log_name='${id}',
        length_tags=${length_tags},
    )
  callbacks:
  - set_ratio(${ratio})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("ttchm_mapper", {
        {"modulation", ${cpp.value(modulation)}},
        {"ratio", ${cpp.value(ratio)}},
        {"labels", ${cpp.value(labels)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("ratio", ${cpp.value(ratio)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Hierarchical 16QAM or plain 4QAM, of unit mean energy. Each layer gives two bits per symbol, I first, and a 1 of L1 is the positive side.

  Inputs
    l1: The base layer, which picks the quadrant.
    l2: The second layer, which picks the point within it.

  Outputs
    out: The symbols.

  Parameters
    Modulation: hm-16qam carries two layers, and 4qam one. Allowed: one of hm-16qam, 4qam.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. auto is 3, or 2.5 in the tuned system. Allowed: a number in (0, 10000], or auto. It can change while running.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
