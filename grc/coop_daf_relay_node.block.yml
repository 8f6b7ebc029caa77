# Made by `./run generate` from the C sources; edit those.
id: coop_daf_relay_node
label: D-AF Relay Node
category: '[Cooperative Relaying]/On the Air'
flags:
- python
parameters:
- id: frame_bytes
  label: Frame bytes
  dtype: int
  default: '512'
  hide: none
- id: samples_per_symbol
  label: Samples per symbol
  dtype: int
  default: '4'
  hide: none
- id: amplitude
  label: Amplitude
  dtype: real
  default: '0.25'
  hide: none
- id: lead
  label: Lead (samples)
  dtype: int
  default: '0'
  hide: none
- id: turnaround
  label: Turnaround (samples)
  dtype: int
  default: '4608'
  hide: none
inputs:
- label: rx
  domain: stream
  dtype: complex
outputs:
- label: tx
  domain: stream
  dtype: complex
asserts:
- ${ 16 <= frame_bytes <= 8000 }
- ${ 2 <= samples_per_symbol <= 16 }
- ${ 0 <= amplitude <= 1 }
- ${ 0 <= lead <= 16777216 }
- ${ 0 <= turnaround <= 4194304 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.daf_relay_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        amplitude=${amplitude},
        lead=${lead},
        turnaround=${turnaround},
    )
  callbacks:
  - set_amplitude(${amplitude})
documentation: |
  Synchronises to each of the source's bursts, and sends its payload on without deciding it. Its header tells the destination the SNR and Doppler of the first hop.

  Inputs
    rx: From the radio.

  Outputs
    tx: To the radio.

  Parameters
    Frame bytes: The data in a frame; a longer PDU is split, and a shorter one padded on the air. The same on all nodes. Allowed: a whole number in [16, 8000].
    Samples per symbol: The signal is 1.35 symbol rates wide. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Amplitude: The RMS of a burst, as a share of full scale. Peaks are limited to full scale, which distorts from about 0.45. Allowed: a number in [0, 1]. It can change while running.
    Lead (samples): Zeros sent before the first received sample is answered, so that the radio never runs dry. The node allows for them in its timing. Allowed: a whole number in [0, 16777216].
    Turnaround (samples): The most by which the relay's radio may transmit late, beyond its lead. The source leaves room for it after each frame. The same time on all nodes. Allowed: a whole number in [0, 4194304].
file_format: 1
