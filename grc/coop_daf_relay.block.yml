# Made by `./run generate` from the C sources; edit those.
id: coop_daf_relay
label: D-AF Relay
category: '[Cooperative Relaying]/D-AF'
flags:
- python
parameters:
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: relays
  label: Relays
  dtype: int
  default: '1'
  hide: none
- id: phi
  label: Source share
  dtype: raw
  default: '''auto'''
  hide: none
- id: variance
  label: Gains SD, SR, RD
  dtype: real_vector
  default: '[1.0, 1.0, 1.0]'
  hide: none
inputs:
- label: in
  domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
asserts:
- ${ -50 <= snr_db <= 200 }
- ${ 1 <= relays <= 8 }
- ${ str(phi) == 'auto' or 0 < phi < 1 }
- ${ 3 <= len(variance) <= 3 and 1e-06 <= min(variance) <= max(variance) <= 1000000 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.daf_relay(
        snr_db=${snr_db},
        relays=${relays},
        phi=${phi},
        variance=${variance},
    )
  callbacks:
  - set_snr_db(${snr_db})
  - set_phi(${phi})
  - set_variance(${variance})
documentation: |
  Amplifies what it hears by a fixed gain, so that on average it sends its share of the power. Send the output through a Flat Channel to the D-AF Destination.

  Inputs
    in: From the source-relay channel.

  Outputs
    out: To the relay-destination channel.

  Parameters
    SNR (dB): P/N0, the total transmit power over the noise power. Allowed: a number in [-50, 200]. It can change while running.
    Relays: Relays with the same statistics, each in a time slot of its own. Allowed: a whole number in [1, 8].
    Source share: The source's share of the total power; the relays split the rest. auto is 0.64 with one relay and 0.5 with more. Allowed: a number in (0, 1), or auto. It can change while running.
    Gains SD, SR, RD: Mean power gains: source-destination, source-relay, relay-destination. Allowed: 3 numbers in [1e-06, 1000000]. It can change while running.
file_format: 1
