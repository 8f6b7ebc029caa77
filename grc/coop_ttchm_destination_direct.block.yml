# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_destination_direct
label: TTCHM Destination (Direct)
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
- id: cancel
  label: Cancel L1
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
  hide: part
- id: iterations
  label: Iterations
  dtype: raw
  default: '''auto'''
  hide: part
- id: extrinsic_scale
  label: Extrinsic scale
  dtype: real
  default: '0.8'
  hide: ${ 'part' if str(algorithm).lower() in ['max-log', 'max-log-8bit'] else 'all' }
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
outputs:
- label: l1
  domain: stream
  dtype: byte
  optional: true
- label: l2_llr
  domain: stream
  dtype: float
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
    ${ refresh(id, 'ttchm_destination_direct') if refresh else '' }
  make: |-
    coop.ttchm_destination_direct(
        snr_db=${snr_db},
        ratio=${ratio},
        labels='${labels}',
        l1_metric='${l1_metric}',
        cancel=${cancel},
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
  - set_ratio(${ratio})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("ttchm_destination_direct", {
        {"snr_db", ${cpp.value(snr_db)}},
        {"ratio", ${cpp.value(ratio)}},
        {"labels", ${cpp.value(labels)}},
        {"l1_metric", ${cpp.value(l1_metric)}},
        {"cancel", ${cpp.value(cancel)}},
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
  - <% from gnuradio.coop.companion import cpp %>set("ratio", ${cpp.value(ratio)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  The first time slot: delivers L1 without waiting for the relay. What it heard of L2 can go to the TTCHM Destination (Relayed) or, on a link good enough to need no relay, to a TTCM Decoder.

  Inputs
    in: From the source-destination channel.
    gain: The gain output of that channel; 0 erases a symbol.

  Outputs
    l1: The base layer.
    l2_llr: The LLRs of the coded bits of L2.
    valid: One per frame: 1 if the CRC matches or, without a CRC, if every LLR is beyond 12.

  Parameters
    SNR (dB): 1/N0, as in the Flat Channel. The gain input carries the rest. Allowed: a number in [-50, 200]. It can change while running.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. auto is 3, or 2.5 in the tuned system. Allowed: a number in (0, 10000], or auto. It can change while running.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    L1 metric: centres takes each quadrant as one point, as in (13); exact sums over its four. Allowed: one of centres, exact.
    Cancel L1: Demaps L2 with L1 known, in the frames whose L1 is valid. Allowed: true or false.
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
