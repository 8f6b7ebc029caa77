# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_relay
label: DSTSK Relay
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
parameters:
- id: column
  label: Column
  dtype: int
  default: '0'
  hide: none
- id: users
  label: Users
  dtype: int
  default: '4'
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
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
  hide: part
- id: relays
  label: Relays per array
  dtype: int
  default: '2'
  hide: part
- id: frame_bits
  label: Frame bits
  dtype: int
  default: '1000'
  hide: part
- id: decisions
  label: Decision outputs
  dtype: bool
  default: 'True'
  hide: part
- id: matrices
  label: Matrices
  dtype: enum
  default: paper
  options:
  - paper
  - determinant
  - bound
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
  dtype: int
  default: '2000'
  hide: ${ 'part' if str(detector).lower() in ['fastest', 'sphere'] else 'all' }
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
  hide: part
- id: interleaver_seed
  label: Interleaver seed
  dtype: int
  default: '1'
  hide: part
inputs:
- label: user
  domain: stream
  dtype: complex
  multiplicity: ${ users }
outputs:
- label: out
  domain: stream
  dtype: complex
- label: bits
  domain: stream
  dtype: byte
  multiplicity: ${ users }
  hide: ${ not str(decisions).lower() in ['true'] }
asserts:
- ${ 0 <= column <= 1 }
- ${ 1 <= users <= 5 }
- ${ -50 <= snr_db <= 200 }
- ${ 1e-12 <= gain <= 1e+12 }
- ${ 0 <= doppler <= 0.35 }
- ${ 2 <= psk <= 4 }
- ${ 1 <= relays <= 2 }
- ${ 2 <= frame_bits <= 1000000 }
- ${ str(dispersions) == 'auto' or 1 <= dispersions <= 16 }
- ${ 2 <= window <= 12 }
- ${ 1 <= budget <= 2000000 }
- ${ 0 < clip <= 1000000 }
- ${ 1 <= inner_iterations <= 8 }
- ${ 1 <= outer_iterations <= 64 }
- ${ 0 <= interleaver_seed < 2**64 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.dstsk_relay(
        column=${column},
        users=${users},
        snr_db=${snr_db},
        gain=${gain},
        doppler=${doppler},
        psk=${psk},
        relays=${relays},
        frame_bits=${frame_bits},
        decisions=${decisions},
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
    )
  callbacks:
  - set_snr_db(${snr_db})
  - set_gain(${gain})
  - set_doppler(${doppler})
documentation: |
  Decodes every user, encodes their data together, and sends its own column of the DSTSK blocks. It forwards its errors too. Give it the SNR, path gain and Doppler of the first hop.

  Inputs
    user: Each user's despread symbols.

  Outputs
    out: This relay's column, slot by slot.
    bits: What it decoded of each user.

  Parameters
    Column: Which relay of its array this is, from 0. Allowed: a whole number in [0, 1].
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    SNR (dB): The noise power of each despread sample is 10^(-SNR/10). Allowed: a number in [-50, 200]. It can change while running.
    Path gain: The mean power of the wanted signal in each despread sample. Allowed: a number in [1e-12, 1000000000000]. It can change while running.
    Doppler: The largest Doppler shift, in cycles per DSTSK block or DPSK symbol. Allowed: a number in [0, 0.35]. It can change while running.
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Relays per array: Two relays send DSTSK. One sends DPSK with 2^users phases. Allowed: a whole number in [1, 2].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Decision outputs: Adds an output of decoded bits for each user. Allowed: true or false.
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. Allowed: one of paper, determinant, bound.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Window: Blocks that the detector looks at together. Allowed: a whole number in [2, 12].
    Detector: sphere searches a tree, exhaustive scores every sequence from cached tables, and fastest chooses between them. Allowed: one of fastest, sphere, exhaustive.
    Detector algorithm: log-map needs the exhaustive form. strongest is log-map where that form is used, and max-log elsewhere. Allowed: one of max-log, log-map, strongest.
    Node budget: The most nodes that the sphere search expands in one window. Allowed: a whole number in [1, 2000000].
    LLR limit: Limits the detector's extrinsic LLRs, and with them the sphere's radius. Allowed: a number in (0, 1000000].
    Inner iterations: Exchanges between the detector and the URC in each outer iteration. Allowed: a whole number in [1, 8].
    Outer iterations: Exchanges with the RSC. Allowed: a whole number in [1, 64].
    Stop early: Ends a frame's iterations once the decoder is sure of every bit. Allowed: true or false.
    Interleaver seed: Draws the two interleavers. Both ends need the same. Allowed: a whole number in [0, 2^64).
file_format: 1
