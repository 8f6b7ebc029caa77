# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_modulator
label: DPSK/DSTSK Modulator
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
- cpp
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: dpsk
  options:
  - dpsk
  - dstsk
  hide: none
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
  hide: none
- id: users
  label: Users
  dtype: int
  default: '4'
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
  hide: part
- id: matrix_file
  label: Matrix file
  dtype: string
  default: ''''''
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
outputs:
- label: out
  domain: stream
  dtype: complex
  optional: ${ str(modulation).lower() in ['dstsk'] }
- label: second
  domain: stream
  dtype: complex
  hide: ${ not str(modulation).lower() in ['dstsk'] }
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
    ${ refresh(id, 'dstsk_modulator') if refresh else '' }
  make: |-
    coop.dstsk_modulator(
        modulation='${modulation}',
        psk=${psk},
        users=${users},
        frame_bits=${frame_bits},
        matrices='${matrices}',
        dispersions=${dispersions},
        matrix_file=${matrix_file},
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("dstsk_modulator", {
        {"modulation", ${cpp.value(modulation)}},
        {"psk", ${cpp.value(psk)}},
        {"users", ${cpp.value(users)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"matrices", ${cpp.value(matrices)}},
        {"dispersions", ${cpp.value(dispersions)}},
        {"matrix_file", ${cpp.value(matrix_file)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks: []
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Differential modulation without a code. A frame has frame_bits bits for dpsk, and users times as many for dstsk, and starts with a reference.

  Inputs
    bits: The labels, highest bit first.

  Outputs
    out: The symbols, or the first column slot by slot.
    second: The second column.

  Parameters
    Modulation: dpsk has psk phases, and dstsk has 2^users codewords. Allowed: one of dpsk, dstsk.
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. auto is bound from 16 frame_bits on, and paper below. Allowed: one of paper, determinant, bound, auto.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
