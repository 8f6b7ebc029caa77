# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_msdsd
label: MSDSD (Soft Sphere Detector)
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
- id: antennas
  label: Antennas
  dtype: int
  default: '1'
  hide: part
- id: priors
  label: Prior input
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '10.0'
  hide: part
- id: gain
  label: Path gain
  dtype: real
  default: '1.0'
  hide: part
- id: doppler
  label: Doppler
  dtype: real
  default: '0.01'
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
- label: prior
  domain: stream
  dtype: float
  hide: ${ not str(priors).lower() in ['true'] }
outputs:
- label: llr
  domain: stream
  dtype: float
templates:
  imports: |-
    <%
    try:
        from gnuradio.coop.companion import refresh
    except ImportError:
        refresh = None
    %>\
    from gnuradio import coop
    ${ refresh(id, 'dstsk_msdsd') if refresh else '' }
  make: |-
    coop.dstsk_msdsd(
        modulation='${modulation}',
        psk=${psk},
        users=${users},
        frame_bits=${frame_bits},
        matrices='${matrices}',
        dispersions=${dispersions},
        matrix_file=${matrix_file},
        antennas=${antennas},
        priors=${priors},
        snr_db=${snr_db},
        gain=${gain},
        doppler=${doppler},
        window=${window},
        detector='${detector}',
        algorithm='${algorithm}',
        budget=${budget},
        clip=${clip},
        log_name='${id}',
        length_tags=${length_tags},
    )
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
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("dstsk_msdsd", {
        {"modulation", ${cpp.value(modulation)}},
        {"psk", ${cpp.value(psk)}},
        {"users", ${cpp.value(users)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"matrices", ${cpp.value(matrices)}},
        {"dispersions", ${cpp.value(dispersions)}},
        {"matrix_file", ${cpp.value(matrix_file)}},
        {"antennas", ${cpp.value(antennas)}},
        {"priors", ${cpp.value(priors)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"gain", ${cpp.value(gain)}},
        {"doppler", ${cpp.value(doppler)}},
        {"window", ${cpp.value(window)}},
        {"detector", ${cpp.value(detector)}},
        {"algorithm", ${cpp.value(algorithm)}},
        {"budget", ${cpp.value(budget)}},
        {"clip", ${cpp.value(clip)}},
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
  Soft-in soft-out multiple-symbol detection of the frames of a DPSK/DSTSK Modulator in Jakes fading, without channel gains.

  Inputs
    antenna: Each antenna's samples.
    prior: An a priori LLR for each bit.

  Outputs
    llr: Extrinsic ln P(1)/P(0).

  Parameters
    Modulation: dpsk has psk phases, and dstsk has 2^users codewords. Allowed: one of dpsk, dstsk.
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. auto is bound from 16 frame_bits on, and paper below. Allowed: one of paper, determinant, bound, auto.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Antennas: Receive antennas at the destination. Allowed: a whole number in [1, 2].
    Prior input: Adds an input of a priori LLRs. Allowed: true or false.
    SNR (dB): The noise power of each despread sample is 10^(-SNR/10). Allowed: a number in [-50, 200]. It can change while running.
    Path gain: The mean power of the wanted signal in each despread sample. Allowed: a number in [1e-12, 1000000000000]. It can change while running.
    Doppler: The largest Doppler shift, in cycles per DSTSK block or DPSK symbol. Allowed: a number in [0, 0.35]. It can change while running.
    Window: Blocks that the detector looks at together. Allowed: a whole number in [2, 12].
    Detector: sphere searches a tree, exhaustive scores every sequence from cached tables, and fastest chooses between them. tracking follows the fading with Kalman filters, and has no use for window or algorithm. strongest is tracking in place of log-map on a window of 4, given 500 blocks or more, 4 phases or fewer and a doppler up to 0.06, and otherwise fastest. Allowed: one of fastest, sphere, exhaustive, tracking, strongest.
    Detector algorithm: log-map needs the exhaustive form. strongest is log-map where that form is used, and max-log elsewhere. Allowed: one of max-log, log-map, strongest.
    Node budget: The most nodes that the sphere search expands in one window. Allowed: a whole number in [1, 2000000].
    LLR limit: Limits the detector's extrinsic LLRs, and with them the sphere's radius. Allowed: a number in (0, 1000000].
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
