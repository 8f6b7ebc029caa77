# Made by `./run generate` from the C sources; edit those.
id: coop_jbd_relay_node
label: JBD Relay Node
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
  default: '240'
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
- id: relays
  label: Relays
  dtype: int
  default: '2'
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
- id: code
  label: Code
  dtype: enum
  default: none
  options:
  - none
  - alamouti
  - real2
  - real4
  hide: part
- id: psk
  label: PSK order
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
- id: waveform
  label: Waveform
  dtype: enum
  default: auto
  options:
  - auto
  - differential
  - pilot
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
- ${ 16 <= frame_bytes <= 2000 }
- ${ 0 <= amplitude <= 1 }
- ${ 0 <= lead <= 16777216 }
- ${ str(session) == 'auto' or 0 <= session <= 65535 }
- ${ 1 <= relay <= 4 }
- ${ 1 <= relays <= 4 }
- ${ 0 <= max_latency <= 33554432 }
- ${ str(tx_offset) == 'auto' or -16777216 <= tx_offset <= 33554432 }
- ${ -32 <= timing_error <= 32 }
- ${ -0.1 <= carrier_error <= 0.1 }
- ${ str(psk) == 'auto' or 2 <= psk <= 8 }
- ${ 16 <= subcarriers <= 4096 }
- ${ 0 <= prefix <= 4096 }
- ${ 0 <= guard <= 2046 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.jbd_relay_node(
        samples_per_symbol=${samples_per_symbol},
        frame_bytes=${frame_bytes},
        amplitude=${amplitude},
        timed=${timed},
        lead=${lead},
        session=${session},
        relay=${relay},
        relays=${relays},
        max_latency=${max_latency},
        tx_offset=${tx_offset},
        timing_error=${timing_error},
        carrier_error=${carrier_error},
        code='${code}',
        psk=${psk},
        subcarriers=${subcarriers},
        prefix=${prefix},
        guard=${guard},
        waveform='${waveform}',
    )
  callbacks:
  - set_amplitude(${amplitude})
documentation: |
  Amplifies the sum of both users without deciding it, and sends it at the same time as the other relays. Relay 1 also sends the beacon.

  Inputs
    rx: From the radio.

  Outputs
    tx: To the radio.

  Parameters
    Samples per symbol: A symbol is one chip, or one sample of an OFDM block. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Frame bytes: The data that a user sends in one round; a longer PDU is split. The same on all nodes. Allowed: a whole number in [16, 2000].
    Amplitude: The RMS of what is sent, as a share of full scale. Peaks are limited to full scale. Allowed: a number in [0, 1]. It can change while running.
    Timed bursts (UHD): Sends bursts whose tx_time comes from rx_time, for a USRP. Otherwise the output is one continuous stream, as Soapy needs. Allowed: true or false.
    Lead (samples): How long after a received sample its answer is due, so that the radio never runs dry. Allowed: a whole number in [0, 16777216].
    Session: Marks the frames of one transfer; auto draws it. Allowed: a whole number in [0, 65535], or auto.
    Relay: Which relay this is, from 1. Allowed: a whole number in [1, 4].
    Relays: How many there are. The same on all nodes. Allowed: a whole number in [1, 4].
    Latency limit (samples): The most that any node's lead and radio together may take from receiving to transmitting. It sets how many rounds a relay holds a frame. The same time on all nodes. Allowed: a whole number in [0, 33554432].
    Transmit offset (samples): How late the radio transmits, beyond the lead. A number holds until the node hears itself. auto is 0 for timed bursts, and otherwise sends no data until then. Allowed: a number in [-16777216, 33554432], or auto.
    Timing error (symbols): Sends the data this late, to try what the scheme tolerates. Allowed: a number in [-32, 32].
    Carrier error: Sends and reads the data this high, in cycles per symbol, to try what the scheme tolerates. Allowed: a number in [-0.1, 0.1].
    Code: none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 (System II). Allowed: one of none, alamouti, real2, real4.
    PSK order: 2, 4 or 8. auto is 4, or 2 with a real code. Allowed: a whole number in [2, 8], or auto.
    Subcarriers: N, the length of the transform. Allowed: a whole number in [16, 4096].
    Cyclic prefix: Samples; at least the longest delay plus the taps, less 1. Allowed: a whole number in [0, 4096].
    Guard carriers: Empty subcarriers at each edge of the band. Allowed: a whole number in [0, 2046].
    Waveform: differential is the paper's; pilot sends plain PSK after the reference. auto is differential, except for the coherent detector. Allowed: one of differential, pilot, or auto.
file_format: 1
