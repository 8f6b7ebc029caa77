# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_relay_node
label: DSTSK Relay Node
category: '[Cooperative Relaying]/On the Air'
flags:
- python
parameters:
- id: samples_per_symbol
  label: Samples per symbol
  dtype: int
  default: '2'
  hide: none
- id: frame_bytes
  label: Frame bytes
  dtype: int
  default: '52'
  hide: none
- id: amplitude
  label: Amplitude
  dtype: real
  default: '0.25'
  hide: none
- id: timed
  label: Timed bursts (UHD)
  dtype: bool
  default: 'False'
  hide: none
- id: lead
  label: Lead (samples)
  dtype: int
  default: '32768'
  hide: none
- id: session
  label: Session
  dtype: raw
  default: '''auto'''
  hide: part
- id: relay
  label: Relay
  dtype: int
  default: '1'
  hide: none
- id: users
  label: Users
  dtype: int
  default: '2'
  hide: part
- id: chips
  label: Chips
  dtype: int
  default: '63'
  hide: part
- id: max_latency
  label: Latency limit (samples)
  dtype: int
  default: '100000'
  hide: part
- id: tx_offset
  label: Transmit offset (samples)
  dtype: raw
  default: '''auto'''
  hide: part
- id: timing_error
  label: Timing error (symbols)
  dtype: real
  default: '0.0'
  hide: part
- id: carrier_error
  label: Carrier error
  dtype: real
  default: '0.0'
  hide: part
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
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
- id: algorithm
  label: Detector algorithm
  dtype: enum
  default: max-log
  options:
  - max-log
  - log-map
  - strongest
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
inputs:
- label: rx
  domain: stream
  dtype: complex
outputs:
- label: tx
  domain: stream
  dtype: complex
asserts:
- ${ 2 <= samples_per_symbol <= 16 }
- ${ 16 <= frame_bytes <= 900 }
- ${ 0 <= amplitude <= 1 }
- ${ 0 <= lead <= 16777216 }
- ${ str(session) == 'auto' or 0 <= session <= 65535 }
- ${ 1 <= relay <= 4 }
- ${ 1 <= users <= 5 }
- ${ 31 <= chips <= 127 }
- ${ 0 <= max_latency <= 33554432 }
- ${ str(tx_offset) == 'auto' or -16777216 <= tx_offset <= 33554432 }
- ${ -32 <= timing_error <= 32 }
- ${ -0.1 <= carrier_error <= 0.1 }
- ${ 2 <= psk <= 4 }
- ${ 2 <= window <= 12 }
- ${ 1 <= inner_iterations <= 8 }
- ${ 1 <= outer_iterations <= 64 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.dstsk_relay_node(
        samples_per_symbol=${samples_per_symbol},
        frame_bytes=${frame_bytes},
        amplitude=${amplitude},
        timed=${timed},
        lead=${lead},
        session=${session},
        relay=${relay},
        users=${users},
        chips=${chips},
        max_latency=${max_latency},
        tx_offset=${tx_offset},
        timing_error=${timing_error},
        carrier_error=${carrier_error},
        psk=${psk},
        matrices='${matrices}',
        matrix_file=${matrix_file},
        window=${window},
        algorithm='${algorithm}',
        inner_iterations=${inner_iterations},
        outer_iterations=${outer_iterations},
    )
  callbacks:
  - set_amplitude(${amplitude})
documentation: |
  Relays 1 and 2 are the first array, and 3 and 4 the second. Each decodes the users in every other round, and in the rounds between sends its column of the DSTSK blocks.

  Inputs
    rx: From the radio.

  Outputs
    tx: To the radio.

  Parameters
    Samples per symbol: A symbol is one chip, or one sample of an OFDM block. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Frame bytes: The data that a user sends in one round; a longer PDU is split. The same on all nodes. Allowed: a whole number in [16, 900].
    Amplitude: The RMS of what is sent, as a share of full scale. Peaks are limited to full scale. Allowed: a number in [0, 1]. It can change while running.
    Timed bursts (UHD): Sends bursts whose tx_time comes from rx_time, for a USRP. Otherwise the output is one continuous stream, as Soapy needs. Allowed: true or false.
    Lead (samples): How long after a received sample its answer is due, so that the radio never runs dry. Allowed: a whole number in [0, 16777216].
    Session: Marks the frames of one transfer; auto draws it. Allowed: a whole number in [0, 65535], or auto.
    Relay: Which relay this is, from 1. Allowed: a whole number in [1, 4].
    Users: How many there are. The same on all nodes. Allowed: a whole number in [1, 5].
    Chips: The length of the Gold codes: 31, 63 or 127. The same on all nodes. Allowed: a whole number in [31, 127].
    Latency limit (samples): The most that any node's lead and radio together may take from receiving to transmitting. It sets how many rounds a relay holds a frame. The same time on all nodes. Allowed: a whole number in [0, 33554432].
    Transmit offset (samples): How late the radio transmits, beyond the lead. A number holds until the node hears itself. auto is 0 for timed bursts, and otherwise sends no data until then. Allowed: a number in [-16777216, 33554432], or auto.
    Timing error (symbols): Sends the data this late, to try what the scheme tolerates. Allowed: a number in [-32, 32].
    Carrier error: Sends and reads the data this high, in cycles per symbol, to try what the scheme tolerates. Allowed: a number in [-0.1, 0.1].
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Matrices: The built-in dispersion matrices: paper has the determinants of Table II, determinant the largest that we found, and bound the lowest bound on the bit error rate. Allowed: one of paper, determinant, bound.
    Matrix file: A file from gr_coop design dstsk, which replaces the built-in matrices. Allowed: text of under 1024 bytes.
    Window: Blocks that the detector looks at together. Allowed: a whole number in [2, 12].
    Detector algorithm: log-map needs the exhaustive form. strongest is log-map where that form is used, and max-log elsewhere. Allowed: one of max-log, log-map, strongest.
    Inner iterations: Exchanges between the detector and the URC in each outer iteration. Allowed: a whole number in [1, 8].
    Outer iterations: Exchanges with the RSC. Allowed: a whole number in [1, 64].
file_format: 1
