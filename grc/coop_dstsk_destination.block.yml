# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_destination
label: DSTSK Destination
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
- id: antennas
  label: Antennas
  dtype: int
  default: '1'
  hide: none
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '10.0'
  hide: none
- id: gain
  label: Path gain
  dtype: real
  default: '1.0'
  hide: none
- id: doppler
  label: Doppler
  dtype: real
  default: '0.01'
  hide: none
- id: relays
  label: Relays per array
  dtype: int
  default: '2'
  hide: part
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: part
- id: matrices
  label: Matrices
  dtype: enum
  default: paper
  options:
  - paper
  - determinant
  - bound
  - auto
  hide: part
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
- id: window
  label: Window
  dtype: int
  default: '4'
  hide: part
- id: detector
  label: Detector
  dtype: enum
  default: fastest
  options:
  - fastest
  - sphere
  - exhaustive
  - tracking
  - strongest
  hide: part
- id: algorithm
  label: Detector algorithm
  dtype: enum
  default: max-log
  options:
  - max-log
  - log-map
  - strongest
  hide: part
- id: budget
  label: Node budget
  dtype: real
  default: '2000'
  hide: ${ 'part' if str(detector).lower() in ['fastest', 'sphere', 'strongest'] else 'all' }
- id: clip
  label: LLR limit
  dtype: real
  default: '12.0'
  hide: part
- id: inner_iterations
  label: Inner iterations
  dtype: int
  default: '2'
  hide: part
- id: outer_iterations
  label: Outer iterations
  dtype: int
  default: '4'
  hide: part
- id: early_stop
  label: Stop early
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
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
- label: antenna
  domain: stream
  dtype: complex
  multiplicity: ${ antennas }
outputs:
- label: bits
  domain: stream
  dtype: byte
  multiplicity: ${ users }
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
    ${ refresh(id, 'dstsk_destination') if refresh else '' }
  make: |-
    coop.dstsk_destination(
        users=${users},
        antennas=${antennas},
        snr_db=${snr_db},
        gain=${gain},
        doppler=${doppler},
        relays=${relays},
        frame_bits=${frame_bits},
        matrices='${matrices}',
        dispersions=${dispersions},
        matrix_file=${matrix_file},
        window=${window},
        detector='${detector}',
        algorithm='${algorithm}',
        budget=${budget},
        clip=${clip},
        inner_iterations=${inner_iterations},
        outer_iterations=${outer_iterations},
        early_stop=${early_stop},
        interleaver_seed=${interleaver_seed},
        check='${check}',
        outer_code='${outer_code}',
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_snr_db(${snr_db})
  - set_gain(${gain})
  - set_doppler(${doppler})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("dstsk_destination", {
        {"users", ${cpp.value(users)}},
        {"antennas", ${cpp.value(antennas)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"gain", ${cpp.value(gain)}},
        {"doppler", ${cpp.value(doppler)}},
        {"relays", ${cpp.value(relays)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"matrices", ${cpp.value(matrices)}},
        {"dispersions", ${cpp.value(dispersions)}},
        {"matrix_file", ${cpp.value(matrix_file)}},
        {"window", ${cpp.value(window)}},
        {"detector", ${cpp.value(detector)}},
        {"algorithm", ${cpp.value(algorithm)}},
        {"budget", ${cpp.value(budget)}},
        {"clip", ${cpp.value(clip)}},
        {"inner_iterations", ${cpp.value(inner_iterations)}},
        {"outer_iterations", ${cpp.value(outer_iterations)}},
        {"early_stop", ${cpp.value(early_stop)}},
        {"interleaver_seed", ${cpp.value(interleaver_seed)}},
        {"check", ${cpp.value(check)}},
        {"outer_code", ${cpp.value(outer_code)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("gain", ${cpp.value(gain)})
  - <% from gnuradio.coop.companion import cpp %>set("doppler", ${cpp.value(doppler)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  The three-stage decoder of an array's frames, which needs no channel gains. Give it the SNR, path gain and Doppler of the second hop.

  Inputs
    antenna: Each antenna's despread slots.

  Outputs
    bits: Each user's data.

  Parameters
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    Antennas: Receive antennas at the destination. Allowed: a whole number in [1, 2].
    SNR (dB): The noise power of each despread sample is 10^(-SNR/10). Allowed: a number in [-50, 200]. It can change while running.
    Path gain: The mean power of the wanted signal in each despread sample. Allowed: a number in [1e-12, 1000000000000]. It can change while running.
    Doppler: The largest Doppler shift, in cycles per DSTSK block or DPSK symbol. Allowed: a number in [0, 0.35]. It can change while running.
    Relays per array: Two relays send DSTSK. One sends DPSK with 2^users phases. Allowed: a whole number in [1, 2].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. auto is bound from 16 frame_bits on, and paper below. Allowed: one of paper, determinant, bound, auto.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Window: Blocks that the detector looks at together. Allowed: a whole number in [2, 12].
    Detector: sphere searches a tree, exhaustive scores every sequence from cached tables, and fastest chooses between them. tracking follows the fading with Kalman filters, and has no use for window or algorithm. strongest is tracking in place of log-map on a window of 4, given 500 blocks or more, 4 phases or fewer and a doppler up to 0.06, and otherwise fastest. Allowed: one of fastest, sphere, exhaustive, tracking, strongest.
    Detector algorithm: log-map needs the exhaustive form. strongest is log-map where that form is used, and max-log elsewhere. Allowed: one of max-log, log-map, strongest.
    Node budget: The most nodes that the sphere search expands in one window. Allowed: a whole number in [1, 2000000].
    LLR limit: Limits the detector's extrinsic LLRs, and with them the sphere's radius. Allowed: a number in (0, 1000000].
    Inner iterations: Exchanges between the detector and the URC in each outer iteration. Allowed: a whole number in [1, 8].
    Outer iterations: Exchanges with the RSC. Allowed: a whole number in [1, 64].
    Stop early: Ends a frame's iterations once the decoder is sure of every bit. Allowed: true or false.
    Interleaver seed: Draws the two interleavers. Both ends need the same. Allowed: a whole number in [0, 2^64).
    Frame check: crc turns the last 32 data bits of each user's frame into a CRC. Decoders then iterate until it matches, and a relay that fails leaves the frame to the other one. Allowed: one of none, crc.
    Outer code: four-state is the paper's RSC (1, 5/7). two-state is (1, 1/3), with which the iterations converge at a lower SNR, given long frames and enough of them. Allowed: one of four-state, two-state.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
