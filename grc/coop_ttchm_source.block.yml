# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_source
label: TTCHM Source (Turbo, 16QAM)
category: '[Cooperative Relaying]/TTCHM'
flags:
- python
- cpp
parameters:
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
- id: frame_bits
  label: Frame bits
  dtype: raw
  default: '''auto'''
  hide: none
- id: states
  label: States
  dtype: raw
  default: '''auto'''
  hide: none
- id: feedback
  label: Feedback (octal)
  dtype: raw
  default: '''auto'''
  hide: none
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
- label: l1
  domain: stream
  dtype: byte
- label: l2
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
    ${ refresh(id, 'ttchm_source') if refresh else '' }
  make: |-
    coop.ttchm_source(
        ratio=${ratio},
        labels='${labels}',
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("ttchm_source", {
        {"ratio", ${cpp.value(ratio)}},
        {"labels", ${cpp.value(labels)}},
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
  - <% from gnuradio.coop.companion import cpp %>set("ratio", ${cpp.value(ratio)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Encodes two layers, and sends them on one hierarchical 16QAM of unit mean energy. Send the output through one Flat Channel to the TTCHM Destination (Direct), and through another to the TTCHM Relay.

  Inputs
    l1: The base layer, in frames.
    l2: The second layer, in frames.

  Outputs
    out: The symbols of the first time slot.

  Parameters
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. auto is 3, or 2.5 in the tuned system. Allowed: a number in (0, 10000], or auto. It can change while running.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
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
