id: coop_radio
label: Radio
category: '[Cooperative Relaying]/On the Air'
flags: [show_id, python]

parameters:
- {id: device, label: Device, dtype: string, default: driver=coopair}
- id: use
  label: Use
  dtype: enum
  default: both
  options: [both, receive, transmit]
  option_labels: [Receive and transmit, Receive, Transmit]
- {id: frequency, label: Carrier (Hz), dtype: real, default: 915e6, hide: part}
- id: rx_gain
  label: Receive gain (dB)
  dtype: real
  default: '0'
  hide: ${ 'all' if use == 'transmit' else 'part' }
- id: tx_gain
  label: Transmit gain (dB)
  dtype: real
  default: '0'
  hide: ${ 'all' if use == 'receive' else 'part' }
- {id: symbol_rate, label: Symbol rate (Hz), dtype: real, default: '0', hide: part}
- {id: rate, label: Sample rate (Hz), dtype: real, default: '0', hide: part}
- {id: samples_per_symbol, label: Samples per symbol, dtype: int, default: '4', hide: part}
- {id: rx_antenna, label: Receive antenna, dtype: string, hide: part}
- {id: tx_antenna, label: Transmit antenna, dtype: string, hide: part}
- {id: clock_source, label: Clock source, dtype: string, hide: part}
- {id: node, label: Node on the virtual radio, dtype: string, hide: part}

value: ${ coop_radios.Opened() }

templates:
  imports: from gnuradio.coop.radio import companion as coop_radios
  var_make: |-
    self.${id} = ${id} = coop_radios.open_radio(
        ${device}, receive=${use != 'transmit'}, transmit=${use != 'receive'},
        frequency=${frequency}, rx_gain=${rx_gain}, tx_gain=${tx_gain}, rate=${rate},
        symbol_rate=${symbol_rate}, samples_per_symbol=${samples_per_symbol},
        rx_antenna=${rx_antenna}, tx_antenna=${tx_antenna}, clock_source=${clock_source},
        node=${node})

documentation: |-
  Opens a radio when the flowgraph starts, asks what it can do, and tunes it. What it cannot do ends the flowgraph with the reason.

  Device: SoapySDR arguments, such as driver=hackrf or driver=rtlsdr,serial=1, or uhd: and UHD's. Without a driver it is the virtual radio.
  Symbol rate: the same on all nodes. 0 is the sample rate, or else 1e6, over the samples per symbol.
  Sample rate: 0 takes the lowest that suits the radio.
  Receive gain: 0 keeps the driver's. So does a transmit gain of 0 on the virtual radio.
  Antennas, clock source: empty keeps the driver's.

  Name this block in a Radio Source and a Radio Sink. With the id `radio`, give the node radio.rate, radio.symbol_rate, radio.lead, radio.tail and radio.timed. Until the flowgraph runs, these show stand-in values.

file_format: 1
