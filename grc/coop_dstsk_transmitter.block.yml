# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_transmitter
label: DSTSK Transmitter (Space Time)
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
- cpp
parameters:
- id: users
  label: Users
  dtype: int
  default: '4'
  hide: none
- id: relays
  label: Relays per array
  dtype: int
  default: '2'
  hide: none
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: none
- id: matrices
  label: Matrices
  dtype: enum
  default: paper
  options:
  - paper
  - determinant
  - bound
  - auto
  hide: none
- id: dispersions
  label: Matrix count
  dtype: raw
  default: '''auto'''
  hide: none
- id: matrix_file
  label: Matrix file
  dtype: string
  default: ''''''
  hide: part
- id: interleaver_seed
  label: Interleaver seed
  dtype: int
  default: '1'
  hide: part
- id: check
  label: Frame check
  dtype: enum
  default: none
  options:
  - none
  - crc
  hide: part
- id: outer_code
  label: Outer code
  dtype: enum
  default: four-state
  options:
  - four-state
  - two-state
  hide: part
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
  multiplicity: ${ users }
outputs:
- label: out
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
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
    ${ refresh(id, 'dstsk_transmitter') if refresh else '' }
  make: |-
    coop.dstsk_transmitter(
        users=${users},
        relays=${relays},
        frame_bits=${frame_bits},
        matrices='${matrices}',
        dispersions=${dispersions},
        matrix_file=${matrix_file},
        interleaver_seed=${interleaver_seed},
        check='${check}',
        outer_code='${outer_code}',
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks: []
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("dstsk_transmitter", {
        {"users", ${cpp.value(users)}},
        {"relays", ${cpp.value(relays)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"matrices", ${cpp.value(matrices)}},
        {"dispersions", ${cpp.value(dispersions)}},
        {"matrix_file", ${cpp.value(matrix_file)}},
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
  What an array sends when its relays make no error. It is also a transmitter with two antennas, for DSTSK without relays.

  Inputs
    bits: Each user's data: frame_bits / 2 per frame, less any CRC.

  Outputs
    out: Each relay's column, slot by slot.

  Parameters
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    Relays per array: Two relays send DSTSK. One sends DPSK with 2^users phases. Allowed: a whole number in [1, 2].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. auto is bound from 16 frame_bits on, and paper below. Allowed: one of paper, determinant, bound, auto.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Interleaver seed: Draws the two interleavers. Both ends need the same. Allowed: a whole number in [0, 2^64).
    Frame check: crc turns the last 32 data bits of each user's frame into a CRC. Decoders then iterate until it matches, and a relay that fails leaves the frame to the other one. Allowed: one of none, crc.
    Outer code: four-state is the paper's RSC (1, 5/7). two-state is (1, 1/3), with which the iterations converge at a lower SNR, given long frames and enough of them. Allowed: one of four-state, two-state.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
