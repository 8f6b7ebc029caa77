# Made by `./run generate` from the C sources; edit those.
id: coop_daf_relay
label: DAF Relay (Amplify and Forward)
category: '[Cooperative Relaying]/D-AF'
flags:
- python
- cpp
parameters:
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: relays
  label: Relays
  dtype: int
  default: '1'
  hide: none
- id: phi
  label: Source share
  dtype: raw
  default: '''auto'''
  hide: none
- id: variance
  label: Gains SD, SR, RD
  dtype: real_vector
  default: '[1.0, 1.0, 1.0]'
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
    ${ refresh(id, 'daf_relay') if refresh else '' }
  make: |-
    coop.daf_relay(
        snr_db=${snr_db},
        relays=${relays},
        phi=${phi},
        variance=${variance},
        log_name='${id}',
        length_tags=${length_tags},
    )
  callbacks:
  - set_snr_db(${snr_db})
  - set_phi(${phi})
  - set_variance(${variance})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("daf_relay", {
        {"snr_db", ${cpp.value(snr_db)}},
        {"relays", ${cpp.value(relays)}},
        {"phi", ${cpp.value(phi)}},
        {"variance", ${cpp.value(variance)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("phi", ${cpp.value(phi)})
  - <% from gnuradio.coop.companion import cpp %>set("variance", ${cpp.value(variance)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Amplifies what it hears by a fixed gain, so that on average it sends its share of the power. Send the output through a Flat Channel to the D-AF Destination.

  Inputs
    in: From the source-relay channel.

  Outputs
    out: To the relay-destination channel.

  Parameters
    SNR (dB): P/N0, the total transmit power over the noise power. Allowed: a number in [-50, 200]. It can change while running.
    Relays: Relays with the same statistics, each in a time slot of its own. Allowed: a whole number in [1, 8].
    Source share: The source's share of the total power; the relays split the rest. auto is 0.64 with one relay and 0.5 with more. Allowed: a number in (0, 1), or auto. It can change while running.
    Gains SD, SR, RD: Mean power gains: source-destination, source-relay, relay-destination. Allowed: 3 numbers in [1e-06, 1000000]. It can change while running.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
