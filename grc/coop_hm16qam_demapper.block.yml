# Made by `./run generate` from the C sources; edit those.
id: coop_hm16qam_demapper
label: HM-16QAM Demapper
category: '[Cooperative Relaying]/TTCHM'
flags:
- python
- cpp
parameters:
- id: layer
  label: Layer
  dtype: enum
  default: l1
  options:
  - l1
  - l2
  - l2-given-l1
  - 4qam
  hide: none
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '5.0'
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
- id: l1_metric
  label: L1 metric
  dtype: enum
  default: centres
  options:
  - centres
  - exact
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
- label: gain
  domain: stream
  dtype: complex
- label: l1
  domain: stream
  dtype: byte
  hide: ${ not str(layer).lower() in ['l2-given-l1'] }
outputs:
- label: llr
  domain: stream
  dtype: float
  optional: true
- label: bits
  domain: stream
  dtype: byte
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
    ${ refresh(id, 'ttchm_demapper') if refresh else '' }
  make: |-
    coop.ttchm_demapper(
        layer='${layer}',
        snr_db=${snr_db},
        ratio=${ratio},
        labels='${labels}',
        l1_metric='${l1_metric}',
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_snr_db(${snr_db})
  - set_ratio(${ratio})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("ttchm_demapper", {
        {"layer", ${cpp.value(layer)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"ratio", ${cpp.value(ratio)}},
        {"labels", ${cpp.value(labels)}},
        {"l1_metric", ${cpp.value(l1_metric)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("ratio", ${cpp.value(ratio)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  The block HM16QAM Demapper (or 4QAM), starting from layer=l1.
  The LLRs of one layer, from the received symbols and their channel gains. Turn on the Flat Channel's gain output, and give this block the same SNR.

  Inputs
    in: From a channel.
    gain: The gain output of that channel; 0 erases a symbol.
    l1: The coded bits of L1.

  Outputs
    llr: ln P(1)/P(0), two per symbol, within +-10000.
    bits: Their signs, for a link without a code.

  Parameters
    Layer: l1 picks the quadrant; l2 sums over L1, as in (17); l2-given-l1 is told L1; 4qam is for a plain 4QAM signal. Allowed: one of l1, l2, l2-given-l1, 4qam.
    SNR (dB): 1/N0, as in the Flat Channel. The gain input carries the rest. Allowed: a number in [-50, 200]. It can change while running.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. auto is 3, or 2.5 in the tuned system. Allowed: a number in (0, 10000], or auto. It can change while running.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    L1 metric: centres takes each quadrant as one point, as in (13); exact sums over its four. Allowed: one of centres, exact.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
