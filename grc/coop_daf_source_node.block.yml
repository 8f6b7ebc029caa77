# Made by `./run generate` from the C sources; edit those.
id: coop_daf_source_node
label: D-AF Source Node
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
- id: clock
  label: Clock
  dtype: enum
  default: bursts
  options:
  - bursts
  - continuous
  - receiver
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
  hide: part
- id: session
  label: Session
  dtype: raw
  default: '''auto'''
  hide: part
inputs:
- label: rx
  domain: stream
  dtype: complex
  hide: ${ not str(clock).lower() in ['receiver'] }
- id: pdus_in
  label: pdus_in
  domain: message
  optional: true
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
- ${ str(session) == 'auto' or 0 <= session <= 65535 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.daf_source_node(
        frame_bytes=${frame_bytes},
        samples_per_symbol=${samples_per_symbol},
        amplitude=${amplitude},
        clock='${clock}',
        lead=${lead},
        turnaround=${turnaround},
        session=${session},
    )
  callbacks:
  - set_amplitude(${amplitude})
documentation: |
  Sends PDUs as bursts of differential BPSK, and leaves a slot after each for the D-AF Relay Node.

  Inputs
    rx: From the radio, as a clock only.
    pdus_in: PDUs of bytes. One whose metadata has end = true ends the transfer.

  Outputs
    tx: To the radio.

  Parameters
    Frame bytes: The data in a frame; a longer PDU is split, and a shorter one padded on the air. The same on all nodes. Allowed: a whole number in [16, 8000].
    Samples per symbol: The signal is 1.35 symbol rates wide. All nodes need the same symbol rate. Allowed: a whole number in [2, 16].
    Amplitude: The RMS of a burst, as a share of full scale. Peaks are limited to full scale, which distorts from about 0.45. Allowed: a number in [0, 1]. It can change while running.
    Clock: bursts pauses the stream when there is nothing to send. continuous sends zeros then. receiver does too, one sample for each on its input. Allowed: one of bursts, continuous, receiver.
    Lead (samples): Zeros sent before the first received sample is answered, so that the radio never runs dry. The node allows for them in its timing. Allowed: a whole number in [0, 16777216].
    Turnaround (samples): The most by which the relay's radio may transmit late, beyond its lead. The source leaves room for it after each frame. The same time on all nodes. Allowed: a whole number in [0, 4194304].
    Session: Marks the frames of one transfer. auto draws one, so that a restarted source is not taken for a repeat. Allowed: a whole number in [0, 65535], or auto.
file_format: 1
