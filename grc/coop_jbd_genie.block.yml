# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_genie
label: JBD Genie
category: '[Cooperative Relaying]/JBD'
flags:
- python
parameters:
- id: user
  label: User
  dtype: enum
  default: a
  options:
  - a
  - b
  hide: none
- id: code
  label: Code
  dtype: enum
  default: none
  options:
  - none
  - alamouti
  - real2
  - real4
  hide: none
- id: relays
  label: Relays
  dtype: int
  default: '2'
  hide: none
- id: delay_a
  label: Delays of A
  dtype: int_vector
  default: '[5, 3]'
  hide: none
- id: delay_b
  label: Delays of B
  dtype: int_vector
  default: '[14, 9]'
  hide: none
- id: profile
  label: Tap profile
  dtype: real_vector
  default: '[1.0, 0.8, 0.6]'
  hide: part
- id: blocks
  label: Blocks
  dtype: raw
  default: '''auto'''
  hide: part
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '64'
  hide: part
- id: prefix
  label: Cyclic prefix
  dtype: int
  default: '16'
  hide: part
- id: guard
  label: Guard carriers
  dtype: int
  default: '0'
  hide: part
- id: null_dc
  label: Empty DC
  dtype: bool
  default: 'False'
  hide: part
- id: power
  label: User power
  dtype: real
  default: '1.0'
  hide: part
inputs:
- label: own
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: partner
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: down
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: gain
  domain: stream
  dtype: float
  multiplicity: ${ relays }
outputs:
- label: echo
  domain: stream
  dtype: complex
- label: partner
  domain: stream
  dtype: complex
  optional: true
asserts:
- ${ 1 <= relays <= 8 }
- ${ 1 <= len(delay_a) <= 8 and 0 <= min(delay_a) <= max(delay_a) <= 4096 }
- ${ 1 <= len(delay_b) <= 8 and 0 <= min(delay_b) <= max(delay_b) <= 4096 }
- ${ 1 <= len(profile) <= 32 and 0 <= min(profile) <= max(profile) <= 1000000 }
- ${ str(blocks) == 'auto' or 2 <= blocks <= 10000 }
- ${ 16 <= subcarriers <= 4096 }
- ${ 0 <= prefix <= 4096 }
- ${ 0 <= guard <= 2046 }
- ${ 1e-06 <= power <= 1000000 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.jbd_genie(
        user='${user}',
        code='${code}',
        relays=${relays},
        delay_a=${delay_a},
        delay_b=${delay_b},
        profile=${profile},
        blocks=${blocks},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        null_dc=${null_dc},
        power=${power},
    )
  callbacks:
  - set_power(${power})
documentation: |
  Works out the true gains of both users at this user, for the genie estimator and the coherent detector. Of the tap profile it uses only the length.

  Inputs
    own: The taps from this user to each relay.
    partner: The taps from the partner to each relay.
    down: The taps from each relay to this user.
    gain: The gain output of each relay.

  Outputs
    echo: mu, for a JBD Estimator.
    partner: nu, for a JBD Detector.

  Parameters
    User: The user at which this block stands. Allowed: one of a, b.
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    Relays: Relays that send at once. Allowed: a whole number in [1, 8].
    Delays of A: Samples between user A and each relay. A short list repeats. Allowed: 1 to 8 whole numbers in [0, 4096].
    Delays of B: The same for user B. Allowed: 1 to 8 whole numbers in [0, 4096].
    Tap profile: Relative RMS amplitudes of each link's taps, whose total power is 1. Allowed: 1 to 32 numbers in [0, 1000000].
    Blocks: M, the OFDM blocks of a frame. The first, or a code's first group, is the reference. auto is 15, or 200 with a code. Allowed: a whole number in [2, 10000], or auto.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Empty DC: Leaves the subcarrier at 0 Hz empty. Allowed: true or false.
    User power: Each user's power on a subcarrier in use. Allowed: a number in [1e-06, 1000000]. It can change while running.
file_format: 1
