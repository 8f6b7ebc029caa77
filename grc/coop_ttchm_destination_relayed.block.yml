# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_destination_relayed
label: TTCHM Destination (Relayed)
category: '[Cooperative Relaying]/TTCHM'
flags:
- python
- cpp
parameters:
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '5.0'
  hide: none
- id: combine
  label: Combine
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: none
- id: algorithm
  label: Algorithm
  dtype: enum
  default: map
  options:
  - map
  - approx-log-map
  - max-log
  - max-log-8bit
  hide: none
- id: iterations
  label: Iterations
  dtype: raw
  default: '''auto'''
  hide: none
- id: extrinsic_scale
  label: Extrinsic scale
  dtype: real
  default: '0.8'
  hide: ${ 'none' if str(algorithm).lower() in ['max-log', 'max-log-8bit'] else 'all' }
- id: early_stop
  label: Early stop
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: frame_bits
  label: Frame bits
  dtype: raw
  default: '''auto'''
  hide: part
- id: states
  label: States
  dtype: raw
  default: '''auto'''
  hide: part
- id: feedback
  label: Feedback (octal)
  dtype: raw
  default: '''auto'''
  hide: part
- id: feedforward
  label: Feedforward (octal)
  dtype: raw
  default: '''auto'''
  hide: part
- id: mapping
  label: Mapping
  dtype: enum
  default: natural
  options:
  - natural
  - gray
  hide: part
- id: interleaver
  label: Interleaver
  dtype: enum
  default: random
  options:
  - auto
  - random
  - odd-even
  - s-random
  - contention-free
  hide: part
- id: interleaver_seed
  label: Interleaver seed
  dtype: int
  default: '1'
  hide: part
- id: terminate
  label: Terminate
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: crc
  label: CRC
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
- label: in
  domain: stream
  dtype: complex
- label: gain
  domain: stream
  dtype: complex
- label: llr
  domain: stream
  dtype: float
  hide: ${ not str(combine).lower() in ['true'] }
outputs:
- label: bits
  domain: stream
  dtype: byte
  optional: true
- label: valid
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
    ${ refresh(id, 'ttchm_destination_relayed') if refresh else '' }
  make: |-
    coop.ttchm_destination_relayed(
        snr_db=${snr_db},
        combine=${combine},
        algorithm='${algorithm}',
        iterations=${iterations},
        extrinsic_scale=${extrinsic_scale},
        early_stop=${early_stop},
        frame_bits=${frame_bits},
        states=${states},
        feedback=${feedback},
        feedforward=${feedforward},
        mapping='${mapping}',
        interleaver='${interleaver}',
        interleaver_seed=${interleaver_seed},
        terminate=${terminate},
        crc=${crc},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_snr_db(${snr_db})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("ttchm_destination_relayed", {
        {"snr_db", ${cpp.value(snr_db)}},
        {"combine", ${cpp.value(combine)}},
        {"algorithm", ${cpp.value(algorithm)}},
        {"iterations", ${cpp.value(iterations)}},
        {"extrinsic_scale", ${cpp.value(extrinsic_scale)}},
        {"early_stop", ${cpp.value(early_stop)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"states", ${cpp.value(states)}},
        {"feedback", ${cpp.value(feedback)}},
        {"feedforward", ${cpp.value(feedforward)}},
        {"mapping", ${cpp.value(mapping)}},
        {"interleaver", ${cpp.value(interleaver)}},
        {"interleaver_seed", ${cpp.value(interleaver_seed)}},
        {"terminate", ${cpp.value(terminate)}},
        {"crc", ${cpp.value(crc)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  The second time slot: decodes the layer that the relay forwards. With Combine and a CRC, it notices a silent relay and decodes from the direct link alone.

  Inputs
    in: From the relay-destination channel.
    gain: The gain output of that channel; 0 erases a symbol.
    llr: The same layer's LLRs from the direct link.

  Outputs
    bits: The forwarded layer.
    valid: One per frame: 1 if the CRC matches or, without a CRC, if every LLR is beyond 12.

  Parameters
    SNR (dB): 1/N0, as in the Flat Channel. The gain input carries the rest. Allowed: a number in [-50, 200]. It can change while running.
    Combine: Adds the LLRs of the direct link to those of the relay's frame. Allowed: true or false.
    Algorithm: map is exact; approx-log-map corrects each maximum from a table; max-log is faster, and max-log-8bit the fastest. Allowed: one of map, approx-log-map, max-log, max-log-8bit.
    Iterations: Each runs both component decoders. auto is 4, and 20 for ldpc. Allowed: a whole number in [1, 100], or auto.
    Extrinsic scale: What max-log multiplies extrinsic LLRs by, rounded to a multiple of 1/32. Allowed: a number in [0.25, 1].
    Early stop: Stops iterating once every LLR of the frame is beyond 12. Allowed: true or false.
    Frame bits: Data bits per frame and layer. A frame has one symbol for each, and for each bit of the CRC and of the tails. auto is 12000, and 902 for ldpc. Allowed: a whole number in [64, 1000000], or auto.
    States: 8 or 16. auto follows the feedback polynomial, and is otherwise 8. Allowed: a whole number in [8, 16], or auto.
    Feedback (octal): H0, as octal digits: 13, not 0o13. Its lowest bit is the coefficient of D^0. auto is 13 for 8 states and 23 for 16. Allowed: a whole number in [11, 37], or auto.
    Feedforward (octal): H1, as octal digits. auto is 6 for 8 states and 16 for 16 with natural mapping, and 15 or 35 with Gray: the same two codes either way. Allowed: a whole number in [1, 37], or auto.
    Mapping: Q carries the data bit. I carries the parity bit (gray), or the sum of both (natural). Allowed: one of natural, gray.
    Interleaver: odd-even keeps even positions even. s-random also parts neighbours. contention-free is an s-random one that decodes faster, from 1024 bits up. auto is that from 1024 bits up, and random below. Allowed: one of random, odd-even, s-random, contention-free, or auto.
    Interleaver seed: Which interleaver of its kind. It is part of the code, so both ends need the same. Allowed: a whole number in [0, 2^64).
    Terminate: Ends both encoders in state 0, with 6 more symbols for 8 states and 8 for 16. Allowed: true or false.
    CRC: Adds a CRC-32 to each frame. A relay then stays silent when it fails. Allowed: true or false.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
