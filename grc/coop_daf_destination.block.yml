# Made by `./run generate` from the C sources; edit those.
id: coop_daf_destination
label: DAF Destination (Combiner)
category: '[Cooperative Relaying]/D-AF'
flags:
- python
- cpp
parameters:
- id: combiner
  label: Combiner
  dtype: enum
  default: dml
  options:
  - dml
  - cdd
  - sc
  - tvd
  - ml
  - msdd
  - msdd-map
  hide: none
- id: window
  label: Window
  dtype: int
  default: '10'
  hide: ${ 'none' if str(combiner).lower() in ['msdd', 'msdd-map'] else 'all' }
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: doppler
  label: Dopplers SD, SR, RD
  dtype: real_vector
  default: '[0.02, 0.02, 0.001]'
  hide: none
- id: relays
  label: Relays
  dtype: int
  default: '1'
  hide: none
- id: variance
  label: Gains SD, SR, RD
  dtype: real_vector
  default: '[1.0, 1.0, 1.0]'
  hide: part
- id: phi
  label: Source share
  dtype: raw
  default: '''auto'''
  hide: part
- id: fading
  label: Fading
  dtype: enum
  default: jakes
  options:
  - jakes
  - ar1
  hide: part
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: part
- id: soft
  label: Soft output
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: direct
  domain: stream
  dtype: complex
- label: relay
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: gain
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
  hide: ${ not str(combiner).lower() in ['ml'] }
outputs:
- label: bits
  domain: stream
  dtype: byte
  optional: ${ str(soft).lower() in ['true'] }
- label: llr
  domain: stream
  dtype: float
  hide: ${ not str(soft).lower() in ['true'] }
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
    ${ refresh(id, 'daf_destination') if refresh else '' }
  make: |-
    coop.daf_destination(
        combiner='${combiner}',
        window=${window},
        snr_db=${snr_db},
        doppler=${doppler},
        relays=${relays},
        variance=${variance},
        phi=${phi},
        fading='${fading}',
        frame_bits=${frame_bits},
        soft=${soft},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_snr_db(${snr_db})
  - set_doppler(${doppler})
  - set_variance(${variance})
  - set_phi(${phi})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("daf_destination", {
        {"combiner", ${cpp.value(combiner)}},
        {"window", ${cpp.value(window)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"doppler", ${cpp.value(doppler)}},
        {"relays", ${cpp.value(relays)}},
        {"variance", ${cpp.value(variance)}},
        {"phi", ${cpp.value(phi)}},
        {"fading", ${cpp.value(fading)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"soft", ${cpp.value(soft)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("doppler", ${cpp.value(doppler)})
  - <% from gnuradio.coop.companion import cpp %>set("variance", ${cpp.value(variance)})
  - <% from gnuradio.coop.companion import cpp %>set("phi", ${cpp.value(phi)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Combines the direct and the relayed copies of each frame without knowing the channel gains. Give it the SNR, path gains and Dopplers that the channels have.

  Inputs
    direct: From the source-destination channel.
    relay: From each relay-destination channel.
    gain: The gain output of each relay-destination channel.

  Outputs
    bits: The decisions.
    llr: ln P(1)/P(0) under the combiner's own model.

  Parameters
    Combiner: dml weights each branch by its SNR and Doppler; cdd assumes slow fading; sc takes the strongest branch; tvd is the time-varying combiner; ml is told the relay-destination gains; msdd decides a window of symbols at once, and msdd-map sums over its patterns for each bit. Allowed: one of dml, cdd, sc, tvd, ml, msdd, msdd-map.
    Window: Samples that msdd looks at together; 2 is dml. Allowed: a whole number in [2, 12].
    SNR (dB): P/N0, the total transmit power over the noise power. Allowed: a number in [-50, 200]. It can change while running.
    Dopplers SD, SR, RD: Largest Doppler shifts in cycles per symbol, in the same order. Allowed: 3 numbers in [0, 0.35]. It can change while running.
    Relays: Relays with the same statistics, each in a time slot of its own. Allowed: a whole number in [1, 8].
    Gains SD, SR, RD: Mean power gains: source-destination, source-relay, relay-destination. Allowed: 3 numbers in [1e-06, 1000000]. It can change while running.
    Source share: The source's share of the total power; the relays split the rest. auto is 0.64 with one relay and 0.5 with more. Allowed: a number in (0, 1), or auto. It can change while running.
    Fading: The model of the channels, to which msdd is matched. Allowed: one of jakes, ar1.
    Frame bits: Bits per frame. A frame has one symbol more: the reference that starts it. Allowed: a whole number in [1, 1000000].
    Soft output: Adds log-likelihood ratios, ln P(1)/P(0). Allowed: true or false.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
