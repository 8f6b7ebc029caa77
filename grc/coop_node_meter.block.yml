id: coop_node_meter
label: Node Meter (live SNR, status)
category: '[Cooperative Relaying]/On the Air'
flags: [python]

parameters:
- {id: shown, label: Keys, dtype: string, default: source.snr_db relay.snr_db}

inputs:
- {id: status, domain: message}

outputs:
- {domain: stream, dtype: float, multiplicity: "${ max(len(shown.replace(',', ' ').split()), 1) }"}

templates:
  imports: from gnuradio import coop
  make: coop.node_meter(${shown})

documentation: |-
  Turns a node's status into streams for a Number Sink or a Time Sink: one output for each key, and one item for each period of the node.

  Keys, separated by spaces
    Counts: frames_sent, frames_good, frames_bad, frames_missing, foreign_bursts, overflows, samples.
    A link: its sender, such as source, relay, user1 or relay2, and then .snr_db, .bursts, .carrier or .clock_ppm. It gives 0 until it is heard.

file_format: 1
