# Made by `./run generate` from the C sources; edit those.
id: coop_textbook_relay
label: Relay (Amplify/Decode and Forward)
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
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: relays
  label: Relays
  dtype: int
  default: '1'
  hide: ${ 'none' if str(protocol).lower() in ['af', 'af-fixed', 'df', 'selective-df', 'cmrc', 'incremental', 'hybrid'] else 'all' }
- id: selection
  label: Relay selection
  dtype: enum
  default: all
  options:
  - all
  - best
  hide: ${ 'none' if str(protocol).lower() in ['af', 'af-fixed', 'df', 'selective-df', 'cmrc', 'incremental', 'hybrid'] else 'all' }
- id: phi
  label: Source share
  dtype: real
  default: '0.5'
  hide: ${ 'part' if str(protocol).lower() in ['af', 'af-fixed', 'df', 'selective-df', 'cmrc', 'incremental', 'hybrid'] else 'all' }
- id: variance
  label: Gains SD, SR, RD
  dtype: real_vector
  default: '[1.0, 1.0, 1.0]'
  hide: part
- id: block_length
  label: Block length
  dtype: real
  default: '1'
  hide: part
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
- label: sent
  domain: stream
  dtype: byte
  hide: ${ not str(protocol).lower() in ['selective-df', 'hybrid'] }
outputs:
- label: out
  domain: stream
  dtype: complex
  optional: true
- label: gain_sr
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
    ${ refresh(id, 'textbook_relay') if refresh else '' }
  make: |-
    coop.textbook_relay(
        protocol='${protocol}',
        modulation='${modulation}',
        snr_db=${snr_db},
        relays=${relays},
        selection='${selection}',
        phi=${phi},
        variance=${variance},
        block_length=${block_length},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("textbook_relay", {
        {"protocol", ${cpp.value(protocol)}},
        {"modulation", ${cpp.value(modulation)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"relays", ${cpp.value(relays)}},
        {"selection", ${cpp.value(selection)}},
        {"phi", ${cpp.value(phi)}},
        {"variance", ${cpp.value(variance)}},
        {"block_length", ${cpp.value(block_length)}},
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
  An amplify-and-forward (AF) or decode-and-forward (DF) relay that knows its channel. With best or incremental it sends all the time, and the destination disregards what would not have been sent.

  Inputs
    in: From the source-relay channel.
    gain: That channel's gain output.
    sent: The source's bits, which stand in for a perfect checksum.

  Outputs
    out: To the relay-destination channel.
    gain_sr: For the destination: the gain; 0 where the relay is silent, and 1e9 where a hybrid one has decoded.

  Parameters
    Protocol: direct has no relay. af amplifies and forwards with a gain that follows the fading, and af-fixed with a constant one. df decodes and forwards, right or wrong; selective-df forwards only correct blocks; cmrc is df with less trust in a weak first hop. incremental is af when the direct link alone is in outage. hybrid forwards correct blocks, and amplifies the others. Allowed: one of direct, af, af-fixed, df, selective-df, cmrc, incremental, hybrid.
    Modulation: Gray-coded PSK or square QAM. Allowed: one of bpsk, qpsk, 8psk, 16qam, 64qam.
    SNR (dB): Es/N0, with the energy of all nodes for a symbol. Allowed: a number in [-50, 200]. It can change while running.
    Relays: Relays with the same statistics. Allowed: a whole number in [1, 8].
    Relay selection: all gives each relay a time slot and a part of the relays' energy. best gives one slot and all that energy to the relay with the best path. Allowed: one of all, best.
    Source share: The source's share of a symbol's energy; the relays have the rest. direct has it all. Allowed: a number in (0, 1). It can change while running.
    Gains SD, SR, RD: Mean power gains: source-destination, source-relay, relay-destination. Allowed: 3 numbers in [1e-06, 1000000]. It can change while running.
    Block length: Symbols that share their fading, and that a selective-df or hybrid relay checks together. Allowed: a whole number in [1, 100000].
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
