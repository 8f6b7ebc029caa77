# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_msdsd
label: Soft MSDSD
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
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
  dtype: int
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
asserts:
- ${ 2 <= psk <= 4 }
- ${ 1 <= users <= 5 }
- ${ 2 <= frame_bits <= 1000000 }
- ${ str(dispersions) == 'auto' or 1 <= dispersions <= 16 }
- ${ 1 <= antennas <= 2 }
- ${ -50 <= snr_db <= 200 }
- ${ 1e-12 <= gain <= 1e+12 }
- ${ 0 <= doppler <= 0.35 }
- ${ 2 <= window <= 12 }
- ${ 1 <= budget <= 2000000 }
- ${ 0 < clip <= 1000000 }
templates:
  imports: from gnuradio import coop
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
    )
  callbacks:
  - set_snr_db(${snr_db})
  - set_gain(${gain})
  - set_doppler(${doppler})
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
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. Allowed: one of paper, determinant, bound.
    Matrix count: Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the matrices, or what the file has. Allowed: a whole number in [1, 16], or auto.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Antennas: Receive antennas at the destination. Allowed: a whole number in [1, 2].
    Prior input: Adds an input of a priori LLRs. Allowed: true or false.
    SNR (dB): The noise power of each despread sample is 10^(-SNR/10). Allowed: a number in [-50, 200]. It can change while running.
    Path gain: The mean power of the wanted signal in each despread sample. Allowed: a number in [1e-12, 1000000000000]. It can change while running.
    Doppler: The largest Doppler shift, in cycles per DSTSK block or DPSK symbol. Allowed: a number in [0, 0.35]. It can change while running.
    Window: Blocks that the detector looks at together. Allowed: a whole number in [2, 12].
    Detector: sphere searches a tree, exhaustive scores every sequence from cached tables, and fastest chooses between them. Allowed: one of fastest, sphere, exhaustive.
    Detector algorithm: log-map needs the exhaustive form. strongest is log-map where that form is used, and max-log elsewhere. Allowed: one of max-log, log-map, strongest.
    Node budget: The most nodes that the sphere search expands in one window. Allowed: a whole number in [1, 2000000].
    LLR limit: Limits the detector's extrinsic LLRs, and with them the sphere's radius. Allowed: a number in (0, 1000000].
file_format: 1
