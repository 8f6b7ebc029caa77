id: coop_radio_sink
label: Radio Sink
category: '[Cooperative Relaying]/On the Air'
flags: [python, throttle]

parameters:
- {id: radio, label: Radio, dtype: raw, default: radio, hide: part}

inputs:
- {domain: stream, dtype: complex}

templates:
  make: ${radio}.sink

documentation: |-
  The transmitter of a Radio block: the stock Soapy or UHD sink, already tuned.

file_format: 1
