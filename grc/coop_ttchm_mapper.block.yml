# Made by `./run generate` from the C sources; edit those.
id: coop_ttchm_mapper
label: HM Mapper
category: '[Cooperative Relaying]/TTCHM'
flags:
- python
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: hm-16qam
  options:
  - hm-16qam
  - 4qam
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
inputs:
- label: l1
  domain: stream
  dtype: byte
- label: l2
  domain: stream
  dtype: byte
  hide: ${ not str(modulation).lower() in ['hm-16qam'] }
outputs:
- label: out
  domain: stream
  dtype: complex
asserts:
- ${ 0 < ratio <= 10000 }
templates:
  imports: from gnuradio import coop
  make: |-
    coop.ttchm_mapper(
        modulation='${modulation}',
        ratio=${ratio},
        labels='${labels}',
    )
  callbacks:
  - set_ratio(${ratio})
documentation: |
  Hierarchical 16QAM or plain 4QAM, of unit mean energy. Each layer gives two bits per symbol, I first, and a 1 of L1 is the positive side.

  Inputs
    l1: The base layer, which picks the quadrant.
    l2: The second layer, which picks the point within it.

  Outputs
    out: The symbols.

  Parameters
    Modulation: hm-16qam carries two layers, and 4qam one. Allowed: one of hm-16qam, 4qam.
    HM ratio: The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. Allowed: a number in (0, 10000]. It can change while running.
    L2 labels: shifted repeats the same labels in each quadrant; mirrored is Gray. Allowed: one of shifted, mirrored.
file_format: 1
