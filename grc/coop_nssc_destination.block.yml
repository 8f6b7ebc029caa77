# Made by `./run generate` from the C sources; edit those.
id: coop_nssc_destination
label: NSSC Destination
category: '[Cooperative Relaying]/NSSC'
flags:
- python
- cpp
parameters:
- id: mapping
  label: Relay mapping
  dtype: enum
  default: nssc
  options:
  - nssc
  - spsc
  - conventional
  hide: none
- id: decoder
  label: Decoder
  dtype: enum
  default: lcsic
  options:
  - lcsic
  - near-ml
  - cmrc
  - ml
  - robust
  - map
  hide: none
- id: delta
  label: Delta
  dtype: raw
  default: '''auto'''
  hide: ${ 'none' if str(decoder).lower() in ['lcsic', 'cmrc'] else 'all' }
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: power_split
  label: Layer 1 share
  dtype: real
  default: '0.8'
  hide: none
- id: psk
  label: PSK order
  dtype: int
  default: '2'
  hide: part
- id: variance
  label: Gains SD, SR, RD
  dtype: real_vector
  default: '[1.0, 1.0, 1.0]'
  hide: ${ 'part' if str(decoder).lower() in ['robust', 'map'] else 'all' }
- id: csi_error
  label: Estimation errors
  dtype: real_vector
  default: '[0.0, 0.0, 0.0]'
  hide: ${ 'part' if str(decoder).lower() in ['robust', 'map'] else 'all' }
- id: antennas
  label: Transmit antennas
  dtype: int
  default: '1'
  hide: ${ 'part' if str(decoder).lower() in ['robust', 'map'] else 'all' }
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
- label: gain_sd
  domain: stream
  dtype: complex
- label: gain_sr
  domain: stream
  dtype: complex
- label: gain_rd
  domain: stream
  dtype: complex
outputs:
- label: l1
  domain: stream
  dtype: byte
  optional: true
- label: l2
  domain: stream
  dtype: byte
  optional: true
- label: l1_llr
  domain: stream
  dtype: float
  hide: ${ not str(soft).lower() in ['true'] }
  optional: true
- label: l2_llr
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
    ${ refresh(id, 'nssc_destination') if refresh else '' }
  make: |-
    coop.nssc_destination(
        mapping='${mapping}',
        decoder='${decoder}',
        delta=${delta},
        snr_db=${snr_db},
        power_split=${power_split},
        psk=${psk},
        variance=${variance},
        csi_error=${csi_error},
        antennas=${antennas},
        soft=${soft},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_delta(${delta})
  - set_snr_db(${snr_db})
  - set_power_split(${power_split})
  - set_variance(${variance})
  - set_csi_error(${csi_error})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("nssc_destination", {
        {"mapping", ${cpp.value(mapping)}},
        {"decoder", ${cpp.value(decoder)}},
        {"delta", ${cpp.value(delta)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"power_split", ${cpp.value(power_split)}},
        {"psk", ${cpp.value(psk)}},
        {"variance", ${cpp.value(variance)}},
        {"csi_error", ${cpp.value(csi_error)}},
        {"antennas", ${cpp.value(antennas)}},
        {"soft", ${cpp.value(soft)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("delta", ${cpp.value(delta)})
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("power_split", ${cpp.value(power_split)})
  - <% from gnuradio.coop.companion import cpp %>set("variance", ${cpp.value(variance)})
  - <% from gnuradio.coop.companion import cpp %>set("csi_error", ${cpp.value(csi_error)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Decodes both layers from the direct and the relayed copy of each codeword. It needs the gains of all three channels. A gain of 0 marks a copy that is missing.

  Inputs
    direct: From the source-destination channel.
    relay: From the relay-destination channel.
    gain_sd: The source-destination gain.
    gain_sr: The source-relay gain. Only its magnitude counts.
    gain_rd: The relay-destination gain.

  Outputs
    l1: The decisions on layer 1.
    l2: The decisions on layer 2.
    l1_llr: ln P(1)/P(0) under the decoder's own model.
    l2_llr: The same for layer 2.

  Parameters
    Relay mapping: conventional repeats the source's codeword; spsc exchanges the powers of the layers; nssc also inverts layer 1. Allowed: one of nssc, spsc, conventional.
    Decoder: lcsic combines linearly and cancels one layer; near-ml also tries each error of the relay; cmrc weights the relayed copy by its weaker hop; ml is exact; robust is near-ml that allows for estimation error, and map is ml that does. Allowed: one of lcsic, near-ml, cmrc, ml, robust, map.
    Delta: How far lcsic and cmrc trust the source-relay link. auto is 1 for cmrc, and otherwise 0.2. Allowed: a number in (0, 1], or auto. It can change while running.
    SNR (dB): 1/sigma^2, one node's power over the noise power. Allowed: a number in [-50, 200]. It can change while running.
    Layer 1 share: Layer 1's share of the source's power. 0.8 spaces the points evenly; at 0.5 two coincide. Allowed: a number in (0, 1). It can change while running.
    PSK order: 2 for BPSK layers, or 4 for QPSK. Allowed: a whole number in [2, 4].
    Gains SD, SR, RD: Mean power gains: source-destination, source-relay, relay-destination. Allowed: 3 numbers in [0, 1000000]. It can change while running.
    Estimation errors: The share of each gain's amplitude that its estimate misses, in the order SD, SR, RD. Allowed: 3 numbers in [0, 1]. It can change while running.
    Transmit antennas: At the source and at the relay. Two share the power, with the Alamouti code. Allowed: a whole number in [1, 2].
    Soft output: Adds log-likelihood ratios, ln P(1)/P(0). Allowed: true or false.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
