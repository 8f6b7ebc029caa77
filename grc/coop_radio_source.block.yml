id: coop_radio_source
label: Radio Source
category: '[Cooperative Relaying]/On the Air'
flags: [python, throttle]

parameters:
- {id: radio, label: Radio, dtype: raw, default: radio, hide: part}

outputs:
- {domain: stream, dtype: complex}

templates:
  make: ${radio}.source

documentation: |-
  The receiver of a Radio block: the stock Soapy or UHD source, already tuned.

file_format: 1
