# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_source
label: DSTSK Source (DPSK)
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
- cpp
parameters:
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
  hide: none
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: none
- id: interleaver_seed
  label: Interleaver seed
  dtype: int
  default: '1'
  hide: none
- id: check
  label: Frame check
  dtype: enum
  default: none
  options:
  - none
  - crc
  hide: none
- id: outer_code
  label: Outer code
  dtype: enum
  default: four-state
  options:
  - four-state
  - two-state
  hide: none
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: bits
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
    ${ refresh(id, 'dstsk_source') if refresh else '' }
  make: |-
    coop.dstsk_source(
        psk=${psk},
        frame_bits=${frame_bits},
        interleaver_seed=${interleaver_seed},
        check='${check}',
        outer_code='${outer_code}',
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("dstsk_source", {
        {"psk", ${cpp.value(psk)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"interleaver_seed", ${cpp.value(interleaver_seed)}},
        {"check", ${cpp.value(check)}},
        {"outer_code", ${cpp.value(outer_code)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  One user: the RSC-URC code at rate 1/2, then DBPSK or DQPSK at power 1. Send the output to a DSTSK Uplink, or spread it with the code of the user's number.

  Inputs
    bits: The data: frame_bits / 2 per frame, less any CRC.

  Outputs
    out: Per frame, a reference symbol and then the others.

  Parameters
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Interleaver seed: Draws the two interleavers. Both ends need the same. Allowed: a whole number in [0, 2^64).
    Frame check: crc turns the last 32 data bits of each user's frame into a CRC. Decoders then iterate until it matches, and a relay that fails leaves the frame to the other one. Allowed: one of none, crc.
    Outer code: four-state is the paper's RSC (1, 5/7). two-state is (1, 1/3), with which the iterations converge at a lower SNR, given long frames and enough of them. Allowed: one of four-state, two-state.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
