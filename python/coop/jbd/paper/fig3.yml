title: JBD, QPSK
scheme: jbd
snr: 0:5:40
snr_label: SNR
target_ber: 1e-3
min_errors: 0
max_bits: 1e8
quick: {max_bits: 8e6}
curves:
  - {label: 10 blocks, set: {blocks: 10}, max_bits: 2e7, quick: {max_bits: 2e6}}
  - {label: 15 blocks, set: {blocks: 15}, max_bits: 2e7, quick: {max_bits: 2e6}}
  - {label: genie, set: {estimator: genie}}
  - {label: coherent, set: {detector: coherent}}
