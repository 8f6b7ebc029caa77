title: QPSK layers and the Alamouti code
scheme: nssc
snr_label: 1/σ²
snr: 0:2:22
set: {decoder: near-ml}
sweep:
  mapping: [conventional, nssc]
target_ber: 1e-3
min_errors: 10000
max_bits: 5e7
min_ber: 2e-5
quick: {min_errors: 2000, max_bits: 4e6}
curves:
  - {label: BPSK}
  - {label: QPSK, set: {psk: 4}, snr: "0:2:26"}
  - {label: Alamouti, set: {antennas: 2}}
