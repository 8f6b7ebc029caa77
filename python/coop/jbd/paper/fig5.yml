title: Two-way and one-way relaying at one rate, 200 blocks
scheme: jbd
snr: 0:5:45
snr_label: SNR
set: {blocks: 200, psk: 2}
target_ber: 1e-4
min_errors: 200000
max_bits: 2e8
min_ber: 9e-5
theory: false
quick: {min_errors: 20000, max_bits: 1.5e7}
curves:
  - {label: JBD}
  - {label: JBD-DSTC, set: {code: alamouti}}
  - {label: JBD-DSTC at half power, set: {code: alamouti, power: 0.5}}
  - {label: one-way QPSK, set: {exchange: one-way, psk: 4, blocks: 20}}
