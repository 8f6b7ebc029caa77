# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_demapper
label: HM Demapper
category: '[Cooperative Relaying]/TTCHM'
flags:
- python
parameters:
- id: layer
  label: Layer
  dtype: enum
  default: l1
  options:
  - l1
  - l2
  - l2-given-l1
  - 4qam
  hide: none
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '5.0'
  hide: none
- id: ratio
  label: HM ratio
  dtype: real
  default: '3.0'
  hide: none
- id: labels
  label: L2 labels
  dtype: enum
  default: shifted
  options:
  - shifted
  - mirrored
  hide: none
- id: l1_metric
  label: L1 metric
  dtype: enum
  default: centres
  options:
  - centres
  - exact
  hide: none
inputs:
- label: in
  domain: stream
  dtype: complex
- label: gain
  domain: stream
  dtype: complex
- label: l1
  domain: stream
  dtype: byte
  hide: ${ not str(layer).lower() in ['l2-given-l1'] }
outputs:
- label: llr
  domain: stream
  dtype: float
- label: bits
  domain: stream
  dtype: byte
  optional: true
asserts:
- ${ -50 <= snr_db <= 200 }
- ${ 0 < ratio <= 10000 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.ttchm_demapper(
        layer='${layer}',
        snr_db=${snr_db},
        ratio=${ratio},
        labels='${labels}',
        l1_metric='${l1_metric}',
    )
  callbacks:
  - set_snr_db(${snr_db})
  - set_ratio(${ratio})
documentation: |
  The LLRs of one layer, from the received symbols and their channel gains. Turn on the Flat Channel's gain output, and give this block the same SNR.

  Inputs
    in: From a channel.
    gain: The gain output of that channel; 0 erases a symbol.
    l1: The coded bits of L1.

  Outputs
    llr: ln P(1)/P(0), two per symbol, within +-10000.
    bits: Their signs, for a link without a code.

  Parameters
    Layer: l1 picks the quadrant; l2 sums over L1, as in (17); l2-given-l1 is told L1; 4qam is for a plain 4QAM signal. Allowed: one of l1, l2, l2-given-l1, 4qam.
    SNR (dB): 1/N0, as in the Flat Channel. The gain input carries the rest. Allowed: a number in [-50, 200]. It can change while running.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. Allowed: a number in (0, 10000]. It can change while running.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
    L1 metric: centres takes each quadrant as one point, as in (13); exact sums over its four. Allowed: one of centres, exact.
file_format: 1
